package workflows_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/api/workflowservice/v1"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

func finalStatus(t *testing.T, s *apitest.System, request *world.Request) (final models.RequestStatus) {
	t.Helper()
	require.NoError(t, s.Temporal.GetWorkflow(t.Context(), workflows.RequestWorkflowID(request.ID), "").Get(t.Context(), &final))
	return final
}

func TestRunsOnRealTemporal(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	runID := func(request *world.Request) (string, error) {
		run, err := s.Temporal.DescribeWorkflowExecution(t.Context(), workflows.RequestWorkflowID(request.ID), "")
		return run.GetWorkflowExecutionInfo().GetExecution().GetRunId(), err
	}

	t.Run("an operator finds a run by status, contractor, type or number", func(t *testing.T) {
		s.NewClinic().NewRequest().Reach(models.RequestNew)
		request := s.NewPharmacy().NewRequest().Reach(models.RequestApproved)
		for _, query := range []string{
			"RequestStatus = 'APPROVED'", "ContractType = 'REIMBURSEMENT'",
			fmt.Sprintf("ContractorId = '%s'", request.Provider.ID), fmt.Sprintf("ContractNumber = '%s'", request.Details().ContractNumber),
		} {
			require.EventuallyWithT(t, func(c *assert.CollectT) {
				found, err := s.Temporal.ListWorkflow(t.Context(), &workflowservice.ListWorkflowExecutionsRequest{Query: query})
				require.NoError(c, err)
				require.Len(c, found.GetExecutions(), 1)
				assert.Equal(c, workflows.RequestWorkflowID(request.ID), found.GetExecutions()[0].GetExecution().GetWorkflowId())
			}, time.Minute, 100*time.Millisecond, query)
		}
	})

	t.Run("a terminated run loses nothing", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestApproved)
		require.NoError(t, s.Temporal.TerminateWorkflow(t.Context(), workflows.RequestWorkflowID(request.ID), "", "by hand"))
		request.Reach(models.RequestSigned)
		assert.Equal(t, models.RequestSigned, finalStatus(t, s, request))
	})

	t.Run("a cancelled run loses nothing", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestApproved)
		require.NoError(t, s.Temporal.CancelWorkflow(t.Context(), workflows.RequestWorkflowID(request.ID), ""))
		request.Reach(models.RequestSigned)
		assert.Equal(t, models.RequestSigned, finalStatus(t, s, request))
	})

	t.Run("a refused create can be sent again at once", func(t *testing.T) {
		request := s.NewClinic().NewRequest()
		for range 5 {
			assert.Equal(t, http.StatusBadRequest, request.Send(models.ActionCreate, world.Signed([]byte(`{}`))).Status)
		}
		request.Reach(models.RequestNew)
	})

	t.Run("the real timer ends a request whose period is over", func(t *testing.T) {
		request := overdueRequest(t, s)
		assert.Equal(t, models.RequestTerminated, finalStatus(t, s, request))
	})

	t.Run("strangers and unknown requests start no run", func(t *testing.T) {
		request := s.NewClinic().NewRequest()
		assert.Equal(t, http.StatusNotFound, request.Do(models.ActionAssign).Status)
		assert.Equal(t, http.StatusConflict, s.NewClinic().Owner.Call(http.MethodPost, request.Path, request.Body(models.ActionCreate)).Status)
		_, err := runID(request)
		assert.ErrorAs(t, err, new(*serviceerror.NotFound))
	})

	t.Run("a finished request starts no run", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		request.Do(models.ActionDecline).OK()
		require.Equal(t, models.RequestDeclined, finalStatus(t, s, request))
		last, err := runID(request)
		require.NoError(t, err)

		for _, action := range []models.Action{models.ActionAssign, models.ActionApprove, models.ActionDecline, models.ActionTerminate} {
			assert.Equal(t, http.StatusUnprocessableEntity, request.Do(action).Status, action)
		}
		latest, err := runID(request)
		require.NoError(t, err)
		assert.Equal(t, last, latest)
	})
}

// overdueRequest has a run that has yet to learn that its last day has passed, and learns it from a refused action.
func overdueRequest(t *testing.T, s *apitest.System) *world.Request {
	request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
	_, err := s.SQL.Exec(`UPDATE contract_requests SET start_date = $2, end_date = $2 WHERE id = $1`, request.ID, world.Today().AddDays(-1))
	require.NoError(t, err)
	apitest.Refused(t, request.Do(models.ActionApprove), 422, "Incorrect status of contract request to modify it")
	return request
}
