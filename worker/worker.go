// Package worker registers the workflows and activities, and keeps in place
// what they need in Temporal: search attributes and Schedules.
package worker

import (
	"time"

	"go.temporal.io/sdk/client"
	sdk "go.temporal.io/sdk/worker"
	"golang.org/x/sync/semaphore"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/workflows"
)

// Workflows is every workflow. Each has a recorded history that the replay test holds it to.
var Workflows = []any{
	workflows.ContractRequest, workflows.ContractExpiry, workflows.Reconciliation, workflows.AuditDigest, workflows.Batch,
	workflows.ContractReminders, workflows.WebhookDispatch, workflows.WebhookDelivery, workflows.MailDelivery,
}

// cachedRuns is how many runs a process keeps in memory. Most requests wait days between
// actions, and a run that was let go costs only the replay of its short history.
const cachedRuns = 2000

// The size belongs to the process, and must be set before its first worker is made.
func init() { sdk.SetStickyWorkflowCacheSize(cachedRuns) }

// New makes a worker for the task queue. It polls once it is started.
func New(temporal client.Client, taskQueue string, service *core.Service) sdk.Worker {
	worker := sdk.New(temporal, taskQueue, sdk.Options{
		// The default is to abandon running activities at once.
		WorkerStopTimeout: 20 * time.Second,
		// How long an action waits for the worker that last held its run, should that one have died.
		StickyScheduleToStartTimeout: 2 * time.Second,
		// The default holds a heartbeat back until it is nearly late, which a busy machine then makes it.
		MaxHeartbeatThrottleInterval: 5 * time.Second,
	})
	for _, workflow := range Workflows {
		worker.RegisterWorkflow(workflow)
	}
	worker.RegisterActivity(&activities.Activities{Service: service})
	worker.RegisterActivity(&activities.Reconciler{Service: service, Runs: workflows.RequestRuns{Temporal: temporal, TaskQueue: taskQueue}})
	mail := &activities.Mail{Mailer: service.Mailer}
	worker.RegisterActivity(mail)
	worker.RegisterActivity(&activities.Webhooks{Service: service.Webhooks, Mail: mail})
	worker.RegisterActivity(&activities.Batches{
		Service: service.Batches, Act: clientOf(temporal, taskQueue, service).Act, Turns: semaphore.NewWeighted(batchRowsAtOnce()),
	})
	return worker
}
