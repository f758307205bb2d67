package contracts_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

const alreadyEnded = "Incorrect status of contract_request to modify it"

func TestTerminateContract(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("ends the contract and only its provisions", func(t *testing.T) {
		pharmacy, neighbour := s.NewPharmacy(), s.NewPharmacy()
		contract, other := pharmacy.NewContract(), pharmacy.NewContract(withForm("ND_1"))
		under, underOther, neighbours := provide(pharmacy, contract), provide(pharmacy, other), provide(neighbour, contract)

		reply := actOn(contract.ID, "terminate", pharmacy.Owner, fields{"status_reason": "За згодою", "reason": "Аптека зачиняється"})
		assert.Equal(t, http.StatusOK, reply.Status)
		answer := world.Data[views.Contract](reply)
		assert.Equal(t, readContract(s, contract.ID), answer)
		assert.Equal(t, contract.EndDate, answer.EndDate)

		user := pharmacy.Owner.User.ID
		assertAudit(t, s, contract.ID, user, `{"status": "TERMINATED", "status_reason": "За згодою", "reason": "Аптека зачиняється"}`)
		assertAudit(t, s, under, user, `{"is_active": false, "deactivate_reason": "AUTO_CONTRACT_TERMINATION"}`)
		assertEvents(t, s, contract.ID, "status=TERMINATED")
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM events WHERE entity_id = $1 AND event_type = 'StatusChangeEvent'
			AND entity_type = 'Contract' AND changed_by = $2 AND event_time = $3`, contract.ID, user, answer.UpdatedAt))
		assert.Equal(t, endReasons{under: models.DeactivatedWithContract, underOther: ""}, provisionsOf(t, pharmacy))
		assert.Equal(t, endReasons{neighbours: ""}, provisionsOf(t, neighbour))
	})

	t.Run("terms that an import left out stay out of the audit", func(t *testing.T) {
		id := s.NewClinic().NewContract().ID
		_, err := s.SQL.Exec(`UPDATE contracts SET contractor_payment_details = '{}', updated_by = $2 WHERE id = $1`, id, s.Official.User.ID)
		assert.NoError(t, err)
		actOn(id, "terminate", s.Official, fields{"status_reason": "Так"}).OK()
		assertAudit(t, s, id, s.Official.User.ID, `{"contractor_payment_details": {}}`, `{"status": "TERMINATED", "status_reason": "Так"}`)
	})

	t.Run("the NHS terminates once under a key", func(t *testing.T) {
		id := s.NewClinic().NewContract().ID
		assertRepeats(t, func(headers ...string) world.Reply { return terminate(id, s.Official, headers...) })
		apitest.Refused(t, terminate(id, s.Official), 409, alreadyEnded)
		assertEvents(t, s, id, "status=TERMINATED")
	})

	t.Run("refusals change nothing", func(t *testing.T) {
		clinic, unknown := s.NewClinic(), uuid.New()
		id, owner := clinic.NewContract().ID, clinic.Owner
		withToken := func(token string) world.Reply {
			return s.Call(token, http.MethodPatch, contractPath(id)+"/actions/terminate", fields{"status_reason": "Так"})
		}
		apitest.Refused(t, withToken("unknown"), 401, "Access denied")
		apitest.Refused(t, withToken(owner.NewToken(time.Hour, models.ScopeContractRead)), 401, "Invalid scopes")
		apitest.Refused(t, terminate(id, s.NewClinic().Owner), 403, notAllowed)
		apitest.Refused(t, terminate(id, s.NewOrganisation(models.EntityNHS).NewOfficial("Інший")), 403, notAllowed)
		apitest.Refused(t, terminate(unknown, owner), 404, "Contract with id="+unknown.String()+" doesn't exist")
		apitest.Refused(t, owner.Call(http.MethodPatch, "/api/contracts/reimbursement/"+id.String()+"/actions/terminate", fields{"status_reason": "Так"}),
			404, "Contract with id="+id.String()+" doesn't exist")
		apitest.Refused(t, actOn(id, "terminate", owner, nil), 422, "required property status_reason was not present", "$.status_reason")
		apitest.Refused(t, actOn(id, "terminate", owner, fields{"status_reason": " "}), 422, "can't be blank", "$.status_reason")
		long := strings.Repeat("ї", 3001)
		apitest.Refused(t, actOn(id, "terminate", owner, fields{"status_reason": long, "reason": long}),
			422, "expected value to have a maximum length of 3000 but was 3001", "$.reason", "$.status_reason")
		assertEvents(t, s, id)
		assertAudit(t, s, id, uuid.Nil)
	})
}

func TestContractsExpire(t *testing.T) {
	t.Parallel()
	// A fixed clock, so that midnight cannot fall inside the test.
	now := time.Now()
	s := apitest.Start(t, func(s *apitest.System) { s.Service.Now = func() time.Time { return now } })
	endingOn := func(day int) func(*registry.Contract) {
		return func(c *registry.Contract) { c.EndDate = models.DayOf(now).AddDays(day) }
	}
	pharmacy := s.NewPharmacy()
	overdue, lastDay := pharmacy.NewContract(endingOn(-1)), pharmacy.NewContract(endingOn(0), withForm("ND_1"))
	suspended := s.NewClinic().NewContract(endingOn(-30), func(c *registry.Contract) { c.IsSuspended = true })
	terminated := pharmacy.NewContract(endingOn(-1), ended)
	deleted := pharmacy.NewContract(endingOn(-1), private, func(c *registry.Contract) { c.IsActive = false })
	gone, kept := provide(pharmacy, overdue), provide(pharmacy, lastDay)

	for _, want := range []store.Ended{{Contracts: 2, Provisions: 1}, {}} {
		got, err := s.Workflows.ExpireNow(t.Context())
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, id := range []uuid.UUID{overdue.ID, suspended.ID} {
		assertAudit(t, s, id, models.SystemUser, `{"status": "TERMINATED", "status_reason": "auto_expired"}`)
		assertEvents(t, s, id, "status=TERMINATED")
	}
	for _, id := range []uuid.UUID{lastDay.ID, terminated.ID, deleted.ID} {
		assertAudit(t, s, id, uuid.Nil)
		assertEvents(t, s, id)
	}
	assert.Equal(t, endReasons{gone: models.DeactivatedWithContract, kept: ""}, provisionsOf(t, pharmacy))
}

func TestRunningContract(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("suspend and resume", func(t *testing.T) {
		pharmacy, why, unknown := s.NewPharmacy(), fields{"reason": "Перевірка"}, uuid.New()
		contract := pharmacy.NewContract()
		id, provision := contract.ID, provide(pharmacy, contract)

		apitest.Refused(t, s.Call(pharmacy.Owner.NewToken(time.Hour, models.ScopeContractUpdate), http.MethodPatch, contractPath(id)+"/actions/suspend", why),
			403, notAllowed)
		apitest.Refused(t, actOn(unknown, "suspend", s.Official, why), 404, "Contract with id="+unknown.String()+" doesn't exist")
		apitest.Refused(t, actOn(id, "suspend", s.Official, nil), 422, "required property reason was not present", "$.reason")
		apitest.Refused(t, actOn(id, "resume", s.Official, why), 409, "Contract is not suspended")
		assertRepeats(t, func(headers ...string) world.Reply { return actOn(id, "suspend", s.Official, why, headers...) })
		apitest.Refused(t, actOn(id, "suspend", s.Official, why), 409, "Contract is suspended")
		assert.Equal(t, endReasons{provision: ""}, provisionsOf(t, pharmacy))
		assert.False(t, world.Data[views.Contract](actOn(id, "resume", s.Official, fields{"reason": "Порушень немає"})).IsSuspended)

		assertEvents(t, s, id, "is_suspended=true", "is_suspended=false")
		assertAudit(t, s, id, s.Official.User.ID, `{"is_suspended": true, "reason": "Перевірка"}`, `{"is_suspended": false, "reason": "Порушень немає"}`)
		terminate(id, s.Official).OK()
		apitest.Refused(t, actOn(id, "suspend", s.Official, why), 409, "Incorrect status of contract to modify it")
	})

	t.Run("prolong", func(t *testing.T) {
		clinic, today := s.NewClinic(), world.Today()
		contract, overdue := clinic.NewContract(), clinic.NewContract(lasting(-300, -200))
		clinic.NewContract(lasting(200, 300))
		prolong := func(id uuid.UUID, end models.Date, headers ...string) world.Reply {
			return actOn(id, "update", s.Official, fields{"end_date": end}, headers...)
		}
		id, later := contract.ID, today.AddDays(150)

		apitest.Refused(t, actOn(id, "update", s.NewOrganisation(models.EntityNHS).NewOfficial("Інший"), fields{"end_date": later}), 403, notAllowed)
		apitest.Refused(t, prolong(uuid.New(), later), 404, "Contract is not found")
		apitest.Refused(t, actOn(id, "update", s.Official, nil), 422, "required property end_date was not present", "$.end_date")
		apitest.Refused(t, prolong(clinic.NewContract(ended).ID, later), 409, "Incorrect contract status to modify it")
		for _, active := range []bool{false, true} {
			apitest.Refused(t, prolong(id, later), 422, "Contract for this legal entity must be resign with standard procedure")
			s.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{
				{ID: uuid.New(), MergedFromID: clinic.ID, MergedToID: s.NewClinic().ID, IsActive: active},
			}})
		}
		clinic.Change(func(e *models.LegalEntity) { e.Status = models.EntityReorganized })
		apitest.Refused(t, prolong(id, contract.EndDate), 422, "Invalid end_date", "$.end_date")
		apitest.Refused(t, prolong(overdue.ID, today.AddDays(-150)), 422, "Invalid end_date", "$.end_date")
		apitest.Refused(t, prolong(id, today.AddDays(250)), 422, "The prolonged contract would overlap another active contract", "$.end_date")

		assertRepeats(t, func(headers ...string) world.Reply { return prolong(id, later, headers...) })
		assertAudit(t, s, id, s.Official.User.ID, `{"end_date": "`+later.String()+`"}`)
		assertEvents(t, s, id)

		clinic.Change(func(e *models.LegalEntity) { e.Status = models.EntitySuspended })
		apitest.Refused(t, prolong(id, later.AddDays(1)), 422, "Legal entity is not active")
	})

	t.Run("printout", func(t *testing.T) {
		clinic := s.NewClinic()
		request, imported, gbCBP := clinic.NewRequest().Reach(models.RequestSigned), clinic.NewContract(lasting(-900, -800)), clinic.NewContract(private)
		printout := func(id uuid.UUID) string {
			shown := world.Data[map[string]string](clinic.Owner.Call(http.MethodGet, contractPath(id)+"/printout_content", nil))
			assert.Equal(t, shown["content"], shown["printout_content"])
			return shown["content"]
		}
		signedAs := clinic.Name
		clinic.Change(func(e *models.LegalEntity) { e.Name = "Нова <назва>" })

		assert.Equal(t, request.Details().PrintoutContent, printout(request.Contract.ID))
		assert.Contains(t, printout(request.Contract.ID), signedAs)
		assert.Contains(t, printout(imported.ID), "Нова &lt;назва&gt;")
		assert.Contains(t, printout(gbCBP.ID), gbCBP.ContractNumber)
		apitest.Refused(t, s.NewClinic().Owner.Call(http.MethodGet, contractPath(imported.ID)+"/printout_content", nil),
			403, "User is not allowed to view this contract")
	})
}
