package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// A session is an access token in a cookie, judged afresh on every page as the API would judge it.
const (
	tokenField = "form_token"
	// issuedMark starts a token that was made for this session alone, and so ends with it.
	// A token that the person pasted may have other uses.
	issuedMark = "issued:"
)

var (
	errSignedOut = errors.New("nobody is signed in")
	// errOtherSession meets a form that was opened before a sign-in in another tab.
	errOtherSession = errors.New("the form is from another session")
	errForged       = refusal.Forbidden("refusal.forged")
)

func (v *Visit) cookie(name string) string {
	if cookie, err := v.R.Cookie(name); err == nil {
		return cookie.Value
	}
	return ""
}

// setCookie removes the cookie if the value is empty. With no lifetime it lasts until the browser closes.
func (v *Visit) setCookie(name, value string, lifetime time.Duration) {
	cookie := &http.Cookie{
		Name: name, Value: value, Path: v.Root, MaxAge: int(lifetime.Seconds()),
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(v.PublicURL, "https://"),
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.W, cookie)
}

// Remember has the browser keep a value for this site until it closes.
func (v *Visit) Remember(name, value string) {
	if value != v.cookie(name) {
		v.setCookie(name, value, 0)
	}
}

// Recall is what was remembered. The browser may have changed it.
func (v *Visit) Recall(name string) string { return v.cookie(name) }

// holderOf finds whose session it is, and turns away those whom the site is not for.
func (v *Visit) holderOf(session string) (models.Caller, error) {
	caller, err := v.Authenticator.Authenticate(v.Ctx, strings.TrimPrefix(session, issuedMark))
	if err != nil {
		return caller, err
	}
	return caller, v.Admits(caller)
}

func (v *Visit) admit(scope models.Scope) error {
	caller, err := v.holderOf(v.cookie(v.SessionCookie))
	if errors.Is(err, identity.ErrInvalidToken) || errors.Is(err, identity.ErrExpiredToken) {
		return errSignedOut
	}
	if err != nil {
		return err
	}
	if v.Caller = caller; scope == AnyCaller {
		return nil
	}
	return rules.HasScope(caller, scope)
}

// comesFromOurPage believes what the browser says of a form's origin. It guards signing in too.
func (v *Visit) comesFromOurPage() error {
	// Behind a proxy, the Host header may not be the public one.
	if origin := v.R.Header.Get("Origin"); origin != "" && origin == v.PublicURL {
		return nil
	}
	if new(http.CrossOriginProtection).Check(v.R) != nil {
		return errForged
	}
	return nil
}

// formToken is the second guard against forged forms: another site cannot read the cookie that it comes from.
func (v *Visit) formToken() string {
	sum := sha256.Sum256([]byte("form\x00" + v.cookie(v.SessionCookie)))
	return hex.EncodeToString(sum[:])
}

func (v *Visit) hasFormToken() bool {
	return subtle.ConstantTimeCompare([]byte(v.R.PostFormValue(tokenField)), []byte(v.formToken())) == 1
}

// OwnPage keeps a return address only if it leads into the site.
func (v *Visit) OwnPage(address string) string {
	page, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(address, v.Root+"/") || !strings.HasPrefix(path.Clean(page.Path), v.Root) || strings.Contains(page.Path, `\`) {
		return v.Root + "/"
	}
	return page.RequestURI()
}

// ReturnTo sends the browser to an address that a form or a link carried.
func (v *Visit) ReturnTo(address string) {
	http.Redirect(v.W, v.R, v.OwnPage(address), http.StatusSeeOther)
}
