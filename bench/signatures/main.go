// Command signatures compares the speed of our signature code with Bouncy
// Castle's. Both sides get the same inputs and take turns on one core, after a
// warm-up. Speed is counted in CPU time, so that other load matters little.
//
// The last line is the ratio for m=257 with a new key each time.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/dohovir/dohovir/internal/testkit/bouncycastle"
)

func main() {
	var plan schedule
	flag.DurationVar(&plan.warmUp, "warm-up", 500*time.Millisecond, "CPU time Bouncy Castle spends on each contest before it is timed")
	flag.DurationVar(&plan.turn, "turn", 30*time.Millisecond, "least CPU time of one side's turn")
	flag.IntVar(&plan.rounds, "rounds", 7, "turns for each side in each contest")
	flag.Parse()
	if err := run(plan); err != nil {
		fmt.Fprintln(os.Stderr, "signatures:", err)
		os.Exit(1)
	}
}

func run(plan schedule) (err error) {
	if plan.rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	folder, err := os.MkdirTemp("", "signatures")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	contests, err := allContests(folder)
	if err != nil {
		return err
	}
	runtime.GOMAXPROCS(1)
	if err := pinToOneCore(); err != nil {
		return fmt.Errorf("keep to one core: %w", err)
	}
	// With -Xbatch, Java waits for its compiler, which therefore cannot lag behind the warm-up.
	peer, err := bouncycastle.Start(context.Background(), "-XX:+UseSerialGC", "-Xbatch", "-Xms256m")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, peer.Close()) }()
	version, err := peer.Ask("version")
	if err != nil {
		return err
	}

	fmt.Printf("%s against %s\nMedians of %d rounds, per second of CPU time\n\n", runtime.Version(), version, plan.rounds)
	fmt.Printf("%-30s %9s %14s %7s  %s\n", "", "ours", "Bouncy Castle", "ratio", "lowest to highest")
	var headline float64
	for i, c := range contests {
		r, err := plan.measure(c, peer)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		fmt.Printf("%-30s %9.0f %14.0f %7.1f  %.1f to %.1f\n",
			c.name, median(r.ours), median(r.theirs), median(r.ratios), r.ratios[0], r.ratios[plan.rounds-1])
		if i == 0 {
			headline = median(r.ratios)
		}
	}
	fmt.Printf("\nverify_vs_bouncycastle %.2f\n", headline)
	return nil
}
