package console_test

import (
	"bytes"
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

	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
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
	return siteOn(t, system, func(c *console.Console) { c.Sandbox = desk.Desk{Store: system.Store, CA: system.CA} })
}

// siteOn serves a console as production does, after any edits.
func siteOn(t testing.TB, system *apitest.System, edits ...func(*console.Console)) site {
	server := httptest.NewUnstartedServer(nil)
	pages := &console.Console{
		Service: system.Service, Workflows: system.Workflows, Authenticator: system.API.Authenticator, MaxBody: 4 << 20,
		PublicURL: "http://" + server.Listener.Addr().String(), RunsURL: "https://temporal.example/namespaces/dohovir/workflows",
	}
	for _, edit := range edits {
		edit(pages)
	}
	server.Config.Handler = pages.Handler()
	server.Start()
	t.Cleanup(server.Close)
	return site{system, server.URL}
}

// reader is a browser without JavaScript, set to English.
type reader struct {
	t      testing.TB
	site   site
	client *http.Client
	header http.Header
}

func (s site) visitor(t testing.TB) *reader {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	return &reader{t: t, site: s, client: &http.Client{Jar: jar}, header: http.Header{"Accept-Language": {"en-GB,en;q=0.9"}}}
}

func (s site) signedIn(t testing.TB, token string) *reader {
	t.Helper()
	r := s.visitor(t)
	require.Equal(t, "/console/", r.post("/console/sign-in", url.Values{"token": {token}}).At)
	return r
}

func (s site) official(t testing.TB) *reader { return s.signedIn(t, s.Official.Token()) }

// page is the answer at the end of any redirects.
type page struct {
	Status int
	Header http.Header
	At     string
	Body   string
}

func (r *reader) send(method, path, contentType string, body io.Reader) page {
	r.t.Helper()
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.site.URL+path, body)
	require.NoError(r.t, err)
	request.Header = r.header.Clone()
	request.Header.Set("Content-Type", contentType)
	response, err := r.client.Do(request)
	require.NoError(r.t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	require.NoError(r.t, err)
	require.NotContains(r.t, string(content), "⟦", "a message is missing")
	return page{response.StatusCode, response.Header, response.Request.URL.RequestURI(), string(content)}
}

func (r *reader) get(path string) page { return r.send(http.MethodGet, path, "", nil) }

// open gets a page that must be there.
func (r *reader) open(path string) page {
	r.t.Helper()
	got := r.get(path)
	require.Equal(r.t, http.StatusOK, got.Status, "%s: %s", path, got.Text())
	return got
}

func (r *reader) post(path string, values url.Values) page {
	return r.send(http.MethodPost, path, "application/x-www-form-urlencoded", strings.NewReader(values.Encode()))
}

func (r *reader) upload(path string, values url.Values, file []byte) page {
	r.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for name := range values {
		require.NoError(r.t, form.WriteField(name, values.Get(name)))
	}
	part, err := form.CreateFormFile("signed_content", "signed.p7s")
	require.NoError(r.t, err)
	_, err = part.Write(file)
	require.NoError(r.t, err)
	require.NoError(r.t, form.Close())
	return r.send(http.MethodPost, path, form.FormDataContentType(), &body)
}

var (
	hiddenField = regexp.MustCompile(`<input type="hidden" name="(form_token|key|version[^"]*|shown[^"]*)" value="([^"]*)">`)
	tag         = regexp.MustCompile(`<[^>]*>`)
)

// Form is the page's hidden fields, with others given in pairs.
func (p page) Form(pairs ...string) url.Values {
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
func (p page) Text() string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(p.Body, " "))), " ")
}

// Section is the part of the page with that id.
func (p page) Section(id string) page {
	_, rest, _ := strings.Cut(p.Body, `id="`+id+`">`)
	p.Body, _, _ = strings.Cut(rest, "</section>")
	return p
}

// Find lists what the pattern's group matches.
func (p page) Find(pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(p.Body, -1) {
		found = append(found, html.UnescapeString(match[1]))
	}
	return found
}

// Fault is the refusal beside a field.
func (p page) Fault(field string) string {
	return strings.Join(p.Find(`class="fault" id="`+field+`-note">([^<]*)`), "")
}

// Rows are the names in a list, in order.
func (p page) Rows() []string { return p.Find(`<td class="lead"><a [^>]*>([^<]*)`) }

func pathOf(request *world.Request) string { return "/console/requests/" + request.ID.String() }
