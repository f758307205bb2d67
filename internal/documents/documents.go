// Package documents checks signed files, keeps files in the media store, and sweeps away those that nothing refers to.
package documents

import (
	"context"
	"io"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Service is the stored files, with what checks them.
type Service struct {
	Store    *store.Store
	Media    *media.Store
	Verifier kep.Verifier
	Policy   rules.Policy
	Now      func() time.Time
}

// Put stores a file.
func (s *Service) Put(ctx context.Context, data []byte) (models.File, error) {
	return s.keepFile(ctx, func() (media.Blob, error) { return s.Media.Put(ctx, data) })
}

// PutStream stores a file of any size.
func (s *Service) PutStream(ctx context.Context, body io.Reader) (models.File, error) {
	return s.keepFile(ctx, func() (media.Blob, error) { return s.Media.PutStream(ctx, body) })
}

// New ties a stored file to its record.
func New(record uuid.UUID, kind models.DocumentType, file models.File, found models.Verification, change models.Change) models.Document {
	return models.Document{
		ID: models.NewID(), RecordID: record, Type: kind, File: file, Verification: found, InsertedAt: change.At, InsertedBy: change.By,
	}
}

// Open streams a stored file. The caller has shown the signed link for it, or has read its record.
func (s *Service) Open(ctx context.Context, id uuid.UUID) (*models.Document, io.ReadCloser, error) {
	document, err := s.Store.Document(ctx, id)
	if document == nil {
		return nil, nil, refusal.First(err, refusal.NotFound("Document not found"))
	}
	file, err := s.Media.Open(ctx, document.SHA256)
	return document, file, err
}
