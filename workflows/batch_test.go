package workflows_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// The row's first write fails, so the run pauses and makes a second pass. With -record it keeps the history.
func TestFreshHistoriesReplayForABatch(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
	_, err := s.SQL.Exec(`CREATE SEQUENCE tries;
		CREATE FUNCTION fail_once() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF nextval('tries') = 1 THEN RAISE 'failed'; END IF; RETURN NEW; END $$;
		CREATE TRIGGER fail_once BEFORE UPDATE ON contract_requests FOR EACH ROW EXECUTE FUNCTION fail_once()`)
	require.NoError(t, err)

	batch := world.Data[world.Batch](s.Official.SendBatch(models.BatchTerms, fmt.Appendf(nil, "id,issue_city\n%s,Львів", request.ID)))
	var counts models.BatchCounts
	require.NoError(t, s.Temporal.GetWorkflow(t.Context(), workflows.BatchWorkflowID(batch.ID), "").Get(t.Context(), &counts))
	assert.Equal(t, models.BatchCounts{Total: 1, Done: 1}, counts)

	events := historyOf(t, s, workflows.BatchWorkflowID(batch.ID))
	assert.Contains(t, events.String(), "Pass 2")
	require.NoError(t, replay(events))
	if *record != "" {
		save(t, "testdata/"+*record+"-batch.json", events)
	}
}
