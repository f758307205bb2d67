package web

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"os"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// PostFiles makes the route of a form that may bring thousands of files. They lie in one temporary file while it is handled.
func PostFiles[V ~struct{ *Visit }](path string, scope models.Scope, limit int64, handle func(*V, []batches.Upload) error) Route {
	route := post(path, scope, func(v *Visit) error {
		spool, err := os.CreateTemp("", "dohovir-upload-")
		if err != nil {
			return err
		}
		defer spool.Close()
		// Unlinked while open, it leaves nothing behind even after a crash.
		if err := os.Remove(spool.Name()); err != nil {
			return err
		}
		v.R.Body = http.MaxBytesReader(v.W.ResponseWriter, v.R.Body, limit)
		uploads, err := v.spoolForm(spool)
		_, tooLarge := errors.AsType[*http.MaxBytesError](err)
		_, ours := errors.AsType[*os.PathError](err)
		switch _, refused := refusal.From(err); {
		case tooLarge:
			return refusal.New(http.StatusRequestEntityTooLarge, v.T("refusal.too_large", v.FileSize(limit)))
		case err == nil:
			return handle(&V{v}, uploads)
		case ours, refused, errors.Is(err, errOtherSession):
			return err
		}
		return errBrokenForm
	})
	route.readsOwnForm = true
	return route
}

// spoolForm needs the form's token before its first file. net/http's own reader stops at 1,000 parts.
func (v *Visit) spoolForm(spool *os.File) (uploads []batches.Upload, err error) {
	const maxFields, maxField = 16, 4 << 10
	parts, err := v.R.MultipartReader()
	if err != nil {
		return nil, err
	}
	v.R.PostForm = url.Values{}
	for end := int64(0); len(uploads) <= batches.MaxFiles; {
		part, err := parts.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // A body that breaks off gives an error that only wraps this one.
			return uploads, v.checkFormToken()
		case err != nil:
			return nil, err
		case part.FileName() == "":
			text, err := io.ReadAll(io.LimitReader(part, maxField))
			if err != nil {
				return nil, err
			}
			if len(v.R.PostForm) < maxFields {
				v.R.PostForm.Set(part.FormName(), string(text))
			}
			continue
		case len(uploads) == 0:
			if err := v.checkFormToken(); err != nil {
				return nil, err
			}
		}
		size, err := io.Copy(spool, part)
		if err != nil {
			return nil, err
		}
		uploads, end = append(uploads, batches.Upload{Name: part.FileName(), Data: io.NewSectionReader(spool, end, size), Size: size}), end+size
	}
	// One too many, which the batch refuses.
	return uploads, nil
}

// Worded is a refusal beside a field, in the reader's words already.
func Worded(field, text string) error {
	return refusal.Faults{{Entry: "$." + field, Rule: worded, Description: text}}.Err()
}
