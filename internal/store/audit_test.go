package store_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

func TestEachRealChangeIsOneAuditEntry(t *testing.T) {
	t.Parallel()
	db, url := storetest.New(t)
	session := storetest.Connect(t, url)
	session.Exec(`SET timezone = 'Asia/Kathmandu'; SET datestyle = 'German, DMY'`)
	clinic := session.AddContractor()
	contracts := session.AddContracts(clinic, 2)
	part := session.AddParts(clinic, contracts[0])
	session.Exec(`
		UPDATE contracts SET updated_at = now(), nhs_contract_price = 1000.5;
		UPDATE contract_employees SET end_date = '2030-06-01 12:00Z';
		UPDATE contracts SET end_date = '2031-02-01', nhs_contract_price = NULL, misc = 'так',
			updated_at = '2030-03-04 05:06:07.000008Z', updated_by = $1`, models.SystemUser)

	history, err := db.History(t.Context(), contracts[0], 0, models.Page{})
	require.NoError(t, err)
	var told []string
	for _, entry := range history.Items {
		told = append(told, fmt.Sprint(entry.RecordType, " ", entry.Version))
	}
	require.Equal(t, []string{"contracts 2", "contract_employees 2", "contract_employees 1", "contract_divisions 1", "contracts 1"}, told)

	latest, created := history.Items[0], history.Items[4]
	assert.Equal(t, models.SystemUser, latest.ChangedBy)
	assert.Equal(t, time.Date(2030, 3, 4, 5, 6, 7, 8000, time.UTC), latest.ChangedAt)
	changes, err := latest.Changes()
	require.NoError(t, err)
	assert.Equal(t, []models.FieldChange{
		{Field: "end_date", From: json.RawMessage(`"2030-12-31"`), To: json.RawMessage(`"2031-02-01"`)},
		{Field: "misc", To: json.RawMessage(`"так"`)},
		{Field: "nhs_contract_price", From: json.RawMessage(`1000.5`)},
	}, changes)
	assert.JSONEq(t, `{"end_date": "2030-06-01T12:00:00+00:00"}`, history.Items[1].NewValues)
	assert.Equal(t, created.ComputeHash(nil), created.Hash)
	assert.Equal(t, latest.ComputeHash(created.Hash), latest.Hash)

	chains, err := db.AuditChains(t.Context(), contracts[:1])
	require.NoError(t, err)
	assert.Contains(t, chains, latest)
	assert.Equal(t, 1, session.Count(`SELECT count(*) FROM audit_entries e JOIN documents d ON d.id = e.record_id
		WHERE e.record_type = 'documents' AND d.id = $1 AND e.new_values::jsonb ->> 'sha256' = d.sha256`, part))
}

func TestWhatIsKeptCannotBeChanged(t *testing.T) {
	t.Parallel()
	_, url := storetest.New(t)
	session := storetest.Connect(t, url)
	session.AddRequest(session.AddContractor())

	statements := []string{`UPDATE contract_requests SET id = gen_random_uuid()`}
	for table, column := range map[string]string{
		"audit_entries": "hash", "audit_digests": "hash", "events": "id", "documents": "id", "proofs": "der", "frozen_requests": "id",
	} {
		statements = append(statements, fmt.Sprintf("UPDATE %s SET %[2]s = %[2]s", table, column), "DELETE FROM "+table, "TRUNCATE "+table+" CASCADE")
	}
	for _, table := range models.RecordTypes {
		statements = append(statements, "DELETE FROM "+string(table), "TRUNCATE "+string(table)+" CASCADE")
	}
	for _, statement := range statements {
		_, err := session.Conn.Exec(t.Context(), statement)
		assert.ErrorContains(t, err, "is not allowed", statement)
	}
}

func TestTriggersPlannedForOneRowDoNotScanTheTrail(t *testing.T) {
	t.Parallel()
	_, url := storetest.New(t)
	session := storetest.Connect(t, url)
	clinic := session.AddContractor()
	session.AddContracts(clinic, 1)
	session.Exec(`ANALYZE audit_entries`)
	for i := range 10 {
		session.Exec(`UPDATE contracts SET misc = $1`, fmt.Sprint(i))
	}

	const count, read = 500, `SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE relname LIKE 'audit_entries%'`
	session.AddContracts(clinic, count-1)
	session.Exec(`BEGIN`)
	before := session.Count(read)
	session.Exec(`UPDATE contracts SET status = 'TERMINATED'`)
	assert.Equal(t, count, session.Count(read)-before, "one head is read for each row")
	assert.Equal(t, count, session.Count(`SELECT count(*) FROM events WHERE event_type = 'StatusChangeEvent'`))
}

// BenchmarkTriggers reports the time of a write with the triggers as a multiple of the time without.
func BenchmarkTriggers(b *testing.B) {
	for _, rows := range []int{1, 5000} {
		b.Run(fmt.Sprint(rows, " rows"), func(b *testing.B) {
			_, url := storetest.New(b)
			_, bareURL := storetest.New(b)
			sessions := []storetest.Session{storetest.Connect(b, url), storetest.Connect(b, bareURL)}
			sessions[1].Exec(`ALTER TABLE contracts DISABLE TRIGGER USER`)
			var inserting, updating [2]time.Duration
			for b.Loop() {
				for side, session := range sessions {
					clinic, start := session.AddContractor(), time.Now()
					ids := session.AddContracts(clinic, rows)
					inserting[side] += time.Since(start)
					start = time.Now()
					session.Exec(`UPDATE contracts SET status = 'TERMINATED', status_reason = 'auto_expired' WHERE id = ANY($1)`, ids)
					updating[side] += time.Since(start)
				}
			}
			b.ReportMetric(float64(inserting[0])/float64(inserting[1]), "insert-ratio")
			b.ReportMetric(float64(updating[0])/float64(updating[1]), "update-ratio")
			b.ReportMetric(float64((inserting[0]-inserting[1]).Microseconds())/float64(b.N*rows), "µs-added/insert")
			b.ReportMetric(float64((updating[0]-updating[1]).Microseconds())/float64(b.N*rows), "µs-added/update")
		})
	}
}
