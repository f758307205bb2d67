// Package console is the pages in which NHS staff do their work. It reads forms
// and words answers; what is allowed is decided in the use cases and
// internal/rules, exactly as for the API.
package console

import (
	"context"
	"net/http"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// Path is where the console is mounted.
const Path = "/console"

// Console is the pages with what they depend on.
type Console struct {
	Service       *core.Service
	Workflows     *workflows.Client
	Authenticator *identity.Authenticator
	// Metrics may be nil.
	Metrics *telemetry.Metrics
	// PublicURL is the address at which browsers reach us, with no trailing slash.
	PublicURL string
	// RunsURL is the Temporal Web UI's list of our workflows. Without it no page links there.
	RunsURL string
	// MaxBody bounds a form with its file, in bytes.
	MaxBody int64
	// Sandbox is nil in production, where its routes do not exist.
	Sandbox Sandbox

	testSignatures testSignatures
}

// Sandbox stands in for what real staff bring themselves: an identity and a signing key.
type Sandbox interface {
	People(ctx context.Context) ([]store.Official, error)
	Token(ctx context.Context, person store.Official) (string, error)
	Sign(caller models.Caller, content []byte, stamp bool) ([]byte, error)
}

// route is one page or form.
type route struct {
	method, path string
	// scope is what the API demands for the same thing, or one of the two below.
	scope  models.Scope
	handle func(*visit) error
}

const (
	anyVisitor models.Scope = "(visitor)"
	anyStaff   models.Scope = "(staff)"
)

func (c *Console) routes() []route {
	const get, post = http.MethodGet, http.MethodPost
	routes := []route{
		{get, "/assets/{name}", anyVisitor, (*visit).asset},
		{get, "/language/{code}", anyVisitor, (*visit).switchLanguage},
		{get, "/sign-in", anyVisitor, (*visit).signInPage},
		{post, "/sign-in", anyVisitor, (*visit).signInWithToken},
		{post, "/sign-out", anyVisitor, (*visit).signOut},
		{get, "/{$}", anyStaff, (*visit).home},

		{get, "/requests", models.ScopeRequestRead, (*visit).listRequests},
		{get, "/requests/export.csv", models.ScopeRequestRead, exportRequests(csvFormat)},
		{get, "/requests/export.xlsx", models.ScopeRequestRead, exportRequests(xlsxFormat)},
		{post, "/requests/assign", models.ScopeRequestUpdate, (*visit).assignMany},
		{get, "/requests/{id}", models.ScopeRequestRead, (*visit).requestPage},
		{get, "/requests/{id}/printout", models.ScopeRequestRead, (*visit).requestPrintout},
		{get, "/requests/{id}/documents/{document}", models.ScopeRequestRead, (*visit).requestDocument},
		{post, "/requests/{id}/assign", models.ScopeRequestUpdate, (*visit).assign},
		{get, "/requests/{id}/terms", models.ScopeRequestUpdate, (*visit).termsPage},
		{post, "/requests/{id}/terms", models.ScopeRequestUpdate, (*visit).saveTerms},
		{get, "/requests/{id}/terminate", models.ScopeRequestTerminate, (*visit).endRequestPage},
		{post, "/requests/{id}/terminate", models.ScopeRequestTerminate, (*visit).endRequest},

		{get, "/contracts", models.ScopeContractRead, (*visit).listContracts},
		{get, "/contracts/export.csv", models.ScopeContractRead, exportContracts(csvFormat)},
		{get, "/contracts/export.xlsx", models.ScopeContractRead, exportContracts(xlsxFormat)},
		{get, "/contracts/{id}", models.ScopeContractRead, (*visit).contractPage},
		{get, "/contracts/{id}/printout", models.ScopeContractRead, (*visit).contractPrintout},
		{get, "/contracts/{id}/pdf", models.ScopeContractRead, (*visit).contractPDF},
		{get, "/contracts/{id}/evidence", models.ScopeContractRead, (*visit).evidence},
		{get, "/contracts/{id}/documents/{document}", models.ScopeContractRead, (*visit).contractDocument},
	}
	for _, action := range signedActions {
		path := "/requests/{id}/" + action.Name
		routes = append(routes,
			route{get, path, action.scope, action.page},
			route{post, path + "/file", action.scope, action.offerFile},
			route{post, path, action.scope, action.takeUpload})
		if c.Sandbox != nil {
			routes = append(routes, route{post, path + "/test-key", action.scope, action.signWithTestKey})
		}
	}
	for _, action := range contractActions {
		path := "/contracts/{id}/" + action.Name
		routes = append(routes, route{get, path, action.scope, action.page}, route{post, path, action.scope, action.confirm})
	}
	if c.Authenticator.SignIn() != nil {
		routes = append(routes,
			route{get, "/sign-in/oidc", anyVisitor, (*visit).beginOIDC}, route{get, callbackPath, anyVisitor, (*visit).finishOIDC})
	}
	if c.Sandbox != nil {
		routes = append(routes, route{post, "/sign-in/sandbox", anyVisitor, (*visit).signInByName})
	}
	return routes
}

// Handler serves everything under Path.
func (c *Console) Handler() http.Handler {
	mux := http.NewServeMux()
	for _, route := range c.routes() {
		mux.Handle(route.method+" "+Path+route.path, c.serve(route))
	}
	mux.Handle(Path+"/", c.serve(route{path: "/", scope: anyVisitor, handle: (*visit).notFound}))
	return mux
}
