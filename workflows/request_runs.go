package workflows

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/converter"

	"github.com/dohovir/dohovir/models"
)

// RequestRuns finds, starts and signals the runs of requests, for the reconciliation.
// It asks Temporal about a page of runs at a time, so requests that are in order cost no call each.
type RequestRuns struct {
	Temporal  client.Client
	TaskQueue string
}

// Missing picks out the requests that have no open run.
func (r RequestRuns) Missing(ctx context.Context, requests models.IDs) (models.IDs, error) {
	quoted := make([]string, len(requests))
	for i, request := range requests {
		quoted[i] = "'" + RequestWorkflowID(request) + "'"
	}
	running, _, err := r.list(ctx, "WorkflowId IN ("+strings.Join(quoted, ",")+")", nil, len(requests))
	return slices.DeleteFunc(slices.Clone(requests), func(request uuid.UUID) bool {
		_, found := running[request]
		return found
	}), err
}

// Open is one page of the open runs: each one's request, and the status it shows.
func (r RequestRuns) Open(ctx context.Context, page []byte, size int) (map[uuid.UUID]models.RequestStatus, []byte, error) {
	return r.list(ctx, fmt.Sprintf("WorkflowType = 'ContractRequest' AND TaskQueue = %q", r.TaskQueue), page, size)
}

func (r RequestRuns) list(ctx context.Context, query string, page []byte, size int) (map[uuid.UUID]models.RequestStatus, []byte, error) {
	found, err := r.Temporal.ListWorkflow(ctx, &workflowservice.ListWorkflowExecutionsRequest{
		Query: "ExecutionStatus = 'Running' AND " + query, PageSize: int32(size), NextPageToken: page,
	})
	if err != nil {
		return nil, nil, err
	}
	shown := map[uuid.UUID]models.RequestStatus{}
	for _, run := range found.GetExecutions() {
		request, ours := models.ParseID(strings.TrimPrefix(run.GetExecution().GetWorkflowId(), requestWorkflowPrefix))
		if !ours {
			continue
		}
		var status models.RequestStatus
		attribute := run.GetSearchAttributes().GetIndexedFields()[AttributeStatus.GetName()]
		if err := converter.GetDefaultDataConverter().FromPayload(attribute, &status); err != nil {
			return nil, nil, err
		}
		shown[request] = status
	}
	return shown, found.GetNextPageToken(), nil
}

// Start gives the request a run, and reports false if it had one.
func (r RequestRuns) Start(ctx context.Context, request uuid.UUID) (bool, error) {
	options := requestRunOptions(r.TaskQueue, request)
	options.WorkflowIDConflictPolicy, options.WorkflowExecutionErrorWhenAlreadyStarted = enums.WORKFLOW_ID_CONFLICT_POLICY_FAIL, true
	_, err := r.Temporal.ExecuteWorkflow(ctx, options, ContractRequest, request)
	if _, running := errors.AsType[*serviceerror.WorkflowExecutionAlreadyStarted](err); running {
		return false, nil
	}
	return err == nil, err
}

// Signal has the request's run read it again, and reports false if there is no run.
func (r RequestRuns) Signal(ctx context.Context, request uuid.UUID) (bool, error) {
	err := r.Temporal.SignalWorkflow(ctx, RequestWorkflowID(request), "", SignalChanged, "reconciliation")
	if _, gone := errors.AsType[*serviceerror.NotFound](err); gone {
		return false, nil
	}
	return err == nil, err
}
