package requests

import (
	"context"
	"net/url"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// SaveForm keeps what a person has typed for one of their entity's drafts, unjudged.
// It refuses to overwrite a version other than the one seen, unless that changes nothing.
func (s *Service) SaveForm(ctx context.Context, caller models.Caller, id uuid.UUID, seen models.Version, fields url.Values) error {
	return s.changeDraft(ctx, caller, id, func(w once.Write) error {
		form := models.DraftForm{DraftID: id, LegalEntityID: w.Caller.Client.ID, Fields: fields, SavedAt: w.Change.At}
		kept, err := w.Tx.DraftForm(ctx, id)
		if kept != nil && kept.Version() != seen && kept.Version() != form.Version() {
			return rules.ErrStale
		}
		if err != nil {
			return err
		}
		return w.Tx.PutDraftForm(ctx, form)
	})
}

// Discard deletes a draft with its form and uploads.
func (s *Service) Discard(ctx context.Context, caller models.Caller, id uuid.UUID) error {
	return s.changeDraft(ctx, caller, id, func(w once.Write) error { return w.Tx.DeleteDraft(ctx, id) })
}

// RemoveUpload takes a document off a draft.
func (s *Service) RemoveUpload(ctx context.Context, caller models.Caller, id uuid.UUID, kind models.DocumentType) error {
	return s.changeDraft(ctx, caller, id, func(w once.Write) error { return w.Tx.DeleteUpload(ctx, id, kind) })
}

func (s *Service) changeDraft(ctx context.Context, caller models.Caller, id uuid.UUID, write func(once.Write) error) error {
	return s.Store.Transaction(ctx, func(tx *store.Store) error {
		draft, err := tx.LockDraft(ctx, id)
		if err != nil {
			return err
		}
		w, err := s.Admit(ctx, tx, caller)
		if err := refusal.First(err, rules.MayUseDraft(w.Caller, draft)); err != nil {
			return err
		}
		return write(w)
	})
}

// Form reads what is kept for one of the caller's drafts.
func (s *Service) Form(ctx context.Context, caller models.Caller, id uuid.UUID) (form models.DraftForm, uploads []models.Upload, err error) {
	draft, err := s.Store.Draft(ctx, id)
	if err := refusal.First(err, rules.MayUseDraft(caller, draft)); err != nil {
		return form, nil, err
	}
	kept, err := s.Store.DraftForm(ctx, id)
	if kept == nil {
		return form, nil, refusal.First(err, rules.ErrNoDraft)
	}
	err = s.Store.Read(ctx, store.Uploads(id, &uploads))
	return *kept, uploads, err
}

// Forms lists what the caller's entity has begun and not sent.
func (s *Service) Forms(ctx context.Context, caller models.Caller, page models.Page) (models.List[models.DraftForm], error) {
	return s.Store.DraftForms(ctx, caller.Client.ID, page)
}
