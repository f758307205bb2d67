package doctor

import (
	"context"
	"errors"
	"strings"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/worker"
	"github.com/dohovir/dohovir/workflows"
)

// Temporal holds the checks on it. The others come after Answers.
type Temporal struct {
	Dial                 func() (client.Client, error)
	Namespace, TaskQueue string

	client client.Client
}

// Close ends the connection, if one was made.
func (t *Temporal) Close() {
	if t.client != nil {
		t.client.Close()
	}
}

// Answers asks about the namespace, which unlike the health call also tries the credentials.
func (t *Temporal) Answers(ctx context.Context) Finding {
	dialled, err := t.Dial()
	if err != nil {
		return Fault.Says("%v", err)
	}
	t.client = dialled
	switch err := engine.CheckNamespace(ctx, t.client, t.Namespace); {
	case errors.Is(err, engine.ErrNoNamespace):
		return Fault.Says("%v", err)
	case err != nil:
		return Fault.Says("%v: check DOHOVIR_TEMPORAL_ADDRESS, the credentials, and that the server runs", err)
	default:
		return Good.Says("the namespace %q", t.Namespace)
	}
}

// SearchAttributes names those that cannot be used.
func (t *Temporal) SearchAttributes(ctx context.Context) Finding {
	missing, err := engine.Keywords{Temporal: t.client, Namespace: t.Namespace, Keys: workflows.SearchAttributes}.Missing(ctx)
	switch {
	case err != nil:
		return Fault.Says("%v: check Temporal's visibility store", err)
	case len(missing) > 0:
		return Fault.Says("the namespace lacks %s: run `dohovir migrate` or, on Temporal Cloud, add each as a Keyword", strings.Join(missing, ", "))
	default:
		return Good.Says("all %d can be used", len(workflows.SearchAttributes))
	}
}

// Schedules looks for one that is missing or paused.
func (t *Temporal) Schedules(ctx context.Context) Finding {
	var paused []string
	ids := worker.ScheduleIDs(t.TaskQueue)
	for _, id := range ids {
		found, err := t.client.ScheduleClient().GetHandle(ctx, id).Describe(ctx)
		switch {
		case engine.NotFound(err):
			return Fault.Says("%s is missing: run `dohovir migrate`", id)
		case err != nil:
			return Fault.Says("%s: %v: check that Temporal's own worker service runs", id, err)
		case found.Schedule.State.Paused:
			paused = append(paused, id)
		}
	}
	if len(paused) > 0 {
		return Warning.Says("paused: %s. Resume in the Web UI", strings.Join(paused, ", "))
	}
	return Good.Says("all %d run", len(ids))
}

// Workers has one answer a query, because Temporal goes on listing a poller for minutes after it has died.
func (t *Temporal) Workers(ctx context.Context) Finding {
	const advice = "start `dohovir worker` with the same namespace and task queue, or read its log"
	queue, err := t.client.DescribeTaskQueue(ctx, t.TaskQueue, enums.TASK_QUEUE_TYPE_WORKFLOW)
	if err != nil {
		return Fault.Says("%v", err)
	}
	unlisted := len(queue.GetPollers()) == 0
	if unlisted {
		// Long enough for one that has only just started.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 3*time.Second)
		defer cancel()
	}
	switch _, err := t.client.QueryWorkflow(ctx, workflows.WebhookDispatchID(t.TaskQueue), "", client.QueryTypeStackTrace); {
	case err == nil:
		return Good.Says("one answers")
	case unlisted:
		return Fault.Says("no worker polls the task queue %q: %s", t.TaskQueue, advice)
	default:
		return Fault.Says("no worker answers on the task queue %q (%v): %s", t.TaskQueue, err, advice)
	}
}
