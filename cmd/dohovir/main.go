// Command dohovir runs contracting between Ukraine's National Health Service
// and its providers. This package holds flags and wiring only.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/willabides/kongplete"
)

// commands lists what the binary does. Each command is a struct in its own
// file with a method Run(context.Context) error.
type commands struct {
	Dev        devCommand                   `cmd:"" help:"Run everything in one process, with its own PostgreSQL and Temporal."`
	Demo       demoCommand                  `cmd:"" help:"Take invented requests to every status on throw-away data, and exit."`
	Serve      serveCommand                 `cmd:"" help:"Serve the API, the console and the cabinet in production."`
	Worker     workerCommand                `cmd:"" help:"Run the workflows in production."`
	Migrate    migrateCommand               `cmd:"" help:"Bring the database and Temporal's set-up up to date."`
	Doctor     doctorCommand                `cmd:"" help:"Try every part with the production settings, and say what to mend. Changes nothing."`
	Import     importCommand                `cmd:"" help:"Load registry records and existing contracts from a JSON file."`
	Expire     expireCommand                `cmd:"" help:"Expire overdue contracts now, and print the counts."`
	Reconcile  reconcileCommand             `cmd:"" help:"Reconcile runs with requests and sweep old leftovers now, and print the counts."`
	Token      tokenCommand                 `cmd:"" help:"Issue, list and revoke access tokens."`
	Webhook    webhookCommand               `cmd:"" help:"Manage webhook endpoints and their deliveries."`
	Verify     verifyCommand                `cmd:"" help:"Check a signed file or an evidence bundle. Exits 0 only if it is valid and trusted."`
	Audit      auditCommand                 `cmd:"" help:"Check and seal the audit trail."`
	Trust      trustCommand                 `cmd:"" help:"Look at the trust list, or update it."`
	Sign       signCommand                  `cmd:"" help:"Sign with a new sandbox key, for experiments."`
	Revoke     revokeCommand                `cmd:"" help:"Revoke a sandbox certificate."`
	Version    versionCommand               `cmd:"" help:"Print the version."`
	Completion kongplete.InstallCompletions `cmd:"" help:"Print the line that turns on tab completion in your shell."`
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "dohovir:", oneLine(err))
		os.Exit(1)
	}
}

func run(args []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for a clean stop; a second one ends the process.
	context.AfterFunc(ctx, stop)

	parser, err := newParser(ctx)
	if err != nil {
		return err
	}
	kongplete.Complete(parser)

	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if err != nil {
		return fmt.Errorf("%w (see --help)", err)
	}
	if err := checkRanges(command); err != nil {
		return err
	}
	return command.Run()
}

func newParser(ctx context.Context) (*kong.Kong, error) {
	return kong.New(&commands{},
		kong.Name("dohovir"),
		kong.Description("Contracting between Ukraine's National Health Service and its providers."),
		kong.DefaultEnvars("DOHOVIR"),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
}

// oneLine flattens joined and driver errors, which span several lines.
func oneLine(err error) string {
	var lines []string
	for line := range strings.Lines(err.Error()) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "; "), ":; ", ": ")
}
