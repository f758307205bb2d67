package workflows

import (
	"fmt"
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/internal/store"
)

// expiryBatch is small enough to hold its row locks only briefly.
const expiryBatch = 2000

// ContractExpiry terminates everything that is overdue, not just today's share,
// so a run that is missed or doubled does no harm. It starts from the counts of earlier runs in its chain.
func ContractExpiry(ctx workflow.Context, total store.Ended) (store.Ended, error) {
	for !workflow.GetInfo(ctx).GetContinueAsNewSuggested() {
		var batch store.Ended
		summary := fmt.Sprintf("Expire up to %d contracts; %d so far", expiryBatch, total.Contracts)
		if err := workflow.ExecuteActivity(inBackground(ctx, summary), do.ExpireContracts, expiryBatch).Get(ctx, &batch); err != nil {
			return total, err
		}
		if batch.Contracts == 0 {
			return total, nil
		}
		total.Contracts += batch.Contracts
		total.Provisions += batch.Provisions
	}
	return total, workflow.NewContinueAsNewError(ctx, ContractExpiry, total)
}

// inBackground sets up an ordinary activity that is one short transaction. It is
// retried for half an hour; after that the next scheduled run takes over.
func inBackground(ctx workflow.Context, summary string) workflow.Context {
	return workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		Summary:                summary,
		StartToCloseTimeout:    time.Minute,
		ScheduleToCloseTimeout: 30 * time.Minute,
		RetryPolicy:            &temporal.RetryPolicy{MaximumInterval: 30 * time.Second},
	})
}
