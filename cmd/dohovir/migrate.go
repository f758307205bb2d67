package main

import (
	"context"
	"fmt"

	"github.com/dohovir/dohovir/worker"
)

type migrateCommand struct {
	Servers servers `embed:""`
}

func (c *migrateCommand) Run(ctx context.Context) error {
	temporal, err := c.Servers.Temporal.dial()
	if err != nil {
		return err
	}
	defer temporal.Close()
	if err := migrate(ctx, c.Servers.Database); err != nil {
		return err
	}
	if err := worker.SetUp(ctx, temporal, c.Servers.Temporal.TemporalNamespace, c.Servers.Temporal.TemporalTaskQueue); err != nil {
		return err
	}
	fmt.Println("The schema, the search attributes and the Schedules are up to date.")
	return nil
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
