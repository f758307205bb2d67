package web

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

var errNotYetSignedIn = refusal.Unauthorized("refusal.not_yet_signed_in")

type signInPage struct {
	Form *Form
	Next string
	// Kept is the form that was being sent when the session ended.
	Kept   string
	OIDC   bool
	People []store.Official
}

func (v *Visit) signInPage() error {
	return v.showSignIn(v.blankForm(nil), v.R.URL.Query().Get("next"), "")
}

func (v *Visit) showSignIn(form *Form, next, kept string) (err error) {
	page := signInPage{Form: form, Next: v.OwnPage(next), Kept: kept, OIDC: v.Authenticator.SignIn() != nil}
	if v.Sandbox != nil {
		if page.People, err = v.Sandbox.People(v.Ctx); err != nil {
			return err
		}
	}
	return v.Render(form.Status, "sign_in", page)
}

// enter begins a session, or shows the sign-in page again with the reason why not.
func (v *Visit) enter(session, next string, err error) error {
	if err == nil {
		_, err = v.holderOf(session)
	}
	switch {
	case err == nil:
		v.setCookie(v.SessionCookie, session, 0)
		if typed := v.typedBeforeSignIn(); len(typed) > 0 {
			return v.resume(session, next, keptForm{typed, http.StatusOK})
		}
		v.ReturnTo(next)
		return nil
	case errors.Is(err, identity.ErrSignInRefused):
		err = refusal.Unauthorized("refusal.sign_in")
	case errors.Is(err, identity.ErrExpiredToken):
		err = refusal.Unauthorized("refusal.token_expired").At("$.token")
	case errors.Is(err, identity.ErrInvalidToken):
		err = refusal.Unauthorized("refusal.token_invalid").At("$.token")
	}
	return v.showSignIn(v.RefusedForm(err, "token"), next, v.Typed(keptField))
}

// countAttempt comes before any work, so that a flood reaches neither the database nor the provider.
func (v *Visit) countAttempt() error {
	wait := v.Authenticator.AdmitSignIn(v.R)
	if wait == 0 {
		return nil
	}
	v.W.Header().Set("Retry-After", strconv.Itoa(wait))
	return refusal.New(http.StatusTooManyRequests, "refusal.sign_in_limit")
}

func (v *Visit) signInWithToken() error {
	token, next := strings.TrimSpace(strings.TrimPrefix(v.Typed("token"), "Bearer ")), v.Typed("next")
	if err := v.countAttempt(); err != nil {
		return v.enter("", next, err)
	}
	if len(token) > maxSession {
		return v.enter("", next, refusal.Invalid("$.token", "refusal.token_long"))
	}
	return v.enter(token, next, nil)
}

func (v *Visit) signInByName() error {
	people, err := v.Sandbox.People(v.Ctx)
	if err != nil {
		return err
	}
	for _, person := range people {
		if person.EmployeeID.String() == v.Typed("person") {
			token, err := v.Sandbox.Token(v.Ctx, person)
			return v.enter(issuedMark+token, v.Typed("next"), err)
		}
	}
	return v.enter("", v.Typed("next"), identity.ErrSignInRefused)
}

func (v *Visit) beginOIDC() error {
	provider, pending := v.Authenticator.SignIn().Begin(v.PublicURL + v.Root + callbackPath)
	kept := url.Values{"pending": {pending}, "next": {v.OwnPage(v.R.URL.Query().Get("next"))}}
	v.setCookie(pendingCookie, kept.Encode(), identity.SignInWindow)
	http.Redirect(v.W, v.R, provider, http.StatusSeeOther)
	return nil
}

func (v *Visit) finishOIDC() error {
	// A cookie that does not parse leaves nothing pending, which Finish refuses.
	kept, _ := url.ParseQuery(v.cookie(pendingCookie))
	if err := v.countAttempt(); err != nil {
		return v.enter("", kept.Get("next"), err)
	}
	v.setCookie(pendingCookie, "", 0)
	token, _, err := v.Authenticator.SignIn().Finish(v.Ctx, kept.Get("pending"), v.R.URL.Query())
	return v.enter(issuedMark+token, kept.Get("next"), err)
}

// signOut is open to anyone, so that a person whom every page refuses can still leave.
func (v *Visit) signOut() error {
	if token, issued := strings.CutPrefix(v.cookie(v.SessionCookie), issuedMark); issued {
		if err := v.Authenticator.Revoke(v.Ctx, token); err != nil {
			return err
		}
	}
	v.setCookie(v.SessionCookie, "", 0)
	v.Redirect("/sign-in")
	return nil
}
