package workflows

import (
	"context"
	"log/slog"

	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
)

// NotifyImported tells the runs of the requests that an import ended. The import
// has committed, so a failure here is only a warning for its report.
func (c *Client) NotifyImported(ctx context.Context, ended models.IDs) (warnings []string) {
	// A signal is quick, and the import's answer should not wait long for a Temporal that is away.
	hurried := *c
	hurried.Timeout /= 6
	if err := hurried.NotifyChanged(context.WithoutCancel(ctx), ended, models.ReasonEntityDeactivated); err != nil {
		slog.WarnContext(ctx, "the runs of ended requests were not told", "error", telemetry.SafeError(err))
		return []string{"Temporal did not answer: the requests have ended, and reconciliation will close their workflows"}
	}
	return nil
}
