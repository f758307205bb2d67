package workflows_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

func TestReconciliationRestartsLostRunsAndClosesStaleOnes(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	open := func() uuid.UUID { return s.NewClinic().NewRequest().Reach(models.RequestNew).ID }
	sound, lost, ended, moved := open(), open(), open(), open()
	runs := workflows.RequestRuns{Temporal: s.Temporal, TaskQueue: s.Workflows.TaskQueue}
	awaitShown := func(want map[uuid.UUID]models.RequestStatus) {
		require.EventuallyWithT(t, func(c *assert.CollectT) {
			shown, _, err := runs.Open(t.Context(), nil, 10)
			require.NoError(c, err)
			assert.Equal(c, want, shown)
		}, time.Minute, 100*time.Millisecond)
	}

	require.NoError(t, s.Temporal.TerminateWorkflow(t.Context(), workflows.RequestWorkflowID(lost), "", "by hand"))
	for id, status := range map[uuid.UUID]models.RequestStatus{ended: models.RequestTerminated, moved: models.RequestInProcess} {
		_, err := s.SQL.Exec(`UPDATE contract_requests SET status = $1 WHERE id = $2`, status, id)
		require.NoError(t, err)
	}
	awaitShown(map[uuid.UUID]models.RequestStatus{sound: "NEW", ended: "NEW", moved: "NEW"})

	done, err := s.Workflows.ReconcileNow(t.Context())
	require.NoError(t, err)
	assert.Equal(t, workflows.Reconciled{RunsStarted: 1, RunsSignalled: 2}, done)
	awaitShown(map[uuid.UUID]models.RequestStatus{sound: "NEW", lost: "NEW", moved: "IN_PROCESS"})
	closed, err := s.Temporal.DescribeWorkflow(t.Context(), workflows.RequestWorkflowID(ended), "")
	require.NoError(t, err)
	assert.Equal(t, enums.WORKFLOW_EXECUTION_STATUS_COMPLETED, closed.Status)

	done, err = s.Workflows.ReconcileNow(t.Context())
	require.NoError(t, err)
	assert.Zero(t, done, "nothing is left to put right")
	assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM job_successes WHERE job = 'reconciliation'`))
}

func TestReconciliationPagesThroughManyRequests(t *testing.T) {
	t.Parallel()
	const copies = 260
	s := apitest.Start(t)
	s.NewClinic().NewRequest().Reach(models.RequestNew)
	_, err := s.SQL.Exec(`INSERT INTO contract_requests SELECT (jsonb_populate_record(r, jsonb_build_object('id', copy))).*
		FROM contract_requests r, (SELECT gen_random_uuid() AS copy FROM generate_series(1, $1)) copies`, copies)
	require.NoError(t, err)
	done, err := s.Workflows.ReconcileNow(t.Context())
	require.NoError(t, err)
	assert.Equal(t, copies, done.RunsStarted)

	runs := workflows.RequestRuns{Temporal: s.Temporal, TaskQueue: s.Workflows.TaskQueue}
	require.EventuallyWithT(t, func(c *assert.CollectT) {
		shown, _, err := runs.Open(t.Context(), nil, 1000)
		require.NoError(c, err)
		assert.Equal(c, slices.Repeat([]models.RequestStatus{models.RequestNew}, copies+1), slices.Collect(maps.Values(shown)))
	}, 3*time.Minute, 500*time.Millisecond)
	_, err = s.SQL.Exec(`UPDATE contract_requests SET status = 'IN_PROCESS'`)
	require.NoError(t, err)
	done, err = s.Workflows.ReconcileNow(t.Context())
	require.NoError(t, err)
	assert.Equal(t, workflows.Reconciled{RunsSignalled: copies + 1}, done)
}

func TestSweepDeletesOnlyWhatIsOldAndUnreferenced(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	files, err := media.Open(t.Context(), folder)
	require.NoError(t, err)
	s := apitest.Start(t, func(s *apitest.System) { s.Service.Media = files })
	longAgo := time.Now().Add(-s.Service.Policy.Retention - time.Hour)
	exec := func(statement string, args ...any) {
		_, err := s.SQL.Exec(statement, args...)
		require.NoError(t, err)
	}
	ageFiles := func() {
		paths, err := filepath.Glob(filepath.Join(folder, "*", "*"))
		require.NoError(t, err)
		for _, path := range paths {
			require.NoError(t, os.Chtimes(path, longAgo, longAgo))
		}
	}
	put := func(text string) {
		_, err := files.Put(t.Context(), []byte(text))
		require.NoError(t, err)
	}
	stored := func(content string) bool {
		_, err := files.Stat(t.Context(), fmt.Sprintf("%x", sha256.Sum256([]byte(content))))
		return !errors.Is(err, media.ErrNotFound) && assert.NoError(t, err)
	}
	sweep := func(progress func()) documents.Swept {
		swept, err := s.Service.Documents.Sweep(t.Context(), progress)
		require.NoError(t, err)
		return swept
	}

	put("orphan")
	ageFiles()
	assert.Zero(t, sweep(func() {}), "a database without documents may not be this storage's")

	clinic := s.NewClinic()
	created := clinic.NewRequest().Reach(models.RequestNew)
	abandoned, waiting := clinic.NewRequest(), clinic.NewRequest()
	s.Call("", http.MethodPut, abandoned.StatuteURL, []byte("abandoned")).OK()
	s.Call("", http.MethodPut, waiting.StatuteURL, []byte("waiting")).OK()
	exec(`UPDATE drafts SET inserted_at = $1 WHERE id = $2`, longAgo, abandoned.ID)
	exec(`INSERT INTO operations (id, client_id, idempotency_key, action, request_id, contract_type, outcome, inserted_at)
		SELECT gen_random_uuid(), $1, '', '', $1, '', 'done', $2 FROM generate_series(1, 1200)`, clinic.ID, longAgo)
	ageFiles()
	put("young")

	done, err := s.Workflows.ReconcileNow(t.Context())
	require.NoError(t, err)
	assert.Equal(t, documents.Swept{Operations: 1200, Drafts: 1, Files: 2}, done.Swept)
	for content, want := range map[string]bool{"orphan": false, "abandoned": false, "waiting": true, "young": true, string(world.PDF): true} {
		assert.Equal(t, want, stored(content), "%.10s", content)
	}
	assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM operations`), "the create's own is recent")
	for _, document := range clinic.Owner.Call(http.MethodGet, created.Path, nil).OK().Envelope().Urgent.Documents {
		s.Call("", http.MethodGet, document.URL, nil).OK()
	}

	t.Run("bytes that are stored again as the sweep deletes them are not acknowledged", func(t *testing.T) {
		assert.Equal(t, http.StatusServiceUnavailable, s.Call("", http.MethodPut, waiting.OtherURL, []byte("orphan")).Status)
		exec(`UPDATE condemned_files SET condemned_at = now() - interval '1 hour'`)
		s.Call("", http.MethodPut, waiting.OtherURL, []byte("orphan")).OK()
	})

	t.Run("bytes that are stored again at any earlier point of the sweep stay", func(t *testing.T) {
		steps := 0
		ageFiles()
		require.Equal(t, 1, sweep(func() { steps++ }).Files)
		for at := range steps {
			put("young")
			ageFiles()
			step := 0
			sweep(func() {
				if step++; step == at+1 {
					put("young")
				}
			})
			assert.True(t, stored("young"), "stored again at step %d of %d", at+1, steps)
		}
	})
}
