package documents

import (
	"context"
	"errors"
	"time"

	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const (
	sweepBatch = 500
	// deleteWithin is how long after condemning a file the sweep may still ask for its deletion.
	deleteWithin = 15 * time.Second
	// condemnedFor also allows for a deletion that the storage is slow to carry out.
	condemnedFor = 4 * deleteWithin
)

// Swept counts what a sweep deleted.
type Swept struct {
	Operations int `json:"operations"`
	Drafts     int `json:"drafts"`
	Files      int `json:"files"`
}

// Sweep deletes the operations, drafts and unreferenced files that are older than
// the retention. Files go last: an operation that stored one is at least as old
// as it, so by then the operation has either committed its document or is gone.
func (s *Service) Sweep(ctx context.Context, progress func()) (swept Swept, err error) {
	cutoff := s.Now().Add(-s.Policy.Retention)
	sweepRows := func(batch func(context.Context, time.Time, int) (int, error)) (total int, err error) {
		for deleted := sweepBatch; deleted == sweepBatch && err == nil; total += deleted {
			progress()
			deleted, err = batch(ctx, cutoff, sweepBatch)
		}
		return total, err
	}
	if swept.Operations, err = sweepRows(s.Store.SweepOperations); err != nil {
		return swept, err
	}
	if swept.Drafts, err = sweepRows(s.Store.SweepDrafts); err != nil {
		return swept, err
	}
	if err := s.Store.ForgetRefusedSentFiles(ctx, cutoff); err != nil {
		return swept, err
	}
	if swept.Files, err = s.sweepFiles(ctx, cutoff, progress); err != nil {
		return swept, err
	}
	return swept, s.Store.ForgetCondemnedFiles(ctx)
}

func (s *Service) sweepFiles(ctx context.Context, cutoff time.Time, progress func()) (total int, err error) {
	var old []string
	sweepOld := func() error {
		unreferenced, err := s.Store.UnreferencedFiles(ctx, old)
		if old = old[:0]; err != nil {
			return err
		}
		for _, sha256 := range unreferenced {
			progress()
			deleted, err := s.deleteIfStillOld(ctx, sha256, cutoff)
			if err != nil {
				return err
			}
			if deleted {
				total++
			}
		}
		return nil
	}
	for file, err := range s.Media.List(ctx) {
		progress()
		if err == nil && file.ModTime.Before(cutoff) {
			if old = append(old, file.SHA256); len(old) == sweepBatch {
				err = sweepOld()
			}
		}
		if err != nil {
			return total, err
		}
	}
	err = sweepOld()
	return total, err
}

// deleteIfStillOld and keepFile settle the race between the sweep and someone who
// stores the same bytes again. The sweep announces itself and then looks at the
// file's age; the writer renews the file and then looks for an announcement.
// Whatever the order, at least one of them sees the other.
func (s *Service) deleteIfStillOld(ctx context.Context, sha256 string, cutoff time.Time) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, deleteWithin)
	defer cancel()
	if err := s.Store.CondemnFile(ctx, sha256); err != nil {
		return false, err
	}
	file, err := s.Media.Stat(ctx, sha256)
	if errors.Is(err, media.ErrNotFound) {
		return false, nil
	}
	if err == nil {
		err = ctx.Err()
	}
	if err != nil || !file.ModTime.Before(cutoff) {
		return false, err
	}
	return true, s.Media.Delete(ctx, sha256)
}

// keepFile is how every file gets into the media store. One that the sweep may
// have deleted just after put wrote it is a 503, and goes through on a retry.
func (s *Service) keepFile(ctx context.Context, put func() (media.Blob, error)) (models.File, error) {
	began := time.Now()
	blob, err := put()
	if err != nil {
		return models.File{}, err
	}
	condemned, err := s.Store.FileCondemnedWithin(ctx, blob.SHA256, time.Since(began)+condemnedFor)
	if err == nil && condemned {
		err = refusal.ErrUnavailable
	}
	return models.File{SHA256: blob.SHA256, MD5: blob.MD5, Size: blob.Size}, err
}
