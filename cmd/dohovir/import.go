package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dohovir/dohovir/internal/registry"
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
	found, err := c.Target.servers()
	if err != nil {
		return err
	}
	db, err := found.Database.open(ctx)
	if err != nil {
		return err
	}
	defer db.Close()

	var options registry.Options
	clearProgress := showImportProgress(&options)
	report, err := registry.Import(ctx, db, source, options)
	clearProgress()
	if err != nil {
		return err
	}
	printImport(out, report)
	for _, warning := range slices.Concat(report.Warnings, notifyEnded(ctx, found.Temporal, report.EndedRequests)) {
		fmt.Fprintln(warnings, "warning:", warning)
	}
	return nil
}

// notifyEnded is the only part of an import that needs Temporal.
func notifyEnded(ctx context.Context, settings temporalSettings, ended models.IDs) (warnings []string) {
	if len(ended) == 0 {
		return nil
	}
	temporal, err := settings.dial()
	if err != nil {
		return []string{fmt.Sprintf("%v: the requests have ended, and reconciliation will close their workflows", err)}
	}
	defer temporal.Close()
	return (&workflows.Client{Temporal: temporal, Timeout: 30 * time.Second}).NotifyImported(ctx, ended)
}

func printImport(out io.Writer, report registry.Report) {
	if len(report.Counts) == 0 {
		fmt.Fprintln(out, "The document has no records.")
		return
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "KEY\tREAD\tADDED\tCHANGED")
	for _, key := range slices.Sorted(maps.Keys(report.Counts)) {
		count := report.Counts[key]
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\n", key, count.Read, count.Added, count.Changed)
	}
	_ = table.Flush()
	if report.SuspendedContracts+report.TerminatedContracts+len(report.EndedRequests)+report.EndedProvisions > 0 {
		fmt.Fprintf(out, "Contracts suspended: %d. Contracts terminated: %d. Requests terminated: %d. Provisions deactivated: %d.\n",
			report.SuspendedContracts, report.TerminatedContracts, len(report.EndedRequests), report.EndedProvisions)
	}
}

// showImportProgress draws, on a terminal, a count of the records read and then a bar for each step that writes.
func showImportProgress(options *registry.Options) (clearProgress func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func() {}
	}
	var bar *progressbar.ProgressBar
	var current string
	clearProgress = func() {
		if bar != nil {
			_ = bar.Finish()
		}
	}
	show := func(step string, done, total int) {
		if step != current {
			clearProgress()
			current, bar = step, progressbar.NewOptions(total, progressbar.OptionSetDescription(step), progressbar.OptionSetWriter(os.Stderr),
				progressbar.OptionShowCount(), progressbar.OptionClearOnFinish(), progressbar.OptionSetPredictTime(total > 0))
		}
		_ = bar.Set(done)
	}
	options.Progress = func(records int) { show("Reading", records, -1) }
	options.Writing = show
	return clearProgress
}
