// Package engine asks Temporal how things stand, and makes what is missing, in
// ways that suit a stock server and Temporal Cloud alike. Asking writes nothing.
package engine

import (
	"context"
	"errors"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/sdk/client"
	"google.golang.org/grpc/codes"
)

// Ping fails only if Temporal is away. A refusal is an answer: Temporal Cloud
// denies the health call to an API key that belongs to one namespace.
func Ping(ctx context.Context, temporal client.Client) error {
	_, err := temporal.CheckHealth(ctx, nil)
	switch codeOf(err) {
	// Unknown is a server that says it is not serving, or the end of ctx.
	case codes.Unavailable, codes.DeadlineExceeded, codes.Canceled, codes.Unknown:
		return err
	default:
		return nil
	}
}

// Running reports whether the workflow has an open run.
func Running(ctx context.Context, temporal client.Client, workflowID string) (bool, error) {
	run, err := temporal.DescribeWorkflowExecution(ctx, workflowID, "")
	if NotFound(err) {
		return false, nil
	}
	return run.GetWorkflowExecutionInfo().GetStatus() == enums.WORKFLOW_EXECUTION_STATUS_RUNNING, err
}

// StartUnlessRunning asks before it starts a run, because the server writes
// a history before it sees that a start is a duplicate, and leaves it behind.
func StartUnlessRunning(ctx context.Context, temporal client.Client, options client.StartWorkflowOptions, workflow any, args ...any) error {
	if running, err := Running(ctx, temporal, options.ID); running || err != nil {
		return err
	}
	options.WorkflowIDConflictPolicy = enums.WORKFLOW_ID_CONFLICT_POLICY_USE_EXISTING
	_, err := temporal.ExecuteWorkflow(ctx, options, workflow, args...)
	return err
}

// NotFound reports that a run or a Schedule is missing, and not its whole namespace.
func NotFound(err error) bool {
	_, missing := errors.AsType[*serviceerror.NotFound](err)
	return missing
}

func codeOf(err error) codes.Code {
	if failure, ok := errors.AsType[serviceerror.ServiceError](err); ok {
		return failure.Status().Code()
	}
	return serviceerror.ToStatus(err).Code()
}

// pause waits between two tries, and reports false once ctx has ended.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
