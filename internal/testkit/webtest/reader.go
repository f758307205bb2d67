// Package webtest reads our sites in tests: over plain HTTP, or in Chromium.
package webtest

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/web"
)

// Serve serves sites on one address as production does, and returns it. Each is made from its own copy of the backend.
func Serve(t testing.TB, system *apitest.System, sites ...func(web.Backend) *web.Site) string {
	mux := http.NewServeMux()
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	for _, makeSite := range sites {
		site := makeSite(web.Backend{
			Service: system.Service, Workflows: system.Workflows, Authenticator: system.API.Authenticator, MaxBody: 4 << 20, MaxDocument: 6 << 20,
			PublicURL: server.URL, RunsURL: "https://temporal.example/namespaces/dohovir/workflows",
		})
		mux.Handle(site.Root+"/", site.Handler())
	}
	return server.URL
}

// Reader is a browser without JavaScript, set to English.
type Reader struct {
	t      testing.TB
	URL    string
	Client *http.Client
	Header http.Header
}

// NewReader has not signed in.
func NewReader(t testing.TB, address string) *Reader {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	return &Reader{t: t, URL: address, Client: &http.Client{Jar: jar}, Header: http.Header{"Accept-Language": {"en-GB,en;q=0.9"}}}
}

// SignIn enters the site at the root, such as /console.
func (r *Reader) SignIn(root, token string) *Reader {
	r.t.Helper()
	require.Equal(r.t, root+"/", r.Post(root+"/sign-in", url.Values{"token": {token}}).At)
	return r
}

// WithCookie sets a cookie for the site at the root, past its sign-in.
func (r *Reader) WithCookie(root, name, value string) *Reader {
	address, err := url.Parse(r.URL + root + "/")
	require.NoError(r.t, err)
	r.Client.Jar.SetCookies(address, []*http.Cookie{{Name: name, Value: value, Path: root}})
	return r
}

// StopAtRedirects makes a redirect the answer.
func (r *Reader) StopAtRedirects() *Reader {
	r.Client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return r
}

// Page is the answer at the end of any redirects.
type Page struct {
	Status int
	Header http.Header
	At     string
	Body   string
}

func (r *Reader) Send(method, path, contentType string, body io.Reader) Page {
	r.t.Helper()
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.URL+path, body)
	require.NoError(r.t, err)
	request.Header = r.Header.Clone()
	request.Header.Set("Content-Type", contentType)
	response, err := r.Client.Do(request)
	require.NoError(r.t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	require.NoError(r.t, err)
	require.NotContains(r.t, string(content), "⟦", "a message is missing")
	return Page{response.StatusCode, response.Header, response.Request.URL.RequestURI(), string(content)}
}

func (r *Reader) Get(path string) Page { return r.Send(http.MethodGet, path, "", nil) }

// Open gets a page that must be there.
func (r *Reader) Open(path string) Page {
	r.t.Helper()
	got := r.Get(path)
	require.Equal(r.t, http.StatusOK, got.Status, "%s: %s", path, got.Text())
	return got
}

func (r *Reader) Post(path string, values url.Values) Page {
	return r.Send(http.MethodPost, path, "application/x-www-form-urlencoded", strings.NewReader(values.Encode()))
}

func (r *Reader) Upload(path string, values url.Values, files ...[]byte) Page {
	r.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for name := range values {
		require.NoError(r.t, form.WriteField(name, values.Get(name)))
	}
	for i, file := range files {
		part, err := form.CreateFormFile(web.UploadField, fmt.Sprintf("signed-%d.p7s", i+1))
		require.NoError(r.t, err)
		_, err = part.Write(file)
		require.NoError(r.t, err)
	}
	require.NoError(r.t, form.Close())
	return r.Send(http.MethodPost, path, form.FormDataContentType(), &body)
}

var (
	hiddenField = regexp.MustCompile(`<input type="hidden" name="(form_token|key|kept|version[^"]*|shown[^"]*)" value="([^"]*)">`)
	tag         = regexp.MustCompile(`<[^>]*>`)
)

// Form is the page's hidden fields, with others given in pairs.
func (p Page) Form(pairs ...string) url.Values {
	values := url.Values{}
	for _, found := range hiddenField.FindAllStringSubmatch(p.Body, -1) {
		values.Set(found[1], html.UnescapeString(found[2]))
	}
	for i := 0; i < len(pairs); i += 2 {
		values.Add(pairs[i], pairs[i+1])
	}
	return values
}

// Text is what a person reads, with single plain spaces.
func (p Page) Text() string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(p.Body, " "))), " ")
}

// Section is the part of the page with that id.
func (p Page) Section(id string) Page {
	_, rest, _ := strings.Cut(p.Body, `id="`+id+`">`)
	p.Body, _, _ = strings.Cut(rest, "</section>")
	return p
}

// Find lists what the pattern's group matches.
func (p Page) Find(pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(p.Body, -1) {
		found = append(found, html.UnescapeString(match[1]))
	}
	return found
}

// Fault is the refusal beside a field.
func (p Page) Fault(field string) string {
	return strings.Join(p.Find(`class="fault" id="`+field+`-note">([^<]*)`), "")
}

// Rows are the names in a list, in order.
func (p Page) Rows() []string { return p.Find(`<td class="lead"><a [^>]*>([^<]*)`) }
