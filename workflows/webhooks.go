package workflows

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/notices"
)

// hooks is nil: the SDK needs only the names of its methods.
var hooks *activities.Webhooks

// WebhookDispatchID is the workflow ID of the task queue's one dispatcher.
func WebhookDispatchID(taskQueue string) string { return taskQueue + "-webhook-dispatch" }

// StartWebhookDispatch starts the dispatcher unless it is running.
func StartWebhookDispatch(ctx context.Context, server client.Client, taskQueue string) error {
	return engine.StartUnlessRunning(ctx, server, client.StartWorkflowOptions{
		ID:            WebhookDispatchID(taskQueue),
		TaskQueue:     taskQueue,
		StaticSummary: "Watch for events that webhook endpoints are owed. It never ends",
	}, WebhookDispatch)
}

// WebhookDispatch keeps exactly one worker watching for events.
func WebhookDispatch(ctx workflow.Context) error {
	const takeOverAfter = 15 * time.Second
	if err := workflow.ExecuteActivity(forShift(ctx, takeOverAfter), hooks.DispatchWebhooks).Get(ctx, nil); err != nil {
		return err
	}
	return workflow.NewContinueAsNewError(ctx, WebhookDispatch)
}

// WebhookDelivery sends one endpoint what is due, and ends. The dispatcher
// starts it again for a new event or a retry, whose time is kept in PostgreSQL.
func WebhookDelivery(ctx workflow.Context, endpoint uuid.UUID) (tally notices.Tally, err error) {
	err = workflow.ExecuteActivity(forShift(ctx, 2*notices.AttemptTimeout), hooks.DeliverWebhooks, endpoint).Get(ctx, &tally)
	return tally, err
}

// Reminded counts what a run of ContractReminders did.
type Reminded struct {
	Reminders  int `json:"reminders"`
	LogTrimmed int `json:"log_trimmed"`
}

// ContractReminders adds every reminder that is due, and trims the delivery log while it is about.
func ContractReminders(ctx workflow.Context) (done Reminded, err error) {
	ctx = workflow.WithScheduleToCloseTimeout(forShift(ctx, time.Minute), activities.WebhookShift)
	err = errors.Join(
		workflow.ExecuteActivity(ctx, hooks.AddReminders).Get(ctx, &done.Reminders),
		workflow.ExecuteActivity(ctx, hooks.TrimWebhookLog).Get(ctx, &done.LogTrimmed),
	)
	return done, err
}

// forShift sets up a long activity that is retried for ever, on another worker if its heartbeats stop.
func forShift(ctx workflow.Context, heartbeatTimeout time.Duration) workflow.Context {
	return workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: activities.WebhookShift + 5*time.Minute,
		HeartbeatTimeout:    heartbeatTimeout,
		RetryPolicy:         &temporal.RetryPolicy{MaximumInterval: 5 * time.Second},
	})
}
