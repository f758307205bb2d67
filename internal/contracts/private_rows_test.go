package contracts_test

import (
	"net/http"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func TestPrivateRows(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	const divisions, employees = "/api/admin/contract_divisions", "/api/admin/contract_employees"
	clinic, stranger, unknown, call := s.NewClinic(), s.NewClinic(), uuid.New(), s.Official.Call
	doctor := clinic.NewDoctorRow()
	capitation := clinic.NewContract(func(c *registry.Contract) { c.ContractorEmployeeDivisions = []models.DoctorRow{doctor} }).ID
	rowOfCapitation := func(table string) string {
		return "/" + texts(t, s, `SELECT id FROM `+table+` WHERE contract_id = $1`, capitation)[0]
	}
	checkDivision := func(t *testing.T, path string, body fields) {
		const notPrivate = "Contract must be an active and with GB_CBP type"
		apitest.Refused(t, call(http.MethodPost, path, body.with(fields{"division_id": unknown})), 404, "Division is not found", "$.division_id")
		apitest.Refused(t, call(http.MethodPost, path, body.with(fields{"division_id": stranger.Divisions[0].ID})),
			409, "Division is not correspond to contractor legal entity", "$.division_id")
		apitest.Refused(t, call(http.MethodPost, path, body.with(fields{"contract_id": unknown})), 409, notPrivate, "$.contract_id")
		apitest.Refused(t, call(http.MethodPost, path, body.with(fields{"contract_id": capitation})), 409, notPrivate, "$.contract_id")
	}

	t.Run("divisions", func(t *testing.T) {
		contract := createPrivate(s, privateBody(clinic))
		body := fields{"contract_id": contract, "division_id": doctor.DivisionID}
		checkDivision(t, divisions, body)
		created := assertRepeats(t, func(headers ...string) world.Reply { return call(http.MethodPost, divisions, body, headers...) })
		assert.Equal(t, http.StatusCreated, created.Status)
		row := world.Data[models.ContractDivision](created)
		path := divisions + "/" + row.ID.String()

		apitest.Refused(t, call(http.MethodPost, divisions, body), 409, "Division is already in the contract", "$.division_id")
		assert.Equal(t, []models.ContractDivision{row}, world.Data[[]models.ContractDivision](call(http.MethodGet, divisions, nil)))
		assert.Len(t, readContract(s, contract).Divisions, 1)
		apitest.Refused(t, callPrivate(s, http.MethodDelete, contract, nil), 409, "Contract can not be deleted because it has active divisions")
		apitest.Refused(t, call(http.MethodDelete, divisions+rowOfCapitation("contract_divisions"), nil),
			409, "Only contract divisions for contract with type GB_CBP can be deleted")

		assert.False(t, world.Data[models.ContractDivision](call(http.MethodDelete, path, nil)).IsActive)
		assertAudit(t, s, row.ID, s.Official.User.ID, `{"is_active": false}`)
		apitest.Refused(t, call(http.MethodDelete, path, nil), 404, "Contract division with such id is not found")
		callPrivate(s, http.MethodDelete, contract, nil).OK()
		apitest.Refused(t, call(http.MethodPost, divisions, body), 409, "Contract must be an active and with GB_CBP type")
	})

	t.Run("a division is read and replaced", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		program, first, second := s.Programs["PMD_1"][0], pharmacy.Divisions[0].ID, pharmacy.Divisions[1].ID
		private := func(c *registry.Contract) {
			c.Type, c.ContractorDivisions, c.MedicalPrograms = models.GBCBP, nil, models.IDs{program}
		}
		contract, other := pharmacy.NewContract(private), pharmacy.NewContract(private)
		body := fields{"contract_id": contract.ID, "division_id": first}
		row := world.Data[models.ContractDivision](call(http.MethodPost, divisions, body))
		provision := pharmacy.NewProvision(contract.ContractNumber, program, first)
		path := divisions + "/" + row.ID.String()
		read := call(http.MethodGet, path, nil)
		assert.Equal(t, row, world.Data[models.ContractDivision](read))
		put := func(change fields, headers ...string) world.Reply {
			return call(http.MethodPut, path, body.with(change), headers...)
		}

		apitest.Refused(t, put(fields{"division_id": unknown}), 404, "Division is not found", "$.division_id")
		apitest.Refused(t, put(fields{"division_id": stranger.Divisions[0].ID}), 409, "Division is not correspond to contractor legal entity")
		apitest.Refused(t, put(fields{"contract_id": other.ID}), 409, "Invalid contract id", "$.contract_id")
		apitest.Refused(t, call(http.MethodPut, divisions+rowOfCapitation("contract_divisions"), body),
			409, "Only contract divisions for contract with type GB_CBP can be updated")
		apitest.Refused(t, call(http.MethodGet, divisions+rowOfCapitation("contract_divisions"), nil), 404, "Contract division with such id is not found")

		assert.Equal(t, second, world.Data[models.ContractDivision](put(fields{"division_id": second}, "If-Match", read.Header.Get("ETag"))).DivisionID)
		assertAudit(t, s, row.ID, s.Official.User.ID, `{"division_id": "`+second.String()+`"}`)
		assert.Equal(t, []string{"AUTO_CONTRACT_TERMINATION"}, texts(t, s, `SELECT deactivate_reason FROM medical_program_provisions WHERE id = $1`, provision.ID))
		assert.Equal(t, http.StatusPreconditionFailed, put(nil, "If-Match", read.Header.Get("ETag")).Status)
		call(http.MethodPost, divisions, body).OK()
		apitest.Refused(t, put(nil), 409, "Division is already in the contract", "$.division_id")
	})

	t.Run("employees", func(t *testing.T) {
		contract := createPrivate(s, privateBody(clinic))
		body := fields{
			"contract_id": contract, "division_id": doctor.DivisionID, "employee_id": doctor.EmployeeID,
			"staff_units": 0.5, "declaration_limit": 900, "start_date": "2026-01-01T02:00:00.123456789+02:00", "end_date": "2100-01-01T00:00:00Z",
		}
		post := func(change fields) world.Reply { return call(http.MethodPost, employees, body.with(change)) }
		apitest.Refused(t, post(fields{"employee_id": unknown}), 404, "Employee is not found", "$.employee_id")
		apitest.Refused(t, post(fields{"employee_id": stranger.Owner.Employee.ID}), 422, "Employee is not correspond to contractor legal entity", "$.employee_id")
		checkDivision(t, employees, body)
		apitest.Refused(t, post(fields{"end_date": "2025-01-01T00:00:00Z"}), 422, "The end_date should be greater or equal than the start_date", "$.end_date")
		for _, odd := range []string{"2026-01-01", "2016-12-31T23:59:60Z", "2026-01-01t00:00:00z", "0000-01-01T00:00:00Z", "9999-12-31T23:59:59-02:00"} {
			apitest.Refused(t, post(fields{"end_date": odd}), 422, `expected "`+odd+`" to be a valid ISO 8601 date-time`, "$.end_date")
		}

		row := world.Data[models.ContractEmployee](assertRepeats(t, func(headers ...string) world.Reply { return call(http.MethodPost, employees, body, headers...) }))
		path := employees + "/" + row.ID.String()
		assert.Equal(t, row, world.Data[models.ContractEmployee](call(http.MethodGet, path, nil)))
		assert.Equal(t, []models.ContractEmployee{row}, world.Data[[]models.ContractEmployee](call(http.MethodGet, employees, nil)))
		apitest.Refused(t, callPrivate(s, http.MethodDelete, contract, nil), 409, "Contract can not be deleted because it has active employees")
		for _, name := range []string{"contract", "division", "employee"} {
			apitest.Refused(t, call(http.MethodPut, path, body.with(fields{name + "_id": unknown})), 409, "Invalid "+name+" id", "$."+name+"_id")
		}

		call(http.MethodPut, path, body.without("end_date").with(fields{"declaration_limit": 0})).OK()
		call(http.MethodPut, path, body.with(fields{"declaration_limit": 0, "end_date": nil})).OK()
		call(http.MethodDelete, path, nil).OK()
		assertAudit(t, s, row.ID, s.Official.User.ID, `{"declaration_limit": 0}`, `{"end_date": null}`, `{"is_active": false}`)
		for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete} {
			apitest.Refused(t, call(method, path, body), 404, "Not found")
			apitest.Refused(t, call(method, employees+rowOfCapitation("contract_employees"), body), 404, "Not found")
		}
		callPrivate(s, http.MethodDelete, contract, nil).OK()
	})
}
