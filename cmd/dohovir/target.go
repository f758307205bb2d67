package main

import (
	"context"
	"errors"
	"time"

	"github.com/dohovir/dohovir/internal/sandbox"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/workflows"
)

// target is the running system that a command works on: a sandbox, or else production.
type target struct {
	Data       string  `placeholder:"DIR" help:"The folder of a running sandbox. Without it, the production settings apply."`
	Production servers `embed:""`
}

func (t target) servers() (servers, error) {
	if t.Data != "" {
		addresses, err := sandbox.Find(t.Data)
		return sandboxServers(addresses), err
	}
	if t.Production.Database.DatabaseURL == "" {
		return servers{}, errors.New("name a running sandbox with --data DIR, or set DOHOVIR_DATABASE_URL")
	}
	return t.Production, nil
}

// withStore keeps the database open while use runs. An operator may name a standby, to read.
func (t target) withStore(ctx context.Context, use func(*store.Store) error) error {
	t.Production.Database.allowStandby = true
	return t.withPrimary(ctx, use)
}

func (t target) withPrimary(ctx context.Context, use func(*store.Store) error) error {
	found, err := t.servers()
	if err != nil {
		return err
	}
	db, err := found.Database.open(ctx)
	if err != nil {
		return err
	}
	defer db.Close()
	return use(db)
}

func (t target) withWorkflows(use func(*workflows.Client) error) error {
	found, err := t.servers()
	if err != nil {
		return err
	}
	temporal, err := found.Temporal.dial()
	if err != nil {
		return err
	}
	defer temporal.Close()
	return use(&workflows.Client{Temporal: temporal, TaskQueue: found.Temporal.TemporalTaskQueue, Timeout: 30 * time.Second})
}
