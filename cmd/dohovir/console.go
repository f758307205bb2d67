package main

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/console"
)

// withConsole serves the console beside the API. The sandbox is nil in production, and the Web UI's address may be empty.
func (s *system) withConsole(routes *api.API, webUI string, sandbox web.Sandbox) http.Handler {
	backend := web.Backend{
		Service: s.service, Workflows: routes.Workflows, Authenticator: routes.Authenticator, Metrics: s.metrics,
		PublicURL: routes.Links.BaseURL, MaxBody: routes.MaxBody, Sandbox: sandbox,
	}
	if webUI != "" {
		namespace := url.PathEscape(s.settings.Servers.Temporal.TemporalNamespace)
		backend.RunsURL = strings.TrimSuffix(webUI, "/") + "/namespaces/" + namespace + "/workflows"
	}
	others := mount(routes.Handler(), console.Path, console.New(backend).Handler())
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/" && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
			http.Redirect(w, r, console.Path+"/", http.StatusFound)
			return
		}
		others.ServeHTTP(w, r)
	})
}
