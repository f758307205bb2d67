package activities

import (
	"context"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/sdk/activity"
	"golang.org/x/sync/semaphore"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/models"
)

// Batches holds the activity that carries out batches.
type Batches struct {
	Service *batches.Service
	Act     batches.Act
	// Turns are shared by all of a worker's batches.
	Turns *semaphore.Weighted
}

// RunPendingRows sends each row that has no outcome to its request's workflow.
func (b *Batches) RunPendingRows(ctx context.Context, batch uuid.UUID, last bool) (models.BatchCounts, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		for {
			activity.RecordHeartbeat(ctx)
			select {
			case <-time.After(time.Second):
			case <-activity.GetWorkerStopChannel(ctx):
				// Another worker goes on from here.
				cancel()
				return
			case <-ctx.Done():
				return
			}
		}
	}()
	return forHistory(b.Service.Run(ctx, batches.Pass{Batch: batch, Act: b.Act, Turns: b.Turns, Last: last}))
}
