package workflows_test

import (
	"bytes"
	"errors"
	"flag"
	"io/fs"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/history/v1"
	"go.temporal.io/api/temporalproto"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"
	sdk "go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/worker"
	"github.com/dohovir/dohovir/workflows"
)

var record = flag.String("record", "", "save today's histories in testdata, under this prefix")

var noLog = log.NewStructuredLogger(slog.New(slog.DiscardHandler))

func replay(events *history.History) error {
	replayer := sdk.NewWorkflowReplayer()
	for _, workflow := range worker.Workflows {
		replayer.RegisterWorkflow(workflow)
	}
	return replayer.ReplayWorkflowHistory(noLog, events)
}

func recorded(t *testing.T, path string) *history.History {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	events, err := client.HistoryFromJSON(bytes.NewReader(text), client.HistoryJSONOptions{})
	require.NoError(t, err)
	return events
}

// If this fails, runs that are open in production would get stuck. Guard the change with workflow.GetVersion.
func TestRecordedHistoriesReplay(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.json")
	require.NoError(t, err)
	types := map[string]bool{}
	for _, path := range paths {
		events := recorded(t, path)
		assert.NoError(t, replay(events), path)
		types[events.GetEvents()[0].GetWorkflowExecutionStartedEventAttributes().GetWorkflowType().GetName()] = true
	}
	assert.Len(t, types, len(worker.Workflows), "every workflow needs a recorded history")
}

func TestReplayNoticesAnUnguardedChange(t *testing.T) {
	replayer := sdk.NewWorkflowReplayer()
	replayer.RegisterWorkflowWithOptions(func(ctx workflow.Context, id uuid.UUID) (models.RequestStatus, error) {
		workflow.NewTimer(ctx, time.Hour)
		return workflows.ContractRequest(ctx, id)
	}, workflow.RegisterOptions{Name: "ContractRequest"})
	assert.Error(t, replayer.ReplayWorkflowHistory(noLog, recorded(t, "testdata/v1-request-signed.json")))
}

// TestFreshHistoriesReplay takes each workflow down its paths on real Temporal. With -record it keeps the histories.
func TestFreshHistoriesReplay(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	keep := func(name, workflowID string) {
		events := historyOf(t, s, workflowID)
		require.NoError(t, replay(events), name)
		if *record != "" {
			save(t, "testdata/"+*record+"-"+name+".json", events)
		}
	}
	keepEnded := func(name string, request *world.Request) {
		finalStatus(t, s, request)
		keep("request-"+name, workflows.RequestWorkflowID(request.ID))
	}

	clinic := s.NewClinic()
	superseded := clinic.NewRequest().Reach(models.RequestInProcess)
	signed := clinic.NewRequest().Reach(models.RequestInProcess)
	keepEnded("superseded", superseded)
	require.Equal(t, http.StatusBadRequest, signed.Send(models.ActionApprove, world.Signed([]byte(`{}`))).Status)
	keepEnded("signed", signed.Reach(models.RequestSigned))

	amendment, reply := clinic.AmendByNHS(signed.Contract.Contract, rules.NHSTerms{Price: new(models.MustDecimal("1300000"))})
	require.NotNil(t, amendment, "%s", reply)
	keepEnded("amended-by-nhs", amendment.Reach(models.RequestSigned))

	keepEnded("expired", overdueRequest(t, s))
	refused := s.NewClinic().NewRequest(period(world.Today(), world.Today().AddDays(900)))
	require.Equal(t, http.StatusUnprocessableEntity, refused.Do(models.ActionCreate).Status)
	keepEnded("refused", refused)

	s.NewPharmacy().NewContract(func(c *registry.Contract) { c.EndDate = world.Today().AddDays(-1) })
	for name, call := range map[string][]any{
		"expiry":           {workflows.ContractExpiry, store.Ended{}},
		"reconciliation":   {workflows.Reconciliation},
		"audit-digest":     {workflows.AuditDigest},
		"reminders":        {workflows.ContractReminders},
		"mail-delivery":    {workflows.MailDelivery},
		"webhook-delivery": {workflows.WebhookDelivery, uuid.New()},
	} {
		run, err := s.Temporal.ExecuteWorkflow(t.Context(), client.StartWorkflowOptions{ID: name, TaskQueue: s.Workflows.TaskQueue}, call[0], call[1:]...)
		require.NoError(t, err)
		require.NoError(t, run.Get(t.Context(), nil), name)
		keep(name, name)
	}

	dispatcher := workflows.WebhookDispatchID(s.Workflows.TaskQueue)
	require.NoError(t, workflows.StartWebhookDispatch(t.Context(), s.Temporal, s.Workflows.TaskQueue))
	const untilItsActivityIsScheduled = 5
	require.Eventually(t, func() bool {
		return len(historyOf(t, s, dispatcher).GetEvents()) >= untilItsActivityIsScheduled
	}, time.Minute, 100*time.Millisecond)
	keep("webhook-dispatch", dispatcher)
}

func historyOf(t *testing.T, s *apitest.System, workflowID string) *history.History {
	all := &history.History{}
	for events := s.Temporal.GetWorkflowHistory(t.Context(), workflowID, "", false, enums.HISTORY_EVENT_FILTER_TYPE_ALL_EVENT); events.HasNext(); {
		event, err := events.Next()
		if !assert.NoError(t, err) {
			break
		}
		all.Events = append(all.Events, event)
	}
	return all
}

// save never replaces a history: that would hide the very break it is there to show.
func save(t *testing.T, path string, events *history.History) {
	t.Helper()
	_, err := os.Stat(path)
	require.True(t, errors.Is(err, fs.ErrNotExist), "%s exists: record under a new prefix", path)
	text, err := temporalproto.CustomJSONMarshalOptions{}.Marshal(events)
	require.NoError(t, err)
	host, err := os.Hostname()
	require.NoError(t, err)
	text = bytes.ReplaceAll(text, []byte("@"+host), []byte("@host"))
	text = bytes.ReplaceAll(text, []byte(`"`+host+":"), []byte(`"host:`))
	require.NoError(t, os.WriteFile(path, append(text, '\n'), 0o644))
}
