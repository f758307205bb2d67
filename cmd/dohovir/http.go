package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"syscall"
	"time"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/cabinet"
	"github.com/dohovir/dohovir/internal/web/console"
)

// withPages serves the console and the cabinet beside the API. The sandbox's desk is nil in production, and the Web UI's address may be empty.
func (s *system) withPages(routes *api.API, webUI string, sandbox *desk.Desk) http.Handler {
	backend := web.Backend{
		Service: s.service, Workflows: routes.Workflows, Authenticator: routes.Authenticator, Metrics: s.metrics,
		PublicURL: routes.Links.BaseURL, MaxBody: routes.MaxBody, MaxDocument: routes.MaxDocument,
	}
	if webUI != "" {
		namespace := url.PathEscape(s.settings.Servers.Temporal.TemporalNamespace)
		backend.RunsURL = strings.TrimSuffix(webUI, "/") + "/namespaces/" + namespace + "/workflows"
	}
	staff, providers := backend, backend
	if sandbox != nil {
		staff.Sandbox, staff.OtherSide = *sandbox, cabinet.Path
		providers.Sandbox, providers.OtherSide = desk.Providers{Desk: *sandbox}, console.Path
	}
	others := mount(mount(routes.Handler(), console.Path, console.New(staff).Handler()), cabinet.Path, cabinet.New(providers).Handler())
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/" && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
			http.Redirect(w, r, console.Path+"/", http.StatusFound)
			return
		}
		others.ServeHTTP(w, r)
	})
}

// mount sends the paths under a prefix to another handler. Unlike http.ServeMux it never redirects.
func mount(others http.Handler, prefix string, handler http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == prefix || strings.HasPrefix(r.URL.Path, prefix+"/") {
			handler.ServeHTTP(w, r)
			return
		}
		others.ServeHTTP(w, r)
	})
}

func listen(address, flag string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("%s is busy: stop what listens there, or choose another address with %s", address, flag)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return listener, nil
}

// serveHTTP serves until ctx ends, and then lets the calls under way finish.
func (t clientTimeouts) serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: t.HeaderTimeout,
		ReadTimeout:       t.ReadTimeout,
		WriteTimeout:      t.WriteTimeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), 25*time.Second)
	defer cancel()
	return server.Shutdown(drain)
}
