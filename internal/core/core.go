// Package core puts the use cases together. The API, the pages and the activities
// reach data only through them, so access rules are applied in one place.
package core

import (
	"errors"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
)

// Parts are what the use cases are built from.
type Parts struct {
	Store     *store.Store
	Media     *media.Store
	Verifier  kep.Verifier
	Printouts *printout.Templates
	Policy    rules.Policy
	Now       func() time.Time
	// WebhookKeys and Mail may be nil.
	WebhookKeys notices.Keys
	Mail        *notices.MailOptions
}

// Service is every use case, by subject.
type Service struct {
	Parts
	Requests  *requests.Service
	Batches   *batches.Service
	Contracts *contracts.Service
	Registry  *registry.Service
	Documents *documents.Service
	Dossiers  *dossiers.Service
	Feed      *notices.Feed
	Webhooks  *notices.Service
	// Mailer is nil without a mail server.
	Mailer *notices.Mailer
}

// New gives each subject the parts that it needs.
func New(p Parts) *Service {
	calls := once.Runner{Store: p.Store, Now: p.Now}
	files := &documents.Service{Store: p.Store, Media: p.Media, Verifier: p.Verifier, Policy: p.Policy, Now: p.Now}
	webhooks := notices.New(p.Store, p.Now)
	webhooks.Keys = p.WebhookKeys
	var mailer *notices.Mailer
	if p.Mail != nil {
		mailer = notices.NewMailer(p.Store, p.Now, *p.Mail)
	}
	service := &Service{
		Parts:     p,
		Requests:  &requests.Service{Runner: calls, Documents: files, Printouts: p.Printouts, Policy: p.Policy},
		Contracts: &contracts.Service{Runner: calls, Documents: files, Printouts: p.Printouts, Limits: p.Policy.Limits, PDFTurns: semaphore.NewWeighted(contracts.PDFsAtOnce)},
		Registry:  &registry.Service{Runner: calls, Limits: p.Policy.Limits},
		Documents: files,
		Dossiers:  &dossiers.Service{Store: p.Store, Now: p.Now},
		Feed:      &notices.Feed{Store: p.Store},
		Webhooks:  webhooks,
		Mailer:    mailer,
	}
	service.Batches = batches.New(service.Requests)
	return service
}

// Explain finds the refusal to show for an error. It reports false for a fault
// of our own, whose text must not reach a client.
func Explain(err error) (*refusal.Error, bool) {
	if refused, ok := refusal.From(err); ok {
		return refused, true
	}
	return refusal.ErrUnavailable, store.Unavailable(err) || errors.Is(err, media.ErrUnavailable)
}
