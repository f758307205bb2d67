package api_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// departures are where a reply differs from eHealth's blueprint even when we were given everything.
var departures = []string{
	// The blueprint has a string here and a boolean in details. Most clients read a boolean in both.
	"Contracts_list_capitation.is_suspended is a boolean",
	"Contracts_list_reimbursement.is_suspended is a boolean",
	// The blueprint has null while a provision is active, and we leave unset fields out.
	"Medical_program_provision_response.deactivate_reason is missing",
}

// leftOutUnlessGiven are the blueprint's required fields that we have only if a body or an import gave them.
var leftOutUnlessGiven = map[string]string{
	"Payment_details":                        "bank_name",
	"Contract_Details_Capitation":            "contract_request_id",
	"Contract_Details_Reimbursement":         "contract_request_id",
	"Contracts_CRUD_request":                 "nhs_signed_date",
	"Contract_employees_CRUD_request":        "end_date",
	"External_contractors_response.contract": "issued_at expires_at",
	"Contractor_divisions":                   "email",
	"Address":                                "type country area settlement settlement_type settlement_id",
	"Phone":                                  "type number",
	"DoctorNew_Short_Single":                 "speciality",
	"Speciality":                             "speciality level qualification_type attestation_name attestation_date certificate_number",
	"medical_programs_response":              "mr_blank_type",
	"Medical_program_settings": "care_plan_required employee_types_to_create_medication_request skip_mnn_in_treatment_period skip_employee_validation " +
		"skip_medication_request_employee_declaration_verify skip_medication_request_legal_entity_declaration_verify multi_medication_dispense_allowed " +
		"skip_medication_dispense_sign medication_request_notification_disabled skip_contract_provision_verify medical_program_change_on_dispense_allowed",
}

// blueprint holds replies to the structures in testdata/blueprint.yaml, and gathers the differences.
type blueprint struct {
	t           *testing.T
	structures  map[string]string
	seen, found map[string]bool
}

func readBlueprint(t *testing.T) *blueprint {
	b := &blueprint{t: t, seen: map[string]bool{}, found: map[string]bool{}}
	text, err := os.ReadFile("testdata/blueprint.yaml")
	require.NoError(t, err)
	require.NoError(t, yaml.Unmarshal(text, &b.structures))
	return b
}

// holds takes the type of the reply's data, and returns the id in it, if it has one.
func (b *blueprint) holds(kind string, reply world.Reply) string {
	var body jsonObject
	require.NoError(b.t, json.Unmarshal(reply.OK().Body, &body))
	require.NotEmpty(b.t, body["data"], "%s", reply)
	fields := "meta:Response__Meta data:" + kind
	if strings.HasSuffix(kind, "[]") {
		fields += " paging:Response__Pagination__V2"
	}
	if strings.Contains(kind, "_Details_") {
		fields += " urgent:object"
		b.value("urgent.documents", "contract_media_content[]", body["urgent"].(jsonObject)["documents"])
	}
	b.object(reply.Call, fields, body)
	record, _ := body["data"].(jsonObject)
	return fmt.Sprint(record["id"])
}

func (b *blueprint) object(name, fields string, object jsonObject) {
	b.seen[name] = true
	for field := range strings.FieldsSeq(fields) {
		if other, included := strings.CutPrefix(field, "+"); included {
			b.object(other, b.structures[other], object)
			continue
		}
		field, kind, _ := strings.Cut(field, ":")
		field, optional := strings.CutSuffix(field, "?")
		if value, has := object[field]; has {
			b.value(name+"."+field, kind, value)
		} else if !optional {
			b.found[name+"."+field+" is missing"] = true
		}
	}
}

func (b *blueprint) value(path, kind string, value any) {
	actual, fits := "null", false
	switch value := value.(type) {
	case string:
		actual, fits = "a string", kind == "" || kind == "string"
	case float64:
		actual, fits = "a number", kind == "number"
	case bool:
		actual, fits = "a boolean", kind == "boolean"
	case []any:
		var item string
		actual = "a list"
		if item, fits = strings.CutSuffix(kind, "[]"); fits {
			for _, value := range value {
				b.value(path+"[]", item, value)
			}
		}
	case jsonObject:
		fields, known := b.structures[kind]
		actual, fits = "an object", known || kind == "object"
		b.object(kind, fields, value)
	}
	if !fits && kind != "any" {
		b.found[path+" is "+actual] = true
	}
}

func TestRepliesHoldToTheBlueprint(t *testing.T) {
	t.Parallel()
	s, b := apitest.Start(t), readBlueprint(t)
	get := func(path string) world.Reply { return s.Official.Call(http.MethodGet, "/api/"+path, nil) }

	addresses := []models.Address{{Type: "RESIDENCE", Country: "UA", Area: "Вигадана", Settlement: "Прикладове", SettlementType: "CITY", SettlementID: uuid.NewString()}}
	housed := func(entity *models.LegalEntity) { entity.Addresses = addresses }
	s.NHS.Change(housed)
	settings := jsonObject{}
	for name := range strings.FieldsSeq(leftOutUnlessGiven["Medical_program_settings"]) {
		settings[name] = true
	}
	settings["employee_types_to_create_medication_request"] = []string{"DOCTOR"}
	program := s.Programs["PMD_1"][0].String()
	importText(s, string(s.JSON(jsonObject{"medical_programs": []jsonObject{{"id": program, "name": "Повна", "medical_program_settings": settings}}})))

	b.holds("Dictionary[]", get("dictionaries"))
	b.holds("Dictionary_v2[]", get("v2/dictionaries"))
	b.holds("medical_programs_response[]", get("medical_programs?id="+program))
	b.holds("medical_programs_response", get("medical_programs/"+program))
	for title, p := range map[string]*world.Provider{"Capitation": s.NewClinic(housed), "Reimbursement": s.NewPharmacy(housed)} {
		kind := strings.ToLower(title)
		p.Divisions = p.NewDivisions(2, func(division *models.Division) { division.Addresses = addresses })
		b.holds("Init_contract_request_response", p.Owner.Call(http.MethodPost, "/api/contract_requests/"+kind, nil))
		request := fullRequest(p)
		if p.ContractType == models.Capitation {
			request.Application.Doctors = []models.DoctorRow{p.NewDoctorRow(func(doctor *world.Person) {
				speciality := doctor.Employee.Speciality
				speciality.Level, speciality.QualificationType, speciality.CertificateNumber = "FIRST", "AWARDING", "1"
				speciality.AttestationName, speciality.AttestationDate = "Вигадана академія", world.Today()
			})}
		}
		for _, action := range world.Lifecycle[:len(world.Lifecycle)-1] {
			b.holds("Contract_request_Details_"+title, request.Do(action))
			b.holds("Contract_request_list_"+kind+"[]", get("contract_requests/"+kind))
		}
		signed := request.Do(models.ActionSignMSP)
		contract := "contracts/" + kind + "/" + b.holds("Contract_Details_"+title, signed)
		b.holds("Contract_Details_"+title, get(contract))
		b.holds("Contracts_list_"+kind+"[]", get("contracts/"+kind))
		b.holds("Contract_request_Details_"+title, s.Official.Call(http.MethodGet, request.Path, nil))
		b.object("printout", "id printout_content", world.Data[jsonObject](s.Official.Call(http.MethodGet, request.Path+"/printout_content", nil)))
		b.object("printout", "id printout_content", world.Data[jsonObject](get(contract+"/printout_content")))
		amendment := p.NewRequest(world.Amending(world.Data[models.Terms](signed))).Reach(models.RequestNew)
		b.holds("Contract_request_Details_"+title, amendment.Do(models.ActionTerminate))
	}

	order := provisionOrderCall(s.NewPharmacy())
	created := order.actor.Call(http.MethodPost, "/api/medical_program_provision", world.Signed(order.actor.Sign(order.content)))
	b.holds("Medical_program_provision_response[]", created)
	b.holds("Medical_program_provision_response[]", get("medical_program_provision"))
	b.holds("Medical_program_provision_response",
		order.actor.Call(http.MethodPatch, "/api/medical_program_provision/"+world.Data[[]models.Provision](created)[0].ID.String()+"/actions/deactivate", nil))
	private := func(collection string, body any) {
		kind := "C" + collection[1:] + "_CRUD_response"
		path := "/api/admin/" + collection + "/" + b.holds(kind, s.Official.Call(http.MethodPost, "/api/admin/"+collection, body))
		for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete} {
			b.holds(kind, s.Official.Call(method, path, body))
		}
	}
	private("contracts", newPrivateContractCall(s.NewClinic()).content)
	private("contract_divisions", newPrivateDivisionCall(s.NewClinic()).content)
	private("contract_employees", newPrivateEmployeeCall(s.NewClinic()).content)

	assert.ElementsMatch(t, departures, slices.Collect(maps.Keys(b.found)))
	assert.Subset(t, slices.Collect(maps.Keys(b.seen)), slices.Collect(maps.Keys(b.structures)), "a structure was never met")

	// The same again, for records that were given as little as we take.
	clinic := s.NewClinic(func(entity *models.LegalEntity) { entity.Addresses = []models.Address{{Zip: "00000"}} })
	clinic.Divisions = clinic.NewDivisions(1, func(division *models.Division) { division.Email, division.Phones = "", []models.Phone{{}} })
	doctorWith := func(speciality *models.Speciality) models.DoctorRow {
		return clinic.NewDoctorRow(func(doctor *world.Person) { doctor.Employee.Speciality = speciality })
	}
	bare := clinic.NewContract(func(c *registry.Contract) {
		c.ContractorPaymentDetails.BankName = ""
		c.ContractorEmployeeDivisions = []models.DoctorRow{doctorWith(nil), doctorWith(&models.Speciality{})}
		c.ExternalContractors = []models.ExternalContractor{{LegalEntityID: s.NHS.ID}}
	})
	b.holds("Contract_Details_Capitation", get("contracts/"+bare.ID.String()))
	b.holds("Contract_Details_Reimbursement", get("contracts/"+s.NewPharmacy().NewContract().ID.String()))
	private("contracts", withFields(t, newPrivateContractCall(clinic).content, jsonObject{"nhs_signed_date": leftOut{}}))
	private("contract_employees", withFields(t, newPrivateEmployeeCall(clinic).content, jsonObject{"end_date": leftOut{}}))
	importText(s, `{"medical_programs": [{"id": "`+uuid.NewString()+`", "name": "Гола"}]}`)
	b.holds("medical_programs_response[]", get("medical_programs"))

	all := slices.Clone(departures)
	for structure, fields := range leftOutUnlessGiven {
		for field := range strings.FieldsSeq(fields) {
			all = append(all, structure+"."+field+" is missing")
		}
	}
	assert.ElementsMatch(t, all, slices.Collect(maps.Keys(b.found)))
}

// Each filter that the blueprint names must keep one of two records and drop the other. Those of dictionaries and programmes are tried beside their routes.
func TestEveryFilterInTheBlueprintFilters(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	keeps := func(list string, want uuid.UUID, filters map[string]any) {
		listed := func(query string) []struct{ ID uuid.UUID } {
			return world.Data[[]struct{ ID uuid.UUID }](s.Official.Call(http.MethodGet, list+query, nil))
		}
		require.Greater(t, len(listed("")), 1)
		assert.Equal(t, listed("")[1:2], listed("?page=2&page_size=1"))
		for name, value := range filters {
			assert.Equal(t, []struct{ ID uuid.UUID }{{want}}, listed(escaped(fmt.Sprint(name, "=", value))), "%s %s", list, name)
		}
	}
	pharmacy, other, signer := s.NewPharmacy(), s.NewPharmacy(), s.NHS.NewOfficial("Другий").Employee.ID
	program := s.Programs["ND_1"][0]
	shared := func(id uuid.UUID, own map[string]any) map[string]any {
		maps.Copy(own, map[string]any{
			"id": id, "contractor_legal_entity_id": pharmacy.ID, "edrpou": pharmacy.EDRPOU, "contractor_owner_id": pharmacy.Owner.Employee.ID,
			"nhs_signer_id": signer, "medical_program_id": program,
		})
		return own
	}

	other.NewRequest().Reach(models.RequestPendingNHSSign)
	request := pharmacy.NewRequest(func(a *rules.Application) { a.IDForm = "ND_1" }).Reach(models.RequestInProcess)
	request.Send(models.ActionUpdate, rules.NHSTerms{SignerID: &signer, IssueCity: "Львів"}).OK()
	number := request.Reach(models.RequestApproved).Details().ContractNumber
	keeps("/api/contract_requests/reimbursement/", request.ID, shared(request.ID, map[string]any{"issue_city": "ЛЬВІВ", "status": "APPROVED", "contract_number": number}))

	early := other.NewContract(func(c *registry.Contract) { c.Status = models.ContractTerminated })
	late := pharmacy.NewContract(func(c *registry.Contract) {
		c.IDForm, c.NHSSignerID, c.IsSuspended, c.StartDate, c.EndDate = "ND_1", &signer, true, early.StartDate.AddDays(1), early.EndDate.AddDays(1)
	})
	keeps("/api/contracts/reimbursement/", late.ID, shared(late.ID, map[string]any{
		"status": "VERIFIED", "is_suspended": true, "contract_number": late.ContractNumber, "date_from_start_date": late.StartDate, "date_from_end_date": late.EndDate,
	}))
	keeps("/api/contracts/reimbursement/", early.ID, map[string]any{"is_suspended": false, "date_to_start_date": early.StartDate, "date_to_end_date": early.EndDate})

	active, msp := pharmacy.NewProvision(late.ContractNumber, program, pharmacy.Divisions[0].ID), s.NewClinic().ID
	local := models.Provision{ID: uuid.New(), DivisionID: pharmacy.Divisions[1].ID, MedicalProgramID: s.Programs["PMD_1"][0], MSPLegalEntityID: &msp}
	s.Load(registry.Document{Provisions: []models.Provision{local}})
	keeps("/api/medical_program_provision", active.ID, map[string]any{
		"contract_number": late.ContractNumber, "medical_program_id": program, "division_id": active.DivisionID, "is_active": true,
	})
	keeps("/api/medical_program_provision", local.ID, map[string]any{"msp_legal_entity_id": msp, "is_active": false})
}

func TestEverySpellingOfSignedContentIsTaken(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	for _, p := range []*world.Provider{s.NewClinic(), s.NewPharmacy()} {
		r, own := p.NewRequest(), strings.ToLower(string(p.ContractType))
		application := func(changes jsonObject) world.SignedBody {
			return world.Signed(p.Owner.Sign(withFields(t, r.Application, changes)))
		}
		apitest.Refused(t, r.Send("create", application(jsonObject{"contract_type": "GB_CBP"})), 422, "value is not allowed in enum", "$.contract_type")
		created := r.Send("create", application(jsonObject{"contract_type": own, "contractor_payment_details": jsonObject{"payer_account": "26007", "mfo": "300001"}}))
		assert.Equal(t, jsonObject{"payer_account": "26007", "MFO": "300001"}, world.Data[jsonObject](created)["contractor_payment_details"])

		r.Status = models.RequestNew
		r.Reach(models.RequestInProcess).Send("update", jsonObject{"contract_type": own, "miscellaneous": "інше"}).OK()
		approval := func(contractType string) world.SignedBody {
			terms := withFields(t, r.Terms(), jsonObject{"miscellaneous": "інше"})
			return world.Signed(s.Official.Sign(withFields(t, r.Decision("approve"), jsonObject{"contract_type": contractType, "nhs_terms": terms})))
		}
		apitest.Refused(t, r.Send("approve", approval("GB_CBP")), 409, "Contract_type does not correspond to previously created content")
		r.Send("approve", approval(own)).OK()
		r.Status = models.RequestApproved
		report, _ := fetchEvidence(t, s, p.Owner, r.Reach(models.RequestSigned).Contract.ID)
		assert.NoError(t, report.Err())
	}

	t.Run("a provision needs only the DRFO, and the rest must match if it is there", func(t *testing.T) {
		order := provisionOrderCall(s.NewPharmacy())
		send := func(subject testca.Subject) world.Reply {
			subject.DRFO = order.actor.Party.TaxID
			return order.actor.Call(http.MethodPost, "/api/medical_program_provision", world.Signed(s.Sign(s.Issue(subject), order.content)))
		}
		apitest.Refused(t, send(testca.Subject{EDRPOU: s.NHS.EDRPOU}), 422, "EDRPOU does not match legal_entity edrpou")
		apitest.Refused(t, send(testca.Subject{Surname: "Інший"}), 422, "Signer surname does not match with current user last_name")
		send(testca.Subject{}).OK()
	})
}
