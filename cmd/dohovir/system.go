package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/workflows"
)

// system is the use cases, connected to all that they need.
type system struct {
	settings productionSettings
	service  *core.Service
	temporal client.Client
	metrics  *telemetry.Metrics
	// working is set once the worker polls.
	working atomic.Bool
}

func openSystem(ctx context.Context, settings productionSettings) (*system, error) {
	verifier, err := settings.verifier()
	if err != nil {
		return nil, err
	}
	printouts, err := printout.Load(settings.Rules.Templates)
	if err != nil {
		return nil, fmt.Errorf("DOHOVIR_TEMPLATES: %w", err)
	}
	keys, err := settings.Webhooks.keys()
	if err != nil {
		return nil, err
	}
	if settings.Media == "" {
		return nil, errors.New("DOHOVIR_MEDIA is not set")
	}
	files, err := media.Open(ctx, settings.Media)
	if err == nil {
		err = files.CheckWritable(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("DOHOVIR_MEDIA: %w", err)
	}
	metrics := settings.Watch.metrics()
	temporal, err := settings.Servers.Temporal.dial(instrumented(metrics))
	if err != nil {
		return nil, err
	}
	db, err := settings.Servers.Database.open(ctx)
	if err != nil {
		temporal.Close()
		return nil, err
	}
	go verifier.KeepCRLsFresh(ctx)
	return &system{settings: settings, temporal: temporal, metrics: metrics, service: core.New(core.Parts{
		Store: db, Media: files, Verifier: verifier, Printouts: printouts, Policy: settings.Rules.policy(), Now: time.Now,
		WebhookKeys: keys, Mail: settings.mail,
	})}, nil
}

func (s productionSettings) verifier() (*kep.Builtin, error) {
	trust, err := kep.LoadTrustList(s.Trust...)
	if err != nil {
		return nil, fmt.Errorf("DOHOVIR_TRUST: %w", err)
	}
	if err := s.checkTrust(trust); err != nil {
		return nil, err
	}
	options := kep.Options{MaxSigners: s.Rules.MaxSigners, Revocation: kep.RevocationRequired, RefuseTestAuthorities: !s.AllowSandboxCA}
	if s.AllowNoRevocationSource {
		options.Revocation = kep.RevocationIfNamed
	}
	return kep.NewVerifier(trust, options), nil
}

func (s *system) close() {
	s.temporal.Close()
	_ = s.service.Media.Close()
	_ = s.service.Store.Close()
}

func (s *system) api(ctx context.Context, settings httpSettings, linkSecret string) (*api.API, error) {
	routes := &api.API{
		Service: s.service,
		Workflows: &workflows.Client{
			Service: s.service, Temporal: s.temporal, TaskQueue: s.settings.Servers.Temporal.TemporalTaskQueue, Timeout: settings.ActionTimeout,
		},
		Metrics:     s.metrics,
		Links:       api.Links{BaseURL: strings.TrimSuffix(settings.PublicURL, "/"), Secret: []byte(linkSecret), TTL: settings.LinkTTL},
		MaxBody:     settings.MaxBodyMB << 20,
		MaxDocument: settings.MaxDocumentMB << 20,
		// Reads need no Temporal, so its absence is no reason to turn traffic away.
		Ready: s.service.Store.Ping,
	}
	return routes, settings.Access.guard(ctx, routes)
}

// heapFloor is never touched, and only spaces out the collections of a small heap, which is some 6% of
// our CPU time. A higher GOGC would do the same, but would also multiply the memory that a large body takes.
func heapFloor() []byte { return make([]byte, 48<<20) }
