package api_test

import (
	"encoding/json"
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

const (
	statusForbids     = "Incorrect status of contract_request to modify it"
	contractorDormant = "Legal entity in contract request should be active"
	userHasNoPart     = "User is not allowed to perform this action"
)

func TestReviewOfARequest(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	inParallel(t, "decline: the caller", func(t *testing.T) { testWhoMayDecline(t, s) })
	inParallel(t, "decline: the content", func(t *testing.T) { testDeclineRules(t, s) })

	inParallel(t, "assign, terms and approve", func(t *testing.T) {
		r := s.NewClinic().NewRequest().Reach(models.RequestNew)
		dismissed, provider := s.NHS.NewPerson("NHS", dismissEmployee).Employee.ID, r.Provider.Owner.Employee.ID
		assertRefuses(t, s, r, "update", r.Terms(), invalidAs(statusForbids))
		assertRefuses(t, s, r, "decline", r.Body("decline"), invalidAs(statusForbids))
		assertRefuses(t, s, r, "approve", r.Body("approve"), invalidAs("Incorrect status of contract request to modify it"))
		for id, want := range map[uuid.UUID]wantedRefusal{
			uuid.New():                         refusedAs(404, "Employee not found", "$.employee_id"),
			provider:                           invalidAs("Invalid legal entity id", "$.employee_id"),
			dismissed:                          refusedAs(409, "Invalid employee status", "$.employee_id"),
			s.NHS.NewPerson("NHS").Employee.ID: refusedAs(403, "Employee doesn't have required role", "$.employee_id"),
		} {
			assertRefuses(t, s, r, "assign", jsonObject{"employee_id": id}, want)
		}
		assertHasFields(t, world.Data[jsonObject](r.Send("assign", jsonObject{"assignee_id": s.Official.Employee.ID})),
			jsonObject{"status": "IN_PROCESS", "assignee_id": s.Official.Employee.ID})

		for _, c := range []struct {
			terms jsonObject
			want  wantedRefusal
		}{
			{jsonObject{"contract_type": "REIMBURSEMENT"}, refusedAs(409, "Contract_type does not correspond to previously created content", "$.contract_type")},
			{jsonObject{"nhs_contract_price": -0.01}, invalidAs("Contract price could not be negative", "$.nhs_contract_price")},
			{jsonObject{"nhs_payment_method": "prepayment"}, invalidAs("value is not allowed in enum", "$.nhs_payment_method")},
			{jsonObject{"nhs_payment_method": ""}, invalidAs("can't be blank", "$.nhs_payment_method")},
			{jsonObject{"nhs_signer_id": provider}, invalidAs("Employee doesn't belong to legal_entity", "$.nhs_signer_id")},
			{jsonObject{"nhs_signer_id": dismissed}, invalidAs("Employee must be active", "$.nhs_signer_id")},
		} {
			assertRefuses(t, s, r, "update", c.terms, c.want)
		}
		r.Send("update", withFields(t, r.Terms(), jsonObject{"nhs_contract_price": leftOut{}, "nhs_payment_method": "FORWARD"})).OK()
		assertRefuses(t, s, r, "approve", r.Body("approve"), invalidAs("Field nhs_contract_price could not be empty", "$.nhs_contract_price"))
		r.Send("update", jsonObject{"nhs_contract_price": json.Number("900719925474099.01")}).OK()
		assertRefuses(t, s, r, "approve_msp", nil, refusedAs(409, "Incorrect status of contract request to modify it"))

		approved := r.Do("approve")
		assert.Contains(t, string(approved.Body), `"nhs_contract_price":900719925474099.01`)
		assertHasFields(t, world.Data[jsonObject](approved), jsonObject{"status": "APPROVED", "nhs_payment_method": "FORWARD", "nhs_legal_entity_id": s.NHS.ID})
		assert.Regexp(t, `^0000(-[\dAEHKMPTX]{4}){2}$`, r.Details().ContractNumber)

		r.Provider.Change(func(e *models.LegalEntity) { e.NHSVerified = false })
		assertRefuses(t, s, r, "approve_msp", nil, invalidAs(contractorDormant))
		r.Provider.Change(func(e *models.LegalEntity) { e.NHSVerified = true })
		r.Provider.Owner.Change(dismissEmployee)
		r.Provider.Owner = r.Provider.NewPerson(models.EmployeeOwner)
		assertRefuses(t, s, r, "approve_msp", nil, invalidAs("Contractor owner must be active within current legal entity in contract request"))
	})

	inParallel(t, "reimbursement terms, and terminate", func(t *testing.T) {
		r := s.NewPharmacy().NewRequest().Reach(models.RequestInProcess)
		assertRefuses(t, s, r, "update", jsonObject{"nhs_contract_price": 0},
			refusedAs(409, "nhs_contract_price is unavailable for reimbursement contract requests", "$.nhs_contract_price"))
		apitest.Refused(t, r.Provider.NewPerson("ADMIN").Call(http.MethodPatch, r.Path+"/actions/terminate", nil), 403, userHasNoPart)
		assertHasFields(t, world.Data[jsonObject](r.Send("terminate", jsonObject{"status_reason": "Помилка"})),
			jsonObject{"status": "TERMINATED", "status_reason": "Помилка", "end_date": r.Application.EndDate})
		assertRefuses(t, s, r, "terminate", nil, invalidAs(statusForbids))
	})
}

func testWhoMayDecline(t *testing.T, s *apitest.System) {
	r := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
	inactive := s.NHS.NewOfficial("Колишній")
	closed := s.NewOrganisation(models.EntityNHS)
	inactiveToken, closedToken, expired := inactive.Token(), closed.NewOfficial("Закритий").Token(), s.Official.NewToken(time.Millisecond, models.NHSScopes...)
	inactive.Change(func(p *world.Person) { p.User.IsActive = false })
	closed.Change(func(e *models.LegalEntity) { e.IsActive = false })
	time.Sleep(time.Millisecond)
	for token, want := range map[string]wantedRefusal{
		"unknown":                      refusedAs(401, "Invalid access token"),
		expired:                        refusedAs(401, "Token is expired"),
		inactiveToken:                  refusedAs(403, "user is not active"),
		closedToken:                    refusedAs(403, "Client is not active"),
		s.NHS.NewPerson("NHS").Token(): refusedAs(403, userHasNoPart),
		s.Official.NewToken(time.Hour, "contract_request:read"): refusedAs(403,
			"Your scope does not allow to access this resource. Missing allowances: contract_requests:update"),
	} {
		want.check(t, s.Call(token, http.MethodPatch, r.Path+"/actions/decline", r.Body("decline")))
	}
}

func testDeclineRules(t *testing.T, s *apitest.System) {
	r, other := s.NewClinic().NewRequest().Reach(models.RequestInProcess), s.NewClinic().NewRequest().Reach(models.RequestNew)
	sound, unknown := r.Decision("decline"), uuid.New()
	for _, c := range []struct {
		edit func(*testca.Subject)
		want wantedRefusal
	}{
		{func(c *testca.Subject) { c.EDRPOU = "" }, invalidAs("Invalid EDRPOU in DS")},
		{func(c *testca.Subject) { c.EDRPOU, c.Surname = "12345678", "Інший" }, invalidAs("EDRPOU does not match legal_entity edrpou")},
		{func(c *testca.Subject) { c.Surname, c.DRFO = "Інший", "1" }, invalidAs("Signer surname does not match with current user last_name")},
		{func(c *testca.Subject) { c.DRFO = "" }, invalidAs("Invalid DRFO in DS")},
		{func(c *testca.Subject) { c.DRFO = "1234567890" }, invalidAs("Does not match the signer drfo")},
	} {
		assertRefuses(t, s, r, "decline", world.Signed(s.Sign(keyOf(s.Official, c.edit), sound)), c.want)
	}

	refuses := func(changes jsonObject, want wantedRefusal) {
		t.Helper()
		assertRefuses(t, s, r, "decline", world.Signed(s.Official.Sign(withFields(t, sound, changes))), want)
	}
	for _, field := range []string{"id", "contractor_legal_entity", "next_status", "status_reason", "text"} {
		refuses(jsonObject{field: leftOut{}}, invalidAs("required property "+field+" was not present", "$."+field))
	}
	refuses(jsonObject{"next_status": "APPROVED"}, invalidAs("value is not allowed in enum", "$.next_status"))
	refuses(jsonObject{"id": unknown}, refusedAs(404, "Contract request with id="+unknown.String()+" doesn't exist"))
	refuses(jsonObject{"id": other.ID}, refusedAs(400, "Contract request id doesn't match with id in signed content"))
	for field, value := range map[string]any{"id": other.Provider.ID, "name": "Інша", "edrpou": "12345678"} {
		refuses(jsonObject{"contractor_legal_entity": withFields(t, sound.Contractor, jsonObject{field: value})},
			invalidAs("Signed content doesn't match with contract request", "$.contractor_legal_entity."+field))
	}
	other.Provider.Change(func(e *models.LegalEntity) { e.Status = "SUSPENDED" })
	assertRefuses(t, s, other, "decline", other.Body("decline"), invalidAs(contractorDormant))

	envelope := s.Official.Sign(sound)
	declined := r.Send("decline", world.Signed(envelope))
	assertHasFields(t, world.Data[jsonObject](declined), jsonObject{
		"status": "DECLINED", "status_reason": sound.StatusReason,
		"updated_by": s.Official.User.ID, "nhs_signer_id": s.Official.User.ID, "nhs_legal_entity_id": s.NHS.ID,
	})
	assert.Equal(t, envelope, linkedFiles(s, declined)["CONTRACT_REQUEST_DECLINED"])
	assert.Equal(t, []string{"IN_PROCESS", "DECLINED"}, announcedStatuses(t, s, r.ID))
	refuses(nil, invalidAs(statusForbids))
}
