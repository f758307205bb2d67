package engine_test

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/sandbox/port"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

func TestTheProxyIsUsedOnlyWhenThereIsNoOtherWay(t *testing.T) {
	address, namespace := testenv.Temporal(t)
	closed, err := port.Claim(port.Any)
	require.NoError(t, err)
	defer closed.Release()
	// Go never takes a proxy to 127.0.0.1. This is the same machine by a name that it does not know.
	disguised := func(address string) string { return strings.Replace(address, port.Host, "0.0.0.0", 1) }

	var asked atomic.Int32
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Add(1)
		if r.Host != disguised(closed.Address()) || r.Header.Get("Proxy-Authorization") != "Basic dXNlcjp3b3Jk" {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		server, err := net.Dial("tcp", address)
		require.NoError(t, err)
		defer server.Close()
		caller, _, err := http.NewResponseController(w).Hijack()
		require.NoError(t, err)
		_, _ = io.WriteString(caller, "HTTP/1.1 200 OK\r\n\r\n")
		go func() { _, _ = io.Copy(caller, server) }()
		_, _ = io.Copy(server, caller)
	}))
	defer proxy.Close()
	reach := func(address, user string) error {
		t.Setenv("HTTPS_PROXY", "http://"+user+proxy.Listener.Addr().String())
		t.Setenv("NO_PROXY", "none.invalid")
		options := client.Options{HostPort: disguised(address)}
		engine.PreferDirect(&options)
		return engine.CheckNamespace(t.Context(), connect(t, options), namespace)
	}

	require.NoError(t, reach(address, ""))
	assert.Zero(t, asked.Load())
	require.NoError(t, reach(closed.Address(), "user:word@"))
	assert.ErrorContains(t, reach(closed.Address(), ""), "connection refused; through HTTPS_PROXY: 403 Forbidden")
}
