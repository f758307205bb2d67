package activities

import (
	"context"

	"github.com/dohovir/dohovir/internal/audit"
)

// TakeAuditDigest seals the audit entries that are new, and returns the digest as an operator keeps it.
func (a *Activities) TakeAuditDigest(ctx context.Context) (string, error) {
	digest, err := audit.TakeDigest(ctx, a.Service.Store, a.Service.Now())
	return forHistory(audit.ReceiptOf(digest).String(), err)
}
