// Package activities is what workflows do to the world. Each activity is a thin
// shell over a use case, and is safe to run twice.
//
// Arguments, results and errors are written to workflow history, so they hold
// only ids, statuses and codes. Everything personal stays in PostgreSQL.
package activities

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/sdk/temporal"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
)

// The types of an activity's failure. A refusal is not a failure: it is an outcome.
const (
	// FailureOutage is PostgreSQL or the media store being away. It is retried.
	FailureOutage = "Outage"
	// FailureRevocation is a certificate authority not answering. The client retries.
	FailureRevocation = "RevocationUnavailable"
	// FailureLapsed is an operation that waited too long. It is applied only if its caller renews it.
	FailureLapsed = "Lapsed"
	// FailureInternal is a fault of ours.
	FailureInternal = "Internal"
)

// Activities holds what the activities depend on. Its methods are the activities.
type Activities struct {
	Service *core.Service
}

// CheckSignature verifies an operation's envelope. A sound one leaves it pending.
func (a *Activities) CheckSignature(ctx context.Context, operation uuid.UUID) (models.Outcome, error) {
	return forHistory(a.Service.Requests.CheckSignature(ctx, operation))
}

// UploadToMedia stores an operation's envelope.
func (a *Activities) UploadToMedia(ctx context.Context, operation uuid.UUID) (models.File, error) {
	return forHistory(a.Service.Requests.UploadEnvelope(ctx, operation))
}

// WriteToDatabase applies the rules, and commits the change or the refusal.
func (a *Activities) WriteToDatabase(ctx context.Context, operation uuid.UUID, envelope models.File) (requests.Applied, error) {
	return forHistory(a.Service.Requests.Apply(ctx, operation, envelope))
}

// RefreshRequest reads a request's state, and expires it if it is overdue.
// The workflow gives the time, so that its timer and this check use one clock.
func (a *Activities) RefreshRequest(ctx context.Context, request uuid.UUID, asOf time.Time) (requests.RequestState, error) {
	return forHistory(a.Service.Requests.Refresh(ctx, request, asOf))
}

// ExpireContracts terminates one batch of overdue contracts.
func (a *Activities) ExpireContracts(ctx context.Context, limit int) (store.Ended, error) {
	return forHistory(a.Service.Contracts.Expire(ctx, limit))
}

// forHistory gives an error its type, and a text that quotes no stored value.
func forHistory[T any](result T, err error) (T, error) {
	if err == nil {
		return result, nil
	}
	text := telemetry.SafeError(err)
	if errors.Is(err, rules.ErrRevocationUnavailable) {
		return result, temporal.NewApplicationError(text, FailureRevocation)
	}
	if errors.Is(err, once.ErrLapsed) {
		return result, temporal.NewNonRetryableApplicationError(text, FailureLapsed, nil)
	}
	if store.Busy(err) {
		// It has waited as long as a client should.
		return result, temporal.NewNonRetryableApplicationError(text, FailureOutage, nil)
	}
	if _, outage := core.Explain(err); outage || errors.Is(err, context.Canceled) {
		return result, temporal.NewApplicationError(text, FailureOutage)
	}
	return result, temporal.NewApplicationError(text, FailureInternal)
}
