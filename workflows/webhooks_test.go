package workflows_test

import (
	"context"
	"io"
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/worker"
	"github.com/dohovir/dohovir/workflows"
)

// announced waits until the receiver has been sent these values of a property, first attempts in this order.
func announced(t *testing.T, receiver *webhookstest.Receiver, property string, want ...string) {
	t.Helper()
	require.EventuallyWithT(t, func(t *assert.CollectT) {
		var values []string
		seen := map[uuid.UUID]bool{}
		for _, message := range receiver.Messages() {
			if value, has := message.Data.Properties[property]; has && !seen[message.Data.ID] {
				values, seen[message.Data.ID] = append(values, string(value.NewValue)), true
			}
		}
		assert.Equal(t, want, values)
	}, 2*time.Minute, 50*time.Millisecond)
}

func TestWebhooksThroughTemporal(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	service, queue := notices.New(s.Service.Store, time.Now), s.Workflows.TaskQueue
	require.NoError(t, worker.SetUp(t.Context(), s.Temporal, s.Namespace, queue))

	t.Run("a hung endpoint delays no other", func(t *testing.T) {
		clinic := s.NewClinic()
		hung, healthy := webhookstest.Register(t, service, nil), webhookstest.Register(t, service, &clinic.ID)
		hung.AnswerWith(func(_ http.ResponseWriter, r *http.Request, _ notices.Message) { <-r.Context().Done() })
		clinic.NewRequest().Reach(models.RequestSigned)
		require.EventuallyWithT(t, func(t *assert.CollectT) { assert.GreaterOrEqual(t, len(healthy.Messages()), 7) }, 2*time.Minute, 50*time.Millisecond)
		assert.Less(t, len(hung.Messages()), 7, "the healthy one did not wait its turn behind each time-out")
		require.NoError(t, service.Remove(t.Context(), hung.Endpoint.ID))
	})

	t.Run("a refused event is retried, and history holds no secret", func(t *testing.T) {
		clinic := s.NewClinic()
		receiver := webhookstest.Register(t, service, &clinic.ID)
		receiver.AnswerWith(func(w http.ResponseWriter, _ *http.Request, _ notices.Message) {
			if len(receiver.Messages()) == 1 {
				http.Error(w, "the receiver's own words", http.StatusInternalServerError)
			}
		})
		request := clinic.NewRequest().Reach(models.RequestNew)
		require.EventuallyWithT(t, func(t *assert.CollectT) {
			assert.Equal(t, models.IDs{request.ID, request.ID}, receiver.Entities())
		}, 2*time.Minute, 50*time.Millisecond)

		run := "webhook-delivery-" + receiver.Endpoint.ID.String()
		require.NoError(t, s.Temporal.GetWorkflow(t.Context(), run, "").Get(t.Context(), nil))
		var history string
		for events := s.Temporal.GetWorkflowHistory(t.Context(), run, "", false, enums.HISTORY_EVENT_FILTER_TYPE_ALL_EVENT); events.HasNext(); {
			event, err := events.Next()
			require.NoError(t, err)
			history += event.String()
		}
		assert.Contains(t, history, `\"`+receiver.Endpoint.ID.String()+`\"`, "payloads can be read here")
		for _, private := range []string{receiver.Endpoint.Secret, receiver.Endpoint.URL, request.ID.String(), "own words"} {
			assert.NotContains(t, history, private)
		}
	})

	t.Run("the dispatcher's heartbeats go on after its first round", func(t *testing.T) {
		require.EventuallyWithT(t, func(c *assert.CollectT) {
			run, err := s.Temporal.DescribeWorkflowExecution(t.Context(), workflows.WebhookDispatchID(queue), "")
			require.NoError(c, err)
			require.Len(c, run.GetPendingActivities(), 1)
			attempt := run.GetPendingActivities()[0]
			require.Equal(c, enums.PENDING_ACTIVITY_STATE_STARTED, attempt.GetState())
			assert.Greater(c, attempt.GetLastHeartbeatTime().AsTime().Sub(attempt.GetLastStartedTime().AsTime()), 4*time.Second)
		}, 2*time.Minute, 200*time.Millisecond)
	})

	t.Run("losing the dispatcher's run loses no event", func(t *testing.T) {
		require.NoError(t, s.Temporal.TerminateWorkflow(t.Context(), workflows.WebhookDispatchID(queue), "", "a test"))
		clinic := s.NewClinic()
		receiver := webhookstest.Register(t, service, &clinic.ID)
		clinic.NewRequest().Reach(models.RequestInProcess)
		require.NoError(t, worker.SetUp(t.Context(), s.Temporal, s.Namespace, queue))
		run, err := s.Temporal.DescribeWorkflowExecution(t.Context(), workflows.WebhookDispatchID(queue), "")
		require.NoError(t, err)
		assert.Equal(t, enums.WORKFLOW_EXECUTION_STATUS_RUNNING, run.GetWorkflowExecutionInfo().GetStatus())
		announced(t, receiver, "status", `"NEW"`, `"IN_PROCESS"`)
	})

	t.Run("the Schedule adds reminders", func(t *testing.T) {
		clinic := s.NewClinic()
		receiver := webhookstest.Register(t, service, &clinic.ID)
		clinic.NewContract(func(c *registry.Contract) { c.StartDate, c.EndDate = world.Today(), world.Today().AddDays(20) })
		schedule := s.Temporal.ScheduleClient().GetHandle(t.Context(), queue+"-reminders")
		require.NoError(t, schedule.Trigger(t.Context(), client.ScheduleTriggerOptions{}))
		announced(t, receiver, "days_before", "30")
	})
}

// failing registers an activity that fails so many times and then returns the result.
func failing[T any](env *testsuite.TestWorkflowEnvironment, name string, times int32, result T) {
	env.RegisterActivityWithOptions(func(ctx context.Context) (T, error) {
		if activity.GetInfo(ctx).Attempt <= times {
			return result, io.ErrUnexpectedEOF
		}
		return result, nil
	}, activity.RegisterOptions{Name: name})
}

func TestTheDispatcherOutlivesAnOutageAndItsShift(t *testing.T) {
	env := new(testsuite.WorkflowTestSuite).NewTestWorkflowEnvironment()
	failing(env, "DispatchWebhooks", 5, struct{}{})
	env.ExecuteWorkflow(workflows.WebhookDispatch)
	assert.True(t, workflow.IsContinueAsNewError(env.GetWorkflowError()), "%v", env.GetWorkflowError())
}

func TestRemindersAreRetriedAndCounted(t *testing.T) {
	env := new(testsuite.WorkflowTestSuite).NewTestWorkflowEnvironment()
	failing(env, "AddReminders", 2, 3)
	failing(env, "TrimWebhookLog", 0, 4)
	env.ExecuteWorkflow(workflows.ContractReminders)
	var done workflows.Reminded
	require.NoError(t, env.GetWorkflowResult(&done))
	assert.Equal(t, workflows.Reminded{Reminders: 3, LogTrimmed: 4}, done)
}
