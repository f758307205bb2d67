package api_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// brokenApplication is a sound application with some fields changed. It is named by the number of the
// rule on the page "Create contract request", or with v1 on that page's first version.
type brokenApplication struct {
	rule    string
	changes jsonObject
	want    wantedRefusal
}

// assertApplicationsRefused sends each under the same id, as a dry run and then signed, and lastly the sound one.
func assertApplicationsRefused(t *testing.T, s *apitest.System, r *world.Request, cases []brokenApplication) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.rule, func(t *testing.T) {
			content := withFields(t, r.Application, c.changes)
			assertRefuses(t, s, r, models.ActionCreate, world.Signed(r.Provider.Owner.Sign(content)), c.want)

			foretold := dryRun(r.Provider, content).Errors
			require.NotEmpty(t, foretold)
			assert.Equal(t, c.want, foretold[0].refusal(), "a dry run begins with what create answers")
		})
	}
	assert.True(t, dryRun(r.Provider, r.Application).Valid)
	assert.Equal(t, http.StatusCreated, r.Do(models.ActionCreate).Status, "a refused create leaves its id free")
}

func doctorRowJSON(employee, division uuid.UUID) jsonObject {
	return jsonObject{"employee_id": employee, "division_id": division, "staff_units": 0.5, "declaration_limit": 1800}
}

func externalJSON(entity, division uuid.UUID, expires string) []jsonObject {
	return []jsonObject{{
		"legal_entity_id": entity,
		"contract":        jsonObject{"number": "1234567", "issued_at": "2039-01-01", "expires_at": expires},
		"divisions":       []jsonObject{{"id": division, "medical_service": "PHC_SERVICES"}},
	}}
}

func dismissEmployee(p *world.Person) { p.Employee.Status = "DISMISSED" }

func closeDivision(d *models.Division) { d.Status = "INACTIVE" }

const (
	divisionNotActive = "Division must be active and within current legal_entity"
	ownerNotActive    = "Contractor owner must be an active OWNER or ADMIN and within current legal entity in contract request"
	liveContractFound = "Active contract is found. Contract number must be sent in request"
)

func TestRulesOfCreate(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t, newYear2040)
	inParallel(t, "capitation", func(t *testing.T) { testCapitationRules(t, s) })
	inParallel(t, "reimbursement", func(t *testing.T) { testReimbursementRules(t, s) })
	inParallel(t, "shape", func(t *testing.T) { testApplicationShape(t, s) })
	inParallel(t, "amendment", func(t *testing.T) { testAmendmentRules(t, s) })
	inParallel(t, "order", func(t *testing.T) { testOrderOfRules(t, s) })
	inParallel(t, "dry run", func(t *testing.T) { testDryRun(t, s) })

	inParallel(t, "1 the type suits the entity", func(t *testing.T) {
		for _, c := range []struct {
			entity  models.EntityType
			refused map[models.ContractType]bool
		}{
			{"MSP", map[models.ContractType]bool{"CAPITATION": false, "REIMBURSEMENT": true}},
			{"PRIMARY_CARE", map[models.ContractType]bool{"REIMBURSEMENT": true}},
			{"PHARMACY", map[models.ContractType]bool{"CAPITATION": true}},
			{"MSP_PHARMACY", map[models.ContractType]bool{"CAPITATION": false, "REIMBURSEMENT": false}},
			{"OUTPATIENT", map[models.ContractType]bool{"CAPITATION": true}},
		} {
			provider := s.NewClinic(func(e *models.LegalEntity) { e.Type = c.entity })
			for contractType, refused := range c.refused {
				provider.ContractType = contractType
				provider.Divisions = provider.NewDivisions(1)
				reply := provider.NewRequest(throughout2041).Do(models.ActionCreate)
				if refused {
					apitest.Refused(t, reply, 409, `Contract type "`+string(contractType)+`" is not allowed for legal_entity with type "`+string(c.entity)+`"`)
				} else {
					assert.Equal(t, 201, reply.Status, "%s", reply)
				}
			}
		}
	})
}

func testCapitationRules(t *testing.T, s *apitest.System) {
	clinic, other := s.NewClinic(), s.NewClinic()
	first, second, foreign := clinic.Divisions[0].ID, clinic.Divisions[1].ID, other.Divisions[0].ID
	closed, drugstore := clinic.NewDivisions(1, closeDivision)[0].ID, clinic.NewDivisions(1, func(d *models.Division) { d.Type = "DRUGSTORE" })[0].ID
	doctor, dismissedDoctor := clinic.NewDoctorRow().EmployeeID, clinic.NewDoctorRow(dismissEmployee).EmployeeID
	dismissedOwner := clinic.NewPerson("OWNER", dismissEmployee).Employee.ID
	inactiveOwner := clinic.NewPerson("OWNER", func(p *world.Person) { p.Employee.IsActive = false }).Employee.ID
	signed := clinic.NewRequest(func(a *rules.Application) {
		a.StartDate, a.EndDate = models.NewDate(2040, 3, 1), models.NewDate(2040, 3, 31)
	}).Reach(models.RequestSigned)
	foreignRequest := other.NewRequest(throughout2041).Reach(models.RequestNew)

	period := func(start, end string) jsonObject { return jsonObject{"start_date": start, "end_date": end} }
	doctors := func(rows ...jsonObject) jsonObject { return jsonObject{"contractor_employee_divisions": rows} }
	account := func(number string) jsonObject {
		return jsonObject{"contractor_payment_details": jsonObject{"bank_name": "Банк", "payer_account": number}}
	}
	external := func(entity, division uuid.UUID, expires string) jsonObject {
		return jsonObject{"external_contractor_flag": true, "external_contractors": externalJSON(entity, division, expires)}
	}
	var (
		badYear   = invalidAs("Start date must be within this or next year", "$.start_date")
		tooLong   = invalidAs("The difference between end_date and start_date is more than one year", "$.end_date")
		badOwner  = invalidAs(ownerNotActive, "$.contractor_owner_id")
		overlap   = invalidAs(liveContractFound, "$.contract_number")
		badFlag   = invalidAs("Invalid external_contractor_flag", "$.external_contractor_flag")
		notListed = "The division is not belong to contractor_divisions"
	)
	assertApplicationsRefused(t, s, clinic.NewRequest(throughout2041), []brokenApplication{
		{"2.1", jsonObject{"previous_request_id": uuid.New()}, invalidAs("previous_request does not exist", "$.previous_request_id")},
		{"2.2", jsonObject{"previous_request_id": signed.ID}, invalidAs("In case contract exists new contract request should be created", "$.previous_request_id")},
		{"2.3", jsonObject{"previous_request_id": foreignRequest.ID}, invalidAs("Previous request doesn't belong to legal entity", "$.previous_request_id")},
		{
			"3.1 lists each row", jsonObject{"contractor_divisions": models.IDs{closed, first, foreign, uuid.New()}},
			invalidAs(divisionNotActive, "$.contractor_divisions.[0]", "$.contractor_divisions.[2]", "$.contractor_divisions.[3]"),
		},
		{
			"3.2 in either letter case", jsonObject{"contractor_divisions": []any{first, second, strings.ToUpper(first.String())}},
			invalidAs("Division duplicates", "$.contractor_divisions.[2]"),
		},
		{
			"division type", jsonObject{"contractor_divisions": models.IDs{drugstore}},
			invalidAs("Invalid division type `DRUGSTORE` for CAPITATION contract", "$.contractor_divisions.[0]"),
		},
		{
			"v1 2.1", doctors(doctorRowJSON(dismissedDoctor, first), doctorRowJSON(clinic.Owner.Employee.ID, first), doctorRowJSON(uuid.New(), first)),
			invalidAs("Employee must be an active DOCTOR", "$.contractor_employee_divisions.[0].employee_id",
				"$.contractor_employee_divisions.[1].employee_id", "$.contractor_employee_divisions.[2].employee_id"),
		},
		{
			"v1 2.1 another provider's doctor", doctors(doctorRowJSON(other.NewDoctorRow().EmployeeID, first)),
			invalidAs("Employee should be active Doctor within current legal_entity_id", "$.contractor_employee_divisions.[0].employee_id"),
		},
		{"v1 2.2", doctors(doctorRowJSON(doctor, closed)), invalidAs(notListed, "$.contractor_employee_divisions.[0].division_id")},
		{
			"v1 2.3", doctors(doctorRowJSON(doctor, first), doctorRowJSON(doctor, second), doctorRowJSON(doctor, first)),
			invalidAs("Employee in division duplicates", "$.contractor_employee_divisions.[2]"),
		},
		{"4.1 no such day", period("2041-02-29", "2041-12-31"), invalidAs(`expected "2041-02-29" to be a valid ISO 8601 date`, "$.start_date")},
		{"4.1 a month alone", period("2041-02", "2041-12-31"), invalidAs(`expected "2041-02" to be a valid ISO 8601 date`, "$.start_date")},
		{"4.2 last year in Kyiv, though today in UTC", period("2039-12-31", "2040-01-31"), badYear},
		{"4.2 the year after next", period("2042-01-01", "2042-01-31"), badYear},
		{"5.1", period("2041-01-01", "31.12.2041"), invalidAs(`expected "31.12.2041" to be a valid ISO 8601 date`, "$.end_date")},
		{"5.3", period("2041-05-02", "2041-05-01"), invalidAs("The end_date should be greater or equal than the start_date", "$.end_date")},
		{"5.4 a year and a day", period("2041-05-01", "2042-05-02"), tooLong},
		{"5.4 from a leap day", period("2040-02-29", "2041-03-01"), tooLong},
		{"6 a doctor", jsonObject{"contractor_owner_id": doctor}, badOwner},
		{"6 another provider's", jsonObject{"contractor_owner_id": other.Owner.Employee.ID}, badOwner},
		{"6 dismissed", jsonObject{"contractor_owner_id": dismissedOwner}, badOwner},
		{"6 inactive", jsonObject{"contractor_owner_id": inactiveOwner}, badOwner},
		{"6 unknown", jsonObject{"contractor_owner_id": uuid.New()}, badOwner},
		{"8", account("26007233566001"), invalidAs("required property MFO was not present", "$.contractor_payment_details.MFO")},
		{"9", jsonObject{"id_form": "INSULIN_1"}, invalidAs("value is not allowed in enum", "$.id_form")},
		{"10 ends on the contract's first day", period("2040-02-01", "2040-03-01"), overlap},
		{"10 starts on its last day", period("2040-03-31", "2040-04-30"), overlap},
		{"10 whatever the form", jsonObject{"start_date": "2040-01-01", "end_date": "2040-12-31", "id_form": "PMD"}, overlap},
		{"11.1", external(other.ID, foreign, "2042-01-01"), invalidAs(notListed, "$.external_contractors.[0].divisions.[0].id")},
		{
			"11.2 expires on the start date", external(other.ID, first, "2041-01-01"),
			invalidAs("Expires date must be greater than contract start_date", "$.external_contractors.[0].contract.expires_at"),
		},
		{
			"11.2 a date beyond the calendar", external(other.ID, first, "9999-W52-7"),
			invalidAs(`expected "9999-W52-7" to be a valid ISO 8601 date`, "$.external_contractors.[0].contract.expires_at"),
		},
		{
			"11.4", external(uuid.New(), first, "2042-01-01"),
			invalidAs("Active $external_contractors.[0].legal_entity_id does not exist", "$.external_contractors.[0].legal_entity_id"),
		},
		{"12.1", jsonObject{"external_contractor_flag": false, "external_contractors": externalJSON(other.ID, first, "2042-01-01")}, badFlag},
		{"12.1 no flag", jsonObject{"external_contractors": externalJSON(other.ID, first, "2042-01-01")}, badFlag},
		{"12.2", jsonObject{"external_contractor_flag": true, "external_contractors": nil}, badFlag},
	})
}

func testReimbursementRules(t *testing.T, s *apitest.System) {
	pharmacy := s.NewPharmacy()
	inactive := models.MedicalProgram{ID: uuid.New(), Name: "Закрита", Type: "MEDICATION", FundingSource: "NHS"}
	service := models.MedicalProgram{ID: uuid.New(), Name: "Послуги", Type: "SERVICE", FundingSource: "NHS", IsActive: true}
	s.Load(registry.Document{MedicalPrograms: []models.MedicalProgram{inactive, service}})
	previous := pharmacy.NewRequest(throughout2041, func(a *rules.Application) { a.IDForm = "ND_1" }).Reach(models.RequestNew)
	contract := pharmacy.NewContract(untilNovember2040)
	allowed, insulin := s.Programs["PMD_1"][0], s.Programs["INSULIN_1"]

	programs := func(form string, ids ...uuid.UUID) jsonObject {
		return jsonObject{"id_form": form, "medical_programs": append(models.IDs{}, ids...)}
	}
	incomplete := refusedAs(409, "The composition of medical programs does not correspond to the allowed composition", "$.medical_programs")
	assertApplicationsRefused(t, s, pharmacy.NewRequest(throughout2041), []brokenApplication{
		{"2.4", jsonObject{"previous_request_id": previous.ID}, invalidAs("Id_form from previous request is not equal to id_form from request", "$.previous_request_id")},
		{
			"7.7.1", jsonObject{"contract_number": contract.ContractNumber, "id_form": "ND_1", "start_date": leftOut{}, "end_date": leftOut{}},
			refusedAs(409, "Submitted id_form does not correspond to previously created content", "$.id_form"),
		},
		{
			"7.7.2", jsonObject{"contract_number": contract.ContractNumber, "medical_programs": insulin[:1], "start_date": nil, "end_date": nil},
			invalidAs("Medical program is not allowed for this action", "$.medical_programs.[0]"),
		},
		{"9", programs("PMD", allowed), invalidAs("value is not allowed in enum", "$.id_form")},
		{"10", jsonObject{"start_date": "2040-11-30", "end_date": "2040-12-31"}, invalidAs(liveContractFound, "$.contract_number")},
		{"13.1", programs("PMD_1", inactive.ID, uuid.New()), invalidAs("Reimbursement program with such id does not exist", "$.medical_programs.[1]")},
		{"13.2", programs("PMD_1", service.ID, inactive.ID), invalidAs("Reimbursement program is not active", "$.medical_programs.[1]")},
		{"13.3", programs("PMD_1", insulin[0], service.ID), invalidAs("Program with such id is not a reimbursement program", "$.medical_programs.[1]")},
		{
			"13.4", programs("PMD_1", insulin[0], allowed, insulin[1]),
			invalidAs("Medical program is not allowed for this action", "$.medical_programs.[0]", "$.medical_programs.[2]"),
		},
		{"13.4 half of INSULIN_1, twice", programs("INSULIN_1", insulin[0], insulin[0]), incomplete},
		{"13.4 half of PSYCHIATRY", programs("PSYCHIATRY", s.Programs["PSYCHIATRY"][1]), incomplete},
		{"13.4 GENERAL with none", programs("GENERAL"), invalidAs("expected a minimum of 1 items but got 0", "$.medical_programs")},
		{"13.5", programs("PMD_1", allowed, allowed), refusedAs(409, "The list of medical programs contains duplicates", "$.medical_programs")},
		{"capitation's field", jsonObject{"contractor_rmsp_amount": 1}, invalidAs("schema does not allow additional properties", "$.contractor_rmsp_amount")},
	})
}

func testApplicationShape(t *testing.T, s *apitest.System) {
	assertApplicationsRefused(t, s, s.NewClinic().NewRequest(throughout2041), []brokenApplication{
		{
			"all faults together, before any rule",
			jsonObject{"contractor_base": leftOut{}, "contractor_divisions": []any{"x"}, "id_form": 5, "contractor_owner_id": uuid.New()},
			invalidAs("required property contractor_base was not present", "$.contractor_base", "$.contractor_divisions.[0]", "$.id_form"),
		},
		{"no md5", jsonObject{"statute_md5": leftOut{}}, invalidAs("required property statute_md5 was not present", "$.statute_md5")},
		{"no end", jsonObject{"end_date": leftOut{}, "contract_number": ""}, invalidAs("required property end_date was not present", "$.end_date")},
		{"null start", jsonObject{"start_date": nil}, invalidAs("type mismatch. Expected string but got null", "$.start_date")},
		{"no divisions", jsonObject{"contractor_divisions": []any{}}, invalidAs("expected a minimum of 1 items but got 0", "$.contractor_divisions")},
		{"negative amount", jsonObject{"contractor_rmsp_amount": -1}, invalidAs("expected the value to be >= 0", "$.contractor_rmsp_amount")},
		{"the NHS's field", jsonObject{"nhs_contract_price": 1}, invalidAs("schema does not allow additional properties", "$.nhs_contract_price")},
		{
			"long text", jsonObject{"contractor_base": strings.Repeat("я", 256)},
			invalidAs("expected value to have a maximum length of 255 but was 256", "$.contractor_base"),
		},
	})
}

func testAmendmentRules(t *testing.T, s *apitest.System) {
	clinic := s.NewClinic(func(e *models.LegalEntity) { e.Type = "MSP_PHARMACY" })
	row := clinic.NewDoctorRow()
	parent := clinic.NewContract(untilNovember2040, func(c *registry.Contract) { c.ContractorEmployeeDivisions = []models.DoctorRow{row} })
	ended := clinic.NewContract(untilNovember2040, func(c *registry.Contract) { c.Status = "TERMINATED" })
	reimbursement := clinic.NewContract(untilNovember2040, func(c *registry.Contract) { c.Type, c.ContractorDivisions = "REIMBURSEMENT", nil })
	foreign := s.NewClinic().NewContract(untilNovember2040)
	clinic.NewContract(func(c *registry.Contract) {
		c.StartDate, c.EndDate = models.NewDate(2041, 2, 1), models.NewDate(2041, 12, 31)
	})

	number := func(text string) jsonObject { return jsonObject{"contract_number": text} }
	outOfReach := invalidAs("The end_date may be equal or greater than today and less than or equal to three month from end_date the previous contract", "$.end_date")
	assertApplicationsRefused(t, s, clinic.NewRequest(world.Amending(parent.Terms)), []brokenApplication{
		{"7.1", number("0000-9EAX-XT7X-3115"), invalidAs(`string does not match pattern "^\d{4}-[\dAEHKMPTX]{4}-[\dAEHKMPTX]{4}$"`, "$.contract_number")},
		{"7.2", number("9999-AEHK-MPTX"), invalidAs("Contract with such contract number does not exist", "$.contract_number")},
		{"7.2 another provider's", number(foreign.ContractNumber), refusedAs(403, "You are not allowed to change this contract", "$.contract_number")},
		{"7.3", number(ended.ContractNumber), refusedAs(409, "Can not update terminated contract", "$.contract_number")},
		{"7.4 start", jsonObject{"start_date": "2039-12-02"}, invalidAs("Start date can't be updated via Contract Request", "$.start_date")},
		{
			"7.4 doctors", jsonObject{"contractor_employee_divisions": []jsonObject{withFields(t, row, jsonObject{"staff_units": 1})}},
			invalidAs("Employee can't be updated via Contract Request", "$.contractor_employee_divisions"),
		},
		{
			"7.5", number(reimbursement.ContractNumber),
			refusedAs(409, "Submitted contract_type does not correspond to previously created content", "$.contract_number"),
		},
		{"7.6.1.1", jsonObject{"end_date": "2038-12-31"}, invalidAs("The year of end_date should be one year greater or equal to start_date", "$.end_date")},
		{"7.6.1.2 yesterday in Kyiv", jsonObject{"end_date": "2039-12-31"}, outOfReach},
		{"7.6.1.2 three months and a day", jsonObject{"end_date": "2041-03-01"}, outOfReach},
		{"10 reaches into the next contract", jsonObject{"end_date": "2041-02-01"}, invalidAs(liveContractFound, "$.contract_number")},
	})
}

// testOrderOfRules breaks many rules at once, and mends one at a time.
func testOrderOfRules(t *testing.T, s *apitest.System) {
	clinic := s.NewClinic()
	clinic.NewContract(untilNovember2040)
	r := clinic.NewRequest(throughout2041)
	content := withFields(t, r.Application, jsonObject{
		"previous_request_id": uuid.New(), "contractor_divisions": models.IDs{uuid.New()}, "start_date": "2039-01-01", "end_date": "2038-01-01",
		"contractor_owner_id": uuid.New(), "contractor_payment_details": jsonObject{"bank_name": "Банк", "payer_account": "1"}, "id_form": "?",
		"external_contractors": externalJSON(s.NHS.ID, clinic.Divisions[0].ID, "2040-01-01"), "statute_md5": "0",
	})
	for _, step := range []struct {
		entry string
		mend  jsonObject
	}{
		{"$.previous_request_id", jsonObject{"previous_request_id": leftOut{}}},
		{"$.contractor_divisions.[0]", jsonObject{"contractor_divisions": clinic.DivisionIDs()}},
		{"$.start_date", jsonObject{"start_date": "2040-06-01"}},
		{"$.end_date", jsonObject{"end_date": "2040-12-31"}},
		{"$.contractor_owner_id", jsonObject{"contractor_owner_id": clinic.Owner.Employee.ID}},
		{"$.contractor_payment_details.MFO", jsonObject{"contractor_payment_details": world.Payment}},
		{"$.id_form", jsonObject{"id_form": "PMD"}},
		{"$.contract_number", jsonObject{"start_date": "2040-12-01"}},
		{"$.external_contractors.[0].contract.expires_at", jsonObject{"external_contractors": externalJSON(s.NHS.ID, clinic.Divisions[0].ID, "2040-12-02")}},
		{"$.external_contractor_flag", jsonObject{"external_contractor_flag": true}},
		{"$.statute_md5", jsonObject{"statute_md5": r.Application.StatuteMD5}},
	} {
		reply := r.Send(models.ActionCreate, world.Signed(clinic.Owner.Sign(content)))
		require.Equal(t, []struct{ Entry string }{{step.entry}}, reply.Envelope().Error.Invalid, "%s", reply)
		content = withFields(t, content, step.mend)
	}
	assert.Equal(t, 201, r.Send(models.ActionCreate, world.Signed(clinic.Owner.Sign(content))).Status)
}
