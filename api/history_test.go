package api_test

import (
	"encoding/json"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/audit"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

func TestHistoryRoutes(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	clinic := s.NewClinic()
	request := clinic.NewRequest(func(a *rules.Application) { a.Doctors = []models.DoctorRow{clinic.NewDoctorRow()} }).Reach(models.RequestSigned)
	contractPath := "/api/contracts/" + request.Contract.ID.String()

	t.Run("a request's says who changed what", func(t *testing.T) {
		reply := clinic.Owner.Call(http.MethodGet, request.Path+"/history?page=2&page_size=5", nil)
		assert.Equal(t, len(world.Lifecycle), reply.Envelope().Paging.TotalEntries)
		oldest := world.Data[[]views.HistoryEntry](reply)
		require.Len(t, oldest, 2)
		assigned, created := oldest[0], oldest[1]
		assert.Equal(t, views.HistoryCreate, created.Action)
		assert.Contains(t, created.ChangedByName, clinic.Owner.Party.LastName+" "+clinic.Owner.Party.FirstName)
		assert.Equal(t, s.Official.User.ID, assigned.ChangedBy)
		assert.Contains(t, assigned.Changes, models.FieldChange{Field: "status", From: json.RawMessage(`"NEW"`), To: json.RawMessage(`"IN_PROCESS"`)})
		assert.Contains(t, assigned.Changes, models.FieldChange{Field: "assignee_id", To: s.JSON(s.Official.Employee.ID)})
	})

	t.Run("a contract's has its divisions and doctors", func(t *testing.T) {
		var kinds []models.RecordType
		for _, entry := range world.Data[[]views.HistoryEntry](s.Official.Call(http.MethodGet, contractPath+"/history", nil)) {
			kinds = append(kinds, entry.RecordType)
		}
		assert.ElementsMatch(t, []models.RecordType{models.RecordContract, models.RecordDivision, models.RecordDivision, models.RecordDoctor}, kinds)
	})

	t.Run("another provider gets neither history nor evidence", func(t *testing.T) {
		stranger := s.NewClinic().Owner
		for _, path := range []string{request.Path + "/history", contractPath + "/history", contractPath + "/evidence"} {
			assert.Equal(t, http.StatusForbidden, stranger.Call(http.MethodGet, path, nil).Status, path)
		}
	})

	t.Run("the digest workflow seals a sound trail", func(t *testing.T) {
		run, err := s.Temporal.ExecuteWorkflow(t.Context(), client.StartWorkflowOptions{TaskQueue: s.Workflows.TaskQueue}, workflows.AuditDigest)
		require.NoError(t, err)
		var kept audit.Receipt
		require.NoError(t, run.Get(t.Context(), &kept))
		summary, err := audit.Verify(t.Context(), s.Service.Store, []audit.Receipt{kept}, func(finding audit.Finding) { t.Error(finding) })
		require.NoError(t, err)
		assert.Equal(t, audit.Summary{Records: 11, Entries: 17, Digests: 1}, summary)
	})
}
