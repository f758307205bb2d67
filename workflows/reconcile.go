package workflows

import (
	"context"
	"errors"
	"time"

	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/models"
)

// reconciler is nil: the SDK needs only the names of its methods.
var reconciler *activities.Reconciler

// Reconciled counts what a run of Reconciliation put right.
type Reconciled struct {
	RunsStarted   int             `json:"runs_started"`
	RunsSignalled int             `json:"runs_signalled"`
	Swept         documents.Swept `json:"swept"`
}

// Reconciliation brings the runs into line with the requests, and sweeps away leftovers.
// One part's failure does not keep the others from their work.
func Reconciliation(ctx workflow.Context) (done Reconciled, err error) {
	start := func(summary string, activity any) workflow.Future {
		return workflow.ExecuteActivity(workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
			Summary:             summary,
			StartToCloseTimeout: 2 * time.Hour,
			HeartbeatTimeout:    time.Minute,
			RetryPolicy:         &temporal.RetryPolicy{MaximumInterval: time.Minute, MaximumAttempts: 20},
		}), activity)
	}
	err = errors.Join(
		start("Signal the runs that disagree with their request", reconciler.SignalStaleRuns).Get(ctx, &done.RunsSignalled),
		start("Give each open request a run", reconciler.StartMissingRuns).Get(ctx, &done.RunsStarted),
		start("Sweep old operations, drafts and unreferenced files", reconciler.SweepLeftovers).Get(ctx, &done.Swept),
	)
	if err == nil {
		err = start("Note the success", reconciler.NoteReconciled).Get(ctx, nil)
	}
	return done, err
}

// ReconcileNow runs the reconciliation and waits for its counts.
func (c *Client) ReconcileNow(ctx context.Context) (done Reconciled, err error) {
	run, err := c.Temporal.ExecuteWorkflow(ctx, client.StartWorkflowOptions{
		ID:            "reconciliation-" + models.NewID().String(),
		TaskQueue:     c.TaskQueue,
		StaticSummary: "Reconcile and sweep, at an operator's request",
	}, Reconciliation)
	if err == nil {
		err = run.Get(ctx, &done)
	}
	return done, err
}
