package worker

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/operatorservice/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/workflows"
)

// schedule is a workflow that runs by the clock in Kyiv. Each works through all
// that is due, so a run that daylight saving skips or doubles does no harm.
type schedule struct {
	name, cron, summary string
	workflow            any
	args                []any
}

var schedules = []schedule{
	{"expiry", "5 * * * *", "Expire overdue contracts", workflows.ContractExpiry, []any{store.Ended{}}},
	{"reconciliation", "20 * * * *", "Reconcile runs with requests, and sweep", workflows.Reconciliation, nil},
	{"audit-digest", "35 0 * * *", "Seal the audit trail", workflows.AuditDigest, nil},
	{"reminders", "35 * * * *", "Remind of contracts that end soon", workflows.ContractReminders, nil},
}

// SetUp creates the search attributes, Schedules and webhook dispatcher that are missing.
// It leaves existing Schedules alone, so an operator's pause or edit stands.
func SetUp(ctx context.Context, temporal client.Client, namespace, taskQueue string) error {
	// Not every call has a deadline of its own, and one that hung would end KeepSetUp's repairs.
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	if err := AddSearchAttributes(ctx, temporal, namespace); err != nil {
		return fmt.Errorf("add Temporal search attributes: %w", err)
	}
	for _, schedule := range schedules {
		if err := schedule.create(ctx, temporal, taskQueue); err != nil {
			return fmt.Errorf("create the Temporal Schedule %q: %w", schedule.name, err)
		}
	}
	if err := workflows.StartWebhookDispatch(ctx, temporal, taskQueue); err != nil {
		return fmt.Errorf("start the webhook dispatcher: %w", err)
	}
	return nil
}

// KeepSetUp repeats SetUp until ctx ends, which repairs a Temporal that has lost its data.
func KeepSetUp(ctx context.Context, temporal client.Client, namespace, taskQueue string, every time.Duration) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(every):
		}
		if err := SetUp(ctx, temporal, namespace, taskQueue); err != nil && ctx.Err() == nil {
			slog.WarnContext(ctx, "Temporal's set-up could not be checked", "error", telemetry.SafeError(err))
		}
	}
}

// AddSearchAttributes registers those of our search attributes that the namespace lacks.
func AddSearchAttributes(ctx context.Context, temporal client.Client, namespace string) error {
	operator := temporal.OperatorService()
	present, err := operator.ListSearchAttributes(ctx, &operatorservice.ListSearchAttributesRequest{Namespace: namespace})
	if _, denied := errors.AsType[*serviceerror.PermissionDenied](err); denied {
		// Temporal Cloud keeps this service to itself; there the operator adds them.
		return nil
	}
	if err != nil {
		return err
	}
	missing := map[string]enums.IndexedValueType{}
	for _, key := range workflows.SearchAttributes {
		if _, found := present.GetCustomAttributes()[key.GetName()]; !found {
			missing[key.GetName()] = key.GetValueType()
		}
	}
	if len(missing) == 0 {
		return nil
	}
	_, err = operator.AddSearchAttributes(ctx, &operatorservice.AddSearchAttributesRequest{Namespace: namespace, SearchAttributes: missing})
	if _, raced := errors.AsType[*serviceerror.AlreadyExists](err); raced {
		return nil
	}
	return err
}

func (s schedule) create(ctx context.Context, server client.Client, taskQueue string) error {
	id := taskQueue + "-" + s.name
	_, err := server.ScheduleClient().Create(ctx, client.ScheduleOptions{
		ID:      id,
		Spec:    client.ScheduleSpec{CronExpressions: []string{s.cron}, TimeZoneName: "Europe/Kyiv"},
		Overlap: enums.SCHEDULE_OVERLAP_POLICY_SKIP,
		// The default would replay a year of missed runs, and one catches up on everything.
		CatchupWindow: 24 * time.Hour,
		Action: &client.ScheduleWorkflowAction{
			ID: id, Workflow: s.workflow, Args: s.args, TaskQueue: taskQueue, StaticSummary: s.summary,
			// A stuck run would otherwise make the Schedule skip every later one.
			WorkflowExecutionTimeout: 6 * time.Hour,
		},
	})
	if errors.Is(err, temporal.ErrScheduleAlreadyRunning) {
		return nil
	}
	return err
}
