package main

import (
	"context"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/terminal"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

type expireCommand struct {
	Target target `embed:""`
}

func (c *expireCommand) Run(ctx context.Context) error {
	return c.Target.withPrimary(ctx, func(db *store.Store) error {
		return c.Target.withWorkflows(func(runs *workflows.Client) error {
			stopProgress := terminal.Countdown(ctx, "Expiring", func(ctx context.Context) (int, error) {
				return db.CountOverdueContracts(ctx, models.DayOf(time.Now()))
			})
			ended, err := runs.ExpireNow(ctx)
			stopProgress()
			if err != nil {
				return fmt.Errorf("run the expiry workflow: %w", err)
			}
			fmt.Printf("Contracts expired: %d. Provisions deactivated: %d.\n", ended.Contracts, ended.Provisions)
			return nil
		})
	})
}
