package cabinet_test

import (
	"bytes"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/cabinet"
	"github.com/dohovir/dohovir/models"
)

const (
	sessionCookie = "dohovir_cabinet"
	newCapitation = "/cabinet/apply?type=CAPITATION&id_form=PMD_1"
	newGeneral    = "/cabinet/apply?type=REIMBURSEMENT&id_form=GENERAL"
)

// site is a sandbox's cabinet on a running system.
type site struct {
	*apitest.System
	URL string
}

func startSite(t testing.TB) site {
	t.Helper()
	system := apitest.Start(t)
	return site{system, webtest.Serve(t, system, func(backend web.Backend) *web.Site {
		backend.Sandbox, backend.OtherSide = desk.Providers{Desk: desk.Desk{Store: system.Store, CA: system.CA}}, "/console"
		return cabinet.New(backend)
	})}
}

func (s site) signedIn(t testing.TB, person *world.Person) *webtest.Reader {
	t.Helper()
	return webtest.NewReader(t, s.URL).SignIn(cabinet.Path, person.Token())
}

func named(name string) func(*models.LegalEntity) {
	return func(entity *models.LegalEntity) { entity.Name = name }
}

func requestPath(id uuid.UUID) string  { return "/cabinet/requests/" + id.String() }
func contractPath(id uuid.UUID) string { return "/cabinet/contracts/" + id.String() }

func programPath(contract, program uuid.UUID, way string) string {
	return contractPath(contract) + "/programs/" + program.String() + "/" + way
}

// stored reads, through the API, the request whose page this is.
func (s site) stored(t testing.TB, page webtest.Page) views.Request {
	t.Helper()
	id, found := strings.CutPrefix(page.At, "/cabinet/requests/")
	require.True(t, found, "%s: %s", page.At, page.Text())
	return world.Data[views.Request](s.Official.Call(http.MethodGet, "/api/contract_requests/"+id, nil))
}

// form is a page's own form, with what a browser would send if nothing were touched.
type form struct {
	url.Values
	t      testing.TB
	reader *webtest.Reader
	action string
	files  [][2]string
}

func formOn(t testing.TB, reader *webtest.Reader, page webtest.Page) *form {
	t.Helper()
	_, main, _ := strings.Cut(page.Body, "<main")
	document, err := html.Parse(strings.NewReader(main))
	require.NoError(t, err)
	f := &form{Values: url.Values{}, t: t, reader: reader}
	for node := range document.Descendants() {
		name, kind := attribute(node, "name"), attribute(node, "type")
		switch {
		case node.Type != html.ElementNode:
		case node.Data == "form":
			f.action = attribute(node, "action")
		case node.Data == "select":
			f.Add(name, "")
		case node.Data == "option" && has(node, "selected"):
			values := f.Values[attribute(node.Parent, "name")]
			values[len(values)-1] = attribute(node, "value")
		case node.Data == "input" && name != "" && kind != "file" && (kind != "checkbox" || has(node, "checked")):
			f.Add(name, attribute(node, "value"))
		}
	}
	require.NotEmpty(t, f.action, "no form at %s: %s", page.At, page.Text())
	return f
}

func attribute(node *html.Node, name string) string {
	if at := slices.IndexFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name }); at >= 0 {
		return node.Attr[at].Val
	}
	return ""
}

func has(node *html.Node, name string) bool {
	return slices.ContainsFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name })
}

func open(t testing.TB, reader *webtest.Reader, path string) *form {
	t.Helper()
	return formOn(t, reader, reader.Open(path))
}

// with sets fields, given in pairs.
func (f *form) with(pairs ...string) *form {
	for pair := range slices.Chunk(pairs, 2) {
		f.Set(pair[0], pair[1])
	}
	return f
}

func (f *form) attach(control string, content []byte) *form {
	f.files = append(f.files, [2]string{control, string(content)})
	return f
}

// completed has all that a first request needs.
func (f *form) completed() *form {
	f.with("contractor_base", "на підставі статуту", "payer_account", "ua21 3000 0100 0002 6007 2335 6600 1")
	return f.attach("statute", world.PDF).attach("additional_document", world.PDF)
}

// send presses the button whose address has that ending.
func (f *form) send(ending string) webtest.Page {
	f.t.Helper()
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for name, values := range f.Values {
		for _, value := range values {
			require.NoError(f.t, parts.WriteField(name, value))
		}
	}
	for _, file := range f.files {
		part, err := parts.CreateFormFile(file[0], "chosen")
		require.NoError(f.t, err)
		_, err = part.Write([]byte(file[1]))
		require.NoError(f.t, err)
	}
	require.NoError(f.t, parts.Close())
	return f.reader.Send(http.MethodPost, f.action+ending, parts.FormDataContentType(), &body)
}

// then sends the form, and gives the one on the next page.
func (f *form) then(ending string) *form {
	f.t.Helper()
	return formOn(f.t, f.reader, f.send(ending))
}

// toSigning sends a form that must pass the dry run.
func (f *form) toSigning() *form {
	f.t.Helper()
	page := f.send("")
	require.True(f.t, strings.HasSuffix(page.At, "/sign"), "%s: %v", page.At, page.Find(`(?s)id="problems"(.*?)</div>`))
	return formOn(f.t, f.reader, page)
}

// signedBy downloads the file, and sends it back with the person's signature.
func (f *form) signedBy(person *world.Person) webtest.Page {
	f.t.Helper()
	file := f.send("/file")
	require.Equal(f.t, http.StatusOK, file.Status, file.Text())
	return f.attach(web.UploadField, person.Sign([]byte(file.Body))).send("")
}
