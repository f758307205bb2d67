package batches

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Upload is a file that was sent. It lies on disk, unless it is small.
type Upload struct {
	Name string
	Data io.ReaderAt
	Size int64
}

func (u Upload) reader() io.Reader { return io.NewSectionReader(u.Data, 0, u.Size) }

func fingerprint(action models.BatchAction, uploads ...Upload) (string, error) {
	digest := sha256.New()
	for _, upload := range uploads {
		fmt.Fprintln(digest, upload.Size)
		if _, err := io.Copy(digest, upload.reader()); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%s %x", action, digest.Sum(nil)), nil
}

// plan is input that has been read and found within the limits.
type plan struct {
	count int
	// row makes each row in turn, so that only a few are in memory. A refusal is that row's outcome.
	row            func(at int) (models.BatchRow, error)
	ignoredColumns []string
}

// intake is a batch on its way in.
type intake struct {
	action models.BatchAction
	// status is where it stands once all its rows are stored.
	status      models.BatchStatus
	fingerprint string
	read        func(batch models.Batch) (plan, error)
}

// receive stores a batch out of sight, and then shows it in one step. No transaction lasts while files are read.
func (s *Service) receive(ctx context.Context, call once.Call, in intake) (uuid.UUID, error) {
	if err := MaySend(call.Caller, in.action); err != nil {
		return uuid.Nil, err
	}
	batch := models.Batch{
		ID: models.NewID(), Action: in.action, Status: models.BatchReceiving, Fingerprint: in.fingerprint,
		ClientID: call.Caller.Client.ID, InsertedBy: call.Caller.User.ID, InsertedAt: s.Now(), UpdatedAt: s.Now(),
	}
	// The sweep would get it too, but later.
	defer func() { _ = s.Store.DeleteBatch(context.WithoutCancel(ctx), batch.ID, models.BatchReceiving) }()

	call.Body = []byte(in.fingerprint)
	id, err := once.Do(ctx, s.Runner, call, once.Steps[uuid.UUID]{
		Prepare: func() error { return s.store(ctx, batch, in) },
		Write: func(w once.Write) (uuid.UUID, error) {
			return batch.ID, move(ctx, w, batch, in.status)
		},
	})
	return s.orTheRunningOne(ctx, batch, id, err)
}

// orTheRunningOne answers a person who sends the same files while they are being carried out.
func (s *Service) orTheRunningOne(ctx context.Context, batch models.Batch, id uuid.UUID, err error) (uuid.UUID, error) {
	if !store.Violates(err, store.ConstraintBatchRunsOnce) {
		return id, err
	}
	running, err := s.Store.EarlierBatch(ctx, batch)
	if running == nil {
		return uuid.Nil, refusal.First(err, refusal.ErrUnavailable)
	}
	return running.ID, nil
}

func move(ctx context.Context, w once.Write, batch models.Batch, to models.BatchStatus) error {
	if err := MaySend(w.Caller, batch.Action); err != nil {
		return err
	}
	// A batch outlasts the session that sent it. Each row still judges the person.
	w.Caller.TokenID = uuid.Nil
	return w.Tx.MoveBatch(ctx, batch.ID, batch.Status, to, w.Caller, w.Change.At)
}

func (s *Service) store(ctx context.Context, batch models.Batch, in intake) error {
	select {
	case s.receiving <- struct{}{}:
		defer func() { <-s.receiving }()
	case <-ctx.Done():
		return ctx.Err()
	}
	plan, err := in.read(batch)
	if err != nil {
		return err
	}
	batch.IgnoredColumns = plan.ignoredColumns
	if err := s.Store.AddBatch(ctx, &batch); err != nil {
		return err
	}

	const rowsAtOnce, bytesAtOnce = 200, 1 << 20
	var rows []models.BatchRow
	size := 0
	for at := range plan.count {
		row, err := plan.row(at)
		row.BatchID, row.Number, row.Outcome = batch.ID, at+1, models.OutcomePending
		if err != nil {
			row.Outcome, row.Envelope, row.Sent = models.OutcomeRefused, nil, nil
			if row.Refusal, err = once.RefusalAnswer(err); err != nil {
				return err
			}
		}
		if rows, size = append(rows, row), size+len(row.Envelope); len(rows) == rowsAtOnce || size > bytesAtOnce {
			if err := s.Store.AddBatchRows(ctx, rows); err != nil {
				return err
			}
			rows, size = nil, 0
		}
	}
	return s.Store.AddBatchRows(ctx, rows)
}
