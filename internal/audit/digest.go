package audit

import (
	"context"
	"crypto/sha256"
	"fmt"
	"hash"
	"strconv"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// TakeDigest seals the entries written since the last digest, reading only those.
// With none to seal it returns the last digest, so it is safe to repeat.
func TakeDigest(ctx context.Context, db *store.Store, now time.Time) (models.AuditDigest, error) {
	for {
		digest, isNew, err := nextDigest(ctx, db, now)
		if err != nil || !isNew {
			return digest, err
		}
		if added, err := db.AddAuditDigest(ctx, digest); added || err != nil {
			return digest, err
		}
	}
}

func nextDigest(ctx context.Context, db *store.Store, now time.Time) (digest models.AuditDigest, isNew bool, err error) {
	settled, err := db.SettledPosition(ctx)
	if err != nil {
		return digest, false, err
	}
	err = db.Snapshot(ctx, func(tx *store.Store) error {
		last, err := tx.LastAuditDigest(ctx)
		if err != nil {
			return err
		}
		if last != nil {
			digest = *last
		}
		next := models.AuditDigest{Number: digest.Number + 1, Position: digest.Position, TakenAt: now.UTC().Truncate(time.Second)}
		sum := sumAfter(digest)
		err = tx.EachAuditHash(ctx, digest.Position, settled, func(position int64, entry models.Hash) {
			sum.add(entry)
			next.Position = position
		})
		if isNew = last == nil || sum.entries > 0; isNew {
			next.Entries, next.Hash = sum.entries, sum.seal(next)
			digest = next
		}
		return err
	})
	return digest, isNew, err
}

// digestSum is a digest in the making.
type digestSum struct {
	hash    hash.Hash
	entries int64
}

func sumAfter(previous models.AuditDigest) *digestSum {
	sum := &digestSum{hash: sha256.New()}
	sum.hash.Write(previous.Hash)
	return sum
}

func (s *digestSum) add(entry models.Hash) {
	s.hash.Write(entry)
	s.entries++
}

func (s *digestSum) seal(digest models.AuditDigest) models.Hash {
	s.hash.Write(fmt.Appendf(nil, "%d\n%d\n%d\n%d", digest.Number, digest.Position, s.entries, digest.TakenAt.UnixMicro()))
	return s.hash.Sum(nil)
}

// Receipt is what an operator keeps of a digest, out of reach of the database's
// administrators. It vouches for that digest and for all before it.
type Receipt struct {
	Number int
	Hash   models.Hash
}

// ReceiptOf is the digest's receipt.
func ReceiptOf(digest models.AuditDigest) Receipt {
	return Receipt{Number: digest.Number, Hash: digest.Hash}
}

func (r Receipt) String() string { return fmt.Sprintf("%d:%s", r.Number, r.Hash) }

// UnmarshalText reads what String writes.
func (r *Receipt) UnmarshalText(text []byte) (err error) {
	number, hexHash, _ := strings.Cut(strings.TrimSpace(string(text)), ":")
	r.Number, err = strconv.Atoi(number)
	if err != nil || r.Number < 1 || r.Hash.UnmarshalText([]byte(hexHash)) != nil || len(r.Hash) != sha256.Size {
		return fmt.Errorf("%q is not a digest: expected its number, a colon and 64 hex digits", text)
	}
	return nil
}
