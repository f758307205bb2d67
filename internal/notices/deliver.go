package notices

import (
	"context"
	"log/slog"
	"math/rand/v2"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

const (
	// bulkRows is how many rows one statement queues, reminds of or forgets.
	bulkRows = 5000
	// sendBatch is how many deliveries are loaded at once.
	sendBatch = 100

	// A delivery that fails waits twice as long each time, while later events go ahead.
	firstRetry, longestRetry = 2 * time.Second, time.Hour
	giveUpAfter              = 72 * time.Hour
	// An endpoint that is down is probed with one delivery at a time, not with its whole queue.
	firstPause, longestPause = time.Second, 5 * time.Minute

	logKept = 30 * 24 * time.Hour
)

// Dispatch queues new events for their endpoints, and lists the endpoints that have something due.
func (s *Service) Dispatch(ctx context.Context) ([]uuid.UUID, error) {
	endpoints, events, err := s.db.WebhookWork(ctx)
	if err != nil || !endpoints {
		return nil, err
	}
	if events {
		if _, err := s.db.QueueDeliveries(ctx, s.now(), bulkRows); err != nil {
			return nil, err
		}
	}
	return s.db.DueWebhookEndpoints(ctx, s.now())
}

// Tally counts attempts.
type Tally struct {
	Delivered int `json:"delivered"`
	Failed    int `json:"failed"`
}

// Deliver sends an endpoint what is due, one event at a time, until nothing
// is or the endpoint turns out to be down. Before each attempt it asks goOn.
func (s *Service) Deliver(ctx context.Context, id uuid.UUID, goOn func(Tally) bool) (tally Tally, err error) {
	endpoint, err := s.db.WebhookEndpoint(ctx, id)
	if err != nil || endpoint == nil || endpoint.DisabledAt != nil || endpoint.PausedUntil != nil && endpoint.PausedUntil.After(s.now()) {
		return tally, err
	}
	for {
		due, events, err := s.db.DueDeliveries(ctx, id, s.now(), sendBatch)
		if err != nil || len(due) == 0 {
			return tally, err
		}
		for _, delivery := range due {
			if !goOn(tally) {
				return tally, nil
			}
			answer := s.send(ctx, *endpoint, events[delivery.Position])
			if answer.taken {
				tally.Delivered++
			} else {
				tally.Failed++
			}
			if more, err := s.record(ctx, endpoint, delivery, answer); err != nil || !more {
				return tally, err
			}
		}
	}
}

// record saves an attempt, and reports whether the endpoint should be sent more.
func (s *Service) record(ctx context.Context, endpoint *models.WebhookEndpoint, delivery models.WebhookDelivery, answer answer) (bool, error) {
	now := s.now()
	delivery.Result, delivery.LastAttemptAt = answer.result, &now
	switch {
	case answer.taken:
		delivery.State = models.DeliveryDelivered
	case now.Sub(delivery.QueuedAt) >= giveUpAfter:
		delivery.State = models.DeliveryFailed
		slog.WarnContext(ctx, "gave up on a webhook", "endpoint", endpoint.ID, "event", delivery.EventID, "result", answer.result)
	default:
		delivery.NextAttemptAt = now.Add(backoff(firstRetry, longestRetry, delivery.Attempts))
	}
	recorded, err := s.db.RecordAttempt(ctx, delivery)
	switch {
	case err != nil || !recorded:
		return false, err
	case answer.gone:
		slog.WarnContext(ctx, "disabled a webhook endpoint that answered 410", "endpoint", endpoint.ID)
		return false, s.db.DisableWebhookEndpoint(ctx, endpoint.ID, now)
	case answer.down:
		pause := max(backoff(firstPause, longestPause, endpoint.Outages), min(answer.retryAfter, longestPause))
		return false, s.db.PauseWebhookEndpoint(ctx, endpoint.ID, now.Add(pause))
	case endpoint.Outages > 0:
		endpoint.Outages = 0
		return true, s.db.ResumeWebhookEndpoint(ctx, endpoint.ID)
	}
	return true, nil
}

// backoff doubles with each failure, less up to a fifth so that retries spread out.
func backoff(first, longest time.Duration, failures int) time.Duration {
	const enoughDoublings = 20
	wait := min(first<<min(failures, enoughDoublings), longest)
	return wait - rand.N(wait/5)
}

// TrimLog forgets deliveries that succeeded more than 30 days ago. It calls progress after each batch.
func (s *Service) TrimLog(ctx context.Context, progress func()) (int, error) {
	before := s.now().Add(-logKept)
	return inBatches(progress, func() (int, error) { return s.db.ForgetDeliveries(ctx, before, bulkRows) })
}

func inBatches(progress func(), batch func() (int, error)) (total int, err error) {
	for {
		rows, err := batch()
		total += rows
		if err != nil || rows < bulkRows {
			return total, err
		}
		progress()
	}
}
