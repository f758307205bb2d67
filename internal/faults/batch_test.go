package faults

import (
	"fmt"
	"net/http"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// Each fault strikes at the worst moment: some rows have committed, and the batch has not noted it.
func TestABatchOutlivesItsWorkerAndItsTemporal(t *testing.T) {
	t.Parallel()
	frontend, address := claimPort(t), claimPort(t).Address()
	emptyTemporal := func() *process {
		p := newProcess(t, "temporal", "ready\n", []string{}, testenv.WithServers(t), "--temporal-only",
			"--database-url", testenv.Database(t), "--port", strconv.Itoa(frontend.Number), "--namespace", namespace)
		start(p)
		return p
	}
	temporal := emptyTemporal()
	d := newDeployment(t, testenv.Database(t), frontend.Address(), namespace, t.TempDir(), t.TempDir())
	d.run("migrate")
	worker := d.newWorker("worker")
	start(d.newServe("serve", address), worker)
	w, database := d.newWorld(address), &apitest.System{SQL: d.sql}

	// More than a worker has under way at once.
	const rows = 20
	sheet := []byte("id,nhs_contract_price\n")
	for i := range rows {
		sheet = fmt.Appendf(sheet, "%s,%d\n", w.NewClinic().NewRequest().Reach(models.RequestInProcess).ID, i+1)
	}
	_, err := d.sql.Exec(`CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS $$
			BEGIN PERFORM pg_advisory_xact_lock_shared(1); IF (SELECT lost FROM notes) THEN RAISE 'lost'; END IF; RETURN NEW; END $$;
		CREATE TABLE notes AS SELECT false AS lost;
		CREATE TRIGGER pause BEFORE UPDATE ON batch_rows FOR EACH ROW WHEN (NEW.number > 2) EXECUTE FUNCTION pause()`)
	require.NoError(t, err)
	changes := func() int {
		return database.Count(t, `SELECT count(*) FROM audit_entries WHERE record_type = 'contract_requests'`)
	}
	strike := func(action models.BatchAction, file []byte, fault, mend func()) {
		before, release := changes(), database.Hold(t, `SELECT pg_advisory_xact_lock(1)`)
		id := world.Data[world.Batch](w.Official.SendBatch(action, file)).ID
		database.AwaitWaiters(t, 1)
		fault()
		_, err := d.sql.Exec(`UPDATE notes SET lost = true`)
		require.NoError(t, err)
		release()
		await(t, "the waiting notes are lost", func() bool { return database.Waiters(t) == 0 })
		_, err = d.sql.Exec(`UPDATE notes SET lost = false`)
		require.NoError(t, err)
		require.Greater(t, changes()-before, w.Official.Batch(id).Done, "no row was caught between its commit and its note")
		mend()
		await(t, "the batch finishes", func() bool { return w.Official.Batch(id).Status == models.BatchFinished })
		assert.Equal(t, models.BatchCounts{Total: rows, Done: rows}, w.Official.Batch(id).BatchCounts, action)
		assert.Equal(t, rows, changes()-before, action)
	}

	strike(models.BatchTerms, sheet, worker.kill, func() { start(worker) })
	approvals := w.Zip(w.SignEach(w.Official.FilesToSign(models.BatchApprove, ""), w.Official.Key())...)
	strike(models.BatchApprove, approvals, func() { temporal.kill() }, func() { temporal = emptyTemporal() })
	assert.Equal(t, rows*(rows+1)/2, database.Count(t, `SELECT sum(nhs_contract_price)::int FROM contract_requests WHERE status = 'APPROVED'`))

	// One that is sent while Temporal is away starts when it is back.
	temporal.kill()
	accepted := w.Official.SendBatch(models.BatchApprove, approvals)
	require.Equal(t, http.StatusAccepted, accepted.Status, "%s", accepted)
	start(temporal)
	id := world.Data[world.Batch](accepted).ID
	await(t, "the batch finishes", func() bool { return w.Official.Batch(id).Status == models.BatchFinished })
	assert.Equal(t, models.BatchCounts{Total: rows, Done: rows, Unchanged: rows}, w.Official.Batch(id).BatchCounts)
}
