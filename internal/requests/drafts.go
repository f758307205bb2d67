package requests

import (
	"context"
	"fmt"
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

// filesPerLink leaves room for a wrong file and for retries, and keeps one link from filling the media store.
const filesPerLink = 20

var (
	errDraftClosed = refusal.Conflict("Documents cannot change after the contract request is created")
	errLinkSpent   = refusal.Conflict(fmt.Sprintf("This link has taken its limit of %d files. Initialize a new contract request", filesPerLink))
)

// Upload stores one of a draft's documents. The caller has shown the signed link for it.
func (s *Service) Upload(ctx context.Context, draftID uuid.UUID, kind models.DocumentType, body io.Reader) (models.File, error) {
	// Asked before reading the body as well as after, to spare both sides a useless transfer.
	if draft, err := s.Store.Draft(ctx, draftID); draft == nil {
		return models.File{}, refusal.First(err, errDraftClosed)
	}
	// Counted first, so that uploads at the same time cannot pass the limit together.
	if counted, err := s.Store.CountUpload(ctx, draftID, kind, filesPerLink); !counted {
		return models.File{}, refusal.First(err, errLinkSpent)
	}
	file, err := s.Documents.PutStream(ctx, body)
	if err != nil {
		// A broken transfer or an outage must not use the link up. If this fails too, it costs one file.
		_ = s.Store.UncountUpload(context.WithoutCancel(ctx), draftID, kind)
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
