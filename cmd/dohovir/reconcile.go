package main

import (
	"context"
	"fmt"

	"github.com/dohovir/dohovir/workflows"
)

type reconcileCommand struct {
	Target target `embed:""`
}

func (c *reconcileCommand) Run(ctx context.Context) error {
	return c.Target.withWorkflows(func(runs *workflows.Client) error {
		done, err := runs.ReconcileNow(ctx)
		if err != nil {
			return fmt.Errorf("run the reconciliation: %w", err)
		}
		fmt.Printf("Runs started: %d. Runs signalled: %d. Swept: %d operations, %d drafts, %d files.\n",
			done.RunsStarted, done.RunsSignalled, done.Swept.Operations, done.Swept.Drafts, done.Swept.Files)
		return nil
	})
}
