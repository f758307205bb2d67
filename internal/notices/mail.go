package notices

import (
	"context"
	"time"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const (
	// A batch, an import or an expiry run is many events by one author. They are held until that
	// author has been quiet, for longer the more there are, since a long run has its stalls.
	shortestQuiet, quietPerEvent, longestQuiet = 4 * time.Second, 100 * time.Millisecond, time.Minute
	// longestHold ends the wait for an author who is never quiet.
	longestHold = 30 * time.Minute

	// staleAfter is the age at which an event that no worker has queued is no longer news.
	staleAfter = 7 * 24 * time.Hour
	// eventsPerRound bounds how long the dispatcher reads events for mail before it turns to webhooks again.
	eventsPerRound = 10 * bulkRows
)

// MailOptions say how to send e-mail.
type MailOptions struct {
	Server *SMTP
	// PublicURL is where browsers reach the pages, with no trailing slash.
	PublicURL string
}

// Mailer tells people of the events that concern them.
type Mailer struct {
	MailOptions
	db  *store.Store
	now func() time.Time
}

// NewMailer makes a Mailer that reads the time from now.
func NewMailer(db *store.Store, now func() time.Time, options MailOptions) *Mailer {
	return &Mailer{MailOptions: options, db: db, now: now}
}

// Start is called as a worker starts. It leaves out the past: all of it the first time, and later what has gone stale while mail was off.
func (m *Mailer) Start(ctx context.Context) error {
	return m.db.StartMailCursor(ctx, m.now().Add(-staleAfter))
}

// Dispatch queues new events, releases those whose author has gone quiet, and reports whether any are due.
func (m *Mailer) Dispatch(ctx context.Context) (due bool, err error) {
	work, err := m.db.MailWork(ctx, m.now())
	if err == nil && work.Unqueued {
		err = m.db.QueueMail(ctx, m.now(), eventsPerRound)
	}
	if err != nil || !work.Held {
		return work.Due, err
	}
	held, err := m.db.HeldMail(ctx)
	var quiet models.IDs
	for _, events := range held {
		if hasEnded(events, m.now()) {
			quiet = append(quiet, events.ChangedBy)
		}
	}
	if len(quiet) == 0 {
		return work.Due, err
	}
	return true, m.db.ReleaseMail(ctx, quiet, m.now())
}

func hasEnded(run store.HeldMail, now time.Time) bool {
	quiet := min(shortestQuiet+time.Duration(run.Count)*quietPerEvent, longestQuiet)
	return !run.More && now.Sub(run.Last) >= quiet || now.Sub(run.First) >= longestHold
}
