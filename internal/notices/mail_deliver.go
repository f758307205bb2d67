package notices

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// firstMailRetry is the wait after a first refusal. Each later one is as long as the refusals have lasted.
const firstMailRetry = 30 * time.Second

// Deliver sends what is due, one message to each address, until nothing is. Before each
// message it asks goOn. It fails with ErrMailServer if the server would take nothing at all.
func (m *Mailer) Deliver(ctx context.Context, goOn func(Tally) bool) (tally Tally, err error) {
	session := &session{server: m.Server}
	defer session.close()
	for {
		due, err := m.db.DueNews(ctx, m.now())
		if err != nil || len(due) == 0 {
			return tally, err
		}
		letters, unowed, err := m.address(ctx, due)
		if err == nil {
			err = m.db.ForgetMail(ctx, unowed)
		}
		if err != nil {
			return tally, err
		}
		for _, planned := range letters {
			if !goOn(tally) {
				return tally, nil
			}
			err := m.post(ctx, session, planned, &tally)
			if errors.Is(err, ErrMailServer) && tally.Delivered > 0 {
				// Many servers take only so much on one connection. The next run opens another, with no pause.
				return tally, nil
			}
			if err != nil {
				return tally, err
			}
		}
	}
}

// address sorts news into letters by who is owed it now, and lists the events that nobody is.
func (m *Mailer) address(ctx context.Context, all []store.News) (letters []*letter, unowed models.IDs, err error) {
	people, err := m.directoryFor(ctx, all)
	if err != nil {
		return nil, nil, err
	}
	byAddress := map[string]*letter{}
	for i, news := range all {
		var readers []reader
		about := topicOf(news)
		if about != nil {
			readers = people.owed(news, about)
		}
		if len(readers) == 0 {
			unowed = append(unowed, news.EventID)
		}
		for _, reader := range readers {
			to := byAddress[reader.address]
			if to == nil {
				to = &letter{address: reader.address}
				byAddress[reader.address], letters = to, append(letters, to)
			}
			// Two posts or accounts may share the address.
			if len(to.items) == 0 || to.items[len(to.items)-1].EventID != news.EventID {
				to.items = append(to.items, item{News: &all[i], topic: about, forNHS: reader.forNHS})
			}
		}
	}
	return letters, unowed, nil
}

// post judges a letter afresh, since a long queue takes minutes to send, and then sends it.
func (m *Mailer) post(ctx context.Context, session *session, planned *letter, tally *Tally) error {
	news, err := m.db.NewsOf(ctx, planned.events())
	if err != nil {
		return err
	}
	letters, _, err := m.address(ctx, news)
	at := slices.IndexFunc(letters, func(l *letter) bool { return l.address == planned.address })
	if at < 0 {
		return err
	}
	current := letters[at]
	err = session.send(ctx, current.compose(m.PublicURL))
	if refused, isRefusal := errors.AsType[refusedMessage](err); isRefusal {
		tally.Failed++
		return m.recordRefusal(ctx, current, refused)
	}
	if err != nil {
		return err
	}
	tally.Delivered++
	return m.db.ServeMail(ctx, current.events(), current.address)
}

func (m *Mailer) recordRefusal(ctx context.Context, refused *letter, answer refusedMessage) error {
	now, wait := m.now(), longestRetry
	var retried, abandoned models.IDs
	for _, item := range refused.items {
		var lasted time.Duration
		if item.RefusedSince != nil {
			lasted = now.Sub(*item.RefusedSince)
		}
		if answer.noSuchMailbox || lasted >= giveUpAfter {
			abandoned = append(abandoned, item.EventID)
		} else {
			retried, wait = append(retried, item.EventID), min(wait, max(lasted, firstMailRetry))
		}
	}
	slog.WarnContext(ctx, "the mail server refused a message", "code", answer.code, "event", refused.items[0].EventID, "will_retry", len(retried) > 0)
	return errors.Join(m.db.ServeMail(ctx, abandoned, refused.address), m.db.PostponeMail(ctx, retried, now, now.Add(wait)))
}
