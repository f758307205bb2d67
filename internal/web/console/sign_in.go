package console

import (
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
)

const (
	callbackPath  = "/sign-in/callback"
	pendingCookie = "dohovir_sign_in"
	// maxSession is what fits in a cookie.
	maxSession = 4000
)

type signInPage struct {
	Form   *form
	Next   string
	OIDC   bool
	People []store.Official
}

func (v *visit) signInPage() error { return v.showSignIn(v.newForm(nil), v.r.URL.Query().Get("next")) }

func (v *visit) showSignIn(form *form, next string) (err error) {
	page := signInPage{Form: form, Next: ownPage(next), OIDC: v.Authenticator.SignIn() != nil}
	if v.Sandbox != nil {
		if page.People, err = v.Sandbox.People(v.ctx); err != nil {
			return err
		}
	}
	return v.render(form.status, "sign_in", page)
}

// enter begins a session, or shows the sign-in page again with the reason why not.
func (v *visit) enter(session, next string, err error) error {
	if err == nil {
		_, err = v.staffMember(session)
	}
	switch {
	case err == nil:
		v.setCookie(sessionCookie, session, 0)
		v.returnTo(next)
		return nil
	case errors.Is(err, identity.ErrSignInRefused):
		err = refusal.Unauthorized("refusal.sign_in")
	case errors.Is(err, identity.ErrExpiredToken):
		err = refusal.Unauthorized("refusal.token_expired").At("$.token")
	case errors.Is(err, identity.ErrInvalidToken):
		err = refusal.Unauthorized("refusal.token_invalid").At("$.token")
	}
	return v.showSignIn(v.refusedForm(err, "token"), next)
}

// countAttempt comes before any work, so that a flood reaches neither the database nor the provider.
func (v *visit) countAttempt() error {
	wait := v.Authenticator.AdmitSignIn(v.r)
	if wait == 0 {
		return nil
	}
	v.w.Header().Set("Retry-After", strconv.Itoa(wait))
	return refusal.New(http.StatusTooManyRequests, "refusal.sign_in_limit")
}

func (v *visit) signInWithToken() error {
	token, next := strings.TrimSpace(strings.TrimPrefix(v.typed("token"), "Bearer ")), v.typed("next")
	if err := v.countAttempt(); err != nil {
		return v.enter("", next, err)
	}
	if len(token) > maxSession {
		return v.enter("", next, refusal.Invalid("$.token", "refusal.token_long"))
	}
	return v.enter(token, next, nil)
}

func (v *visit) signInByName() error {
	people, err := v.Sandbox.People(v.ctx)
	if err != nil {
		return err
	}
	for _, person := range people {
		if person.EmployeeID.String() == v.typed("person") {
			token, err := v.Sandbox.Token(v.ctx, person)
			return v.enter(issuedMark+token, v.typed("next"), err)
		}
	}
	return v.enter("", v.typed("next"), identity.ErrSignInRefused)
}

func (v *visit) beginOIDC() error {
	provider, pending := v.Authenticator.SignIn().Begin(v.PublicURL + Path + callbackPath)
	kept := url.Values{"pending": {pending}, "next": {ownPage(v.r.URL.Query().Get("next"))}}
	v.setCookie(pendingCookie, kept.Encode(), identity.SignInWindow)
	http.Redirect(v.w, v.r, provider, http.StatusSeeOther)
	return nil
}

func (v *visit) finishOIDC() error {
	// A cookie that does not parse leaves nothing pending, which Finish refuses.
	kept, _ := url.ParseQuery(v.cookie(pendingCookie))
	if err := v.countAttempt(); err != nil {
		return v.enter("", kept.Get("next"), err)
	}
	v.setCookie(pendingCookie, "", 0)
	token, _, err := v.Authenticator.SignIn().Finish(v.ctx, kept.Get("pending"), v.r.URL.Query())
	return v.enter(issuedMark+token, kept.Get("next"), err)
}

// signOut is open to anyone, so that a person whom every page refuses can still leave.
func (v *visit) signOut() error {
	if token, issued := strings.CutPrefix(v.cookie(sessionCookie), issuedMark); issued {
		if err := v.Authenticator.Revoke(v.ctx, token); err != nil {
			return err
		}
	}
	v.setCookie(sessionCookie, "", 0)
	v.redirect("/sign-in")
	return nil
}
