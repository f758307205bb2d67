package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/terminal"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

type importCommand struct {
	File   string `arg:"" help:"A JSON document of registry records and contracts, or - for standard input."`
	Target target `embed:""`
}

func (c *importCommand) Run(ctx context.Context) error {
	source := os.Stdin
	if c.File != "-" {
		file, err := os.Open(c.File)
		if err != nil {
			return err
		}
		defer file.Close()
		source = file
	}
	return c.load(ctx, source, os.Stdout, os.Stderr)
}

func (c *importCommand) load(ctx context.Context, source io.Reader, out, warnings io.Writer) error {
	return c.Target.withPrimary(ctx, func(db *store.Store) error {
		var progress terminal.Progress
		report, err := registry.Import(ctx, db, source, registry.Options{
			Progress: func(records int) { progress.Show("Reading", records, -1) }, Writing: progress.Show,
		})
		progress.Clear()
		if err != nil {
			return err
		}
		printImport(out, report)
		for _, warning := range slices.Concat(report.Warnings, c.notifyEnded(ctx, report.EndedRequests)) {
			fmt.Fprintln(warnings, "warning:", warning)
		}
		return nil
	})
}

// notifyEnded is the only part of an import that needs Temporal.
func (c *importCommand) notifyEnded(ctx context.Context, ended models.IDs) (warnings []string) {
	if len(ended) == 0 {
		return nil
	}
	err := c.Target.withWorkflows(func(runs *workflows.Client) error {
		warnings = runs.NotifyImported(ctx, ended)
		return nil
	})
	if err != nil {
		return []string{fmt.Sprintf("%v: the requests have ended, and reconciliation will close their workflows", err)}
	}
	return warnings
}

func printImport(out io.Writer, report registry.Report) {
	if len(report.Counts) == 0 {
		fmt.Fprintln(out, "The document has no records.")
		return
	}
	_ = terminal.Table(out, "KEY\tREAD\tADDED\tCHANGED", slices.Sorted(maps.Keys(report.Counts)), func(key string) []any {
		return []any{key, report.Counts[key].Read, report.Counts[key].Added, report.Counts[key].Changed}
	})
	if report.SuspendedContracts+report.TerminatedContracts+len(report.EndedRequests)+report.EndedProvisions > 0 {
		fmt.Fprintf(out, "Contracts suspended: %d. Contracts terminated: %d. Requests terminated: %d. Provisions deactivated: %d.\n",
			report.SuspendedContracts, report.TerminatedContracts, len(report.EndedRequests), report.EndedProvisions)
	}
}
