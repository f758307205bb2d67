package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/worker"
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

// canAct reports whether the worker has started, and both servers answer.
func (s *system) canAct(ctx context.Context) error {
	if !s.working.Load() {
		return errors.New("the worker is starting")
	}
	return errors.Join(engine.Ping(ctx, s.temporal), s.service.Store.Ping(ctx))
}

// startWorker polls for work until stop is called, which waits for what is under way.
// The SDK gives up for good on some errors, such as a namespace that stays missing: gaveUp hears of that.
func (s *system) startWorker(ctx context.Context, gaveUp func(error)) (stop func(), err error) {
	namespace, queue := s.settings.Servers.Temporal.TemporalNamespace, s.settings.Servers.Temporal.TemporalTaskQueue
	if err := worker.SetUp(ctx, s.temporal, namespace, queue); err != nil {
		return nil, err
	}
	if err := s.service.Webhooks.SealSecrets(ctx); err != nil {
		return nil, fmt.Errorf("encrypt the webhook secrets: %w", err)
	}
	if mailer := s.service.Mailer; mailer != nil {
		if err := mailer.Start(ctx); err != nil {
			return nil, fmt.Errorf("start e-mail: %w", err)
		}
	}
	polling := worker.New(s.temporal, queue, s.service)
	if err := polling.Start(); err != nil {
		return nil, fmt.Errorf("start the worker: %w", err)
	}
	s.working.Store(true)
	go func() {
		if err := polling.Run(nil); err != nil {
			gaveUp(fmt.Errorf("the worker can no longer poll Temporal: %w", err))
		}
	}()
	ctx, stopKeeping := context.WithCancel(ctx)
	go worker.KeepBatchesRunning(ctx, s.temporal, queue, s.service, 10*time.Second)
	go worker.KeepSetUp(ctx, s.temporal, namespace, queue, 10*time.Second)
	return func() {
		stopKeeping()
		polling.Stop()
	}, nil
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

// mount sends the paths under a prefix to another handler. Unlike http.ServeMux it never redirects.
func mount(others http.Handler, prefix string, handler http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == prefix || strings.HasPrefix(r.URL.Path, prefix+"/") {
			handler.ServeHTTP(w, r)
			return
		}
		others.ServeHTTP(w, r)
	})
}

func listen(address, flag string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("%s is busy: stop what listens there, or choose another address with %s", address, flag)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return listener, nil
}

// serveHTTP serves until ctx ends, and then lets the calls under way finish.
func (t clientTimeouts) serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: t.HeaderTimeout,
		ReadTimeout:       t.ReadTimeout,
		WriteTimeout:      t.WriteTimeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), 25*time.Second)
	defer cancel()
	return server.Shutdown(drain)
}
