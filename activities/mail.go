package activities

import (
	"context"
	"errors"

	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/notices"
)

// MailDeliveryWorkflow is named here because the dispatcher starts it, and activities do not import workflows.
const MailDeliveryWorkflow = "MailDelivery"

// MailDeliveryID is the workflow ID under which a task queue's mail is sent, by one run at a time.
func MailDeliveryID(taskQueue string) string { return taskQueue + "-mail-delivery" }

// Mail holds the e-mail activities. Addresses and texts stay in PostgreSQL.
type Mail struct {
	// Mailer is nil where no mail server is set.
	Mailer *notices.Mailer
}

// dispatch starts a run if any mail is due. It never talks to the mail server.
func (m *Mail) dispatch(ctx context.Context) error {
	if m.Mailer == nil {
		return nil
	}
	if due, err := m.Mailer.Dispatch(ctx); err != nil || !due {
		return err
	}
	queue := activity.GetInfo(ctx).TaskQueue
	return engine.StartUnlessRunning(ctx, activity.GetClient(ctx), client.StartWorkflowOptions{
		ID: MailDeliveryID(queue), TaskQueue: queue, StaticSummary: "Send the e-mail that is due",
	}, MailDeliveryWorkflow)
}

// DeliverMail sends what is due. The server's refusals of single messages are part of the result.
func (m *Mail) DeliverMail(ctx context.Context) (notices.Tally, error) {
	if m.Mailer == nil {
		// Mail has been turned off since the run began. The queue waits for it.
		return notices.Tally{}, nil
	}
	onShift := startShift(ctx)
	tally, err := m.Mailer.Deliver(ctx, func(tally notices.Tally) bool {
		activity.RecordHeartbeat(ctx, tally)
		return onShift()
	})
	if errors.Is(err, notices.ErrMailServer) {
		return tally, temporal.NewApplicationError(err.Error(), FailureOutage)
	}
	return forHistory(tally, err)
}
