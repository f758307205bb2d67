package web

import (
	"encoding/base64"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// UploadField is the control that takes signed files.
const UploadField = "signed_content"

// Signing is a page for anything that needs a qualified signature. The server holds nobody's keys:
// the page offers the file to sign, and takes back what the person's own signing tool made of it.
type Signing struct {
	Path  string
	Scope models.Scope
	// Fields are the form's own fields, from which File is made.
	Fields []string
	// Show renders the page, with a new form or a refused one.
	Show func(*Visit, *Form) error
	// File is asked again at an upload, for what a detached signature is over, and must give the same bytes.
	File func(*Visit) (FileToSign, error)
	// Submit acts and redirects. Its refusal is shown on the form.
	Submit func(*Visit, SignedBody) error
}

// FileToSign is what a person downloads.
type FileToSign struct {
	Name    string
	Content []byte
	// Countersign marks Content as an envelope, to which the person adds their signature.
	Countersign bool
	// Stamp asks for the entity's stamp beside the signature.
	Stamp bool
}

// SignedBody is the body of a signed API call.
type SignedBody struct {
	Content  string `json:"signed_content"`
	Encoding string `json:"signed_content_encoding"`
	// Envelope is what Content encodes: one attached envelope, however the signatures came.
	Envelope []byte `json:"-"`
}

// Routes are the page, its upload, PATH/file and, in the sandbox, PATH/test-key.
func (s Signing) Routes(backend Backend) []Route {
	routes := []Route{
		get(s.Path, s.Scope, func(v *Visit) error { return s.Show(v, v.NewForm(nil)) }),
		post(s.Path+"/file", s.Scope, s.offerFile),
		post(s.Path, s.Scope, s.takeUpload),
	}
	if backend.Sandbox != nil {
		routes = append(routes, post(s.Path+"/test-key", s.Scope, s.signWithTestKey))
	}
	return routes
}

func (s Signing) refuse(v *Visit, err error, fields ...string) error {
	if _, done := errors.AsType[alreadyDone](err); done {
		return err
	}
	if refused, found := refusal.From(err); found && refused.Status == http.StatusBadRequest && len(refused.Faults) == 0 {
		// The protocol names no field for a bad signature, but here there is only one that it can be.
		err = refused.At("$." + UploadField)
	}
	return s.Show(v, v.RefusedForm(err, append(slices.Clip(fields), UploadField)...))
}

// refuseFile is for a file that could not be made, which alone is the fault of what was typed.
func (s Signing) refuseFile(v *Visit, err error) error { return s.refuse(v, err, s.Fields...) }

func (s Signing) offerFile(v *Visit) error {
	file, err := s.File(v)
	if err != nil {
		return s.refuseFile(v, err)
	}
	if file.Countersign {
		v.Attach(file.Name, "application/pkcs7-mime")
	} else {
		v.Attach(file.Name, "application/json")
	}
	_, err = v.W.Write(file.Content)
	return err
}

func (s Signing) takeUpload(v *Visit) error {
	files, err := v.signedFiles()
	if err != nil {
		return s.refuse(v, err)
	}
	// Without the offered file an attached envelope still goes to the action, which may have an answer to repeat.
	offered, noOffer := s.File(v)
	var known containers.Known
	switch {
	case noOffer != nil:
	case offered.Countersign:
		known.Countersigned = offered.Content
	default:
		known.Contents = [][]byte{offered.Content}
	}
	envelope, err := containers.Assemble(files, known)
	switch {
	case err == nil:
		for _, file := range files {
			if err := v.Service.Documents.KeepSent(v.Ctx, envelope, file.Data); err != nil {
				return s.refuse(v, err)
			}
		}
		return s.submit(v, envelope)
	case noOffer != nil && errors.Is(err, containers.ErrOtherContent):
		return s.refuseFile(v, noOffer)
	}
	text := v.WordRefusal(err.Error())
	if one, found := errors.AsType[*containers.FileError](err); found && len(files) > 1 {
		text = one.File + ": " + text
	}
	return s.refuse(v, uploadRefusal(text))
}

// signedFiles are the chosen files. A control with none chosen sends one that is empty.
func (v *Visit) signedFiles() (files []containers.File, err error) {
	var headers []*multipart.FileHeader
	if v.R.MultipartForm != nil {
		headers = v.R.MultipartForm.File[UploadField]
	}
	for _, header := range headers {
		file, err := header.Open()
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(file)
		if err := errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
		if len(data) > 0 {
			files = append(files, containers.File{Name: header.Filename, Data: data})
		}
	}
	if len(files) == 0 {
		return nil, refusal.Invalid("$."+UploadField, "refusal.no_file")
	}
	return files, nil
}

func uploadRefusal(text string) error { return Worded(UploadField, text) }

func (s Signing) submit(v *Visit, envelope []byte) error {
	body := SignedBody{Content: base64.StdEncoding.EncodeToString(envelope), Encoding: "base64", Envelope: envelope}
	if err := s.Submit(v, body); err != nil {
		return s.refuse(v, err)
	}
	return nil
}
