package main

import (
	"net/http"
	"net/url"
	"strings"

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
