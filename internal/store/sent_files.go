package store

import (
	"context"
	"time"
)

// NoteSentFile ties a stored file to the envelope that was made of it.
func (s *Store) NoteSentFile(ctx context.Context, envelopeSHA256, sha256 string, at time.Time) error {
	return s.with(ctx).Exec(`INSERT INTO sent_files (envelope_sha256, sha256, inserted_at) VALUES (?, ?, ?)
		ON CONFLICT (sha256, envelope_sha256) DO UPDATE SET inserted_at = excluded.inserted_at`, envelopeSHA256, sha256, at).Error
}

// ForgetRefusedSentFiles unties the files from before the cutoff whose envelope became no document.
func (s *Store) ForgetRefusedSentFiles(ctx context.Context, cutoff time.Time) error {
	return s.with(ctx).Exec(`DELETE FROM sent_files WHERE inserted_at < ?
		AND NOT EXISTS (SELECT FROM documents WHERE documents.sha256 = envelope_sha256)`, cutoff).Error
}
