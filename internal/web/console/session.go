package console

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
	sessionCookie = "dohovir_session"
	// issuedMark starts a token that was made for this session alone, and so ends with it.
	// A token that the person pasted may have other uses.
	issuedMark = "issued:"
)

var (
	errSignedOut = errors.New("nobody is signed in")
	errNotStaff  = refusal.Forbidden("refusal.not_staff")
	errForged    = refusal.Forbidden("refusal.forged")
)

func (v *visit) cookie(name string) string {
	if cookie, err := v.r.Cookie(name); err == nil {
		return cookie.Value
	}
	return ""
}

// setCookie removes the cookie if the value is empty. With no lifetime it lasts until the browser closes.
func (v *visit) setCookie(name, value string, lifetime time.Duration) {
	cookie := &http.Cookie{
		Name: name, Value: value, Path: Path, MaxAge: int(lifetime.Seconds()),
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(v.PublicURL, "https://"),
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.w, cookie)
}

// staffMember finds whose session it is, and turns away all but the NHS.
func (v *visit) staffMember(session string) (models.Caller, error) {
	caller, err := v.Authenticator.Authenticate(v.ctx, strings.TrimPrefix(session, issuedMark))
	switch {
	case err != nil:
		return caller, err
	case !caller.IsNHS():
		return caller, errNotStaff
	}
	return caller, refusal.First(rules.CallerIsAdmitted(caller), rules.IsNHS(caller))
}

func (v *visit) admit(scope models.Scope) error {
	caller, err := v.staffMember(v.cookie(sessionCookie))
	if errors.Is(err, identity.ErrInvalidToken) || errors.Is(err, identity.ErrExpiredToken) {
		return errSignedOut
	}
	if err != nil {
		return err
	}
	if v.caller = caller; scope == anyStaff {
		return nil
	}
	return rules.HasScope(caller, scope)
}

// comesFromOurPage believes what the browser says of a form's origin. It guards signing in too.
func (v *visit) comesFromOurPage() error {
	// Behind a proxy, the Host header may not be the public one.
	if origin := v.r.Header.Get("Origin"); origin != "" && origin == v.PublicURL {
		return nil
	}
	if new(http.CrossOriginProtection).Check(v.r) != nil {
		return errForged
	}
	return nil
}

// formToken is the second guard against forged forms: another site cannot read the cookie that it comes from.
func (v *visit) formToken() string {
	sum := sha256.Sum256([]byte("form\x00" + v.cookie(sessionCookie)))
	return hex.EncodeToString(sum[:])
}

func (v *visit) hasFormToken() bool {
	return subtle.ConstantTimeCompare([]byte(v.r.PostFormValue("form_token")), []byte(v.formToken())) == 1
}

// ownPage keeps a return address only if it leads into the console.
func ownPage(address string) string {
	page, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(address, Path+"/") || !strings.HasPrefix(path.Clean(page.Path), Path) || strings.Contains(page.Path, `\`) {
		return Path + "/"
	}
	return page.RequestURI()
}

func (v *visit) returnTo(address string) {
	http.Redirect(v.w, v.r, ownPage(address), http.StatusSeeOther)
}
