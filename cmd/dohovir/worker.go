package main

import (
	"context"
	"log/slog"
)

type workerCommand struct {
	Production productionSettings `embed:""`
}

func (c *workerCommand) Run(ctx context.Context) error {
	c.Production.Watch.startLogging(slog.LevelInfo)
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
	stop, err := system.startWorker(ctx)
	if err != nil {
		return err
	}
	defer stop()
	slog.Info("working", "version", version)
	<-ctx.Done()
	return nil
}
