package workflows

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Client is how the API, the console and the commands reach the workflows.
type Client struct {
	Service   *core.Service
	Temporal  client.Client
	TaskQueue string
	// Timeout is how long an action may take before its caller is told to try again.
	Timeout time.Duration
}

// Act takes one action on a request or, for amend, on a contract, and waits for its answer.
func (c *Client) Act(ctx context.Context, call once.Call, action models.Action, ref models.Ref) (requests.Answer, error) {
	operation, pending, err := c.Service.Requests.Stage(ctx, call, action, ref)
	if err == nil && pending {
		err = c.deliver(ctx, action, requests.RequestOf(action, ref, operation), operation, call.Caller)
	}
	if err != nil {
		return requests.Answer{}, err
	}
	return c.Service.Requests.Answer(ctx, operation)
}

// deliver has the request's run finish the operation. After an error the operation
// may still commit, which is why repeats are recognised in PostgreSQL and not by Update ID.
func (c *Client) deliver(ctx context.Context, action models.Action, request, operation uuid.UUID, caller models.Caller) error {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	defer c.cancelIfTemporalIsAway(ctx, cancel).Stop()

	const attempts = 3
	var err error
	for range attempts {
		err = c.update(ctx, action, request, operation)
		if failedAs(err, activities.FailureLapsed) {
			// The caller has not been answered yet, so the operation may have its time again.
			if err := c.Service.Requests.Renew(ctx, operation, caller); err != nil {
				return err
			}
		} else if !runClosedMeanwhile(err) {
			break
		}
	}
	switch {
	case err == nil:
		return nil
	case failedAs(err, activities.FailureRevocation):
		return rules.ErrRevocationUnavailable
	case failedAs(err, activities.FailureInternal):
		return fmt.Errorf("%s failed: %w", action, err)
	default:
		return fmt.Errorf("%w: %w", refusal.ErrUnavailable, err)
	}
}

func (c *Client) update(ctx context.Context, action models.Action, request, operation uuid.UUID) error {
	update, err := c.Temporal.UpdateWithStartWorkflow(ctx, client.UpdateWithStartWorkflowOptions{
		StartWorkflowOperation: c.Temporal.NewWithStartWorkflowOperation(requestRunOptions(c.TaskQueue, request), ContractRequest, request),
		UpdateOptions: client.UpdateWorkflowOptions{
			UpdateName:   string(action),
			Args:         []any{operation},
			WaitForStage: client.WorkflowUpdateStageCompleted,
		},
	})
	if err != nil {
		return err
	}
	return update.Get(ctx, nil)
}

// requestRunOptions joins the request's run if it has one, and otherwise starts one however the last ended.
func requestRunOptions(taskQueue string, request uuid.UUID) client.StartWorkflowOptions {
	return client.StartWorkflowOptions{
		ID:                       RequestWorkflowID(request),
		TaskQueue:                taskQueue,
		WorkflowIDConflictPolicy: enums.WORKFLOW_ID_CONFLICT_POLICY_USE_EXISTING,
		WorkflowIDReusePolicy:    enums.WORKFLOW_ID_REUSE_POLICY_ALLOW_DUPLICATE,
		StaticSummary:            "A contract request, from creation to its final status",
	}
}

// runClosedMeanwhile spots an Update that reached a run just as it ended. Sending it again starts a new run.
func runClosedMeanwhile(err error) bool {
	_, gone := errors.AsType[*serviceerror.NotFound](err)
	// A signal that arrives as a run ends fails its last task, and the Updates in it.
	_, interrupted := errors.AsType[*serviceerror.WorkflowNotReady](err)
	return gone || interrupted || failedAs(err, "AcceptedUpdateCompletedWorkflow")
}

func failedAs(err error, failureType string) bool {
	failure, failed := errors.AsType[*temporal.ApplicationError](err)
	return failed && failure.Type() == failureType
}

// cancelIfTemporalIsAway checks on Temporal once an action seems slow. The SDK
// would go on retrying until the deadline, and the client is owed a prompt 503.
func (c *Client) cancelIfTemporalIsAway(ctx context.Context, cancel context.CancelFunc) *time.Timer {
	return time.AfterFunc(c.Timeout/15, func() {
		for ctx.Err() == nil {
			probe, done := context.WithTimeout(ctx, c.Timeout/7)
			if engine.Ping(probe, c.Temporal) != nil {
				cancel()
			}
			<-probe.Done()
			done()
		}
	})
}

// NotifyChanged tells the runs of requests that were changed outside them. A request without a run needs no telling.
func (c *Client) NotifyChanged(ctx context.Context, requests models.IDs, reason string) error {
	for _, request := range requests {
		call, cancel := context.WithTimeout(ctx, c.Timeout)
		err := c.Temporal.SignalWorkflow(call, RequestWorkflowID(request), "", SignalChanged, reason)
		cancel()
		if _, gone := errors.AsType[*serviceerror.NotFound](err); err != nil && !gone {
			return err
		}
	}
	return nil
}

// ExpireNow runs the expiry workflow and waits for its counts.
func (c *Client) ExpireNow(ctx context.Context) (ended store.Ended, err error) {
	run, err := c.Temporal.ExecuteWorkflow(ctx, client.StartWorkflowOptions{
		ID:            "contract-expiry-" + models.NewID().String(),
		TaskQueue:     c.TaskQueue,
		StaticSummary: "Expire overdue contracts, at an operator's request",
	}, ContractExpiry, store.Ended{})
	if err == nil {
		err = run.Get(ctx, &ended)
	}
	return ended, err
}
