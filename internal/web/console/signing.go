package console

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"sync"
	"unicode/utf8"

	"github.com/google/uuid"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

const (
	uploadField = "signed_content"
	reasonField = "status_reason"
)

// signedAction is an action that needs a qualified signature. The server holds no staff keys:
// its page offers the file to sign, and takes back what the person's own signing tool made of it.
type signedAction struct {
	Name   string
	action models.Action
	scope  models.Scope
}

var signedActions = []signedAction{
	{"approve", models.ActionApprove, models.ScopeRequestUpdate},
	{"decline", models.ActionDecline, models.ScopeRequestUpdate},
	{"sign", models.ActionSignNHS, models.ScopeRequestSign},
}

type signingPage struct {
	record
	Form       *form
	Action     string
	HasTestKey bool
}

func (a signedAction) page(v *visit) error { return a.show(v, v.newForm(nil)) }

func (a signedAction) show(v *visit, form *form) error {
	request, err := v.requestFor(a.action, a.scope, form)
	if err != nil {
		return err
	}
	return v.render(form.status, "signing", signingPage{request, form, a.Name, v.Sandbox != nil})
}

func (a signedAction) refuse(v *visit, err error) error {
	if refused, found := refusal.From(err); found && refused.Status == http.StatusBadRequest && len(refused.Faults) == 0 {
		// The protocol names no field for a bad signature, but here there is only one that it can be.
		err = refused.At("$." + uploadField)
	}
	fields := []string{uploadField}
	if a.action == models.ActionDecline && v.r.URL.Path != v.here() {
		// The typed reason is at fault only while a file is being made from it, and not at an upload.
		fields = append(fields, reasonField)
	}
	return a.show(v, v.refusedForm(err, fields...))
}

func (a signedAction) content(v *visit) ([]byte, error) {
	if err := rules.HasScope(v.caller, models.ScopeRequestRead); err != nil {
		return nil, err
	}
	return v.Service.Requests.FileToSign(v.ctx, v.caller, a.action, v.id, v.seenVersion(), v.typed(reasonField))
}

func (a signedAction) offerFile(v *visit) error {
	content, err := a.content(v)
	if err != nil {
		return a.refuse(v, err)
	}
	v.attach(fmt.Sprintf("%s-%s.json", a.Name, v.id), "application/json")
	_, err = v.w.Write(content)
	return err
}

func (a signedAction) takeUpload(v *visit) error {
	var upload []byte
	if file, _, err := v.r.FormFile(uploadField); err == nil {
		defer file.Close()
		if upload, err = io.ReadAll(file); err != nil {
			return err
		}
	}
	if len(upload) == 0 {
		return a.refuse(v, refusal.Invalid("$."+uploadField, "refusal.no_file"))
	}
	if err := v.reasonIsTheSignedOne(upload); err != nil {
		return a.refuse(v, err)
	}
	return a.submit(v, upload)
}

// reasonIsTheSignedOne keeps a person from believing that a reason which they typed after signing was sent.
// A file that cannot be read is left for the action to refuse.
func (v *visit) reasonIsTheSignedOne(file []byte) error {
	var decision rules.Decision
	if opened, err := containers.Open(containers.File{Data: file}); err == nil && opened.Form != containers.Original {
		_ = v.Service.Policy.Limits.DecodeContent(opened.Content, rules.DecisionSchema(models.ActionDecline), &decision)
	}
	typed := v.typed(reasonField)
	if decision.ID != v.id || typed == "" || typed == decision.StatusReason {
		return nil
	}
	return &refusal.Error{Status: http.StatusUnprocessableEntity, Faults: []refusal.Fault{{
		Entry: "$." + uploadField, Rule: worded, Description: v.t("refusal.other_reason", struct{ Typed, Signed string }{typed, decision.StatusReason}),
	}}}
}

func (a signedAction) submit(v *visit, file []byte) error {
	body := map[string]string{uploadField: asBase64(file), "signed_content_encoding": "base64"}
	if err := v.act(a.action, v.id, body); err != nil {
		return a.refuse(v, err)
	}
	return v.doneWithRequest(a.Name)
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

func (a signedAction) signWithTestKey(v *visit) error {
	attempt := v.r.URL.Path + v.typed("key") + v.typed(reasonField)
	envelope, err := v.testSignatures.once(v.caller.User.ID, attempt, func() ([]byte, error) {
		content, err := a.content(v)
		if err != nil {
			return nil, err
		}
		return v.Sandbox.Sign(v.caller, content, a.action.Transition().Signers.Stamps > 0)
	})
	if err != nil {
		return a.refuse(v, err)
	}
	return a.submit(v, envelope)
}

// testSignatures keeps each person's latest. No two signatures are alike, so
// a second click must send the first one's again to count as the same attempt.
type testSignatures struct {
	mu     sync.Mutex
	latest map[uuid.UUID]testSignature
}

type testSignature struct {
	attempt  string
	envelope []byte
}

func (s *testSignatures) once(user uuid.UUID, attempt string, sign func() ([]byte, error)) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if made := s.latest[user]; made.attempt == attempt {
		return made.envelope, nil
	}
	envelope, err := sign()
	if err != nil {
		return nil, err
	}
	if s.latest == nil {
		s.latest = map[uuid.UUID]testSignature{}
	}
	s.latest[user] = testSignature{attempt, envelope}
	return envelope, nil
}
