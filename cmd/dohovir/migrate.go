package main

import (
	"context"
	"fmt"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/worker"
)

type migrateCommand struct {
	Servers         servers `embed:""`
	CreateNamespace bool    `group:"Temporal" help:"Make the namespace if it is missing. It keeps closed runs for 30 days."`
}

func (c *migrateCommand) Run(ctx context.Context) error {
	if err := c.run(ctx); err != nil {
		return err
	}
	fmt.Println("The schema, the search attributes and the Schedules are up to date.")
	return nil
}

func (c *migrateCommand) run(ctx context.Context) error {
	temporal, err := c.Servers.Temporal.dial()
	if err != nil {
		return err
	}
	defer temporal.Close()
	if err := migrate(ctx, c.Servers.Database); err != nil {
		return err
	}
	if c.CreateNamespace {
		if err := engine.EnsureNamespace(ctx, temporal, c.Servers.Temporal.TemporalNamespace); err != nil {
			return fmt.Errorf("make the Temporal namespace: %w", err)
		}
	}
	return worker.SetUp(ctx, temporal, c.Servers.Temporal.TemporalNamespace, c.Servers.Temporal.TemporalTaskQueue)
}

func migrate(ctx context.Context, settings databaseSettings) error {
	// Building an index on a country's data can take longer than any statement of the API's should.
	settings.DatabaseStatementTimeout = 0
	db, err := settings.connect(ctx)
	if err != nil {
		return err
	}
	defer db.Close()
	return db.Migrate(ctx)
}
