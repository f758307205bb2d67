package cabinet

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// signingSteps is the end of a form that is signed. Its messages are signing.NAME.how and action.NAME.
type signingSteps struct {
	Name, URL, Back string
	Form            *web.Form
	HasTestKey      bool
}

func (v *visit) signingSteps(name, url, back string, form *web.Form) signingSteps {
	return signingSteps{name, url, back, form, v.Sandbox != nil}
}

// isSignedAsOffered keeps a file that was signed before an edit from being taken for what the page shows.
func isSignedAsOffered(body web.SignedBody, offered web.FileToSign, otherwise string) error {
	opened, err := containers.Open(containers.File{Data: body.Envelope})
	// The API passes over these too.
	const padding = "\ufeff\x00 \t\r\n"
	if err == nil && !bytes.Equal(bytes.Trim(opened.Content, padding), offered.Content) {
		return refusal.Invalid("$."+web.UploadField, otherwise)
	}
	return nil
}

func draftSigning() web.Signing {
	return web.Signing{
		Path: "/drafts/{id}/sign", Scope: models.ScopeRequestCreate,
		Show:   func(v *web.Visit, form *web.Form) error { return (&visit{v}).showReview(form) },
		File:   func(v *web.Visit) (web.FileToSign, error) { return (&visit{v}).draftFile() },
		Submit: func(v *web.Visit, body web.SignedBody) error { return (&visit{v}).send(body) },
	}
}

type reviewPage struct {
	web.Record
	Form      *web.Form
	Amendment *web.Amendment
	Consent   string
	Uploads   []documentField
	Signing   signingSteps
}

// showReview shows a draft that passes the dry run, and sends any other back to its form.
func (v *visit) showReview(form *web.Form) error {
	draft, err := v.judgeDraft()
	if errors.Is(err, rules.ErrNoDraft) {
		return v.draftIsGone()
	} else if err != nil {
		return err
	}
	if len(draft.faults) > 0 {
		v.Redirect(v.draftPath() + "?check")
		return nil
	}
	q := v.Query(v.draftPath() + "/sign")
	dossier, err := v.Service.Dossiers.Preview(v.Ctx, v.Caller, draft.kind, draft.Application, q.DossierPages())
	if err != nil {
		return err
	}
	form.Version = draft.version()
	page := reviewPage{
		Form: form, Consent: draft.ConsentText, Uploads: v.documentFields(form, draft.uploads),
		Signing: v.signingSteps("send", q.Path, v.Root+"/", form),
	}
	if page.Record, err = v.NewRecord(q, dossier); err != nil {
		return err
	}
	if page.Amendment, err = v.changes(page.Record); err != nil {
		return err
	}
	page.Path = v.Root + v.draftPath()
	return v.Render(form.Status, "review", page)
}

// version changes with anything that would be signed, the documents included.
func (d judgedDraft) version() models.Version {
	return models.Version(fmt.Sprintf("%.8x", sha256.Sum256(d.content)))
}

func (d judgedDraft) file() web.FileToSign {
	return web.FileToSign{Name: fmt.Sprintf("request-%s.json", d.DraftID), Content: d.content}
}

// seenDraft is the draft if it is sound, and as the reader saw it.
func (v *visit) seenDraft() (judgedDraft, error) {
	draft, err := v.judgeDraft()
	if err == nil && draft.version() != v.SeenVersion() {
		err = rules.ErrStale
	}
	return draft, refusal.First(err, draft.faults.Err())
}

func (v *visit) draftFile() (web.FileToSign, error) {
	draft, err := v.seenDraft()
	return draft.file(), err
}

func (v *visit) send(body web.SignedBody) error {
	draft, err := v.seenDraft()
	if err := refusal.First(err, isSignedAsOffered(body, draft.file(), "refusal.other_draft")); err != nil {
		return err
	}
	call, err := v.Call(v.ID, body)
	if err != nil {
		return err
	}
	// The version was the draft's, and there is no request yet to compare it with.
	call.IfMatch = ""
	if _, err := v.Workflows.Act(context.WithoutCancel(v.Ctx), call, models.ActionCreate, models.Ref{ID: v.ID, Type: draft.kind.Type}); err != nil {
		return err
	}
	return v.DoneWithRequest("send")
}
