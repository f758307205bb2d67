package contracts_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

const (
	provisionsPath = "/api/medical_program_provision"
	keyHeader      = "X-Idempotency-Key"
	notAllowed     = "User is not allowed to perform this action"
)

// fields is a JSON object as a client writes it, where a key left out and a null differ.
type fields map[string]any

func (f fields) with(changes fields) fields {
	changed := maps.Clone(f)
	maps.Copy(changed, changes)
	return changed
}

func (f fields) without(keys ...string) fields {
	changed := maps.Clone(f)
	for _, key := range keys {
		delete(changed, key)
	}
	return changed
}

func contractPath(id uuid.UUID) string { return "/api/contracts/" + id.String() }

func readContract(s *apitest.System, id uuid.UUID) views.Contract {
	return world.Data[views.Contract](s.Official.Call(http.MethodGet, contractPath(id), nil))
}

func actOn(id uuid.UUID, action string, by *world.Person, body any, headers ...string) world.Reply {
	return by.Call(http.MethodPatch, contractPath(id)+"/actions/"+action, body, headers...)
}

func terminate(id uuid.UUID, by *world.Person, headers ...string) world.Reply {
	return actOn(id, "terminate", by, fields{"status_reason": "Неправильний період контракту"}, headers...)
}

func ended(c *registry.Contract) { c.Status = models.ContractTerminated }

func private(c *registry.Contract) { c.Type = models.GBCBP }

func withForm(form string) func(*registry.Contract) {
	return func(c *registry.Contract) { c.IDForm = form }
}

func lasting(fromDay, toDay int) func(*registry.Contract) {
	return func(c *registry.Contract) {
		c.StartDate, c.EndDate = world.Today().AddDays(fromDay), world.Today().AddDays(toDay)
	}
}

func newProgram(s *apitest.System, kind, funding string, active bool) uuid.UUID {
	program := models.MedicalProgram{ID: uuid.New(), Name: "Вигадана програма", Type: kind, FundingSource: funding, IsActive: active}
	s.Load(registry.Document{MedicalPrograms: []models.MedicalProgram{program}})
	return program.ID
}

// provide imports a provision for the contract's first programme in the pharmacy's first outlet.
func provide(pharmacy *world.Provider, contract registry.Contract) uuid.UUID {
	return pharmacy.NewProvision(contract.ContractNumber, contract.MedicalPrograms[0], pharmacy.Divisions[0].ID).ID
}

// endReasons has each of the provider's provisions, with an empty reason if it is active.
type endReasons map[uuid.UUID]models.DeactivateReason

func provisionsOf(t *testing.T, provider *world.Provider) endReasons {
	t.Helper()
	reasons := endReasons{}
	for _, provision := range world.Data[[]models.Provision](provider.Owner.Call(http.MethodGet, provisionsPath, nil)) {
		assert.Equal(t, provision.DeactivateReason == "", provision.IsActive)
		reasons[provision.ID] = provision.DeactivateReason
	}
	return reasons
}

func texts(t *testing.T, s *apitest.System, query string, args ...any) (found []string) {
	t.Helper()
	var list []byte
	require.NoError(t, s.SQL.QueryRow(`SELECT to_json(ARRAY(`+query+`))`, args...).Scan(&list))
	require.NoError(t, json.Unmarshal(list, &found))
	return found
}

// assertEvents compares the new values in a record's events, leaving out its creation.
func assertEvents(t *testing.T, s *apitest.System, id uuid.UUID, want ...string) {
	t.Helper()
	got := texts(t, s, `SELECT key || '=' || (value ->> 'new_value') FROM events, jsonb_each(properties)
		WHERE entity_id = $1 AND event_type <> 'CreationEvent' ORDER BY position`, id)
	assert.Equal(t, append([]string{}, want...), got)
}

// assertAudit compares what each audit entry after a record's creation changed, and demands that the user made them all.
func assertAudit(t *testing.T, s *apitest.System, id, user uuid.UUID, want ...string) {
	t.Helper()
	got := texts(t, s, `SELECT new_values FROM audit_entries WHERE record_id = $1 AND version > 1 ORDER BY version`, id)
	require.Len(t, got, len(want), "%v", got)
	for i := range want {
		assert.JSONEq(t, want[i], got[i])
	}
	assert.Zero(t, s.Count(t, `SELECT count(*) FROM audit_entries WHERE record_id = $1 AND version > 1 AND changed_by <> $2`, id, user))
}

// assertRepeats sends a call twice under one key, and demands the same success both times.
func assertRepeats(t *testing.T, send func(headers ...string) world.Reply) world.Reply {
	t.Helper()
	key := uuid.NewString()
	first, second := send(keyHeader, key), send(keyHeader, key)
	require.True(t, first.Succeeded(), "%s", first)
	require.Equal(t, first.Status, second.Status, "%s", second)
	assert.JSONEq(t, string(first.Envelope().Data), string(second.Envelope().Data))
	return first
}
