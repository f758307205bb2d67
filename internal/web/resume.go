package web

import (
	"context"
	"encoding/base64"
	"io"
	"net/http"
	"net/url"
	"strings"
)

// A form outlives its session in the browser alone: the sign-in page carries what was typed
// in a hidden field, and then the form's own page is shown with it. Nothing is done unseen.
const (
	keptField = "kept"
	// maxKept bounds a form's text, and maxVisitorsForm the sign-in form that carries it.
	maxKept         = 512 << 10
	maxVisitorsForm = 2 * maxKept
)

// keptForm is what was typed into a form that could not be taken.
type keptForm struct {
	values url.Values
	status int
}

type keptFormKey struct{}

// askToSignIn keeps a posted form, if there is one.
func (v *Visit) askToSignIn() error {
	if v.R.Method == http.MethodPost {
		v.R.PostForm = v.readTextFields()
	}
	typed := v.R.PostForm.Encode()
	if !v.R.PostForm.Has(tokenField) || len(typed) > maxKept {
		v.Redirect("/sign-in?" + url.Values{"next": {v.here()}}.Encode())
		return nil
	}
	form := v.blankForm(nil)
	form.Status, form.Problems = http.StatusUnauthorized, []string{v.T("sign_in.ended")}
	return v.showSignIn(form, v.here(), base64.RawURLEncoding.EncodeToString([]byte(typed)))
}

// readTextFields passes over files, which no page can put back, and keeps what it has read if the body breaks off.
func (v *Visit) readTextFields() url.Values {
	v.R.Body = http.MaxBytesReader(v.W.ResponseWriter, v.R.Body, v.MaxBody+documentsRead*v.MaxDocument)
	parts, err := v.R.MultipartReader()
	if err != nil {
		v.R.Body = http.MaxBytesReader(v.W.ResponseWriter, v.R.Body, maxKept)
		_ = v.R.ParseForm()
		return v.R.PostForm
	}
	values := url.Values{}
	for room := maxKept; room > 0; {
		part, err := parts.NextPart()
		if err != nil {
			break
		}
		if !isFile(part) {
			text, _ := io.ReadAll(io.LimitReader(part, int64(room)))
			values.Add(part.FormName(), string(text))
			room -= len(part.FormName()) + len(text) + 1
		}
	}
	return values
}

// typedBeforeSignIn is empty if the sign-in carried no form.
func (v *Visit) typedBeforeSignIn() url.Values {
	typed, _ := base64.RawURLEncoding.DecodeString(v.Typed(keptField))
	values, _ := url.ParseQuery(string(typed))
	return values
}

// resume shows a page as a GET in the session would, with its form filled in.
func (v *Visit) resume(session, address string, kept keptForm) error {
	page, err := http.NewRequestWithContext(context.WithValue(v.Ctx, keptFormKey{}, kept), http.MethodGet, v.OwnPage(address), nil)
	if err != nil {
		return err
	}
	page.RemoteAddr, page.Header, page.PostForm = v.R.RemoteAddr, v.R.Header.Clone(), kept.values
	// Of two cookies with one name, the first counts.
	page.Header.Set("Cookie", strings.Join(append([]string{v.SessionCookie + "=" + session}, v.R.Header.Values("Cookie")...), "; "))
	v.pagesByPath.ServeHTTP(v.W, page)
	return nil
}

// resumeSignedIn goes on after a sign-in in another tab. The way through the identity provider could not carry the form.
func (v *Visit) resumeSignedIn() error {
	session := v.cookie(v.SessionCookie)
	if _, err := v.holderOf(session); err != nil {
		return v.enter("", v.Typed("next"), errNotYetSignedIn)
	}
	return v.enter(session, v.Typed("next"), nil)
}
