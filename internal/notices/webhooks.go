// Package notices sends events, at least once: to the endpoints that operators
// register, in the Standard Webhooks format, and to people by e-mail. It also adds
// the reminders that precede a contract's end. Temporal runs the work, and
// PostgreSQL holds all of its progress.
package notices

import (
	"net/http"
	"time"

	"github.com/dohovir/dohovir/internal/store"
)

// Service manages endpoints and delivers to them.
type Service struct {
	Keys Keys

	db     *store.Store
	client *http.Client
	now    func() time.Time
}

// New makes a Service that reads the time from now.
func New(db *store.Store, now func() time.Time) *Service {
	return &Service{db: db, client: newClient(), now: now}
}
