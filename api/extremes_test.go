package api_test

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Odd values that are accepted must also survive all that happens to their record later.
func TestExtremesThatAreTaken(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	d := describedBy(t, s)

	t.Run("awkward text stays text", func(t *testing.T) {
		s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		request.Send(models.ActionUpdate, map[string]string{"issue_city": awkwardText}).OK()

		assert.Equal(t, awkwardText, request.Reach(models.RequestSigned).Contract.IssueCity)
		assert.NotContains(t, request.Details().PrintoutContent, "<script>")
		found := world.Data[[]views.Named](s.Official.Call(http.MethodGet, "/api/contract_requests?issue_city="+url.QueryEscape(awkwardText), nil))
		assert.Equal(t, []views.Named{{ID: request.ID}}, found)
	})

	t.Run("a contract from the year 1 to 9999 can be amended", func(t *testing.T) {
		clinic := s.NewClinic()
		endless := clinic.NewContract(func(c *registry.Contract) {
			c.StartDate, c.EndDate = models.NewDate(1, time.January, 2), models.NewDate(9999, time.December, 31)
			c.ContractorEmployeeDivisions = []models.DoctorRow{clinic.NewDoctorRow()}
		})
		amended := clinic.NewRequest(world.Amending(endless.Terms)).Reach(models.RequestSigned).Contract
		assert.Equal(t, endless.EndDate, amended.EndDate)
		for _, part := range []string{"", "/employees", "/history", "/printout_content", "/pdf", "/evidence"} {
			d.assertReply(t, "GET /api/contracts/{id}"+part, clinic.Owner.Call(http.MethodGet, "/api/contracts/"+amended.ID.String()+part, nil).OK())
		}
	})

	t.Run("an imported external contractor with no divisions is listed with none", func(t *testing.T) {
		clinic := s.NewClinic()
		clinic.NewContract(func(c *registry.Contract) {
			c.ExternalContractors = externalContractors(clinic)
			c.ExternalContractors[0].Divisions = nil
		})
		assert.Contains(t, string(clinic.Owner.Call(http.MethodGet, "/api/contracts", nil).OK().Body), `"divisions":[]`)
	})
}
