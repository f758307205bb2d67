package console_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/console"
	"github.com/dohovir/dohovir/models"
)

func TestWhoGetsIn(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	clinic := s.NewClinic(named("Таємна клініка"))
	request, contract := clinic.NewRequest().Reach(models.RequestNew), s.NewPharmacy().NewContract()

	t.Run("every route turns away visitors, providers and missing scopes", func(t *testing.T) {
		pages := console.New(web.Backend{Authenticator: s.API.Authenticator, Sandbox: desk.Desk{}})
		var open []string
		for _, route := range pages.Routes() {
			if route.Scope == web.AnyVisitor {
				open = append(open, route.Method+" "+route.Path)
				continue
			}
			id := request.ID
			if strings.HasPrefix(route.Path, "/contracts") {
				id = contract.ID
			}
			path := "/console" + strings.NewReplacer("{id}", id.String(), "{document}", uuid.NewString(), "{$}", "").Replace(route.Path)
			got := s.visitor(t).Send(route.Method, path, "", nil)
			assert.True(t, strings.HasPrefix(got.At, "/console/sign-in?"), "%s led a visitor to %s", path, got.At)

			got = s.visitor(t).WithCookie(console.Path, "dohovir_session", clinic.Owner.Token()).Send(route.Method, path, "", nil)
			assert.Equal(t, http.StatusForbidden, got.Status, path)
			assert.Contains(t, got.Text(), "The console is for NHS staff", path)

			got = s.visitor(t).WithCookie(console.Path, "dohovir_session", s.Official.NewToken(time.Hour, models.ScopeEventRead)).Send(route.Method, path, "", nil)
			assert.NotContains(t, got.Body, clinic.Name, path)
			if path != "/console/" {
				assert.Equal(t, http.StatusForbidden, got.Status, path)
				assert.Contains(t, got.Text(), "lacks the permission "+string(route.Scope), path)
			}
		}
		assert.Equal(t, []string{
			"GET /assets/{name}", "GET /language/{code}", "GET /sign-in", "POST /sign-in", "POST /sign-out", "POST /sign-in/sandbox",
		}, open)
	})

	t.Run("each action needs the scope that the API demands", func(t *testing.T) {
		demands := map[string]models.Scope{}
		for _, route := range console.New(web.Backend{Authenticator: s.API.Authenticator}).Routes() {
			demands[route.Method+" "+route.Path] = route.Scope
		}
		holder := func(method, path string) (caller models.Caller) {
			for _, route := range api.Routes {
				if route.Method == method && route.Path == path {
					caller.Scopes = []models.Scope{route.Scope}
				}
			}
			return caller
		}
		const requests, contracts = "/api/contract_requests/:id", "/api/contracts/:id"
		for page, route := range map[string]string{
			"/requests/assign": requests + "/actions/assign", "/requests/{id}/assign": requests + "/actions/assign", "/requests/{id}/terms": requests,
			"/requests/{id}/approve": requests + "/actions/approve", "/requests/{id}/decline": requests + "/actions/decline",
			"/requests/{id}/sign": requests + "/actions/sign_nhs", "/contracts/{id}/terminate": contracts + "/actions/terminate",
			"/contracts/{id}/suspend": contracts + "/actions/suspend", "/contracts/{id}/resume": contracts + "/actions/resume",
			"/contracts/{id}/prolong": contracts + "/actions/update",
		} {
			assert.True(t, holder(http.MethodPatch, route).HasScope(demands["POST "+page]), page)
		}
	})

	t.Run("signing in says why not", func(t *testing.T) {
		dismissed := s.NHS.NewOfficial("Звільненко")
		session := s.signedIn(t, dismissed.Token())
		dismissed.Change(func(p *world.Person) { p.User.IsActive = false })
		assert.Equal(t, http.StatusForbidden, session.Get("/console/").Status, "a session is judged afresh on every page")

		for token, reason := range map[string]string{
			"nonsense\x00\xff":                "This token is not valid",
			s.Official.NewToken(-time.Minute): "This token has expired",
			clinic.Owner.Token():              "The console is for NHS staff",
			dismissed.Token():                 "Your account is not active",
		} {
			got := s.visitor(t).Post("/console/sign-in", url.Values{"token": {token}})
			assert.Contains(t, got.Text(), reason)
			assert.NotContains(t, got.Body, token)
			assert.Empty(t, got.Header.Values("Set-Cookie"))
		}
	})

	t.Run("signing in returns only into the console", func(t *testing.T) {
		for next, want := range map[string]string{
			"/console/requests?status=NEW": "/console/requests?status=NEW", "https://other.example/console/": "/console/",
			"//other.example": "/console/", "/console/../api": "/console/", `/console/..\..\/other.example`: "/console/", "": "/console/",
		} {
			got := s.visitor(t).StopAtRedirects().Post("/console/sign-in", url.Values{"token": {" Bearer " + s.Official.Token() + "\n"}, "next": {next}})
			assert.Equal(t, want, got.Header.Get("Location"), next)
		}
	})

	t.Run("cookies and pages are locked down", func(t *testing.T) {
		secure := siteOn(t, s.System, func(c *web.Backend) { c.PublicURL = "https://contracts.example" })
		got := secure.visitor(t).StopAtRedirects().Post("/console/sign-in", url.Values{"token": {s.Official.Token()}})
		cookie, err := http.ParseSetCookie(got.Header.Get("Set-Cookie"))
		require.NoError(t, err)
		assert.True(t, cookie.HttpOnly && cookie.Secure)
		assert.Equal(t, http.SameSiteLaxMode, cookie.SameSite)

		got = s.official(t).Open(pathOf(request))
		policy := got.Header.Get("Content-Security-Policy")
		assert.Contains(t, policy, "default-src 'none'")
		assert.Contains(t, policy, "frame-ancestors 'none'")
		assert.NotRegexp(t, `unsafe|http|\*`, policy)
		assert.Equal(t, "no-store", got.Header.Get("Cache-Control"))
	})

	t.Run("a forged form is refused", func(t *testing.T) {
		path := "/console/contracts/" + contract.ID.String() + "/terminate"
		r := s.official(t)
		form := r.Open(path).Form("status_reason", "forged")
		for name, value := range map[string]string{"Sec-Fetch-Site": "cross-site", "Origin": "https://other.example"} {
			r.Header.Set(name, value)
			assert.Equal(t, http.StatusForbidden, r.Post(path, form).Status, name)
			assert.Equal(t, http.StatusForbidden, r.Post("/console/sign-in", url.Values{"token": {s.Official.Token()}}).Status, name)
			r.Header.Del(name)
		}
		colleagues := s.signedIn(t, s.NHS.NewOfficial("Інший").Token()).Open(path).Form("status_reason", "forged")
		assert.Equal(t, http.StatusForbidden, r.Post(path, colleagues).Status)
		assert.Equal(t, http.StatusForbidden, r.Post(path, url.Values{"status_reason": {"forged"}}).Status)
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contracts WHERE id = $1 AND status = 'VERIFIED'`, contract.ID))
		assert.Contains(t, r.Post(path, form).Text(), "The contract is terminated.", "the same form is sound when it is our own")
	})

	t.Run("production has neither sign-in by name nor test keys", func(t *testing.T) {
		production := siteOn(t, s.System)
		assert.NotContains(t, production.visitor(t).Open("/console/sign-in").Body, s.Official.Party.LastName)
		assert.Equal(t, http.StatusNotFound, production.visitor(t).Post("/console/sign-in/sandbox", url.Values{"person": {s.Official.Employee.ID.String()}}).Status)

		r, path := production.official(t), pathOf(s.NewClinic().NewRequest().Reach(models.RequestInProcess))+"/approve"
		form := r.Open(path)
		assert.NotContains(t, form.Body, "test-key")
		assert.Equal(t, http.StatusNotFound, r.Post(path+"/test-key", form.Form()).Status)
	})

	t.Run("staff without the signer's role read but do not act", func(t *testing.T) {
		r := s.signedIn(t, s.NHS.NewPerson("NHS").Token())
		assert.NotContains(t, r.Open(pathOf(request)).Body, `id="assign"`)
		form := r.Open("/console/contracts/"+s.NewClinic().NewContract().ID.String()+"/suspend").Form("employee_id", s.Official.Employee.ID.String())
		got := r.Post(pathOf(request)+"/assign", form)
		assert.Equal(t, http.StatusForbidden, got.Status)
		assert.Contains(t, got.Text(), "Your account may not do this.")
	})

	t.Run("signing out leaves a pasted token good", func(t *testing.T) {
		r := s.official(t)
		r.Post("/console/sign-out", nil)
		assert.Contains(t, r.Get("/console/").At, "/console/sign-in")
		s.Official.Call(http.MethodGet, request.Path, nil).OK()
	})

	t.Run("OpenID Connect", func(t *testing.T) {
		provider := identitytest.Start(t)
		authenticator, err := identity.New(t.Context(), s.Store, identity.Options{OIDC: provider.Options()})
		require.NoError(t, err)
		federated := siteOn(t, s.System, func(c *web.Backend) { c.Authenticator = authenticator })
		signIn := func(r *webtest.Reader, person *world.Person) webtest.Page {
			provider.SignInAs(identity.Grant{UserID: person.User.ID, ClientID: person.Employer.ID, Scopes: models.NHSScopes})
			return r.Get(r.Open(pathOf(request)).Find(`id="oidc" href="([^"]*)`)[0])
		}
		official, r := s.NHS.NewOfficial("Федеративний"), federated.visitor(t)
		assert.Equal(t, pathOf(request), signIn(r, official).At)
		r.Post("/console/sign-out", nil)
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM tokens WHERE user_id = $1 AND revoked_at IS NOT NULL`, official.User.ID))

		assert.Contains(t, signIn(r, clinic.Owner).Text(), "The console is for NHS staff")
		assert.Contains(t, r.Get("/console/sign-in/callback?state=x&code=y").Text(), "The sign-in did not succeed")
		provider.SetDown(true)
		assert.Equal(t, http.StatusServiceUnavailable, signIn(r, official).Status)
		assert.Equal(t, http.StatusNotFound, s.visitor(t).Get("/console/sign-in/oidc").Status, "without a provider")
	})
}
