package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"time"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/worker"
)

type workerCommand struct {
	Production productionSettings `embed:""`
	SMTP       smtpSettings       `embed:"" prefix:"smtp-" group:"Notices"`
	PublicURL  string             `group:"Notices" placeholder:"URL" help:"The address at which clients reach us, for links."`
}

func (c *workerCommand) Run(ctx context.Context) error {
	c.Production.Watch.startLogging(slog.LevelInfo)
	var err error
	if c.Production.mail, err = c.SMTP.options(c.PublicURL); err != nil {
		return err
	}
	system, err := openSystem(ctx, c.Production)
	if err != nil {
		return err
	}
	defer system.close()
	defer runtime.KeepAlive(heapFloor())
	gaveUp := make(chan error, 1)
	stop, err := system.startWorker(ctx, func(err error) { gaveUp <- err })
	if err != nil {
		return err
	}
	defer stop()
	slog.Info("working", "version", version)
	select {
	case <-ctx.Done():
		return nil
	case err := <-gaveUp:
		// Exiting has the supervisor start a new process, and shows operators that something is wrong.
		return err
	}
}

// canAct reports whether the worker has started, and both servers answer.
func (s *system) canAct(ctx context.Context) error {
	if !s.working.Load() {
		return errors.New("the worker is starting")
	}
	return errors.Join(engine.Ping(ctx, s.temporal), s.service.Store.Ping(ctx))
}

// startWorker serves the operators' address and polls for work until stop is called, which waits for what is under way.
// The SDK gives up for good on some errors, such as a namespace that stays missing: gaveUp hears of that.
func (s *system) startWorker(ctx context.Context, gaveUp func(error)) (stop func(), err error) {
	stopWatching, err := s.watch(ctx, s.canAct)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			stopWatching()
		}
	}()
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
		stopWatching()
	}, nil
}
