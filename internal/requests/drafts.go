package requests

import (
	"context"
	"io"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Initialize reserves a request id for the caller's entity.
func (s *Service) Initialize(ctx context.Context, call once.Call) (models.Draft, error) {
	return once.Do(ctx, s.Runner, call, once.Steps[models.Draft]{Write: func(w once.Write) (models.Draft, error) {
		draft := models.Draft{ID: uuid.New(), LegalEntityID: w.Caller.Client.ID, InsertedAt: w.Change.At}
		return draft, w.Tx.AddDraft(ctx, draft)
	}})
}

var errDraftClosed = refusal.Conflict("Documents cannot change after the contract request is created")

// Upload stores one of a draft's documents. The caller has shown the signed link for it.
func (s *Service) Upload(ctx context.Context, draftID uuid.UUID, kind models.DocumentType, body io.Reader) (models.File, error) {
	// Asked before reading the body as well as after, to spare both sides a useless transfer.
	if draft, err := s.Store.Draft(ctx, draftID); draft == nil {
		return models.File{}, refusal.First(err, errDraftClosed)
	}
	file, err := s.Documents.PutStream(ctx, body)
	if err != nil {
		return models.File{}, err
	}
	if file.Size == 0 {
		return models.File{}, refusal.Unprocessable("The document is empty")
	}
	return file, s.Store.Transaction(ctx, func(tx *store.Store) error {
		if draft, err := tx.LockDraft(ctx, draftID); draft == nil {
			return refusal.First(err, errDraftClosed)
		}
		return tx.PutUpload(ctx, models.Upload{DraftID: draftID, Type: kind, File: file})
	})
}
