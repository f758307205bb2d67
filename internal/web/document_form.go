package web

import (
	"errors"
	"io"
	"iter"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// ErrDocumentTooLarge is what reading a document past MaxDocument gives.
var ErrDocumentTooLarge = refusal.New(http.StatusRequestEntityTooLarge, "refusal.document_too_large")

var errBrokenForm = refusal.BadRequest("refusal.broken_form")

// documentsRead goes some way past the two that a form has, since a browser that cannot finish sending shows no answer.
const documentsRead = 8

// PostWithDocuments makes the route of a form that ends with its file controls. The handler gets the
// text first and then reads Documents, so that a file that is too large or breaks off loses nothing typed.
func PostWithDocuments[V ~struct{ *Visit }](path string, scope models.Scope, handle func(*V) error) Route {
	route := Post(path, scope, handle)
	route.streamsDocuments = true
	return route
}

// documentParts is the rest of a form, from its first file on.
type documentParts struct {
	reader *multipart.Reader
	first  *multipart.Part
}

func (v *Visit) readFormUpToDocuments() error {
	v.R.Body = http.MaxBytesReader(v.W.ResponseWriter, v.R.Body, v.MaxBody+documentsRead*v.MaxDocument)
	reader, err := v.R.MultipartReader()
	if err != nil {
		return errBrokenForm
	}
	v.R.PostForm = url.Values{}
	for room := v.MaxBody; ; {
		part, err := reader.NextPart()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return errBrokenForm
		}
		if isFile(part) {
			v.documents = documentParts{reader, part}
			break
		}
		text, err := io.ReadAll(io.LimitReader(part, room))
		if room -= int64(len(part.FormName()) + len(text) + 1); err != nil || room <= 0 {
			return errBrokenForm
		}
		v.R.PostForm.Add(part.FormName(), string(text))
	}
	if err = v.checkFormToken(); err != nil {
		v.SkipDocuments()
	}
	return err
}

// isFile also holds for a control with no file chosen, which has a type but no file name.
func isFile(part *multipart.Part) bool {
	return part.FileName() != "" || part.Header.Get("Content-Type") != ""
}

// Documents gives each chosen file under its control's name. A transfer that breaks off is an error in reading that file.
func (v *Visit) Documents() iter.Seq2[string, io.Reader] {
	return func(yield func(string, io.Reader) bool) {
		for part := v.documents.first; part != nil; part, _ = v.documents.reader.NextPart() {
			if part.FileName() != "" && !yield(part.FormName(), &boundedDocument{part, v.MaxDocument}) {
				return
			}
		}
	}
}

// SkipDocuments waits out files that will not be taken.
func (v *Visit) SkipDocuments() { _, _ = io.Copy(io.Discard, v.R.Body) }

type boundedDocument struct {
	source io.Reader
	room   int64
}

func (d *boundedDocument) Read(into []byte) (int, error) {
	n, err := d.source.Read(into)
	if d.room -= int64(n); d.room < 0 {
		return n, ErrDocumentTooLarge
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return n, errBrokenForm
	}
	return n, err
}
