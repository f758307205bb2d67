package core_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// step is one thing that was tried, and what the checks need to know of it.
type step struct {
	name string
	// by is nil for an import, a timer or the clock.
	by *person
	// err is nil or a refusal.
	err error
	// idle says that the step may write nothing, even if it succeeds.
	idle bool
	// envelope is the signed file that a success must keep.
	envelope []byte
	// told is what the step handed to the workflow.
	told any
}

// check ends every step.
func (e *episode) check(s step) writes {
	e.t.Logf("%d. %s: %v", e.steps, s.name, s.err)
	e.steps++
	e.run.steps++
	if _, refused := refusal.From(s.err); s.err != nil && !refused {
		e.t.Fatalf("%s failed with no refusal: %v", s.name, s.err)
	}
	if s.err == nil {
		e.seen[s.name]++
	}
	w := e.readWrites()
	if s.err != nil || s.idle {
		for _, c := range w.changes {
			e.t.Fatalf("promises 1 and 2: %s should have written nothing, and changed %v of %s %s", s.name, c.columns, c.table, c.after.ID)
		}
	}
	e.checkWhole(w)
	e.checkLiveContracts()
	e.checkRights(s, w)
	e.checkKept(s, w)
	e.checkPrivacy(s)
	e.checkProvisions(w)
	for _, c := range w.changes {
		e.checkNever(s, c)
		e.noteChange(s, c)
	}
	e.clock.Add(time.Second.Microseconds())
	return w
}

// checkWhole is promise 1: each change has its audit entry and its event, and there are no others.
func (e *episode) checkWhole(w writes) {
	audited, announced := map[uuid.UUID][]string{}, map[string]int{}
	for _, entry := range w.audit {
		for column := range entry.Values {
			audited[entry.Record] = append(audited[entry.Record], column)
		}
	}
	for _, event := range w.events {
		for property := range event.Properties {
			announced[fmt.Sprint(event.Type, event.Record, property)]++
		}
	}
	due := map[string]int{}
	for _, c := range w.changes {
		id := c.after.ID
		require.Subset(e.t, append(audited[id], "id"), c.columns, "promise 1: the audit trail of %s %s", c.table, id)
		if c.table != documentsTable {
			require.True(e.t, c.after.UpdatedAt.Equal(e.now()), "a change to %s is dated %s and was written %s", c.table, c.after.UpdatedAt, e.now())
		}
		if c.table != contractsTable && c.table != requestsTable {
			continue
		}
		if c.created() {
			due[fmt.Sprint("CreationEvent", id, "status")]++
		}
		for column, kind := range map[string]string{"status": "StatusChangeEvent", "is_suspended": "StateChangeEvent", "is_active": "StateChangeEvent"} {
			if c.touches(column) {
				due[fmt.Sprint(kind, id, column)]++
			}
		}
	}
	require.Equal(e.t, due, announced, "promise 1: events")
	if len(w.changes) == 0 {
		require.Empty(e.t, w.audit, "promise 1: audit entries without a change")
	}
}

// checkLiveContracts is promise 3.
func (e *episode) checkLiveContracts() {
	live := e.all(contractsTable, row.live)
	for i, a := range live {
		for _, b := range live[:i] {
			require.False(e.t, strings.EqualFold(a.Number, b.Number), "promise 3: two live contracts have number %s", a.Number)
			rivals := a.Contractor == b.Contractor && a.Type == b.Type && (a.Type == "CAPITATION" || (a.Type == "REIMBURSEMENT" && a.Form == b.Form))
			require.False(e.t, rivals && a.Start <= b.End && b.Start <= a.End, "promise 3: %s and %s overlap", a.ID, b.ID)
		}
	}
}

// checkRights is the half of promise 4 that is about writing. The move read has the other.
func (e *episode) checkRights(s step, w writes) {
	if s.by == nil {
		return
	}
	if !s.by.hasStanding() {
		e.seen["refused for standing"]++
		require.Empty(e.t, w.changes, "promise 4: someone who has left did %s", s.name)
	}
	for _, c := range w.changes {
		owner := slices.MaxFunc([]uuid.UUID{c.after.Contractor, c.after.Entity, e.rows[c.after.Contract].Contractor}, func(a, b uuid.UUID) int {
			return slices.Compare(a[:], b[:])
		})
		require.True(e.t, c.table == documentsTable || s.by.sees(owner), "promise 4: %s changed another provider's %s", s.name, c.table)
	}
}

// checkKept is the half of promise 5 that is about keeping. An attempt checks that its signer saw what was written.
func (e *episode) checkKept(s step, w writes) {
	if s.envelope == nil || s.err != nil {
		return
	}
	sum := sha256.Sum256(s.envelope)
	digest := hex.EncodeToString(sum[:])
	require.True(e.t, slices.ContainsFunc(w.changes, func(c change) bool { return c.after.SHA256 == digest }), "promise 1: %s filed no document", s.name)
	kept, err := e.Service.Media.Read(e.ctx, digest)
	require.NoError(e.t, err)
	require.Equal(e.t, s.envelope, kept, "promise 5: the file of %s", s.name)
}

// checkPrivacy is promise 6.
func (e *episode) checkPrivacy(s step) {
	told, err := json.Marshal(s.told)
	require.NoError(e.t, err)
	text := string(told) + e.log.take()
	secrets := []string{world.Payment.PayerAccount, world.Payment.BankName, "Прикладове", "Вигаданий заклад", "Тестович"}
	for _, p := range e.people() {
		secrets = append(secrets, p.Party.LastName, p.Party.TaxID, p.token)
	}
	for _, secret := range secrets {
		require.False(e.t, strings.Contains(text, secret), "promise 6: %s gave away %q", s.name, secret)
	}
}

// checkProvisions is promise 7 for provisions: they follow their contract, whichever door it went through.
func (e *episode) checkProvisions(w writes) {
	for _, provision := range e.all(provisionsTable, func(r row) bool { return r.Active }) {
		live := e.all(contractsTable, func(c row) bool { return c.live() && provision.under(c) })
		require.NotEmpty(e.t, live, "promise 7: provision %s is active, and no live contract has its number", provision.ID)
		for _, c := range w.changes {
			if c.table == contractsTable && c.before.live() && provision.under(c.before) {
				dropped := slices.Contains(c.before.Programs, provision.Program) && !slices.Contains(live[0].Programs, provision.Program)
				require.False(e.t, dropped, "promise 7: provision %s outlived its programme's place in the contract", provision.ID)
			}
			if c.table == divisionsTable && c.touches("is_active") && c.after.Contract == live[0].ID {
				require.NotEqual(e.t, provision.Division, c.after.Division, "promise 7: a provision outlived its division's place in the contract")
			}
		}
	}
}

var (
	nhsTerms = []string{"nhs_signer_id", "nhs_signer_base", "nhs_contract_price", "nhs_payment_method", "issue_city", "misc"}
	period   = []string{"start_date", "end_date"}
	terms    = slices.Concat(nhsTerms, period, []string{
		"type", "id_form", "contract_number", "medical_programs", "contractor_legal_entity_id", "contractor_owner_id", "contractor_payment_details",
	})
)

// checkNever has the rulings' rules that no door may break.
func (e *episode) checkNever(s step, c change) {
	never := func(happened bool, what string) {
		require.False(e.t, happened, "%s: %s (%s %s, %v)", s.name, what, c.table, c.after.ID, c.columns)
	}
	switch c.table {
	case requestsTable:
		never(!c.created() && !c.before.open(), "a request changed after its end")
		never(c.before.Status != "IN_PROCESS" && c.after.Status != "DECLINED" && c.touches(nhsTerms...), "terms changed after approval")
		never(c.touches(period...), "a request's period changed")
	case contractsTable:
		never(!c.created() && !c.before.live() && c.after.live(), "an ended contract came back")
		never(s.by != nil && s.name != "private update" && c.touches("status") && c.touches(period...), "terminating moved a date")
		never(s.by == nil && e.suspendedHere[c.after.ID] && !c.after.Suspended, "a file lifted a suspension made here")
		never(s.name == "expire" && (c.after.End >= e.today().String() || c.touches(period...)), "a contract expired before its time")
	case doctorsTable:
		never(c.after.End != "" && e.parseTime(c.after.End).Before(e.parseTime(c.after.Start)), "a doctor row ends before it starts")
	}
}

func (e *episode) parseTime(text string) time.Time {
	parsed, err := time.Parse(time.RFC3339, text)
	require.NoError(e.t, err)
	return parsed
}

// noteChange remembers what later steps must not undo.
func (e *episode) noteChange(s step, c change) {
	if c.table != contractsTable {
		return
	}
	suspended := c.touches("is_suspended") && c.after.Suspended
	if c.touches("is_suspended") {
		e.suspendedHere[c.after.ID] = suspended && !strings.HasPrefix(s.name, "import")
	}
	if suspended || c.touches(terms...) {
		for _, amendment := range e.all(requestsTable, func(r row) bool { return r.Parent == c.after.ID && r.open() }) {
			e.parentChanged[amendment.ID] = true
		}
	}
}

func (e *episode) today() models.Date { return models.DayOf(e.now()) }

// checkEvidence is promise 5 at an episode's end: whatever has happened since, an outsider can check what was signed.
func (e *episode) checkEvidence() {
	trust, err := kep.LoadTrustList(e.CA.TrustDir())
	require.NoError(e.t, err)
	for _, request := range e.all(requestsTable, func(r row) bool { return r.Status == "SIGNED" }) {
		bundle := e.Official.Call(http.MethodGet, "/api/contracts/"+request.Contract.String()+"/evidence", nil)
		require.Equal(e.t, http.StatusOK, bundle.Status, "%s", bundle)
		report, err := evidence.Verify(e.ctx, bytes.NewReader(bundle.Body), int64(len(bundle.Body)), kep.NewVerifier(trust, kep.Options{}))
		require.NoError(e.t, err)
		require.NoError(e.t, report.Err(), "promise 5: the evidence of %s", request.Contract)
	}
}
