// Package cloudtest stands in for Temporal Cloud as an API key of one namespace
// sees it: a loopback proxy that denies the health call and the operator service.
package cloudtest

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc/codes"
)

// Cloud is the proxy.
type Cloud struct {
	Address string
	// Open lets every call through, as the server itself would.
	Open atomic.Bool
	// DeniedHealthCalls counts them.
	DeniedHealthCalls atomic.Int64
}

// Start runs a proxy before the Temporal server at the address until the test ends.
func Start(t testing.TB, temporal string) *Cloud {
	var plainHTTP2 http.Protocols
	plainHTTP2.SetUnencryptedHTTP2(true)
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: temporal})
	proxy.Transport = &http.Transport{Protocols: &plainHTTP2}
	proxy.ErrorHandler = func(w http.ResponseWriter, _ *http.Request, err error) { refuse(w, codes.Unavailable, err.Error()) }
	proxy.ModifyResponse = keepErrorsInOneFrame

	cloud := &Cloud{}
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		health := strings.HasPrefix(r.URL.Path, "/grpc.health.")
		if cloud.Open.Load() || (!health && !strings.HasPrefix(r.URL.Path, "/temporal.api.operatorservice.")) {
			proxy.ServeHTTP(w, r)
			return
		}
		if health {
			cloud.DeniedHealthCalls.Add(1)
		}
		refuse(w, codes.PermissionDenied, "Request unauthorized.")
	}))
	server.Config.Protocols = &plainHTTP2
	server.Start()
	t.Cleanup(func() { _ = server.Config.Close() })
	cloud.Address = server.Listener.Addr().String()
	return cloud
}

// keepErrorsInOneFrame stops the proxy from flushing the headers of an error, after which gRPC would wait for trailers.
func keepErrorsInOneFrame(reply *http.Response) error {
	if reply.Header.Get("Grpc-Status") != "" {
		reply.ContentLength = 0
	}
	return nil
}

func refuse(w http.ResponseWriter, code codes.Code, message string) {
	w.Header().Set("Content-Type", "application/grpc")
	w.Header().Set("Grpc-Status", strconv.Itoa(int(code)))
	w.Header().Set("Grpc-Message", message)
}
