package audit

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Summary counts what Verify went through.
type Summary struct {
	Records, Entries, Digests, Findings int64
	// Unsealed entries are newer than the last digest.
	Unsealed int64
}

// Verify checks every chain against its hashes and its live row, every digest
// against the chains, and the receipts against the digests. It reads one
// snapshot, so the service can keep running, and holds one record at a time.
func Verify(ctx context.Context, db *store.Store, receipts []Receipt, report func(Finding)) (Summary, error) {
	check := verification{report: report}
	err := db.Snapshot(ctx, func(tx *store.Store) error {
		if err := check.chains(ctx, tx); err != nil {
			return err
		}
		digests, err := tx.AuditDigests(ctx)
		if err != nil {
			return err
		}
		for _, receipt := range receipts {
			check.note(checkReceipt(receipt, digests))
		}
		return check.digests(ctx, tx, digests)
	})
	return check.Summary, err
}

type verification struct {
	Summary
	report func(Finding)
}

func (v *verification) note(finding *Finding) {
	if finding != nil {
		v.Findings++
		v.report(*finding)
	}
}

func (v *verification) chains(ctx context.Context, tx *store.Store) error {
	var chain Chain
	endWithoutRow := func() {
		if chain.fields != nil {
			v.note(&Finding{recordName(chain.last), "has entries but no row: the row was deleted, or the entries were inserted"})
		}
		chain = Chain{}
	}
	err := tx.EachAuditedRow(ctx, func(row store.AuditedRow) {
		if row.RecordID != chain.last.RecordID || row.RecordType != chain.last.RecordType {
			endWithoutRow()
		}
		if !row.Live {
			v.Entries++
			v.note(chain.Add(row.AuditEntry))
			return
		}
		v.Records++
		v.note(chain.end(row.AuditEntry))
		chain = Chain{}
	})
	if err == nil {
		endWithoutRow()
	}
	return err
}

// digests recomputes each digest from the stored one before it, so that a finding points at one span of time.
func (v *verification) digests(ctx context.Context, tx *store.Store, digests []models.AuditDigest) error {
	v.Digests, v.Unsealed = int64(len(digests)), v.Entries
	var previous models.AuditDigest
	for _, digest := range digests {
		sum := sumAfter(previous)
		err := tx.EachAuditHash(ctx, previous.Position, digest.Position, func(_ int64, entry models.Hash) { sum.add(entry) })
		if err != nil {
			return err
		}
		v.Unsealed -= sum.entries
		v.note(checkDigest(previous, digest, sum))
		previous = digest
	}
	return nil
}

func checkDigest(previous, digest models.AuditDigest, sum *digestSum) *Finding {
	span := fmt.Sprintf("at positions %d to %d, sealed on %s", previous.Position+1, digest.Position, digest.TakenAt.Format(time.RFC3339))
	switch {
	case digest.Number != previous.Number+1:
		return &Finding{digestName(previous.Number + 1), "was removed"}
	case sum.entries != digest.Entries:
		return &Finding{digestName(digest.Number), fmt.Sprintf("covered %d entries %s, and %d are there now", digest.Entries, span, sum.entries)}
	case !bytes.Equal(sum.seal(digest), digest.Hash):
		return &Finding{digestName(digest.Number), "does not match the entries " + span}
	}
	return nil
}

func checkReceipt(receipt Receipt, digests []models.AuditDigest) *Finding {
	i := slices.IndexFunc(digests, func(digest models.AuditDigest) bool { return digest.Number == receipt.Number })
	switch {
	case i < 0:
		return &Finding{digestName(receipt.Number), "is not in this database: it was removed, or the database was restored from before it"}
	case !bytes.Equal(digests[i].Hash, receipt.Hash):
		return &Finding{digestName(receipt.Number), "differs from the one you kept: the trail up to it was rewritten, digests included"}
	}
	return nil
}

func digestName(number int) string { return fmt.Sprint("digest ", number) }
