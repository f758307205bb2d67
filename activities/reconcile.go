package activities

import (
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"
	"go.temporal.io/sdk/activity"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/models"
)

// reconcilePage is how many requests one query of either server covers.
const reconcilePage = 250

// RequestRuns is Temporal's side of the requests. Its lists may lag behind the
// runs, which is harmless: starting joins a run, and a signal only makes one look again.
type RequestRuns interface {
	// Missing picks out the requests that have no open run.
	Missing(ctx context.Context, requests models.IDs) (models.IDs, error)
	// Open is one page of the open runs: each one's request, and the status it shows.
	Open(ctx context.Context, page []byte, size int) (shown map[uuid.UUID]models.RequestStatus, next []byte, err error)
	// Start and Signal report whether they had anything to do.
	Start(ctx context.Context, request uuid.UUID) (bool, error)
	Signal(ctx context.Context, request uuid.UUID) (bool, error)
}

// Reconciler holds the activities that bring Temporal and the media store into line with PostgreSQL.
type Reconciler struct {
	Service *core.Service
	Runs    RequestRuns
}

// StartMissingRuns gives each open request a run, and so a timer for its expiry.
func (r *Reconciler) StartMissingRuns(ctx context.Context) (int, error) {
	// Starting a run for each request after Temporal has lost them all takes a while, so a retry goes on from here.
	var done struct {
		After   uuid.UUID
		Started int
	}
	_ = activity.GetHeartbeatDetails(ctx, &done) // there are none on a first attempt
	for {
		activity.RecordHeartbeat(ctx, done)
		open, err := r.Service.Store.OpenRequestsAfter(ctx, done.After, reconcilePage)
		if err != nil || len(open) == 0 {
			return forHistory(done.Started, err)
		}
		missing, err := r.Runs.Missing(ctx, open)
		if err != nil {
			return forHistory(0, err)
		}
		for _, request := range missing {
			started, err := r.Runs.Start(ctx, request)
			if err != nil {
				return forHistory(0, err)
			}
			if started {
				done.Started++
			}
			activity.RecordHeartbeat(ctx, done)
		}
		done.After = open[len(open)-1]
	}
}

// SignalStaleRuns tells each run that disagrees with its request to read it again.
// The request has ended, or, after a restore from a backup, has gone back or gone.
func (r *Reconciler) SignalStaleRuns(ctx context.Context) (signalled int, err error) {
	for page, more := []byte(nil), true; more; more = len(page) > 0 {
		activity.RecordHeartbeat(ctx)
		var shown map[uuid.UUID]models.RequestStatus
		if shown, page, err = r.Runs.Open(ctx, page, reconcilePage); err != nil {
			return forHistory(0, err)
		}
		actual, err := r.Service.Store.RequestStatuses(ctx, slices.Collect(maps.Keys(shown)))
		if err != nil {
			return forHistory(0, err)
		}
		for request, status := range shown {
			// A run that shows no status is about to read it anyway.
			if status == "" || (status == actual[request] && status.Open()) {
				continue
			}
			heard, err := r.Runs.Signal(ctx, request)
			if err != nil {
				return forHistory(0, err)
			}
			if heard {
				signalled++
			}
			activity.RecordHeartbeat(ctx)
		}
	}
	return signalled, nil
}

// SweepLeftovers deletes what has outlived the retention and is not referred to.
func (r *Reconciler) SweepLeftovers(ctx context.Context) (documents.Swept, error) {
	progress := func() { activity.RecordHeartbeat(ctx) }
	if err := r.Service.Batches.Sweep(ctx, progress); err != nil {
		return forHistory(documents.Swept{}, err)
	}
	return forHistory(r.Service.Documents.Sweep(ctx, progress))
}

// NoteReconciled records the time that operators' alerts look at.
func (r *Reconciler) NoteReconciled(ctx context.Context) error {
	_, err := forHistory(0, r.Service.Store.RecordJobSuccess(ctx, "reconciliation", r.Service.Now()))
	return err
}
