package console_test

import (
	"testing"

	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/console"
)

// site is a console on a running system.
type site struct {
	*apitest.System
	URL string
}

func startSite(t testing.TB) site {
	t.Helper()
	system := apitest.Start(t)
	return siteOn(t, system, func(c *web.Backend) { c.Sandbox = desk.Desk{Store: system.Store, CA: system.CA} })
}

// siteOn serves a console as production does, after any edits.
func siteOn(t testing.TB, system *apitest.System, edits ...func(*web.Backend)) site {
	return site{system, webtest.Serve(t, system, func(backend web.Backend) *web.Site {
		for _, edit := range edits {
			edit(&backend)
		}
		return console.New(backend)
	})}
}

func (s site) visitor(t testing.TB) *webtest.Reader { return webtest.NewReader(t, s.URL) }

func (s site) signedIn(t testing.TB, token string) *webtest.Reader {
	t.Helper()
	return s.visitor(t).SignIn(console.Path, token)
}

func (s site) official(t testing.TB) *webtest.Reader { return s.signedIn(t, s.Official.Token()) }

func pathOf(request *world.Request) string { return "/console/requests/" + request.ID.String() }
