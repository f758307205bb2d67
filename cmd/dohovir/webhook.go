package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/terminal"
	"github.com/dohovir/dohovir/models"
)

// webhookSettings are shared by the workers and the webhook command.
type webhookSettings struct {
	WebhookKey []string `placeholder:"TEXT" help:"At least 32 random characters that encrypt webhook secrets in the database. Of several, the first encrypts."`
}

func (s webhookSettings) keys() (notices.Keys, error) {
	if err := checkSecrets("DOHOVIR_WEBHOOK_KEY", s.WebhookKey); err != nil {
		return nil, err
	}
	return notices.NewKeys(s.WebhookKey...)
}

type webhookCommand struct {
	Target   target          `embed:""`
	Settings webhookSettings `embed:"" group:"Notices"`

	Add    webhookAddCommand    `cmd:"" help:"Register an endpoint, and print its id and secret."`
	List   webhookListCommand   `cmd:"" help:"List the endpoints and what each is owed."`
	Remove webhookRemoveCommand `cmd:"" help:"Remove an endpoint with its queue and its log."`
	Log    webhookLogCommand    `cmd:"" help:"Show deliveries, latest event first."`
	Resend webhookResendCommand `cmd:"" help:"Send again all that an endpoint has not taken, or one event. This enables a disabled endpoint."`
}

func (c *webhookCommand) withService(ctx context.Context, use func(*notices.Service) error) error {
	return c.Target.withStore(ctx, func(db *store.Store) (err error) {
		service := notices.New(db, time.Now)
		// A sandbox's worker has no key, whatever this shell has set.
		if c.Target.Data == "" {
			if service.Keys, err = c.Settings.keys(); err != nil {
				return err
			}
		}
		return use(service)
	})
}

type webhookAddCommand struct {
	URL       string     `arg:"" help:"Where to post events."`
	Provider  *uuid.UUID `env:"-" placeholder:"ID" help:"Send this legal entity's events."`
	All       bool       `env:"-" help:"Send every provider's events."`
	AllowHTTP bool       `env:"-" help:"Accept an unencrypted URL that is not on loopback."`
}

func (c *webhookAddCommand) Run(ctx context.Context, parent *webhookCommand) error {
	// A forgotten flag must not show one provider everyone's events.
	if c.All == (c.Provider != nil) {
		return errors.New("say whose events to send: either --provider ID or --all")
	}
	return parent.withService(ctx, func(service *notices.Service) error {
		endpoint, err := service.Add(ctx, notices.Registration{URL: c.URL, ContractorID: c.Provider, AllowHTTP: c.AllowHTTP})
		if err == nil {
			fmt.Printf("id: %s\nsecret: %s\n", endpoint.ID, endpoint.Secret)
		}
		return err
	})
}

type webhookListCommand struct{}

func (webhookListCommand) Run(ctx context.Context, parent *webhookCommand) error {
	return parent.Target.withStore(ctx, func(db *store.Store) error {
		backlogs, err := db.WebhookBacklogs(ctx)
		if err != nil {
			return err
		}
		return terminal.Table(os.Stdout, "ID\tPROVIDER\tPENDING\tFAILED\tPAUSED UNTIL\tURL", backlogs, func(endpoint models.WebhookBacklog) []any {
			provider := "all"
			if endpoint.ContractorID != nil {
				provider = endpoint.ContractorID.String()
			}
			paused := terminal.Time(endpoint.PausedUntil)
			if endpoint.DisabledAt != nil {
				paused = "disabled"
			}
			return []any{endpoint.ID, provider, endpoint.Pending, endpoint.Failed, paused, endpoint.URL}
		})
	})
}

type webhookRemoveCommand struct {
	Endpoint uuid.UUID `arg:"" help:"The endpoint's id."`
}

func (c *webhookRemoveCommand) Run(ctx context.Context, parent *webhookCommand) error {
	return parent.withService(ctx, func(service *notices.Service) error { return service.Remove(ctx, c.Endpoint) })
}

type webhookLogCommand struct {
	Endpoint uuid.UUID            `arg:"" optional:"" help:"Only this endpoint's."`
	Event    uuid.UUID            `env:"-" placeholder:"ID" help:"Only this event's."`
	State    models.DeliveryState `env:"-" enum:"pending,delivered,failed," default:"" placeholder:"STATE" help:"Only the pending, delivered or failed."`
	Limit    uint16               `env:"-" default:"50" help:"The most lines to show."`
}

func (c *webhookLogCommand) Run(ctx context.Context, parent *webhookCommand) error {
	return parent.withService(ctx, func(service *notices.Service) error {
		deliveries, err := service.Log(ctx, models.DeliveryFilter{EndpointID: c.Endpoint, EventID: c.Event, State: c.State}, int(c.Limit))
		if err != nil {
			return err
		}
		const header = "ENDPOINT\tEVENT\tSTATE\tATTEMPTS\tLAST ATTEMPT\tNEXT ATTEMPT\tRESULT"
		return terminal.Table(os.Stdout, header, deliveries, func(d models.WebhookDelivery) []any {
			var next *time.Time
			if d.State == models.DeliveryPending {
				next = &d.NextAttemptAt
			}
			return []any{d.EndpointID, d.EventID, d.State, d.Attempts, terminal.Time(d.LastAttemptAt), terminal.Time(next), cmp.Or(d.Result, "-")}
		})
	})
}

type webhookResendCommand struct {
	Endpoint uuid.UUID `arg:"" help:"The endpoint's id."`
	Event    uuid.UUID `env:"-" placeholder:"ID" help:"Send only this event, even if it was delivered."`
}

func (c *webhookResendCommand) Run(ctx context.Context, parent *webhookCommand) error {
	return parent.withService(ctx, func(service *notices.Service) error {
		queued, err := service.Resend(ctx, c.Endpoint, c.Event)
		if err == nil {
			fmt.Printf("Deliveries queued: %d.\n", queued)
		}
		return err
	})
}
