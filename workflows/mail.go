package workflows

import (
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/notices"
)

// mail is nil: the SDK needs only the names of its methods.
var mail *activities.Mail

// MailDelivery sends the e-mail that is due, and ends. While the mail server is away it retries, however long that takes.
func MailDelivery(ctx workflow.Context) (tally notices.Tally, err error) {
	ctx = workflow.WithRetryPolicy(forShift(ctx, 4*notices.SMTPTimeout), temporal.RetryPolicy{MaximumInterval: time.Minute})
	err = workflow.ExecuteActivity(ctx, mail.DeliverMail).Get(ctx, &tally)
	return tally, err
}
