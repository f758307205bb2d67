package main

import (
	"context"
	"log/slog"
	"os"

	"github.com/dohovir/dohovir/internal/telemetry"
)

type workerCommand struct {
	Production productionSettings `embed:""`
}

func (c *workerCommand) Run(ctx context.Context) error {
	slog.SetDefault(telemetry.NewLogger(os.Stderr, slog.LevelInfo))
	system, err := openSystem(ctx, c.Production)
	if err != nil {
		return err
	}
	defer system.close()
	stop, err := system.startWorker(ctx)
	if err != nil {
		return err
	}
	defer stop()
	slog.Info("working", "version", version)
	<-ctx.Done()
	return nil
}
