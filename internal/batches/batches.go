// Package batches runs one person's many actions. A batch is received whole, as rows in
// PostgreSQL. Its workflow then sends each row the way of a single call, to succeed or fail alone.
package batches

import (
	"context"
	"fmt"
	"net/http"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// The limits of one batch. Sizes are in bytes.
const (
	MaxRows = 20_000
	// MaxFiles allows each row an original, a signature and a stamp, with room to spare.
	MaxFiles  = 8 * MaxRows
	MaxUpload = 1 << 30
	MaxSheet  = 32 << 20
	// MaxFile is for each signed file.
	MaxFile = 16 << 20
)

var errTooManyRows = tooLarge("The batch has more than the limit of %d rows", MaxRows)

func tooLarge(format string, limit int) error {
	return refusal.New(http.StatusRequestEntityTooLarge, fmt.Sprintf(format, limit))
}

// Service is the use cases of batches.
type Service struct {
	once.Runner
	Requests *requests.Service
	// receiving has a place for each batch that this process may be reading.
	receiving chan struct{}
}

// New makes the service.
func New(requests *requests.Service) *Service {
	return &Service{Runner: requests.Runner, Requests: requests, receiving: make(chan struct{}, 2)}
}

// MaySend asks what the single action asks of its caller.
func MaySend(caller models.Caller, action models.BatchAction) error {
	return refusal.First(rules.HasScope(caller, action.Scope()), rules.IsNHSSigner(caller))
}

// Sweep deletes the batches and the offered files that have outlived the retention.
func (s *Service) Sweep(ctx context.Context, progress func()) (err error) {
	cutoff := s.Now().Add(-s.Requests.Policy.Retention)
	for more := true; more && err == nil; progress() {
		if more, err = s.Store.SweepBatch(ctx, cutoff); !more && err == nil {
			more, err = s.Store.SweepOfferedFiles(ctx, cutoff)
		}
	}
	return err
}
