package batches

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
)

// Act takes a single action through its request's workflow.
type Act func(context.Context, once.Call, models.Action, models.Ref) (requests.Answer, error)

// Pass is one go through a batch's pending rows.
type Pass struct {
	Batch uuid.UUID
	Act   Act
	// Turns bounds the rows under way, so that other people's actions are not kept waiting.
	Turns *semaphore.Weighted
	// Last refuses a row that meets an outage, where an earlier pass leaves it pending.
	Last bool
}

// Run makes the pass, and finishes the batch if no row is left. Any number of passes may
// run at once or be cut short: a row's action has an idempotency key, and so happens once.
func (s *Service) Run(ctx context.Context, pass Pass) (counts models.BatchCounts, err error) {
	batch, err := s.Store.Batch(ctx, pass.Batch)
	if batch == nil || batch.Status != models.BatchRunning {
		return counts, err
	}
	pending, err := s.Store.PendingBatchRows(ctx, batch.ID)
	if err != nil {
		return counts, err
	}
	var shared passState
	rows, running := errgroup.WithContext(ctx)
	for _, number := range pending {
		if pass.Turns.Acquire(running, 1) != nil {
			break
		}
		rows.Go(func() error {
			defer pass.Turns.Release(1)
			return rowRun{s, pass, *batch, number, &shared}.run(running)
		})
	}
	if err := refusal.First(rows.Wait(), ctx.Err()); err != nil {
		return counts, err
	}
	if cause := shared.failed.Load(); cause != nil {
		slog.WarnContext(ctx, "some rows of a batch could not be judged", "batch", batch.ID, "error", telemetry.SafeError(*cause))
	}
	if err := s.Store.FinishBatch(ctx, batch.ID, s.Now()); err != nil {
		return counts, err
	}
	return s.Store.BatchCounts(ctx, batch.ID)
}

type rowRun struct {
	*Service
	pass   Pass
	batch  models.Batch
	number int
	*passState
}

// passState is what the rows of one pass share.
type passState struct {
	// failed is the latest error that was not a refusal.
	failed atomic.Pointer[error]
	// rowTook is how long the latest row took, in nanoseconds.
	rowTook atomic.Int64
}

// keyPrefix begins each row's idempotency key. No client can send a key with a tab in it.
const keyPrefix = "batch\t"

// giveWay sits out one row's time while a person waits for an action. So a batch at worst halves its pace.
func (r rowRun) giveWay(ctx context.Context) error {
	waiting, err := r.Store.ActionIsUnderWay(ctx, keyPrefix)
	if waiting {
		select {
		case <-time.After(min(time.Duration(r.rowTook.Load()), time.Second)):
		case <-ctx.Done():
		}
	}
	return err
}

func (r rowRun) run(ctx context.Context) error {
	if err := r.giveWay(ctx); err != nil {
		return err
	}
	defer func(began time.Time) { r.rowTook.Store(int64(time.Since(began))) }(time.Now())
	row, err := r.Store.BatchRow(ctx, r.batch.ID, r.number)
	if err != nil || row.Outcome != models.OutcomePending {
		return err
	}
	call, err := r.call(*row)
	if err != nil {
		return err
	}
	var cause error
	if row.Unchanged, err = r.hasTheTermsAlready(ctx, *row, call); err == nil && !row.Unchanged {
		if cause = r.Requests.Documents.KeepSent(ctx, row.Envelope, row.Sent...); cause == nil {
			_, cause = r.pass.Act(ctx, call, r.batch.Action.Single(), models.Ref{ID: *row.RequestID})
		}
	}
	if cause != nil && !refusal.Final(cause) {
		if r.failed.Store(new(cause)); !r.pass.Last || ctx.Err() != nil {
			return ctx.Err()
		}
		cause, err = r.giveUp(ctx, *row, call, cause)
	}
	if cause != nil && err == nil {
		row.Unchanged, err = r.hasTheFileAlready(ctx, *row)
	}
	if row.Outcome = models.OutcomeDone; cause != nil && err == nil && !row.Unchanged {
		refused, _ := refusal.From(cause)
		row.Outcome = models.OutcomeRefused
		row.Refusal, err = json.Marshal(refused)
	}
	if err != nil {
		return err
	}
	return r.Store.SettleBatchRow(ctx, *row)
}

// call is what a client would send for the row.
func (r rowRun) call(row models.BatchRow) (call once.Call, err error) {
	call = once.Call{Caller: r.batch.Sender, Key: fmt.Sprintf("%s%s\t%d", keyPrefix, row.BatchID, row.Number), Body: row.Terms}
	if row.Preview != nil {
		call.IfMatch = string(row.Preview.Version)
	}
	if r.batch.Action != models.BatchTerms {
		call.Body, err = json.Marshal(struct {
			Content  []byte `json:"signed_content"`
			Encoding string `json:"signed_content_encoding"`
		}{row.Envelope, "base64"})
	}
	return call, err
}

// hasTheTermsAlready keeps a row that would change nothing out of the request's history.
func (r rowRun) hasTheTermsAlready(ctx context.Context, row models.BatchRow, call once.Call) (bool, error) {
	if r.batch.Action != models.BatchTerms {
		return false, nil
	}
	preview, err := r.preview(ctx, call.Caller, row)
	if err != nil || len(preview.Changes) > 0 {
		// The action gives any refusal itself.
		return false, nil
	}
	// An earlier pass may have set them, and been cut short before it said so.
	begun, err := r.Store.KeyIsUsed(ctx, call.Caller.Client.ID, call.Key)
	return !begun, err
}

// hasTheFileAlready tells a file that was accepted earlier from one that is refused.
func (r rowRun) hasTheFileAlready(ctx context.Context, row models.BatchRow) (bool, error) {
	if r.batch.Action == models.BatchTerms {
		return false, nil
	}
	hash, kind := fmt.Sprintf("%x", sha256.Sum256(row.Envelope)), r.batch.Action.Single().Transition().Keeps
	filed, err := r.Store.Documents(ctx, *row.RequestID)
	return slices.ContainsFunc(filed, func(document models.Document) bool { return document.Type == kind && document.SHA256 == hash }), err
}

var errGivenUp = refusal.Unavailable("The action could not be carried out, and nothing was changed. Send it again")

// giveUp closes the row's operation, so that it cannot commit after the row has been reported refused.
// The outcome is nil if it has committed meanwhile.
func (r rowRun) giveUp(ctx context.Context, row models.BatchRow, call once.Call, cause error) (outcome, err error) {
	reason := errGivenUp
	if refused, _ := refusal.From(cause); refused == rules.ErrRevocationUnavailable {
		reason = refused
	}
	answer, err := json.Marshal(reason)
	if err != nil {
		return nil, err
	}
	operation, _, err := r.Requests.Stage(ctx, call, r.batch.Action.Single(), models.Ref{ID: *row.RequestID})
	if err == nil {
		err = r.Store.RefuseOperation(ctx, operation, answer)
	}
	if err != nil {
		return nil, err
	}
	_, outcome = r.Requests.Answer(ctx, operation)
	if _, refused := refusal.From(outcome); refused {
		return outcome, nil
	}
	return nil, outcome
}
