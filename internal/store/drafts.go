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

// CountUpload counts one more file for a draft's link. It reports false if the link has had limit of them, or the draft is gone.
func (s *Store) CountUpload(ctx context.Context, draft uuid.UUID, kind models.DocumentType, limit int) (bool, error) {
	result := s.with(ctx).Exec(`INSERT INTO upload_counts (draft_id, type, files) SELECT id, ?, 1 FROM drafts WHERE id = ? FOR KEY SHARE
		ON CONFLICT (draft_id, type) DO UPDATE SET files = upload_counts.files + 1 WHERE upload_counts.files < ?`, kind, draft, limit)
	return result.RowsAffected > 0, result.Error
}

// UncountUpload takes back the count of a file that was not stored.
func (s *Store) UncountUpload(ctx context.Context, draft uuid.UUID, kind models.DocumentType) error {
	return s.with(ctx).Exec(`UPDATE upload_counts SET files = files - 1 WHERE draft_id = ? AND type = ?`, draft, kind).Error
}

// PutUpload replaces an earlier upload of the same type.
func (s *Store) PutUpload(ctx context.Context, upload models.Upload) error {
	return s.with(ctx).Clauses(clause.OnConflict{UpdateAll: true}).Create(&upload).Error
}

// Uploads lists a draft's files.
func Uploads(draft uuid.UUID, into *[]models.Upload) Read {
	return statement(`SELECT json_agg(u) FROM uploads u WHERE draft_id = $1`, draft).into(decoding(into))
}
