package main

import (
	"bufio"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

func TestServeHasTheConsoleWithoutTheSandboxsShortcuts(t *testing.T) {
	binary := testenv.Binary(t)
	_, database := storetest.New(t)
	soundSettings(t)
	t.Setenv("DOHOVIR_DATABASE_URL", database)
	serve := exec.CommandContext(t.Context(), binary, "serve")
	logs, err := serve.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, serve.Start())
	t.Cleanup(func() { _ = serve.Wait() })

	var base, said string
	for lines := bufio.NewScanner(logs); base == "" && lines.Scan(); said += lines.Text() {
		if found := regexp.MustCompile(`"serving".*"address":"([^"]+)"`).FindStringSubmatch(lines.Text()); found != nil {
			base = "http://" + found[1]
		}
	}
	require.NotEmpty(t, base, said)
	go func() { _, _ = io.Copy(io.Discard, logs) }()

	response, err := http.Get(base + "/")
	require.NoError(t, err)
	defer response.Body.Close()
	assert.Equal(t, http.StatusOK, response.StatusCode)
	assert.Equal(t, "/console/sign-in", response.Request.URL.Path)

	response, err = http.Get(base + "/cabinet/")
	require.NoError(t, err)
	defer response.Body.Close()
	assert.Equal(t, "/cabinet/sign-in", response.Request.URL.Path)

	// A route that exists would answer a visitor with the sign-in page.
	for _, path := range []string{
		"/console/sign-in/sandbox", "/console/requests/00000000-0000-4000-8000-000000000000/approve/test-key",
		"/cabinet/sign-in/sandbox", "/cabinet/drafts/00000000-0000-4000-8000-000000000000/sign/test-key",
	} {
		response, err := http.PostForm(base+path, nil)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		assert.Equal(t, http.StatusNotFound, response.StatusCode, path)
	}
}
