package store

import (
	"context"
	"time"

	"github.com/dohovir/dohovir/models"
)

// NoteOffered keeps a file, or starts its retention again.
func (s *Store) NoteOffered(ctx context.Context, file models.OfferedFile) error {
	return s.with(ctx).Exec(`INSERT INTO offered_files (action, sha256, request_id, content, inserted_at) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (action, sha256) DO UPDATE SET inserted_at = excluded.inserted_at`,
		file.Action, file.SHA256, file.RequestID, file.Content, file.InsertedAt).Error
}

// OfferedFile reads one that is known to be there.
func (s *Store) OfferedFile(ctx context.Context, action models.BatchAction, sha256 string) (*models.OfferedFile, error) {
	return existing[models.OfferedFile](s.with(ctx).Where("action = ? AND sha256 = ?", action, sha256))
}

// OfferedHashes names the action's files, the latest first.
func (s *Store) OfferedHashes(ctx context.Context, action models.BatchAction) (hashes []string, err error) {
	err = s.with(ctx).Model(&models.OfferedFile{}).Where("action = ?", action).Order("inserted_at DESC").Pluck("sha256", &hashes).Error
	return hashes, err
}

// SweepOfferedFiles deletes some that were last offered before the cutoff, and reports whether there were any.
func (s *Store) SweepOfferedFiles(ctx context.Context, cutoff time.Time) (bool, error) {
	result := s.with(ctx).Exec(`DELETE FROM offered_files WHERE inserted_at < ?
		AND (action, sha256) IN (SELECT action, sha256 FROM offered_files WHERE inserted_at < ? LIMIT 500)`, cutoff, cutoff)
	return result.RowsAffected > 0, result.Error
}
