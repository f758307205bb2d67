package activities

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"golang.org/x/sync/errgroup"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/notices"
)

const (
	// WebhookDeliveryWorkflow is named here because the dispatcher starts it, and activities do not import workflows.
	WebhookDeliveryWorkflow = "WebhookDelivery"
	// WebhookShift is how long a webhook activity works before it hands over to a fresh one.
	WebhookShift = 30 * time.Minute

	dispatchEvery   = time.Second
	dispatchTimeout = time.Minute
	parallelStarts  = 8
)

// Webhooks holds the webhook activities. URLs, secrets and bodies stay in PostgreSQL.
type Webhooks struct {
	Service *notices.Service
	// Mail shares the dispatcher, so that it costs an idle system no run of its own.
	Mail *Mail
}

// DispatchWebhooks watches the events table, and starts a run for each endpoint, and for
// e-mail, that has something due. Polling inside one activity adds nothing to any history.
func (w *Webhooks) DispatchWebhooks(ctx context.Context) error {
	ticker := time.NewTicker(dispatchEvery)
	defer ticker.Stop()
	for onShift := startShift(ctx); onShift(); <-ticker.C {
		if _, err := forHistory(0, w.dispatch(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func (w *Webhooks) dispatch(ctx context.Context) error {
	// Heartbeats must not use the round's context: the SDK sends them later, when it has ended.
	activity.RecordHeartbeat(ctx)
	round, cancel := context.WithTimeout(ctx, dispatchTimeout)
	defer cancel()
	due, err := w.Service.Dispatch(round)
	if err != nil {
		return err
	}
	var starts errgroup.Group
	starts.SetLimit(parallelStarts)
	for _, endpoint := range due {
		activity.RecordHeartbeat(ctx)
		starts.Go(func() error {
			return engine.StartUnlessRunning(round, activity.GetClient(ctx), client.StartWorkflowOptions{
				ID:            "webhook-delivery-" + endpoint.String(),
				TaskQueue:     activity.GetInfo(ctx).TaskQueue,
				StaticSummary: "Send one webhook endpoint what is due",
			}, WebhookDeliveryWorkflow, endpoint)
		})
	}
	return errors.Join(starts.Wait(), w.Mail.dispatch(round))
}

// DeliverWebhooks sends one endpoint what is due. The endpoint's failures are part of the result.
func (w *Webhooks) DeliverWebhooks(ctx context.Context, endpoint uuid.UUID) (notices.Tally, error) {
	onShift := startShift(ctx)
	return forHistory(w.Service.Deliver(ctx, endpoint, func(tally notices.Tally) bool {
		activity.RecordHeartbeat(ctx, tally)
		return onShift()
	}))
}

// AddReminders adds the reminder events that are due.
func (w *Webhooks) AddReminders(ctx context.Context) (int, error) {
	return forHistory(w.Service.Remind(ctx, func() { activity.RecordHeartbeat(ctx) }))
}

// TrimWebhookLog forgets old successful deliveries.
func (w *Webhooks) TrimWebhookLog(ctx context.Context) (int, error) {
	return forHistory(w.Service.TrimLog(ctx, func() { activity.RecordHeartbeat(ctx) }))
}

// startShift returns a check that holds until the shift is over or the worker is asked to stop.
func startShift(ctx context.Context) (onShift func() bool) {
	ends := time.Now().Add(WebhookShift)
	return func() bool {
		select {
		case <-activity.GetWorkerStopChannel(ctx):
			return false
		default:
			return time.Now().Before(ends)
		}
	}
}
