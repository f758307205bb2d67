// Package webhookstest receives webhooks on loopback, as an integrator would.
package webhookstest

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"

	"github.com/google/uuid"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/models"
)

// Answer replies to a message. Writing nothing is a 200.
type Answer func(http.ResponseWriter, *http.Request, notices.Message)

// Status answers every message alike.
func Status(status int) Answer {
	return func(w http.ResponseWriter, _ *http.Request, _ notices.Message) { w.WriteHeader(status) }
}

// Receiver fails the test on any message that the Standard Webhooks library does not verify.
type Receiver struct {
	Endpoint models.WebhookEndpoint
	Server   *httptest.Server

	t        testing.TB
	mu       sync.Mutex
	verifier *standardwebhooks.Webhook
	answer   Answer
	messages []notices.Message
}

// Register starts a receiver and adds it as an endpoint, for one provider or, with nil, for all.
func Register(t testing.TB, service *notices.Service, contractor *uuid.UUID) *Receiver {
	t.Helper()
	receiver := &Receiver{t: t, answer: Status(http.StatusNoContent)}
	receiver.Server = httptest.NewServer(http.HandlerFunc(receiver.receive))
	t.Cleanup(func() {
		receiver.Server.CloseClientConnections()
		receiver.Server.Close()
	})
	receiver.mu.Lock()
	defer receiver.mu.Unlock()
	var err error
	receiver.Endpoint, err = service.Add(t.Context(), notices.Registration{URL: receiver.Server.URL + "/hook", ContractorID: contractor})
	require.NoError(t, err)
	receiver.verifier, err = standardwebhooks.NewWebhook(receiver.Endpoint.Secret)
	require.NoError(t, err)
	return receiver
}

func (r *Receiver) receive(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err != nil {
		return
	}
	var message notices.Message
	r.mu.Lock()
	assert.NoError(r.t, r.verifier.Verify(body, request.Header))
	assert.NoError(r.t, json.Unmarshal(body, &message))
	assert.Equal(r.t, message.Data.ID.String(), request.Header.Get(standardwebhooks.HeaderWebhookID))
	r.messages = append(r.messages, message)
	answer := r.answer
	r.mu.Unlock()
	answer(w, request, message)
}

// AnswerWith changes how messages are answered from now on.
func (r *Receiver) AnswerWith(answer Answer) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.answer = answer
}

// Messages lists every attempt so far, whatever it was answered.
func (r *Receiver) Messages() []notices.Message {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.messages)
}

// Entities lists what each attempt so far was about.
func (r *Receiver) Entities() (ids models.IDs) {
	for _, message := range r.Messages() {
		ids = append(ids, message.Data.EntityID)
	}
	return ids
}
