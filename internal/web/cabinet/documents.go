package cabinet

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const (
	// dropField names uploads to take off the draft.
	dropField = "drop"
	// reuseField names documents to copy from the record whose path is in sourceField.
	reuseField  = "reuse"
	sourceField = "source"
)

// documentKind is one of a request's two documents. Name is its control's.
type documentKind struct {
	Name string
	Type models.DocumentType
}

var (
	statute       = documentKind{"statute", models.DocumentStatute}
	additional    = documentKind{"additional_document", models.DocumentAdditional}
	documentKinds = []documentKind{statute, additional}
)

// among is nil if there is no upload of this kind.
func (k documentKind) among(uploads []models.Upload) *models.Upload {
	if at := slices.IndexFunc(uploads, func(upload models.Upload) bool { return upload.Type == k.Type }); at >= 0 {
		return &uploads[at]
	}
	return nil
}

// filedIn is nil if the record has no document of this kind.
func (k documentKind) filedIn(precedent dossiers.Precedent) *dossiers.FiledDocument {
	if at := slices.IndexFunc(precedent.Documents, func(document dossiers.FiledDocument) bool { return document.Type == k.Type }); at >= 0 {
		return &precedent.Documents[at]
	}
	return nil
}

type documentField struct {
	web.Field
	// Upload is the draft's file, and Earlier the one that a form not yet saved can take over.
	Upload  *models.Upload
	Earlier *dossiers.FiledDocument
}

func (v *visit) documentFields(form *web.Form, uploads []models.Upload) (fields []documentField) {
	for _, kind := range documentKinds {
		fields = append(fields, documentField{Field: form.Field(kind.Name), Upload: kind.among(uploads)})
	}
	return fields
}

// takeDocuments does what the form asks of a saved draft's files. It gives the id of a message upload.ID for each that failed.
func (v *visit) takeDocuments() (failed url.Values) {
	failed = url.Values{}
	note := func(kind documentKind, err error) {
		if err != nil {
			failed.Set(kind.Name, v.uploadFailure(err))
		}
	}
	left := slices.Clone(documentKinds)
	for name, file := range v.Documents() {
		if at := slices.IndexFunc(left, func(kind documentKind) bool { return kind.Name == name }); at >= 0 {
			note(left[at], v.upload(left[at], file))
			left = slices.Delete(left, at, at+1)
		}
	}
	for _, kind := range left {
		switch {
		case slices.Contains(v.R.PostForm[dropField], kind.Name):
			note(kind, v.Service.Requests.RemoveUpload(v.Ctx, v.Caller, v.ID, kind.Type))
		case slices.Contains(v.R.PostForm[reuseField], kind.Name):
			note(kind, v.reuse(kind))
		}
	}
	return failed
}

func (v *visit) upload(kind documentKind, file io.Reader) error {
	_, err := v.Service.Requests.Upload(v.Ctx, v.ID, kind.Type, file)
	return err
}

func (v *visit) reuse(kind documentKind) error {
	precedent, err := v.precedentAt(v.Typed(sourceField))
	earlier := kind.filedIn(precedent)
	if earlier == nil {
		return refusal.First(err, web.ErrNoSuchPage)
	}
	_, file, err := v.Service.Documents.Open(v.Ctx, earlier.ID)
	if err != nil {
		return err
	}
	defer file.Close()
	return v.upload(kind, file)
}

func (v *visit) uploadFailure(err error) string {
	switch refused := v.Explain(err); {
	case errors.Is(err, web.ErrDocumentTooLarge):
		return "too_large"
	case refused.Status == http.StatusUnprocessableEntity:
		return "empty"
	case refused.Status == http.StatusConflict:
		return "spent"
	}
	return "failed"
}

// failedDocuments words what takeDocuments left in the address.
func (v *visit) failedDocuments() (faults refusal.Faults) {
	for _, kind := range documentKinds {
		if text := v.Lookup("upload."+v.R.URL.Query().Get(kind.Name), v.FileSize(v.MaxDocument)); text != "" {
			faults.Add(kind.Name, text)
		}
	}
	return faults
}

func (v *visit) draftDocument() error {
	_, uploads, err := v.Service.Requests.Form(v.Ctx, v.Caller, v.ID)
	if err != nil {
		return err
	}
	for _, kind := range documentKinds {
		if upload := kind.among(uploads); upload != nil && kind.Name == v.R.PathValue("document") {
			file, err := v.Service.Media.Open(v.Ctx, upload.SHA256)
			if err != nil {
				return err
			}
			return v.SendFile(strings.ToLower(string(kind.Type))+".pdf", "application/octet-stream", file)
		}
	}
	return web.ErrNoSuchPage
}
