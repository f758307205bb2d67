package store

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// OpenRequestsAfter is the next page of open requests, in the order of their ids.
func (s *Store) OpenRequestsAfter(ctx context.Context, after uuid.UUID, limit int) (ids models.IDs, err error) {
	err = s.with(ctx).Raw(`SELECT array_agg(id ORDER BY id) FROM (
		SELECT id FROM contract_requests WHERE status IN ? AND id > ? ORDER BY id LIMIT ?) page`,
		models.OpenStatuses, after, limit).Row().Scan(&ids)
	return ids, err
}

// RequestStatuses leaves out the ids that name no request.
func (s *Store) RequestStatuses(ctx context.Context, ids models.IDs) (map[uuid.UUID]models.RequestStatus, error) {
	requests, err := all[models.ContractRequest](s.with(ctx).Select("id", "status").Where("id = ANY(?)", ids))
	statuses := make(map[uuid.UUID]models.RequestStatus, len(requests))
	for _, request := range requests {
		statuses[request.ID] = request.Status
	}
	return statuses, err
}

// SweepDrafts deletes up to limit drafts from before the cutoff, with their uploads.
func (s *Store) SweepDrafts(ctx context.Context, cutoff time.Time, limit int) (int, error) {
	result := s.with(ctx).Exec(`DELETE FROM drafts WHERE id IN (SELECT id FROM drafts WHERE inserted_at < ? LIMIT ?)`, cutoff, limit)
	return int(result.RowsAffected), result.Error
}

// UnreferencedFiles picks out the files that no upload, document or envelope names. It is one
// statement, so an upload that is turning into a document counts as one or the other.
//
// A database with no documents at all gives none: it may be a new one beside another's storage.
func (s *Store) UnreferencedFiles(ctx context.Context, hashes []string) (unreferenced []string, err error) {
	err = s.with(ctx).Raw(`SELECT file FROM unnest(string_to_array(?, ',')) AS file
		WHERE EXISTS (SELECT FROM documents)
		  AND NOT EXISTS (SELECT FROM documents WHERE sha256 = file)
		  AND NOT EXISTS (SELECT FROM uploads WHERE sha256 = file)
		  AND NOT EXISTS (SELECT FROM sent_files WHERE sha256 = file)`, strings.Join(hashes, ",")).Scan(&unreferenced).Error
	return unreferenced, err
}

// CondemnFile announces that a file may be deleted in the next moments.
func (s *Store) CondemnFile(ctx context.Context, sha256 string) error {
	return s.with(ctx).Exec(`INSERT INTO condemned_files VALUES (?, now())
		ON CONFLICT (sha256) DO UPDATE SET condemned_at = excluded.condemned_at`, sha256).Error
}

// FileCondemnedWithin measures by PostgreSQL's clock, as CondemnFile does.
func (s *Store) FileCondemnedWithin(ctx context.Context, sha256 string, period time.Duration) (condemned bool, err error) {
	err = s.with(ctx).Raw(`SELECT EXISTS (SELECT FROM condemned_files WHERE sha256 = ? AND condemned_at > now() - make_interval(secs => ?))`,
		sha256, period.Seconds()).Scan(&condemned).Error
	return condemned, err
}

// ForgetCondemnedFiles drops announcements that no write can still be waiting to read.
func (s *Store) ForgetCondemnedFiles(ctx context.Context) error {
	return s.with(ctx).Exec(`DELETE FROM condemned_files WHERE condemned_at < now() - interval '1 day'`).Error
}
