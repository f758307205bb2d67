package contracts_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

const (
	privatePath     = "/api/admin/contracts"
	privateNotFound = "Contract with such id is not found"
	numberExists    = "Verified contract with such number already exists"
)

// privateBody has the required fields of a sound GB_CBP contract.
func privateBody(clinic *world.Provider) fields {
	return fields{
		"start_date": world.Today().AddDays(-10), "end_date": world.Today().AddDays(300), "status": "VERIFIED", "type": "GB_CBP", "id_form": "PMD",
		"contract_number": rules.RandomContractNumber(), "is_suspended": false, "issue_city": "Київ",
		"contractor_legal_entity_id": clinic.ID, "contractor_owner_id": clinic.Owner.Employee.ID,
		"contractor_base": "на підставі статуту", "contractor_payment_details": world.Payment,
		"nhs_legal_entity_id": clinic.World.NHS.ID, "nhs_signer_id": clinic.World.Official.Employee.ID,
		"nhs_signer_base": "на підставі наказу", "nhs_payment_method": "FORWARD",
	}
}

func createPrivate(s *apitest.System, body fields) uuid.UUID {
	return world.Data[views.PrivateContract](s.Official.Call(http.MethodPost, privatePath, body)).ID
}

func callPrivate(s *apitest.System, method string, id uuid.UUID, body any, headers ...string) world.Reply {
	return s.Official.Call(method, privatePath+"/"+id.String(), body, headers...)
}

func externals(entity, division uuid.UUID) []fields {
	return []fields{{
		"legal_entity": fields{"id": entity, "name": "Будь-яка назва"},
		"contract":     fields{"number": "17", "issued_at": "2026-01-01", "expires_at": "2030-01-01"},
		"divisions":    []fields{{"id": division, "name": "Будь-яка назва", "medical_service": "Послуга ПМД"}},
	}}
}

func TestPrivateContractRules(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	clinic, stranger, unknown := s.NewClinic(), s.NewClinic(), uuid.New()
	sound := privateBody(clinic)
	id, capitation := createPrivate(s, sound), clinic.NewContract()

	t.Run("only the NHS", func(t *testing.T) {
		put := func(token string) world.Reply {
			return s.Call(token, http.MethodPut, privatePath+"/"+id.String(), sound)
		}
		apitest.Refused(t, put("unknown"), 401, "Unauthorized")
		apitest.Refused(t, put(s.Official.NewToken(time.Hour, models.ScopePrivateRead)),
			403, "Your scope does not allow to access this resource. Missing allowances: private_contracts:write")
		apitest.Refused(t, put(clinic.Owner.NewToken(time.Hour, models.ScopePrivateWrite)), 403, notAllowed)
	})

	t.Run("1", func(t *testing.T) {
		deleted := clinic.NewContract(private, func(c *registry.Contract) { c.IsActive = false })
		apitest.Refused(t, callPrivate(s, http.MethodPut, unknown, nil), 404, privateNotFound)
		apitest.Refused(t, callPrivate(s, http.MethodPut, deleted.ID, sound), 404, privateNotFound)
		apitest.Refused(t, callPrivate(s, http.MethodPut, capitation.ID, sound), 409, "Only contracts with type GB_CBP can be updated")
	})

	inactive := func(e *models.LegalEntity) { e.IsActive = false }
	dismissed := func(p *world.Person) { p.Employee.Status = "DISMISSED" }
	formerNHS, service := s.NewOrganisation(models.EntityNHS, inactive), newProgram(s, models.ProgramService, models.FundingNHS, true)
	account := func(mfo any, number string) fields {
		return fields{"contractor_payment_details": fields{"bank_name": "Банк", "MFO": mfo, "payer_account": number}}
	}
	long := strings.Repeat("ї", 256)
	const (
		tooLong   = "expected value to have a maximum length of 255 but was 256"
		badOwner  = "Contractor owner must be an active and within current legal entity"
		badSigner = "Contractor signer must be an active and within NHS legal entity"
		badParent = "Parent contract id should be correspond to contractor legal entity"
	)
	cases := []struct {
		rule           string
		change         fields
		status         int
		entry, message string
	}{
		{"2", fields{"status": "SIGNED"}, 422, "$.status", "Invalid contract status"},
		{"3 unknown", fields{"contractor_legal_entity_id": unknown}, 409, "$.contractor_legal_entity_id", "Invalid contractor legal entity id"},
		{"3 inactive", fields{"contractor_legal_entity_id": s.NewClinic(inactive).ID}, 409, "$.contractor_legal_entity_id", "Invalid contractor legal entity id"},
		{"4.1", fields{"contractor_owner_id": unknown}, 404, "$.contractor_owner_id", "Employee is not found"},
		{"4.2 another's", fields{"contractor_owner_id": stranger.Owner.Employee.ID}, 422, "$.contractor_owner_id", badOwner},
		{"4.2 admin", fields{"contractor_owner_id": clinic.NewPerson(models.EmployeeAdmin).Employee.ID}, 422, "$.contractor_owner_id", badOwner},
		{"4.2 dismissed", fields{"contractor_owner_id": clinic.NewPerson(models.EmployeeOwner, dismissed).Employee.ID}, 422, "$.contractor_owner_id", badOwner},
		{"5", fields{"contractor_base": long}, 422, "$.contractor_base", tooLong},
		{"6.1", fields{"nhs_signer_id": unknown}, 404, "$.nhs_signer_id", "Employee is not found"},
		{"6.2 another's", fields{"nhs_signer_id": stranger.Owner.Employee.ID}, 422, "$.nhs_signer_id", badSigner},
		{"6.2 not the NHS", fields{"nhs_signer_id": stranger.Owner.Employee.ID, "nhs_legal_entity_id": stranger.ID}, 422, "$.nhs_signer_id", badSigner},
		{"6.2 dismissed", fields{"nhs_signer_id": s.NHS.NewPerson("NHS", dismissed).Employee.ID}, 422, "$.nhs_signer_id", badSigner},
		{"7 and 13", fields{"nhs_signer_base": long}, 422, "$.nhs_signer_base", tooLong},
		{"8", fields{"nhs_legal_entity_id": formerNHS.ID, "nhs_signer_id": formerNHS.NewOfficial("Колишній").Employee.ID},
			409, "$.nhs_legal_entity_id", "Invalid nhs signer id"},
		{"9", fields{"nhs_payment_method": "prepayment"}, 422, "$.nhs_payment_method", "Invalid nhs payment method"},
		{"10", fields{"is_suspended": "false"}, 422, "$.is_suspended", "type mismatch. Expected boolean but got string"},
		{"11", fields{"issue_city": long}, 422, "$.issue_city", tooLong},
		{"12.1", fields{"contract_number": "0000-9EAX-XT7X-3115"}, 422, "$.contract_number",
			`string does not match pattern "^\d{4}-[\dAEHKMPTX]{4}-[\dAEHKMPTX]{4}$"`},
		{"12.2", fields{"contract_number": capitation.ContractNumber}, 422, "$.contract_number", numberExists},
		{"14", fields{"type": "CAPITATION"}, 409, "$.type", "Invalid contract type"},
		{"15.1", account("35100", "1"), 422, "$.contractor_payment_details.MFO", `string does not match pattern "^[0-9]{6}$"`},
		{"15.1 missing", account(nil, "1"), 422, "$.contractor_payment_details.MFO", "required property MFO was not present"},
		{"15.2", account("351005", "UA1"), 422, "$.contractor_payment_details.payer_account",
			`string does not match pattern "^(UA[0-9]{22}|UA[0-9]{27}|[0-9]+)$"`},
		{"16", fields{"id_form": "INSULIN_1"}, 422, "$.id_form", "value is not allowed in enum"},
		{"17.1 unknown", fields{"parent_contract_id": unknown}, 422, "$.parent_contract_id", badParent},
		{"17.1 another's", fields{"parent_contract_id": stranger.NewContract(ended).ID}, 422, "$.parent_contract_id", badParent},
		{"17.2", fields{"parent_contract_id": capitation.ID}, 409, "$.parent_contract_id", "Parent contract should be in Terminated status"},
		{"18.1 unknown", fields{"medical_programs": models.IDs{service, unknown}}, 404, "$.medical_programs.[1]", "Medical program is not found"},
		{"18.1 medication", fields{"medical_programs": s.Programs["PMD_1"]}, 404, "$.medical_programs.[0]", "Medical program is not found"},
		{"18.2", fields{"medical_programs": models.IDs{service, service}}, 409, "$.medical_programs", "The list of medical programs contains duplicates"},
		{"period", fields{"end_date": "2017-04-20"}, 422, "$.end_date", "The end_date should be greater or equal than the start_date"},
		{"external entity", fields{"external_contractors": externals(unknown, clinic.Divisions[0].ID)},
			422, "$.external_contractors.[0].legal_entity.id", "Legal entity is not found"},
		{"external division", fields{"external_contractors": externals(stranger.ID, unknown)},
			422, "$.external_contractors.[0].divisions.[0].id", "Division is not found"},
		{"a field of ours", fields{"is_active": false}, 422, "$.is_active", "schema does not allow additional properties"},
	}
	for _, c := range cases {
		t.Run(c.rule, func(t *testing.T) {
			apitest.Refused(t, callPrivate(s, http.MethodPut, id, sound.with(c.change)), c.status, c.message, c.entry)
			apitest.Refused(t, s.Official.Call(http.MethodPost, privatePath, privateBody(clinic).with(c.change)), c.status, c.message, c.entry)
		})
	}

	t.Run("the page's order", func(t *testing.T) {
		order := map[string]bool{"2": true, "3 unknown": true, "4.1": true, "6.1": true, "8": true, "9": true, "12.2": true, "14": true, "16": true, "17.2": true, "18.2": true}
		body := sound
		for i := len(cases) - 1; i >= 0; i-- {
			if c := cases[i]; order[c.rule] {
				body = body.with(c.change)
				apitest.Refused(t, callPrivate(s, http.MethodPut, id, body), c.status, c.message, c.entry)
			}
		}
	})

	t.Run("required fields", func(t *testing.T) {
		for key := range sound {
			apitest.Refused(t, callPrivate(s, http.MethodPut, id, sound.without(key)), 422, "required property "+key+" was not present", "$."+key)
		}
	})

	assertAudit(t, s, id, uuid.Nil)
}

func TestPrivateContracts(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	official := s.Official.User.ID

	t.Run("omitted keeps, zero sticks, null clears", func(t *testing.T) {
		clinic, partner := s.NewClinic(), s.NewClinic()
		required := privateBody(clinic)
		optional := fields{
			"contractor_rmsp_amount": 50000, "nhs_contract_price": json.Number("999999999999999.99"), "nhs_signed_date": "2026-04-20",
			"status_reason": "default", "reason": "причина", "signed_content_location": "bucket/folder/file",
			"parent_contract_id": clinic.NewContract(ended).ID, "medical_programs": models.IDs{newProgram(s, models.ProgramService, models.FundingNHS, true)},
			"external_contractor_flag": true, "external_contractors": externals(partner.ID, clinic.Divisions[0].ID),
		}
		created := assertRepeats(t, func(headers ...string) world.Reply {
			return s.Official.Call(http.MethodPost, privatePath, required.with(optional).with(fields{"is_suspended": true}), headers...)
		})
		assert.Equal(t, http.StatusCreated, created.Status)
		id := world.Data[views.PrivateContract](created).ID
		put := func(body fields) map[string]json.RawMessage {
			answer := world.Data[map[string]json.RawMessage](callPrivate(s, http.MethodPut, id, body))
			assert.Equal(t, answer, world.Data[map[string]json.RawMessage](callPrivate(s, http.MethodGet, id, nil)))
			return answer
		}

		kept := put(required)
		for key, value := range required.with(optional).without("external_contractors") {
			assert.Equal(t, string(s.JSON(value)), string(kept[key]), key)
		}
		assert.Contains(t, string(kept["external_contractors"]), partner.Name)
		assertAudit(t, s, id, official, `{"is_suspended": false}`)
		assertEvents(t, s, id, "is_suspended=false")

		zeros := fields{
			"contractor_rmsp_amount": 0, "nhs_contract_price": 0, "external_contractor_flag": false,
			"external_contractors": []fields{}, "medical_programs": []fields{},
		}
		zeroed := put(required.with(zeros))
		for key, value := range zeros {
			assert.Equal(t, string(s.JSON(value)), string(zeroed[key]), key)
		}

		put(required.with(optional))
		nulls := fields{}
		for key := range optional {
			nulls[key] = nil
		}
		cleared, emptied := put(required.with(nulls)), map[string]string{"medical_programs": "[]", "external_contractor_flag": "false"}
		for key := range optional {
			assert.Equal(t, emptied[key], string(cleared[key]), key)
		}

		iban := fields{"bank_name": "Інший банк", "payer_account": world.Payment.PayerAccount}
		assert.JSONEq(t, string(s.JSON(iban)), string(put(required.with(fields{"contractor_payment_details": iban}))["contractor_payment_details"]))
	})

	t.Run("giving up a live number ends its provisions", func(t *testing.T) {
		for name, giveUp := range map[string]func(uuid.UUID, fields) world.Reply{
			"terminate": func(id uuid.UUID, body fields) world.Reply {
				return callPrivate(s, http.MethodPut, id, body.with(fields{"status": "TERMINATED"}))
			},
			"renumber": func(id uuid.UUID, body fields) world.Reply {
				return callPrivate(s, http.MethodPut, id, body.with(fields{"contract_number": rules.RandomContractNumber()}))
			},
			"delete": func(id uuid.UUID, _ fields) world.Reply { return callPrivate(s, http.MethodDelete, id, nil) },
		} {
			clinic, number := s.NewClinic(), rules.RandomContractNumber()
			body := privateBody(clinic).with(fields{"contract_number": number})
			id, provision := createPrivate(s, body), clinic.NewProvision(number, s.Programs["PMD_1"][0], clinic.Divisions[0].ID).ID
			callPrivate(s, http.MethodPut, id, body.with(fields{"issue_city": "Львів"})).OK()
			assert.Equal(t, endReasons{provision: ""}, provisionsOf(t, clinic), name)
			giveUp(id, body).OK()
			assert.Equal(t, endReasons{provision: models.DeactivatedWithContract}, provisionsOf(t, clinic), name)
		}
	})

	t.Run("reviving needs the number to be free", func(t *testing.T) {
		live := privateBody(s.NewClinic())
		dead := live.with(fields{"status": "TERMINATED"})
		first := createPrivate(s, live)
		assertRepeats(t, func(headers ...string) world.Reply { return callPrivate(s, http.MethodPut, first, dead, headers...) })
		callPrivate(s, http.MethodPut, first, dead).OK()
		assertAudit(t, s, first, official, `{"status": "TERMINATED"}`)

		second := createPrivate(s, live.with(fields{"parent_contract_id": first}))
		apitest.Refused(t, callPrivate(s, http.MethodPut, first, live), 422, numberExists)
		callPrivate(s, http.MethodPut, second, dead).OK()
		for _, parent := range []uuid.UUID{first, second} {
			apitest.Refused(t, callPrivate(s, http.MethodPut, first, dead.with(fields{"parent_contract_id": parent})),
				422, "Contract can not be an earlier version of itself", "$.parent_contract_id")
		}
		callPrivate(s, http.MethodPut, first, live).OK()
		assertEvents(t, s, first, "status=TERMINATED", "status=VERIFIED")
	})

	t.Run("the contractor changes only while nothing hangs on the contract", func(t *testing.T) {
		clinic, next := s.NewClinic(), s.NewClinic()
		apitest.Refused(t, callPrivate(s, http.MethodPut, clinic.NewContract(private).ID, privateBody(next)),
			409, "Contractor can not be changed because the contract has active divisions or employees", "$.contractor_legal_entity_id")
		moved := world.Data[views.PrivateContract](callPrivate(s, http.MethodPut, createPrivate(s, privateBody(clinic)), privateBody(next)))
		assert.Equal(t, next.ID, moved.ContractorLegalEntityID)
	})

	t.Run("list, get and delete", func(t *testing.T) {
		clinic := s.NewClinic()
		capitation := clinic.NewContract().ID
		older, newer := createPrivate(s, privateBody(clinic)), createPrivate(s, privateBody(clinic))
		list := func(filter string) (ids models.IDs) {
			path := privatePath + "?contractor_legal_entity_id=" + clinic.ID.String() + filter
			contracts := world.Data[[]views.PrivateContract](s.Official.Call(http.MethodGet, path, nil))
			require.NotNil(t, contracts)
			for _, contract := range contracts {
				ids = append(ids, contract.ID)
			}
			return ids
		}
		assert.Equal(t, models.IDs{newer, older}, list(""))
		assert.Empty(t, list("&type=capitation"))
		apitest.Refused(t, callPrivate(s, http.MethodGet, capitation, nil), 404, privateNotFound)
		apitest.Refused(t, callPrivate(s, http.MethodDelete, capitation, nil), 409, "Only contracts with type GB_CBP can be deleted")

		assertRepeats(t, func(headers ...string) world.Reply { return callPrivate(s, http.MethodDelete, older, nil, headers...) })
		assertAudit(t, s, older, official, `{"is_active": false}`)
		apitest.Refused(t, callPrivate(s, http.MethodDelete, older, nil), 404, privateNotFound)
		apitest.Refused(t, callPrivate(s, http.MethodGet, older, nil), 404, privateNotFound)
		assert.Equal(t, models.IDs{newer}, list("&type=GB_CBP"))
		assert.Equal(t, models.IDs{older}, list("&is_active=false"))
	})
}
