// Package web is what our sites share: sessions, forms, languages, layout, a record's
// parts and the signing step. A site reads forms and words answers; what is allowed is
// decided in the use cases and internal/rules, exactly as for the API.
package web

import (
	"context"
	"io/fs"
	"net/http"
	"slices"
	"sync"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// Backend is what pages depend on.
type Backend struct {
	Service       *core.Service
	Workflows     *workflows.Client
	Authenticator *identity.Authenticator
	// Metrics may be nil.
	Metrics *telemetry.Metrics
	// PublicURL is the address at which browsers reach us, with no trailing slash.
	PublicURL string
	// RunsURL is the Temporal Web UI's list of our workflows. Without it no page links there.
	RunsURL string
	// MaxBody bounds a form with its file, and MaxDocument each of a request's documents, in bytes.
	MaxBody, MaxDocument int64
	// OtherSide is the root of the site to which the sandbox offers to switch.
	OtherSide string
	// Sandbox is nil in production, where its routes do not exist.
	Sandbox Sandbox
}

// Sandbox stands in for what real people bring themselves: an identity and a signing key.
type Sandbox interface {
	People(ctx context.Context) ([]store.Official, error)
	Token(ctx context.Context, person store.Official) (string, error)
	Sign(caller models.Caller, content []byte, stamp bool) ([]byte, error)
}

// Site is one audience's pages.
type Site struct {
	Backend
	// Root is where the site is mounted, such as /console.
	Root          string
	SessionCookie string
	// Admits turns away those whom the site is not for. It is asked at sign-in and on every page.
	Admits func(models.Caller) error
	Menu   []MenuItem
	// Files has the site's own locales/, templates/, templates/parts/ and assets/, which add to and replace the shared ones.
	Files fs.FS
	// Pages are the site's own routes.
	Pages []Route

	pagesByPath    *http.ServeMux
	assetsVersion  func() string
	testSignatures testSignatures
}

// MenuItem links to Root/Section for those who have the scope. Its label is a message's id.
type MenuItem struct {
	Section, Label string
	Scope          models.Scope
}

// Route is one page or form.
type Route struct {
	Method, Path string
	// Scope is what the API demands for the same thing, or one of the two below.
	Scope models.Scope

	handle func(*Visit) error
	// showsNoForm marks a POST whose form is on the page above it.
	showsNoForm      bool
	streamsDocuments bool
	// readsOwnForm marks one whose handler reads the form and checks its token.
	readsOwnForm bool
}

// A route is open to anyone, or to anyone whom the site admits.
const (
	AnyVisitor models.Scope = "(visitor)"
	AnyCaller  models.Scope = "(caller)"
)

// Get makes a page's route. A site's handlers are methods of its own type: type visit struct{ *web.Visit }.
func Get[V ~struct{ *Visit }](path string, scope models.Scope, handle func(*V) error) Route {
	return get(path, scope, func(v *Visit) error { return handle(&V{v}) })
}

// Post makes a form's route.
func Post[V ~struct{ *Visit }](path string, scope models.Scope, handle func(*V) error) Route {
	return post(path, scope, func(v *Visit) error { return handle(&V{v}) })
}

func get(path string, scope models.Scope, handle func(*Visit) error) Route {
	return Route{Method: http.MethodGet, Path: path, Scope: scope, handle: handle}
}

func post(path string, scope models.Scope, handle func(*Visit) error) Route {
	return Route{Method: http.MethodPost, Path: path, Scope: scope, handle: handle}
}

// Routes are those that every site has, and then its pages.
func (s *Site) Routes() []Route {
	routes := []Route{
		get("/assets/{name}", AnyVisitor, (*Visit).asset),
		get("/language/{code}", AnyVisitor, (*Visit).switchLanguage),
		get("/sign-in", AnyVisitor, (*Visit).signInPage),
		post("/sign-in", AnyVisitor, (*Visit).signInWithToken),
		post("/sign-out", AnyVisitor, (*Visit).signOut),
	}
	if s.Authenticator.SignIn() != nil {
		routes = append(routes, get("/sign-in/oidc", AnyVisitor, (*Visit).beginOIDC), get(callbackPath, AnyVisitor, (*Visit).finishOIDC),
			post("/sign-in/resume", AnyVisitor, (*Visit).resumeSignedIn))
	}
	if s.Sandbox != nil {
		routes = append(routes, post("/sign-in/sandbox", AnyVisitor, (*Visit).signInByName))
	}
	return append(routes, s.Pages...)
}

// Handler serves everything under Root.
func (s *Site) Handler() http.Handler {
	// These wait for the first visit, which spares a server that shows no pages.
	locales := sync.OnceValue(s.loadLocales)
	s.assetsVersion = sync.OnceValue(s.digestAssets)

	mux, routes := http.NewServeMux(), s.Routes()
	for _, route := range routes {
		route.showsNoForm = !slices.ContainsFunc(routes, func(page Route) bool { return page.Method == http.MethodGet && page.Path == route.Path })
		mux.Handle(route.Method+" "+s.Root+route.Path, s.serve(route, locales))
	}
	mux.Handle(s.Root+"/", s.serve(Route{Path: "/", Scope: AnyVisitor, handle: (*Visit).notFound}, locales))
	s.pagesByPath = mux
	return mux
}
