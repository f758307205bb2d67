package workflows_test

import (
	"context"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

const day = 24 * time.Hour

// skippingTime is Temporal's test environment, in which timers fire at once, over the real activities and database.
func skippingTime(s *apitest.System) *testsuite.TestWorkflowEnvironment {
	var suite testsuite.WorkflowTestSuite
	suite.SetLogger(noLog)
	env := suite.NewTestWorkflowEnvironment()
	env.SetTestTimeout(time.Minute)
	env.RegisterActivity(&activities.Activities{Service: s.Service})
	return env
}

// sendAfter stages an action now, and delivers it once the run is that old. The outcome is set when it completes.
func sendAfter(t *testing.T, s *apitest.System, env *testsuite.TestWorkflowEnvironment, delay time.Duration,
	request *world.Request, action models.Action, body any,
) *models.Outcome {
	t.Helper()
	caller, err := s.API.Authenticator.Authenticate(t.Context(), request.Actor(action).Token())
	require.NoError(t, err)
	call := once.Call{Caller: caller, Body: s.JSON(body)}
	operation, pending, err := s.Service.Requests.Stage(t.Context(), call, action, models.Ref{ID: request.ID, Type: request.Provider.ContractType})
	require.NoError(t, err)
	require.True(t, pending)

	outcome := new(models.Outcome)
	env.RegisterDelayedCallback(func() {
		env.UpdateWorkflow(string(action), uuid.NewString(), &testsuite.TestUpdateCallback{
			OnReject: func(err error) { t.Error(err) },
			OnComplete: func(result any, err error) {
				assert.NoError(t, err)
				*outcome, _ = result.(models.Outcome)
			},
		}, operation)
	}, delay)
	return outcome
}

func runToEnd(t *testing.T, env *testsuite.TestWorkflowEnvironment, request *world.Request) (final models.RequestStatus) {
	t.Helper()
	env.ExecuteWorkflow(workflows.ContractRequest, request.ID)
	require.NoError(t, env.GetWorkflowResult(&final))
	return final
}

func period(start, end models.Date) func(*rules.Application) {
	return func(a *rules.Application) { a.StartDate, a.EndDate = start, end }
}

func TestRequestExpiresByTimer(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	today := world.Today()
	midnightAfter := func(days int) func(time.Time) time.Time {
		return func(time.Time) time.Time { return today.AddDays(days + 1).Start() }
	}

	for name, c := range map[string]struct {
		status     models.RequestStatus
		start, end int
		expiresAt  func(lastChange time.Time) time.Time
	}{
		"an open request lives through its last day": {models.RequestInProcess, 0, 40, midnightAfter(40)},
		"NHS_SIGNED waits ten days":                  {models.RequestNHSSigned, 0, 200, func(signed time.Time) time.Time { return signed.Add(10 * day) }},
		"NHS_SIGNED also waits out its first day":    {models.RequestNHSSigned, 30, 200, midnightAfter(30)},
		"NHS_SIGNED does not outlive its last day":   {models.RequestNHSSigned, 0, 3, midnightAfter(3)},
	} {
		t.Run(name, func(t *testing.T) {
			request := s.NewClinic().NewRequest(period(today.AddDays(c.start), today.AddDays(c.end))).Reach(c.status)
			before := request.Details()
			env := skippingTime(s)

			assert.Equal(t, models.RequestTerminated, runToEnd(t, env, request))
			assert.WithinDuration(t, c.expiresAt(before.UpdatedAt), env.Now(), time.Minute)
			after := request.Details()
			assert.Equal(t, models.ReasonExpired, after.StatusReason)
			assert.Equal(t, models.SystemUser, after.UpdatedBy)
			assert.Equal(t, before.EndDate, after.EndDate)
			assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM events WHERE entity_id = $1 AND properties->'status'->>'new_value' = 'TERMINATED'`, request.ID))
		})
	}

	t.Run("signing by the NHS brings the timer forward", func(t *testing.T) {
		request := s.NewClinic().NewRequest(period(today, today.AddDays(200))).Reach(models.RequestPendingNHSSign)
		env := skippingTime(s)
		outcome := sendAfter(t, s, env, time.Second, request, models.ActionSignNHS, request.Body(models.ActionSignNHS))

		assert.Equal(t, models.RequestTerminated, runToEnd(t, env, request))
		assert.Equal(t, models.OutcomeDone, *outcome)
		assert.WithinDuration(t, time.Now().Add(10*day), env.Now(), time.Hour)
	})

	t.Run("the provider signs on the ninth day", func(t *testing.T) {
		request := s.NewClinic().NewRequest(period(today, today.AddDays(200))).Reach(models.RequestNHSSigned)
		env := skippingTime(s)
		sendAfter(t, s, env, 9*day, request, models.ActionSignMSP, request.Body(models.ActionSignMSP))

		assert.Equal(t, models.RequestSigned, runToEnd(t, env, request))
	})

	t.Run("a run that starts late expires the request before it takes a signature", func(t *testing.T) {
		request := s.NewClinic().NewRequest(period(today, today.AddDays(200))).Reach(models.RequestNHSSigned)
		env := skippingTime(s)
		env.SetStartTime(time.Now().Add(11 * day))
		outcome := sendAfter(t, s, env, 0, request, models.ActionSignMSP, request.Body(models.ActionSignMSP))

		assert.Equal(t, models.RequestTerminated, runToEnd(t, env, request))
		assert.EqualValues(t, "refused: 422 incorrect_status_for_signing", *outcome)
	})
}

func TestRequestRun(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("a refused create ends the run", func(t *testing.T) {
		request := s.NewClinic().NewRequest()
		env := skippingTime(s)
		outcome := sendAfter(t, s, env, 0, request, models.ActionCreate, world.Signed([]byte(`{}`)))

		assert.Empty(t, runToEnd(t, env, request))
		assert.EqualValues(t, "refused: 400 document_must_contain", *outcome)
	})

	t.Run("two actions at once take turns, and the run waits for both", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		env := skippingTime(s)
		decline := sendAfter(t, s, env, time.Hour, request, models.ActionDecline, request.Body(models.ActionDecline))
		approve := sendAfter(t, s, env, time.Hour, request, models.ActionApprove, request.Body(models.ActionApprove))

		assert.Equal(t, models.RequestDeclined, runToEnd(t, env, request))
		assert.Equal(t, []models.Outcome{models.OutcomeDone, "refused: 422 incorrect_status_of_contract_request_to_modify_it"}, []models.Outcome{*decline, *approve})
	})

	t.Run("a signal makes the run read its request again", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestNew)
		env := skippingTime(s)
		began := env.Now()
		env.RegisterDelayedCallback(func() { env.SignalWorkflow(workflows.SignalChanged, "false alarm") }, time.Hour)
		env.RegisterDelayedCallback(func() {
			request.Provider.Change(func(e *models.LegalEntity) { e.Status = models.EntityClosed })
			env.SignalWorkflow(workflows.SignalChanged, models.ReasonEntityDeactivated)
		}, day)

		assert.Equal(t, models.RequestTerminated, runToEnd(t, env, request))
		assert.WithinDuration(t, began.Add(day), env.Now(), time.Minute)
	})

	t.Run("a long history continues as new once its action is answered", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestNew)
		env := skippingTime(s)
		outcome := sendAfter(t, s, env, time.Hour, request, models.ActionAssign, request.Body(models.ActionAssign))
		env.SetOnLocalActivityStartedListener(func(info *activity.Info, _ context.Context, _ []any) {
			env.SetContinueAsNewSuggested(info.ActivityType.Name == "WriteToDatabase")
		})

		env.ExecuteWorkflow(workflows.ContractRequest, request.ID)
		assert.True(t, workflow.IsContinueAsNewError(env.GetWorkflowError()), "%v", env.GetWorkflowError())
		assert.Equal(t, models.OutcomeDone, *outcome)
	})
}
