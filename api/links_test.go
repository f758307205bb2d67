package api_test

import (
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

type uploadLinks struct {
	Statute    string `json:"statute_url"`
	Additional string `json:"additional_document_url"`
}

func newUploadLinks(s *apitest.System) uploadLinks {
	return world.Data[uploadLinks](s.NewClinic().Owner.Call(http.MethodPost, "/api/contract_requests", nil))
}

func TestALinkStoresOnlySoManyFiles(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t, func(s *apitest.System) { s.API.MaxDocument = 100 })
	links := newUploadLinks(s)
	for range 25 {
		require.Equal(t, http.StatusRequestEntityTooLarge, s.Call("", http.MethodPut, links.Statute, make([]byte, 101)).Status, "it stores nothing, and costs nothing")
	}
	var uploads sync.WaitGroup
	var taken atomic.Int64
	for i := range 40 {
		uploads.Go(func() {
			if s.Call("", http.MethodPut, links.Statute, fmt.Append(nil, "file ", i)).Succeeded() {
				taken.Add(1)
			}
		})
	}
	uploads.Wait()
	assert.EqualValues(t, 20, taken.Load())
	apitest.Refused(t, s.Call("", http.MethodPut, links.Statute, []byte("one more")),
		http.StatusConflict, "This link has taken its limit of 20 files. Initialize a new contract request")
	stored := 0
	for _, err := range s.Service.Media.List(t.Context()) {
		require.NoError(t, err)
		stored++
	}
	assert.Equal(t, 20, stored)
	s.Call("", http.MethodPut, links.Additional, []byte("another link")).OK()
}

func TestLinksWorkFromAPageOfAnyOrigin(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	request := s.NewClinic().NewRequest().Reach(models.RequestNew)
	download := s.Official.Call(http.MethodGet, request.Path, nil).Envelope().Urgent.Documents[0].URL
	const origin, allowed = "https://mis.example", "Access-Control-Allow-Origin"
	for method, link := range map[string]string{http.MethodPut: newUploadLinks(s).Statute, http.MethodGet: download} {
		for link, status := range map[string]int{link: http.StatusOK, link + "0": http.StatusForbidden} {
			asked := s.Call("", http.MethodOptions, link, nil,
				"Origin", origin, "Access-Control-Request-Method", method, "Access-Control-Request-Headers", "authorization,content-type")
			assert.Equal(t, http.StatusNoContent, asked.Status)
			assert.Equal(t, "*", asked.Header.Get(allowed))
			assert.Equal(t, method, asked.Header.Get("Access-Control-Allow-Methods"))
			assert.Equal(t, "authorization,content-type", asked.Header.Get("Access-Control-Allow-Headers"))

			sent := s.Call("", method, link, []byte("statute"), "Origin", origin)
			assert.Equal(t, status, sent.Status)
			assert.Equal(t, "*", sent.Header.Get(allowed))
			assert.Contains(t, sent.Header.Get("Access-Control-Expose-Headers"), "ETag")
		}
	}
	assert.Empty(t, s.Official.Call(http.MethodGet, request.Path, nil, "Origin", origin).Header.Get(allowed), "the API itself is not opened")
}
