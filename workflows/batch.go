package workflows

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
)

// batchRows is nil: the SDK needs only the names of its methods.
var batchRows *activities.Batches

// BatchWorkflowID is the workflow ID of a batch's runs.
func BatchWorkflowID(batch uuid.UUID) string { return "batch-" + batch.String() }

// batchPasses, with pauses that double from two seconds, ride out an outage of four minutes.
const batchPasses = 8

// Batch goes through a batch's rows, and again through those that met an outage, such as a
// certificate authority's. The rows are in PostgreSQL, so the history is as short for any number of them.
func Batch(ctx workflow.Context, id uuid.UUID) (counts models.BatchCounts, err error) {
	for pass := 1; ; pass++ {
		options := workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
			Summary:             fmt.Sprintf("Pass %d through the pending rows", pass),
			StartToCloseTimeout: 24 * time.Hour,
			HeartbeatTimeout:    15 * time.Second,
			RetryPolicy:         &temporal.RetryPolicy{MaximumInterval: 5 * time.Second},
		})
		last := pass == batchPasses
		err := workflow.ExecuteActivity(options, batchRows.RunPendingRows, id, last).Get(ctx, &counts)
		if err != nil || last || counts.Pending() == 0 {
			return counts, err
		}
		if err := workflow.Sleep(ctx, time.Second<<pass); err != nil {
			return counts, err
		}
	}
}

// StartBatch gives a stored batch its run without waiting for a worker's next look. It cannot
// fail the call: the batch has been accepted, and [Client.KeepBatchesRunning] starts it when Temporal is back.
func (c *Client) StartBatch(ctx context.Context, id uuid.UUID) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), c.Timeout/7)
	defer cancel()
	if err := c.startBatch(ctx, id); err != nil {
		slog.WarnContext(ctx, "a batch will start later", "batch", id, "error", telemetry.SafeError(err))
	}
}

func (c *Client) startBatch(ctx context.Context, id uuid.UUID) error {
	return engine.StartUnlessRunning(ctx, c.Temporal, client.StartWorkflowOptions{
		ID: BatchWorkflowID(id), TaskQueue: c.TaskQueue, StaticSummary: "One person's many actions",
	}, Batch, id)
}

// KeepBatchesRunning replaces the run of any batch that has lost it, until ctx ends.
func (c *Client) KeepBatchesRunning(ctx context.Context, every time.Duration) {
	for ctx.Err() == nil {
		if err := c.resumeBatches(ctx); err != nil && ctx.Err() == nil {
			slog.WarnContext(ctx, "the batches' runs could not be checked", "error", telemetry.SafeError(err))
		}
		select {
		case <-ctx.Done():
		case <-time.After(every):
		}
	}
}

func (c *Client) resumeBatches(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	running, err := c.Service.Store.RunningBatches(ctx)
	for _, id := range running {
		if err := c.startBatch(ctx, id); err != nil {
			return err
		}
	}
	return err
}
