package workflows

import (
	"time"

	"go.temporal.io/sdk/workflow"
)

// AuditDigest seals the audit trail. Its result is the digest, so Temporal's history holds a copy outside our database.
func AuditDigest(ctx workflow.Context) (digest string, err error) {
	// After a large import there are millions of hashes to read.
	ctx = workflow.WithStartToCloseTimeout(inBackground(ctx, "Seal the audit entries that are new"), 10*time.Minute)
	err = workflow.ExecuteActivity(ctx, do.TakeAuditDigest).Get(ctx, &digest)
	return digest, err
}
