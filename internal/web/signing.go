package web

import (
	"bytes"
	"encoding/base64"
	"io"
	"net/http"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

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
	// Envelope is the file that Content encodes.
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

func (s Signing) refuse(v *Visit, err error) error {
	if refused, found := refusal.From(err); found && refused.Status == http.StatusBadRequest && len(refused.Faults) == 0 {
		// The protocol names no field for a bad signature, but here there is only one that it can be.
		err = refused.At("$." + UploadField)
	}
	fields := []string{UploadField}
	if v.route.showsNoForm {
		// What was typed is at fault only while a file is being made from it, and not at an upload.
		fields = append(fields, s.Fields...)
	}
	return s.Show(v, v.RefusedForm(err, fields...))
}

func (s Signing) offerFile(v *Visit) error {
	file, err := s.File(v)
	if err != nil {
		return s.refuse(v, err)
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
	var upload []byte
	if file, _, err := v.R.FormFile(UploadField); err == nil {
		defer file.Close()
		if upload, err = io.ReadAll(file); err != nil {
			return err
		}
	}
	if len(upload) == 0 {
		return s.refuse(v, refusal.Invalid("$."+UploadField, "refusal.no_file"))
	}
	return s.submit(v, upload)
}

func (s Signing) submit(v *Visit, envelope []byte) error {
	if err := s.Submit(v, SignedBody{Content: asBase64(envelope), Encoding: "base64", Envelope: envelope}); err != nil {
		return s.refuse(v, err)
	}
	return nil
}

// asBase64 encodes a binary .p7s. One saved as base64 or PEM, in any Unicode encoding, is that already.
func asBase64(file []byte) string {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), file)
	text = bytes.TrimSpace(text)
	// Every envelope opens with an ASN.1 SEQUENCE, whose base64 begins with M.
	if err == nil && utf8.Valid(text) && (bytes.HasPrefix(text, []byte("M")) || bytes.HasPrefix(text, []byte("-----BEGIN"))) {
		return string(text)
	}
	return base64.StdEncoding.EncodeToString(file)
}
