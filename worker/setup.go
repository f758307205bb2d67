package worker

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"

	"github.com/dohovir/dohovir/internal/engine"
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
// It leaves existing Schedules alone, so an operator's pause or edit stands. With nothing missing it writes nothing.
func SetUp(ctx context.Context, temporal client.Client, namespace, taskQueue string) error {
	// Not every call has a deadline of its own, and one that hung would end KeepSetUp's repairs.
	// The limit leaves room for Elasticsearch, with which a new attribute takes a minute to be known.
	ctx, cancel := context.WithTimeout(ctx, 90*time.Second)
	defer cancel()
	if err := engine.CheckNamespace(ctx, temporal, namespace); err != nil {
		return fmt.Errorf("reach Temporal: %w", err)
	}
	if err := AddSearchAttributes(ctx, temporal, namespace); err != nil {
		return fmt.Errorf("set up Temporal's search attributes: %w", err)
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

// AddSearchAttributes registers those of our search attributes that the namespace lacks, and waits until
// they can be used. Where that is not allowed, as on Temporal Cloud, the error names them.
func AddSearchAttributes(ctx context.Context, temporal client.Client, namespace string) error {
	return engine.Keywords{Temporal: temporal, Namespace: namespace, Keys: workflows.SearchAttributes}.Ensure(ctx)
}

// ScheduleIDs names the Schedules that SetUp makes.
func ScheduleIDs(taskQueue string) (ids []string) {
	for _, schedule := range schedules {
		ids = append(ids, schedule.id(taskQueue))
	}
	return ids
}

func (s schedule) id(taskQueue string) string { return taskQueue + "-" + s.name }

func (s schedule) create(ctx context.Context, server client.Client, taskQueue string) error {
	id := s.id(taskQueue)
	// Creating one that exists would leave a history behind each time.
	if _, err := server.ScheduleClient().GetHandle(ctx, id).Describe(ctx); !engine.NotFound(err) {
		return err
	}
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
