// Command system measures the built dohovir on real servers, which `make bench`
// starts for it. The two sides of each comparison take turns within one run, and
// the last lines are their ratios. It reads /proc, and so runs only on Linux.
//
// docs/performance.md says what each side does.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
)

// bench is the settings of one run.
type bench struct {
	Parts []string `arg:"" optional:"" enum:"lifecycle,batch,signatures,expiry,reads,statements,pdf,transfer,worker,dev" help:"The parts to run, of ${enum} (default: all)."`

	Clients   int `default:"16" help:"Concurrent clients."`
	Rounds    int `default:"3" help:"lifecycle, statements and pdf: measured rounds."`
	Requests  int `default:"128" help:"lifecycle: requests in a round."`
	Rows      int `default:"2000" help:"batch: approvals in the smaller batch. The larger has ten times as many."`
	Overdue   int `default:"100000" help:"expiry: contracts to expire."`
	Contracts int `default:"1000000" help:"reads: contracts in the larger database. The smaller has a hundredth."`
	Divisions int `default:"2500" help:"statements and pdf: divisions in the larger request. The smaller has a tenth."`
	Records   int `default:"100000" help:"transfer: contracts in the larger import and export. The smaller has a tenth."`
	Open      int `default:"20000" help:"worker: open requests."`

	Binary          string `env:"DOHOVIR_TEST_BINARY" required:"" help:"The built dohovir."`
	DatabaseURL     string `env:"DOHOVIR_TEST_DATABASE_URL" required:"" help:"PostgreSQL on this machine, as a superuser."`
	TemporalAddress string `env:"DOHOVIR_TEST_TEMPORAL_ADDRESS" required:"" help:"Temporal, with the namespace dohovir."`

	ctx    context.Context
	ratios []string
}

var parts = []struct {
	name string
	run  func(*bench)
}{
	{"lifecycle", (*bench).lifecycle},
	{"batch", (*bench).batch},
	{"signatures", (*bench).signatures},
	{"expiry", (*bench).expiry},
	{"reads", (*bench).reads},
	{"statements", (*bench).statements},
	{"pdf", (*bench).pdf},
	{"transfer", (*bench).transfer},
	{"worker", (*bench).workerMemory},
	{"dev", (*bench).dev},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	b := &bench{ctx: ctx}
	kong.Parse(b, kong.Name("bench"))
	for _, part := range parts {
		if len(b.Parts) == 0 || slices.Contains(b.Parts, part.name) {
			fmt.Printf("== %s\n\n", part.name)
			took := timed(func() { tidily(func() { part.run(b) }) })
			fmt.Printf("(%s took %s)\n\n", part.name, took.Round(time.Second))
		}
	}
	for _, line := range b.ratios {
		fmt.Println(line)
	}
}

// Validate refuses sizes that would leave a side with nothing to do.
func (b *bench) Validate() error {
	if min(b.Clients, b.Rounds, b.Requests, b.Rows/10, b.Open, b.Divisions/10) < 1 {
		return errors.New("--divisions and --rows must be at least 10, and the other counts at least 1")
	}
	if min(b.Overdue/10, b.Records/10, b.Contracts/100) < contractsEach {
		return fmt.Errorf("the smaller side of --overdue, --records and --contracts needs at least %d contracts", contractsEach)
	}
	return nil
}

// conclude keeps a ratio for the last lines.
func (b *bench) conclude(name string, ratio float64) {
	b.ratios = append(b.ratios, fmt.Sprintf("%s %.2f", name, ratio))
}

// signatures runs bench/signatures, which keeps to one core and so needs a process of its own.
func (b *bench) signatures() {
	const name = "verify_vs_bouncycastle"
	command := exec.CommandContext(b.ctx, "go", "run", "./bench/signatures")
	command.Stderr = os.Stderr
	table, ratio, _ := strings.Cut(string(must(command.Output())), name)
	fmt.Print(table)
	b.conclude(name, must(strconv.ParseFloat(strings.TrimSpace(ratio), 64)))
}
