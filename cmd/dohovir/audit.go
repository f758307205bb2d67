package main

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/dohovir/dohovir/internal/audit"
	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/store"
)

type auditCommand struct {
	Verify auditVerifyCommand `cmd:"" help:"Look for altered, removed or inserted audit entries. Exits 0 only if there are none."`
	Digest auditDigestCommand `cmd:"" help:"Seal the entries that are new, and print a digest to keep elsewhere."`
}

type auditVerifyCommand struct {
	Target target `embed:""`
	// With a separator, an empty value would pass for no digest at all.
	Digest []audit.Receipt `sep:"none" placeholder:"N:HASH" help:"A digest that you kept, which shows a trail that was rewritten whole. May be repeated."`
}

func (c *auditVerifyCommand) Run(ctx context.Context) error {
	return c.Target.withStore(ctx, func(db *store.Store) error {
		summary, err := audit.Verify(ctx, db, c.Digest, func(finding audit.Finding) { fmt.Println(evidence.OneLine(finding.String())) })
		if err != nil {
			return fmt.Errorf("read the audit trail: %w", err)
		}
		fmt.Printf("Records: %d. Entries: %d, of which %d are newer than the last digest. Digests: %d.\n",
			summary.Records, summary.Entries, summary.Unsealed, summary.Digests)
		switch {
		case summary.Findings > 0:
			return fmt.Errorf("the audit trail is not intact (findings: %d)", summary.Findings)
		case len(c.Digest) == 0:
			fmt.Println("The trail agrees with itself and with the records. Only --digest can show that it was not rewritten whole.")
		default:
			fmt.Println("The trail agrees with itself, with the records and with what you kept.")
		}
		return nil
	})
}

type auditDigestCommand struct {
	Target target `embed:""`
}

func (c *auditDigestCommand) Run(ctx context.Context) error {
	return c.Target.withStore(ctx, func(db *store.Store) error {
		digest, err := audit.TakeDigest(ctx, db, time.Now())
		if err != nil {
			return fmt.Errorf("take a digest: %w", err)
		}
		fmt.Fprintf(os.Stderr, "Digest %d, taken at %s. Keep it where the database's administrators cannot change it.\n",
			digest.Number, digest.TakenAt.Format(time.RFC3339))
		fmt.Println(audit.ReceiptOf(digest))
		return nil
	})
}
