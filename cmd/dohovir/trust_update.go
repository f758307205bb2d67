package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
)

type trustUpdateCommand struct {
	From   []string `required:"" sep:"none" placeholder:"URL|FILE" help:"A published bundle or certificate. May be repeated."`
	Trust  []string `required:"" placeholder:"DIR" help:"The trust list's folders. The update goes into the first."`
	Root   []string `placeholder:"SHA256" help:"The fingerprint of a root to trust, besides those in the list. May be repeated."`
	DryRun bool     `help:"Only show what would change."`
}

func (c *trustUpdateCommand) Run(ctx context.Context) error {
	published, err := kep.ReadPublished(ctx, c.From...)
	if err != nil {
		return err
	}
	update, err := kep.PlanTrustUpdate(c.Trust, published, c.Root)
	if update != nil {
		printTrustUpdate(update)
	}
	switch {
	case errors.Is(err, kep.ErrNothingToTake):
		return fmt.Errorf("%w: get the root's SHA-256 fingerprint from its owner by another way, and give it with --root", err)
	case err != nil:
		return err
	}
	fmt.Printf("Added: %d. Removed: %d. Unchanged: %d. Left out: %d.\n", len(update.Added), len(update.Removed), update.Unchanged, len(update.LeftOut))
	if c.DryRun {
		fmt.Println("Nothing was written.")
		return nil
	}
	if err := update.Apply(); err != nil {
		return err
	}
	fmt.Printf("Wrote %s. Running processes follow it within two seconds.\n", update.File)
	list, err := kep.LoadTrustList(c.Trust...)
	if err == nil {
		printTrustWarnings(list)
	}
	return err
}

func printTrustUpdate(update *kep.TrustUpdate) {
	for _, left := range update.LeftOut {
		fmt.Printf("Left out %s: %s\n", left.Name, left.Reason)
	}
	for _, root := range update.OtherRoots {
		fmt.Printf("Untrusted %s, SHA-256 %s\n", describeEntry(root), root.Fingerprint)
	}
	for _, entry := range update.Removed {
		fmt.Println("-", describeEntry(entry))
	}
	for _, entry := range update.Added {
		fmt.Println("+", describeEntry(entry))
	}
}

func describeEntry(entry kep.TrustEntry) string {
	return fmt.Sprintf("%s %s, until %s", entry.Kind, markedName(entry), entry.NotAfter.Format(time.DateOnly))
}
