package main

import (
	"context"
	"log/slog"
	"os"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/telemetry"
)

// watchSettings say what operators can see of a process.
type watchSettings struct {
	OpsListen string      `placeholder:"ADDR" help:"Where to serve /metrics, /healthz and /readyz to operators. Without it, no metrics are kept."`
	LogLevel  *slog.Level `placeholder:"LEVEL" help:"debug, info, warn or error (default: info; warn in dev)."`
}

func (s watchSettings) startLogging(usual slog.Level) {
	if s.LogLevel != nil {
		usual = *s.LogLevel
	}
	slog.SetDefault(telemetry.NewLogger(os.Stderr, usual))
}

// metrics is nil, and so free, when nobody could read them.
func (s watchSettings) metrics() *telemetry.Metrics {
	if s.OpsListen == "" {
		return nil
	}
	return telemetry.NewMetrics()
}

func instrumented(metrics *telemetry.Metrics) func(*client.Options) {
	return func(options *client.Options) { telemetry.Instrument(options, metrics) }
}

// watch serves the operators' address until stop is called. Once ctx ends the
// process is draining: it is then no longer ready, but still alive and measured.
func (s *system) watch(ctx context.Context, ready func(context.Context) error) (stop func(), err error) {
	if s.metrics == nil {
		return func() {}, nil
	}
	if err := s.metrics.WatchDatabase(ctx, s.service.Store); err != nil {
		return nil, err
	}
	if s.service.Mailer != nil {
		s.metrics.WatchMail(s.service.Store)
	}
	listener, err := listen(s.settings.Watch.OpsListen, "--ops-listen")
	if err != nil {
		return nil, err
	}
	handler := s.metrics.Handler(func(call context.Context) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return ready(call)
	})
	serving, stop := context.WithCancel(context.WithoutCancel(ctx))
	go func() {
		timeouts := clientTimeouts{HeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: time.Minute}
		if err := timeouts.serveHTTP(serving, listener, handler); err != nil {
			slog.Error("the operators' address stopped", "error", err)
		}
	}()
	slog.Info("serving operators", "address", listener.Addr().String())
	return stop, nil
}
