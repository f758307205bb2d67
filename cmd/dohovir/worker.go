package main

import (
	"context"
	"log/slog"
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
	stopWatching, err := system.watch(ctx, system.canAct)
	if err != nil {
		return err
	}
	defer stopWatching()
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
