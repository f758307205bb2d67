package main

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

type expireCommand struct {
	Target target `embed:""`
}

func (c *expireCommand) Run(ctx context.Context) error {
	found, err := c.Target.servers()
	if err != nil {
		return err
	}
	db, err := found.Database.open(ctx)
	if err != nil {
		return err
	}
	defer db.Close()
	temporal, err := found.Temporal.dial()
	if err != nil {
		return err
	}
	defer temporal.Close()

	stopProgress := showExpiryProgress(ctx, db)
	ended, err := (&workflows.Client{Temporal: temporal, TaskQueue: found.Temporal.TemporalTaskQueue}).ExpireNow(ctx)
	stopProgress()
	if err != nil {
		return fmt.Errorf("run the expiry workflow: %w", err)
	}
	fmt.Printf("Contracts expired: %d. Provisions deactivated: %d.\n", ended.Contracts, ended.Provisions)
	return nil
}

// showExpiryProgress draws, on a terminal, how the overdue contracts dwindle.
func showExpiryProgress(ctx context.Context, db *store.Store) (stop func()) {
	if !onTerminal(os.Stderr) {
		return func() {}
	}
	today := models.DayOf(time.Now())
	total, err := db.CountOverdueContracts(ctx, today)
	if err != nil || total == 0 {
		return func() {}
	}
	bar := progressbar.Default(int64(total), "Expiring")
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for ticks := time.Tick(500 * time.Millisecond); ctx.Err() == nil; <-ticks {
			if left, err := db.CountOverdueContracts(ctx, today); err == nil {
				_ = bar.Set(total - left)
			}
		}
	}()
	return func() {
		cancel()
		<-done
		_ = bar.Clear()
	}
}
