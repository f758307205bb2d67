package api_test

import (
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

func TestRegistryOverHTTP(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	put := func(body any, headers ...string) world.Reply {
		return s.Official.Call(http.MethodPut, "/api/admin/registry", body, headers...)
	}

	t.Run("closing an entity ends its contract, its request and the run", func(t *testing.T) {
		clinic := s.NewClinic()
		request := clinic.NewRequest().Reach(models.RequestInProcess)
		contract := clinic.NewContract(func(c *registry.Contract) { c.Type = models.GBCBP })
		clinic.Status = models.EntityClosed
		document := registry.Document{LegalEntities: []models.LegalEntity{clinic.LegalEntity}}

		report := world.Data[registry.Report](put(document, "X-Idempotency-Key", "close"))

		assert.Equal(t, registry.Report{
			Counts:              map[string]store.ImportCount{"legal_entities": {Read: 1, Changed: 1}},
			TerminatedContracts: 1, EndedRequests: models.IDs{request.ID},
			Warnings: []string{},
		}, report)
		var final models.RequestStatus
		require.NoError(t, s.Temporal.GetWorkflow(t.Context(), workflows.RequestWorkflowID(request.ID), "").Get(t.Context(), &final))
		assert.Equal(t, models.RequestTerminated, final)
		assert.Equal(t, 2, s.Count(t, `SELECT count(*) FROM events WHERE entity_id IN ($1, $2) AND changed_by = $3
			AND properties #>> '{status,new_value}' = 'TERMINATED'`, request.ID, contract.ID, s.Official.User.ID))
		assert.Equal(t, report, world.Data[registry.Report](put(document, "X-Idempotency-Key", "close")), "a repeat")
	})

	t.Run("closing an entity as it signs leaves no live contract", func(t *testing.T) {
		clinic := s.NewClinic()
		request := clinic.NewRequest().Reach(models.RequestNHSSigned)
		signed, closed := request.Body(models.ActionSignMSP), clinic.LegalEntity
		closed.Status = models.EntityClosed

		var racers sync.WaitGroup
		racers.Go(func() {
			assert.Less(t, request.Send(models.ActionSignMSP, signed).Status, http.StatusInternalServerError)
		})
		report := world.Data[registry.Report](put(registry.Document{LegalEntities: []models.LegalEntity{closed}}))
		racers.Wait()

		assert.Equal(t, 1, report.TerminatedContracts+len(report.EndedRequests), "whichever came first")
		assert.Zero(t, s.Count(t, `SELECT count(*) FROM contracts WHERE contractor_legal_entity_id = $1 AND status = 'VERIFIED'`, clinic.ID))
	})

	t.Run("a faulty document is refused", func(t *testing.T) {
		apitest.Refused(t, put([]byte(`{"users": [{}]}`)), 422, "users[0].id (line 1): is required", "$.users.[0].id")
		apitest.Refused(t, put(nil), 422, "the document: is empty", "$")
		long := registry.Document{Parameters: map[string]registry.Values{"LONG": slices.Repeat([]string{"a"}, 10_001)}}
		apitest.Refused(t, put(long), 422, "parameters.LONG (line 1): has more items than the limit of 10000")
	})

	t.Run("a provider cannot import, even with the scope", func(t *testing.T) {
		token := s.NewClinic().Owner.NewToken(time.Hour, models.ScopeRegistryWrite)
		assert.Equal(t, http.StatusForbidden, s.Call(token, http.MethodPut, "/api/admin/registry", registry.Document{}).Status)
	})

	t.Run("any token reads the dictionaries in force", func(t *testing.T) {
		words := map[string]string{"PHC_SERVICES": "Первинна допомога"}
		put(registry.Document{Dictionaries: map[string]map[string]string{models.DictionaryMedicalService: words}}).OK()
		token := s.NewClinic().Owner.NewToken(time.Hour, models.ScopeEventRead)
		list := func(query string) []models.Dictionary {
			return world.Data[[]models.Dictionary](s.Call(token, http.MethodGet, "/api/dictionaries"+query, nil))
		}

		assert.Len(t, list(""), 6)
		assert.Equal(t, []models.Dictionary{{Name: models.DictionaryMedicalService, Entries: words, Labels: []string{}, IsActive: true}}, list("?name=medical_service"))
		assert.Empty(t, list("?name=%25"))
	})
}
