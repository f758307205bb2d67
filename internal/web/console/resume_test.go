package console_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/console"
	"github.com/dohovir/dohovir/models"
)

func TestFormsOutliveASession(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const typed = "Довга причина\n<b>&"
	const shown = ">Довга причина\n&lt;b&gt;&amp;</textarea>"
	expire := func(r *webtest.Reader) {
		r.WithCookie(console.Path, "dohovir_session", s.Official.NewToken(-time.Minute))
	}
	signIn := func(r *webtest.Reader, from webtest.Page, route string, pairs ...string) webtest.Page {
		return r.Post("/console/sign-in"+route, from.Form(append(pairs, "next", from.Find(`name="next" value="([^"]*)`)[0])...))
	}

	t.Run("what was typed is there after signing in, and nothing is done until it is sent", func(t *testing.T) {
		contract := s.NewClinic().NewContract()
		r, path := s.official(t), "/console/contracts/"+contract.ID.String()+"/terminate"
		form := r.Open(path).Form("status_reason", typed)
		expire(r)
		door := r.Post(path, form)
		assert.Equal(t, http.StatusUnauthorized, door.Status)
		assert.Contains(t, door.Text(), "Your session has ended")
		door = signIn(r, door, "", "token", "mistyped")
		again := signIn(r, door, "", "token", s.Official.Token())
		require.Contains(t, again.Body, shown)
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contracts WHERE id = $1 AND status = 'VERIFIED'`, contract.ID))
		assert.Contains(t, r.Post(path, again.Form("status_reason", typed)).Text(), "The contract is terminated.")
	})

	t.Run("it still notices what changed meanwhile", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		r, path := s.official(t), pathOf(request)+"/terms"
		form := r.Open(path).Form("misc", typed)
		expire(r)
		request.Send(models.ActionUpdate, rules.NHSTerms{IssueCity: "Одеса"}).OK()
		again := signIn(r, r.Post(path, form), "/sandbox", "person", s.Official.Employee.ID.String())
		assert.Contains(t, again.Body, shown)
		assert.Equal(t, http.StatusPreconditionFailed, r.Post(path, again.Form("misc", typed)).Status)
	})

	t.Run("a form with a file, and a list with its ticks and filters", func(t *testing.T) {
		request := s.NewClinic(named("Відмічена")).NewRequest().Reach(models.RequestInProcess)
		r, path := s.official(t), pathOf(request)+"/decline"
		list := "/console/requests?q=" + request.Provider.EDRPOU
		form, ticks := r.Open(path).Form("status_reason", typed), r.Open(list).Form("request", request.ID.String(), "next", list)
		expire(r)
		assert.Contains(t, signIn(r, r.Upload(path+"/file", form, make([]byte, 2<<20)), "", "token", s.Official.Token()).Body, shown)
		expire(r)
		again := signIn(r, r.Post("/console/requests/assign", ticks), "", "token", s.Official.Token())
		assert.Equal(t, []string{"Відмічена"}, again.Rows())
		assert.Contains(t, again.Body, request.ID.String()+`" checked`)
	})

	t.Run("after a sign-in in another tab, through the identity provider too", func(t *testing.T) {
		provider := identitytest.Start(t)
		authenticator, err := identity.New(t.Context(), s.Store, identity.Options{OIDC: provider.Options()})
		require.NoError(t, err)
		provider.SignInAs(identity.Grant{UserID: s.Official.User.ID, ClientID: s.NHS.ID, Scopes: models.NHSScopes})
		r := siteOn(t, s.System, func(b *web.Backend) { b.Authenticator = authenticator }).official(t)
		path := "/console/contracts/" + s.NewClinic().NewContract().ID.String() + "/suspend"
		form := r.Open(path).Form("reason", typed)
		expire(r)
		door := signIn(r, r.Post(path, form), "/resume")
		assert.Contains(t, door.Text(), "You have not signed in yet.")
		r.Open(door.Find(`id="oidc" href="([^"]*)`)[0])
		assert.Contains(t, signIn(r, door, "/resume").Body, shown)

		old := r.Post(path, form)
		assert.Equal(t, http.StatusForbidden, old.Status)
		assert.Contains(t, old.Body, shown)
	})
}
