package api_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func TestEventRoutes(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	clinic, other := s.NewClinic(), s.NewClinic()
	request := clinic.NewRequest().Reach(models.RequestSigned)
	other.NewContract()
	list := func(reader *world.Person, query string) []models.Event {
		return world.Data[[]models.Event](reader.Call(http.MethodGet, "/api/events?"+query, nil))
	}
	newest := list(clinic.Owner, "")[0]

	t.Run("following the cursor tells a request's life in order", func(t *testing.T) {
		var told []string
		for page := list(clinic.Owner, "after=0&page_size=3"); len(page) > 0; {
			for _, event := range page {
				told = append(told, fmt.Sprintf("%s %s %s", event.EntityType, event.EventType, event.Properties["status"].NewValue))
			}
			page = list(clinic.Owner, fmt.Sprintf("after=%d&page_size=3", page[len(page)-1].Cursor))
		}
		assert.Equal(t, []string{
			`Contract_request CreationEvent "NEW"`, `Contract_request StatusChangeEvent "IN_PROCESS"`,
			`Contract_request StatusChangeEvent "APPROVED"`, `Contract_request StatusChangeEvent "PENDING_NHS_SIGN"`,
			`Contract_request StatusChangeEvent "NHS_SIGNED"`, `Contract CreationEvent "VERIFIED"`, `Contract_request StatusChangeEvent "SIGNED"`,
		}, told)
	})

	t.Run("a provider sees only its own", func(t *testing.T) {
		assert.Len(t, list(s.Official, ""), 8)
		assert.Len(t, list(other.Owner, ""), 1)
		assert.Empty(t, list(other.Owner, "entity_id="+request.ID.String()))
		path := "/api/events/" + newest.ID.String()
		assert.Equal(t, newest, world.Data[models.Event](clinic.Owner.Call(http.MethodGet, path, nil)))
		assert.Equal(t, clinic.Owner.User.ID, newest.ChangedBy)
		apitest.Refused(t, other.Owner.Call(http.MethodGet, path, nil), http.StatusNotFound, "Event with id="+newest.ID.String()+" doesn't exist")
	})

	t.Run("filters", func(t *testing.T) {
		at, day := newest.EventTime, models.DayOf(newest.EventTime)
		const signed = "&attribute_name=status&new_value=SIGNED"
		for query, want := range map[string]int{
			"entity_type=contract":           1,
			"event_type=StatusChangeEvent":   5,
			"entity_id=" + uuid.Nil.String(): 0,
			"attribute_name=%25'%3F":         0,

			"date=" + at.In(models.Kyiv).Format(time.RFC3339Nano):                       2,
			"date_to=" + at.Add(-time.Microsecond).Format("2006-01-02T15:04:05.000000"): 5,
			fmt.Sprintf("date=%s&date_to=%[1]s", day) + signed:                          1,
			"date=" + day.AddDays(1).String():                                           0,
			"date_to=" + day.AddDays(-1).String() + signed:                              0,
		} {
			assert.Len(t, list(clinic.Owner, query), want, query)
		}
	})

	t.Run("bad filters name their key", func(t *testing.T) {
		for query, entry := range map[string]string{
			"after=-1": "$.after", "after=99999999999999999999": "$.after", "after=1000000": "$.after",
			"date=yesterday": "$.date", "date_to=0000-01-01T00:00:00Z": "$.date_to", "date=2030-01-02&date_to=2030-01-01": "$.date_to",
			"new_value=SIGNED": "$.attribute_name", "attribute_name=%00": "$.attribute_name",
			"event_type=Other": "$.event_type", "entity_id=1": "$.entity_id",
		} {
			reply := clinic.Owner.Call(http.MethodGet, "/api/events?"+query, nil)
			require.Equal(t, http.StatusUnprocessableEntity, reply.Status, "%s", reply)
			assert.Equal(t, entry, reply.Envelope().Error.Invalid[0].Entry, query)
		}
	})
}
