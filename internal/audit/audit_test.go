package audit_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/audit"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// trail has a record of every type. Its contract has four entries, and its request one.
type trail struct {
	storetest.Session
	t                         *testing.T
	db                        *store.Store
	url                       string
	clinic, contract, request uuid.UUID
}

func newTrail(t *testing.T) trail {
	t.Helper()
	db, url := storetest.New(t)
	session := storetest.Connect(t, url)
	clinic := session.AddContractor()
	contract := session.AddContracts(clinic, 1)[0]
	session.AddParts(clinic, contract)
	session.Exec(`
		SET timezone = 'America/St_Johns'; SET datestyle = 'SQL, MDY';
		UPDATE contracts SET nhs_contract_price = 2000;
		UPDATE contracts SET nhs_contract_price = 3000;
		UPDATE contracts SET is_suspended = true, nhs_contract_price = 3000.00;
		UPDATE contract_employees SET end_date = now()`)
	return trail{session, t, db, url, clinic, contract, session.AddRequest(clinic)}
}

func (w trail) digest() models.AuditDigest {
	w.t.Helper()
	digest, err := audit.TakeDigest(w.t.Context(), w.db, time.Now())
	require.NoError(w.t, err)
	return digest
}

func (w trail) verify(receipts ...audit.Receipt) (audit.Summary, []string) {
	w.t.Helper()
	var findings []string
	names := strings.NewReplacer(w.contract.String(), "C", w.request.String(), "R")
	summary, err := audit.Verify(w.t.Context(), w.db, receipts, func(finding audit.Finding) {
		findings = append(findings, names.Replace(finding.String()))
	})
	require.NoError(w.t, err)
	require.Len(w.t, findings, int(summary.Findings))
	return summary, findings
}

func entry(version int) string {
	return fmt.Sprintf(" WHERE record_type = 'contracts' AND version = %d;", version)
}

func rehash(version int) string {
	return `UPDATE audit_entries e SET hash = audit_hash(
		(SELECT hash FROM audit_entries WHERE record_id = e.record_id AND version = e.version - 1),
		position, record_type, record_id, version, parent_id, changed_at, changed_by, old_values, new_values)` + entry(version)
}

var (
	blameAnother = "UPDATE audit_entries SET changed_by = gen_random_uuid()" + entry(3)
	addFifth     = `INSERT INTO audit_entries SELECT 1000, changed_at, changed_by, record_id, parent_id, 5, record_type,
		'{"misc": ""}', '{"misc": "x"}', hash FROM audit_entries` + entry(4)
)

func TestVerifyNamesWhatWasTamperedWith(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		tampering string
		want      []string
	}{
		"altered value":  {`UPDATE audit_entries SET new_values = '{"nhs_contract_price": 1}'` + entry(2), []string{"contracts C entry 2: was altered"}},
		"altered author": {blameAnother, []string{"contracts C entry 3: was altered"}},
		"altered time":   {`UPDATE audit_entries SET changed_at = changed_at + '1 microsecond'` + entry(1), []string{"contracts C entry 1: was altered"}},
		"not JSON":       {`UPDATE audit_entries SET new_values = '['` + entry(4) + rehash(4), []string{"contracts C entry 4: was altered", "digest 1: does not match"}},
		"removed entry":  {`DELETE FROM audit_entries` + entry(2), []string{"contracts C entry 2: was removed", "digest 1: covered 10 entries"}},
		"removed first":  {`DELETE FROM audit_entries` + entry(1), []string{"contracts C entry 1: was removed", "digest 1: covered 10 entries"}},
		"removed last": {`DELETE FROM audit_entries` + entry(4),
			[]string{"contracts C: differs from its trail in is_suspended: entry 4 was removed", "digest 1: covered 10 entries"}},
		"removed last, row put back": {`UPDATE contracts SET is_suspended = false; DELETE FROM audit_entries` + entry(4), []string{"and 9 are there now"}},
		"removed chain": {`DELETE FROM audit_entries WHERE record_type = 'contract_requests'`,
			[]string{"contract_requests R: has no entries", "digest 1: covered 10 entries"}},
		"removed chain and row": {`DELETE FROM audit_entries WHERE record_type = 'contract_requests'; DELETE FROM contract_requests`,
			[]string{"digest 1: covered 10 entries"}},
		"removed row":         {`DELETE FROM contract_requests`, []string{"contract_requests R: has entries but no row"}},
		"inserted entry":      {addFifth, []string{"contracts C entry 5: was altered or inserted"}},
		"inserted and hashed": {addFifth + rehash(5), []string{"contracts C: differs from its trail in misc"}},
		"row changed":         {`UPDATE contracts SET issue_city = 'Львів'`, []string{"contracts C: differs from its trail in issue_city"}},
		"row changed, then audited": {`UPDATE contracts SET misc = 'a'; RESET session_replication_role; UPDATE contracts SET misc = 'b'`,
			[]string{"contracts C entry 5: does not start from what the entries before it left in misc"}},
		"document swapped": {`UPDATE documents SET sha256 = 'other'`, []string{"differs from its trail in sha256"}},
		"chain recomputed": {blameAnother + rehash(3) + rehash(4), []string{"digest 1: does not match the entries"}},
		"digest backdated": {`UPDATE audit_digests SET taken_at = taken_at - interval '1 day'`, []string{"digest 1: does not match"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			trail := newTrail(t)
			trail.digest()
			trail.Tamper(test.tampering)
			_, findings := trail.verify()
			require.Len(t, findings, len(test.want), findings)
			for i, want := range test.want {
				assert.Contains(t, findings[i], want)
			}
		})
	}
}

func TestOnlyAKeptDigestCatchesAWholeRewrite(t *testing.T) {
	t.Parallel()
	trail := newTrail(t)
	honest := trail.digest()
	var kept audit.Receipt
	require.NoError(t, kept.UnmarshalText([]byte(audit.ReceiptOf(honest).String()+"\r\n")))
	_, findings := trail.verify(kept)
	require.Empty(t, findings)

	trail.Tamper(blameAnother + rehash(3) + rehash(4) + "DELETE FROM audit_digests")
	_, findings = trail.verify(kept)
	require.Len(t, findings, 1)
	assert.Contains(t, findings[0], "digest 1: is not in this database")

	_, err := audit.TakeDigest(t.Context(), trail.db, honest.TakenAt)
	require.NoError(t, err)
	_, findings = trail.verify()
	assert.Empty(t, findings)
	_, findings = trail.verify(kept)
	require.Len(t, findings, 1)
	assert.Contains(t, findings[0], "digest 1: differs from the one you kept")
}

func TestDigestsAreIncrementalAndWaitForOpenTransactions(t *testing.T) {
	t.Parallel()
	trail := newTrail(t)
	first := trail.digest()
	assert.EqualValues(t, 10, first.Entries)

	slow := storetest.Connect(t, trail.url)
	slow.Exec("BEGIN")
	slow.AddRequest(trail.clinic)
	trail.AddRequest(trail.clinic)
	assert.Equal(t, first, trail.digest(), "nothing new has settled")
	slow.Exec("COMMIT")

	var racing sync.WaitGroup
	for range 4 {
		racing.Go(func() {
			second, err := audit.TakeDigest(t.Context(), trail.db, time.Now())
			assert.NoError(t, err)
			assert.Equal(t, 2, second.Number)
			assert.EqualValues(t, 2, second.Entries)
		})
	}
	racing.Wait()

	trail.AddRequest(trail.clinic)
	summary, _ := trail.verify(audit.ReceiptOf(first))
	assert.Equal(t, audit.Summary{Records: 9, Entries: 13, Digests: 2, Unsealed: 1}, summary)

	trail.Tamper("DELETE FROM audit_digests WHERE number = 1")
	_, findings := trail.verify()
	assert.Equal(t, []string{"digest 1: was removed"}, findings)
}

func TestRacingWritersOfOneRecordKeepItsChainWhole(t *testing.T) {
	t.Parallel()
	trail := newTrail(t)
	var racing sync.WaitGroup
	for range 4 {
		session := storetest.Connect(t, trail.url)
		racing.Go(func() {
			for range 10 {
				_, err := session.Conn.Exec(t.Context(), "UPDATE contracts SET nhs_contract_price = nhs_contract_price + 1")
				assert.NoError(t, err)
			}
		})
	}
	racing.Wait()
	summary, _ := trail.verify()
	assert.Equal(t, audit.Summary{Records: 6, Entries: 50, Unsealed: 50}, summary)
}

func TestTrailOutlivesChangesOfColumns(t *testing.T) {
	t.Parallel()
	trail := newTrail(t)
	trail.Exec(`ALTER TABLE contracts ADD later text NOT NULL DEFAULT 'at first', DROP misc`)
	_, findings := trail.verify()
	require.Empty(t, findings)

	trail.Exec(`UPDATE contracts SET later = 'then'`)
	summary, _ := trail.verify()
	assert.Equal(t, audit.Summary{Records: 6, Entries: 11, Unsealed: 11}, summary)
}

func TestTrailAndCursorSurviveDumpAndRestore(t *testing.T) {
	t.Parallel()
	trail := newTrail(t)
	kept := audit.ReceiptOf(trail.digest())
	cursor, err := trail.db.EventCursorNow(t.Context())
	require.NoError(t, err)

	restoredURL := testenv.Database(t)
	restore := exec.CommandContext(t.Context(), testenv.Program(t, "psql"), "-X", "-v", "ON_ERROR_STOP=1", restoredURL)
	dump, err := exec.CommandContext(t.Context(), testenv.Program(t, "pg_dump"), trail.url).Output()
	require.NoError(t, err)
	restore.Stdin = bytes.NewReader(dump)
	output, err := restore.CombinedOutput()
	require.NoError(t, err, string(output))

	trail.db, err = store.Open(t.Context(), store.Options{URL: restoredURL, MaxConnections: 2})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, trail.db.Close()) })
	storetest.Connect(t, restoredURL).Exec(`UPDATE contracts SET status = 'TERMINATED'`)

	summary, _ := trail.verify(kept)
	assert.Equal(t, audit.Summary{Records: 6, Entries: 11, Digests: 1, Unsealed: 1}, summary)
	events, err := trail.db.Events(t.Context(), models.EventFilter{After: &cursor}, models.Page{})
	require.NoError(t, err)
	require.Len(t, events.Items, 1)
	assert.Equal(t, models.EventStatusChange, events.Items[0].EventType)
}

func TestMistypedDigestIsRefused(t *testing.T) {
	t.Parallel()
	hash := strings.Repeat("ab", 32)
	for _, text := range []string{"", hash, "0:" + hash, "1:" + hash[2:], "1:" + hash[1:] + "x"} {
		assert.ErrorContains(t, new(audit.Receipt).UnmarshalText([]byte(text)), "is not a digest", text)
	}
}
