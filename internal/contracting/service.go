// Package contracting holds the use cases. Each loads what it needs, applies
// the rules and writes, in one transaction. The API, the console and the
// activities all come through here, so access rules are applied in one place.
package contracting

import (
	"errors"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Service is every use case, with what they depend on.
type Service struct {
	Store     *store.Store
	Media     *media.Store
	Verifier  kep.Verifier
	Printouts *printout.Templates
	Policy    Policy
	Now       func() time.Time
}

// Policy is what an operator can tune in the rules.
type Policy struct {
	Limits          shape.Limits
	MaxPeriodMonths int
	// SignatureWait is how long a request that the NHS has signed waits for the provider.
	SignatureWait map[models.ContractType]time.Duration
	// Retention is how long operations, drafts and files that nothing refers to are kept.
	Retention time.Duration
}

// ErrUnavailable is what a client hears when something we depend on is away.
var ErrUnavailable = refusal.Unavailable("The service is temporarily unavailable. Try again with the same X-Idempotency-Key")

// Explain finds the refusal to show for an error. It reports false for a fault
// of our own, whose text must not reach a client.
func Explain(err error) (*refusal.Error, bool) {
	if refused, ok := refusal.From(err); ok {
		return refused, true
	}
	return ErrUnavailable, store.Unavailable(err) || errors.Is(err, media.ErrUnavailable)
}
