package store

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// AddDraft reserves a request id.
func (s *Store) AddDraft(ctx context.Context, draft models.Draft) error {
	return s.with(ctx).Create(&draft).Error
}

// Draft is nil for an id that was never initialized, or is used or swept.
func (s *Store) Draft(ctx context.Context, id uuid.UUID) (*models.Draft, error) {
	return one[models.Draft](s.with(ctx).Where("id = ?", id))
}

// LockDraft keeps an upload and the create that checks it from crossing.
func (s *Store) LockDraft(ctx context.Context, id uuid.UUID) (*models.Draft, error) {
	return one[models.Draft](s.with(ctx).Clauses(forUpdate).Where("id = ?", id))
}

// DeleteDraft also deletes its uploads.
func (s *Store) DeleteDraft(ctx context.Context, id uuid.UUID) error {
	return s.with(ctx).Delete(&models.Draft{ID: id}).Error
}

// PutUpload replaces an earlier upload of the same type.
func (s *Store) PutUpload(ctx context.Context, upload models.Upload) error {
	return s.with(ctx).Clauses(clause.OnConflict{UpdateAll: true}).Create(&upload).Error
}

// Uploads lists a draft's files.
func (s *Store) Uploads(ctx context.Context, draft uuid.UUID) ([]models.Upload, error) {
	return all[models.Upload](s.with(ctx).Where("draft_id = ?", draft))
}
