package api_test

import (
	"encoding/json"
	"net/http"
	"path"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

const approvalMismatch = "Signed content doesn't match with contract request"

var parentChanged = refusedAs(409, "Parent contract has changed since this request was made")

func onContract(s *apitest.System, id uuid.UUID, action string, body jsonObject) world.Reply {
	return s.Official.Call(http.MethodPatch, "/api/contracts/"+id.String()+"/actions/"+action, body)
}

// Every write that names a record takes its ETag, and refuses another.
func TestStaleWritesChangeNothing(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	for _, c := range routeCases {
		creates := c.route == "POST /api/contract_requests/{id}" || c.route == "PUT /api/contract_requests/{id}"
		if !c.takesLocks() || !strings.Contains(c.route, "{id}") || creates {
			continue
		}
		t.Run(c.route, func(t *testing.T) {
			call := c.ready(s.World, models.Capitation)
			token, body, before := call.actor.Token(), call.body(), storedState(t, s)
			assert.Equal(t, http.StatusPreconditionFailed, call.send(token, body, "If-Match", `"1-00"`).Status)
			assert.Equal(t, before, storedState(t, s))

			record := call.path[:strings.Index(call.path, call.id.String())+len(call.id.String())]
			seen := s.Official.Call(http.MethodGet, record, nil).Header.Get("ETag")
			if seen == "" {
				require.NotContains(t, served(), "GET "+strings.Replace(record, call.id.String(), "{id}", 1), "details carry an ETag")
				seen = "*"
			}
			written := call.send(token, body, "If-Match", seen).OK()
			switch shown := world.Data[struct{ ID string }](written).ID; path.Base(c.route) {
			case "sign_msp":
				record = "/api/contracts/" + shown
			case "amend":
				record = "/api/contract_requests/" + shown
			}
			if after := s.Official.Call(http.MethodGet, record, nil); after.Succeeded() {
				assert.Equal(t, after.Header.Get("ETag"), written.Header.Get("ETag"), "the answer has the version that a read gives")
			}
		})
	}
}

func served() (routes []string) {
	for _, route := range api.Routes {
		routes = append(routes, api.RouteName(route.Method, route.Path))
	}
	return routes
}

func TestRecordsChangeBetweenLookingAndSigning(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("the second of two tabs does not put the price back", func(t *testing.T) {
		r := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		seen := s.Official.Call(http.MethodGet, r.Path, nil).Header.Get("ETag")
		first := r.Send(models.ActionUpdate, jsonObject{"nhs_contract_price": 9_900_000}, "If-Match", "W/"+seen)
		second := r.Send(models.ActionUpdate, r.Terms(), "If-Match", seen)
		assert.Equal(t, []int{200, 412}, []int{first.Status, second.Status})
		assert.Equal(t, "9900000", r.Details().NHSContractPrice.String())
	})

	t.Run("an approval is bound to each of its terms", func(t *testing.T) {
		r := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		for field, value := range (jsonObject{
			"nhs_contract_price": 9_900_000, "nhs_signer_id": s.NHS.NewOfficial("Інший").Employee.ID, "nhs_signer_base": "інша підстава",
			"nhs_payment_method": "FORWARD", "issue_city": "Львів", "misc": "додано потім",
		}) {
			signed := world.Signed(s.Official.Sign(r.Approval()))
			r.Send(models.ActionUpdate, jsonObject{field: value}).OK()
			assertRefuses(t, s, r, models.ActionApprove, signed, invalidAs(approvalMismatch, "$.nhs_terms."+field))
		}
		r.Send(models.ActionApprove, world.Signed(s.Official.Sign(r.Approval()))).OK()
	})

	t.Run("nobody signs under an old name", func(t *testing.T) {
		const renamed = "A party's name or code has changed since the contract's text was frozen. Terminate this request and make a new one"
		r := s.NewClinic().NewRequest().Reach(models.RequestPendingNHSSign)
		name := r.Provider.Name
		for _, action := range []models.Action{models.ActionSignNHS, models.ActionSignMSP} {
			r.Provider.Change(func(e *models.LegalEntity) { e.Name = "Нова назва" })
			assertRefuses(t, s, r, action, r.Body(action), invalidAs(renamed, "$.contractor_legal_entity.name"))
			r.Provider.Change(func(e *models.LegalEntity) { e.Name = name })
			r.Do(action).OK()
		}
	})

	t.Run("a request past its deadline is refused before its timer fires", func(t *testing.T) {
		r := s.NewClinic().NewRequest().Reach(models.RequestNHSSigned)
		sign := inTheDatabase(t, s, r, models.ActionSignMSP, r.Body(models.ActionSignMSP), "")
		_, err := s.SQL.Exec(`UPDATE contract_requests SET start_date = $2, updated_at = now() - interval '11 days' WHERE id = $1`, r.ID, world.Today().AddDays(-2))
		require.NoError(t, err)
		assert.Equal(t, 422, sign())
	})

	t.Run("a change is dated after its wait", func(t *testing.T) {
		clinic := s.NewClinic()
		r, id := clinic.NewRequest(func(a *rules.Application) { a.StartDate = a.EndDate }).Reach(models.RequestNew), clinic.NewContract().ID
		release := s.Hold(t, apitest.ProviderLock(clinic.ID))
		var writes sync.WaitGroup
		writes.Go(func() { r.Do(models.ActionAssign).OK() })
		writes.Go(func() { endContract(clinic.Owner, id).OK() })
		writes.Go(func() { clinic.NewContract(func(c *registry.Contract) { c.Type = models.GBCBP }) })
		s.AwaitWaiters(t, 3)
		released := time.Now()
		release()
		writes.Wait()
		assert.Equal(t, 3, s.Count(t, `SELECT count(*) FROM events WHERE contractor_id = $1 AND event_time >= $2`, clinic.ID, released))
	})

	for name, change := range map[string]func(*world.Provider, registry.Contract){
		"prolonged": func(p *world.Provider, c registry.Contract) {
			s.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{{ID: uuid.New(), MergedFromID: p.ID, MergedToID: s.NHS.ID, IsActive: true}}})
			onContract(s, c.ID, "update", jsonObject{"end_date": c.EndDate.AddDays(200)}).OK()
		},
		"suspended": func(_ *world.Provider, c registry.Contract) {
			onContract(s, c.ID, "suspend", jsonObject{"reason": "Перевірка"}).OK()
		},
		"given another price": func(_ *world.Provider, c registry.Contract) {
			c.NHSContractPrice = new(models.MustDecimal("5"))
			s.Load(registry.Document{Contracts: []registry.Contract{c}})
		},
		"given fewer divisions": func(_ *world.Provider, c registry.Contract) {
			c.ContractorDivisions = c.ContractorDivisions[:1]
			s.Load(registry.Document{Contracts: []registry.Contract{c}})
		},
		"moved": func(_ *world.Provider, c registry.Contract) {
			other := s.NewClinic()
			c.ContractorLegalEntityID, c.ContractorOwnerID = other.ID, other.Owner.Employee.ID
			s.Load(registry.Document{Contracts: []registry.Contract{c}})
		},
	} {
		t.Run("an amendment does not undo that its parent was "+name, func(t *testing.T) {
			for status, action := range map[models.RequestStatus]models.Action{models.RequestInProcess: "approve", models.RequestNHSSigned: "sign_msp"} {
				clinic := s.NewClinic()
				parent := clinic.NewContract()
				r := clinic.NewRequest(world.Amending(parent.Terms)).Reach(status)
				change(clinic, parent)
				assertRefuses(t, s, r, action, r.Body(action), parentChanged)
			}
		})
	}

	t.Run("a suspension from before an amendment ends with it", func(t *testing.T) {
		clinic := s.NewClinic()
		parent := clinic.NewContract()
		onContract(s, parent.ID, "suspend", jsonObject{"reason": "Перевірка"}).OK()
		assert.False(t, clinic.NewRequest(world.Amending(parent.Terms)).Reach(models.RequestSigned).Contract.IsSuspended)
	})

	t.Run("a suspended provider keeps its request and makes no other", func(t *testing.T) {
		r := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		next := r.Provider.NewRequest()
		r.Provider.Change(func(e *models.LegalEntity) { e.Status = models.EntitySuspended })
		assertRefuses(t, s, next, models.ActionCreate, next.Body(models.ActionCreate), refusedAs(403, "Client is not active"))
		for _, action := range []models.Action{"update", "approve", "decline"} {
			assertRefuses(t, s, r, action, r.Body(action), invalidAs("Legal entity in contract request should be active"))
		}
		r.Do(models.ActionTerminate).OK()
	})

	t.Run("money has kopecks and no less", func(t *testing.T) {
		r := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		for sum, message := range map[json.Number]string{
			"1200000.505": "expected the value to have at most 2 decimals", "1e15": "expected the value to be < 1000000000000000",
		} {
			assertRefuses(t, s, r, "update", jsonObject{"nhs_contract_price": sum}, invalidAs(message, "$.nhs_contract_price"))
		}
		r.Send("update", jsonObject{"nhs_contract_price": json.Number("0.070"), "miscellaneous": "інше"}).OK()
		assert.Equal(t, "інше", r.Details().Misc)
	})

	t.Run("an overlap names the number to send", func(t *testing.T) {
		clinic := s.NewClinic()
		live := clinic.NewContract(func(c *registry.Contract) { c.EndDate = world.Today().AddMonths(14) })
		assert.Contains(t, string(clinic.NewRequest().Do(models.ActionCreate).Body), `"params":{"contract_number":"`+live.ContractNumber+`"}`)
	})
}

func TestAnAnswerShowsWhatAReadWould(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	clinic, partner := s.NewClinic(), s.NewClinic()
	r := clinic.NewRequest(func(a *rules.Application) {
		a.Doctors, a.ExternalContractorFlag = []models.DoctorRow{clinic.NewDoctorRow()}, true
		a.ExternalContractors = []models.ExternalContractor{{
			LegalEntityID: partner.ID, Contract: models.ExternalContract{Number: "7", IssuedAt: world.Today(), ExpiresAt: a.EndDate},
			Divisions: []models.ExternalDivision{{ID: clinic.Divisions[0].ID, MedicalService: "PHC_SERVICES"}},
		}}
	})
	for _, action := range []models.Action{"create", "assign", "update", "approve", "approve_msp", "sign_nhs", "terminate"} {
		answer, read := r.Do(action).OK().Envelope(), s.Official.Call(http.MethodGet, r.Path, nil).Envelope()
		assert.JSONEq(t, string(read.Data), string(answer.Data), action)
		require.Len(t, answer.Urgent.Documents, len(read.Urgent.Documents), action)
		for i, document := range read.Urgent.Documents {
			file := func(link string) string { return strings.Split(link, "?")[0] }
			assert.Equal(t, file(document.URL), file(answer.Urgent.Documents[i].URL), action)
		}
	}
}
