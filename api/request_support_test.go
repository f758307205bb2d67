package api_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// newYear2040 stops the clock where it is still 2039 in UTC, and already the leap year 2040 in Kyiv.
func newYear2040(s *apitest.System) {
	s.Service.Now = func() time.Time { return time.Date(2039, time.December, 31, 22, 30, 0, 0, time.UTC) }
}

func throughout2041(a *rules.Application) {
	a.StartDate, a.EndDate = models.NewDate(2041, time.January, 1), models.NewDate(2041, time.December, 31)
}

func untilNovember2040(c *registry.Contract) {
	c.StartDate, c.EndDate = models.NewDate(2039, time.December, 1), models.NewDate(2040, time.November, 30)
}

// jsonObject is JSON spelt as the protocol spells it, and not by our own structs.
type jsonObject = map[string]any

// leftOut, as a value given to withFields, removes the key.
type leftOut struct{}

// withFields is the value as JSON, with some top-level fields replaced.
func withFields(t testing.TB, value any, changes jsonObject) (object jsonObject) {
	t.Helper()
	encoded, err := json.Marshal(value)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(encoded, &object))
	maps.Copy(object, changes)
	maps.DeleteFunc(object, func(_ string, value any) bool { _, gone := value.(leftOut); return gone })
	return object
}

func assertHasFields(t testing.TB, object, want jsonObject) {
	t.Helper()
	assert.Equal(t, withFields(t, withFields(t, object, want), nil), object)
}

// wantedRefusal is a refusal as the protocol words it.
type wantedRefusal struct {
	status  int
	message string
	entries []string
}

func refusedAs(status int, message string, entries ...string) wantedRefusal {
	return wantedRefusal{status, message, entries}
}

func invalidAs(message string, entries ...string) wantedRefusal {
	return refusedAs(http.StatusUnprocessableEntity, message, entries...)
}

func (w wantedRefusal) check(t testing.TB, reply world.Reply) {
	t.Helper()
	apitest.Refused(t, reply, w.status, w.message, w.entries...)
}

// assertRefuses also demands that the action leaves no trace on the provider's records.
func assertRefuses(t testing.TB, s *apitest.System, r *world.Request, action models.Action, body any, want wantedRefusal) {
	t.Helper()
	before := recordsOf(t, s, r.Provider.ID)
	want.check(t, r.Send(action, body))
	assert.Equal(t, before, recordsOf(t, s, r.Provider.ID), "a refusal changes nothing")
}

// recordsOf is a provider's requests and contracts, with how many documents, audit entries and events each has.
func recordsOf(t testing.TB, s *apitest.System, contractor uuid.UUID) (records string) {
	t.Helper()
	require.NoError(t, s.SQL.QueryRow(`
		SELECT coalesce(string_agg(concat_ws(' ', id, status, digest,
			(SELECT count(*) FROM documents WHERE record_id = r.id),
			(SELECT count(*) FROM audit_entries WHERE record_id = r.id),
			(SELECT count(*) FROM events WHERE entity_id = r.id)), E'\n' ORDER BY id), '')
		FROM (SELECT id, status, md5(q::text) digest FROM contract_requests q WHERE contractor_legal_entity_id = $1
			UNION ALL SELECT id, status, md5(c::text) FROM contracts c WHERE contractor_legal_entity_id = $1) r`, contractor).Scan(&records))
	return records
}

// announcedStatuses are the statuses in a record's StatusChangeEvents, oldest first.
func announcedStatuses(t testing.TB, s *apitest.System, record uuid.UUID) (statuses []string) {
	t.Helper()
	var list []byte
	require.NoError(t, s.SQL.QueryRow(`SELECT coalesce(json_agg(properties->'status'->'new_value' ORDER BY position), 'null')
		FROM events WHERE entity_id = $1 AND event_type = 'StatusChangeEvent'`, record).Scan(&list))
	require.NoError(t, json.Unmarshal(list, &statuses))
	return statuses
}

// keyOf certifies a new key for the person, saying what the edit makes it say.
func keyOf(person *world.Person, edit func(*testca.Subject)) *testca.Key {
	subject := person.Subject()
	edit(&subject)
	return person.Employer.World.Issue(subject)
}

// linkedFiles downloads what a details reply links to.
func linkedFiles(s *apitest.System, details world.Reply) map[models.DocumentType][]byte {
	files := map[models.DocumentType][]byte{}
	for _, document := range details.OK().Envelope().Urgent.Documents {
		files[document.Type] = s.Call("", http.MethodGet, document.URL, nil).OK().Body
	}
	return files
}

func inParallel(t *testing.T, name string, test func(t *testing.T)) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		test(t)
	})
}
