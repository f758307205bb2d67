package cabinet

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// A request's form is saved before anything is judged, and every later page reads it from its draft.

func (v *visit) draftPath() string { return "/drafts/" + v.ID.String() }

// draftRow is a draft in a list.
type draftRow struct {
	ID                 uuid.UUID
	Title, Number      string
	SavedAt, KeptUntil time.Time
}

func (v *visit) draftRow(words views.Words, form models.DraftForm) draftRow {
	kind, _ := kindIn(form.Fields)
	return draftRow{form.DraftID, v.title(words, kind), form.Fields.Get(numberField), form.SavedAt, form.SavedAt.Add(v.Service.Policy.Retention)}
}

// momentary are the fields that speak of one sending, and not of the request.
var momentary = []string{"form_token", "key", "version", dropField, reuseField, sourceField}

func (v *visit) saveDraft() error {
	fields := maps.Clone(v.R.PostForm)
	maps.DeleteFunc(fields, func(name string, _ []string) bool { return slices.Contains(momentary, name) })
	if err := v.keep(fields); err != nil {
		v.SkipDocuments()
		if errors.Is(err, rules.ErrNotAllowed) {
			return err
		}
		return v.showDraft(v.RefusedForm(err))
	}
	switch failed := v.takeDocuments(); {
	case len(failed) > 0:
		v.Redirect(v.draftPath() + "?check&" + failed.Encode())
	case v.R.URL.Query().Has("stay"):
		v.Announce("saved")
		v.Redirect(v.draftPath())
	default:
		v.Redirect(v.draftPath() + "/sign")
	}
	return nil
}

// keep begins a draft if there is none, or if this one has been sent or swept since its form was opened.
func (v *visit) keep(fields url.Values) error {
	if _, valid := kindIn(fields); !valid {
		return refusal.BadRequest("refusal.broken_form")
	}
	err := v.Service.Requests.SaveForm(v.Ctx, v.Caller, v.ID, v.SeenVersion(), fields)
	if errors.Is(err, rules.ErrStale) {
		return refusal.New(http.StatusPreconditionFailed, "refusal.stale_draft")
	}
	if !errors.Is(err, rules.ErrNoDraft) {
		return err
	}
	call, err := v.Call(v.ID, fields)
	if err != nil {
		return err
	}
	draft, err := v.Service.Requests.Initialize(v.Ctx, call)
	if err != nil {
		return err
	}
	v.ID = draft.ID
	return v.Service.Requests.SaveForm(v.Ctx, v.Caller, v.ID, "", fields)
}

func (v *visit) draftPage() error {
	form := v.NewForm(nil)
	if form.Refused() {
		return v.showDraft(form)
	}
	draft, err := v.judgeDraft()
	if errors.Is(err, rules.ErrNoDraft) {
		return v.draftIsGone()
	} else if err != nil {
		return err
	}
	if faults := append(v.failedDocuments(), draft.faults...); v.R.URL.Query().Has("check") && len(faults) > 0 {
		form = v.faultyForm(faults)
	}
	form.Values, form.Version = draft.Fields, draft.Version()
	return v.showDraft(form)
}

// showDraft also takes a form whose draft is gone, or was never begun.
func (v *visit) showDraft(form *web.Form) error {
	kept, uploads, err := v.Service.Requests.Form(v.Ctx, v.Caller, v.ID)
	if err != nil && !errors.Is(err, rules.ErrNoDraft) {
		return err
	}
	page, failure := v.newFormPage(form)
	if failure != nil {
		return failure
	}
	if err == nil {
		page.Draft, page.Action = new(v.draftRow(nil, kept)), v.Root+v.draftPath()
		page.Documents = v.documentFields(form, uploads)
	}
	if form.Stale() {
		// The reader has been told, so sending it again replaces the other's.
		form.Version = kept.Version()
	}
	return v.Render(form.Status, "form", page)
}

// draftIsGone leads to the request that the draft became, if it did.
func (v *visit) draftIsGone() error {
	if _, _, err := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, web.FewRows); refusal.Final(err) {
		return rules.ErrNoDraft
	} else if err != nil {
		return err
	}
	return v.DoneWithRequest("sent_already")
}

func (v *visit) discardPage() error {
	kept, _, err := v.Service.Requests.Form(v.Ctx, v.Caller, v.ID)
	if err != nil {
		return err
	}
	words, err := v.Service.Dossiers.Dictionaries(v.Ctx)
	if err != nil {
		return err
	}
	form := v.NewForm(nil)
	return v.Render(form.Status, "discard", struct {
		Draft draftRow
		Form  *web.Form
	}{v.draftRow(words, kept), form})
}

func (v *visit) discard() error {
	err := v.Service.Requests.Discard(v.Ctx, v.Caller, v.ID)
	if errors.Is(err, rules.ErrNoDraft) {
		err = v.draftIsGone()
		if !errors.Is(err, rules.ErrNoDraft) {
			return err
		}
	} else if err != nil {
		return err
	}
	v.Announce("discard")
	v.Redirect("/")
	return nil
}
