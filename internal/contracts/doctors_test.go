package contracts_test

import (
	"net/http"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

func staffedBy(doctors ...models.DoctorRow) func(*registry.Contract) {
	return func(c *registry.Contract) { c.ContractorEmployeeDivisions = doctors }
}

func sendDoctorUpdate(contract uuid.UUID, by *world.Person, envelope []byte, headers ...string) world.Reply {
	return by.Call(http.MethodPatch, contractPath(contract)+"/employees/actions/update", world.Signed(envelope), headers...)
}

func updateDoctor(contract uuid.UUID, by *world.Person, content any) world.Reply {
	return sendDoctorUpdate(contract, by, by.Sign(content))
}

func removal(row models.DoctorRow) fields {
	return fields{"employee_id": row.EmployeeID, "division_id": row.DivisionID, "is_active": false}
}

func doctorsOf(s *apitest.System, contract uuid.UUID, query string) []views.ContractDoctor {
	return world.Data[[]views.ContractDoctor](s.Official.Call(http.MethodGet, contractPath(contract)+"/employees"+query, nil))
}

func TestContractDoctors(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("an update closes the row, opens another and keeps the file", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor, colleague := clinic.NewDoctorRow(), clinic.NewDoctorRow()
		contract := clinic.NewContract(staffedBy(doctor, colleague))
		doctor.DeclarationLimit = models.MustDecimal("2000")
		envelope := clinic.Owner.Sign(doctor)

		reply := assertRepeats(t, func(headers ...string) world.Reply {
			return sendDoctorUpdate(contract.ID, clinic.Owner, envelope, headers...)
		})
		assert.Equal(t, readContract(s, contract.ID), world.Data[views.Contract](reply))
		open, closed := doctorsOf(s, contract.ID, "?employee_id="+doctor.EmployeeID.String()), doctorsOf(s, contract.ID, "?is_active=false")
		require.Len(t, open, 1)
		require.Len(t, closed, 1)
		assert.Equal(t, doctor, open[0].DoctorRow)
		assert.Equal(t, "THERAPIST", open[0].Employee.Speciality.Speciality)
		assert.Equal(t, contract.StartDate, closed[0].StartDate)
		assert.Equal(t, closed[0].EndDate, open[0].StartDate)
		assert.Equal(t, clinic.Owner.User.ID, closed[0].UpdatedBy)
		assert.Len(t, doctorsOf(s, contract.ID, ""), 2)
		assert.Empty(t, doctorsOf(s, contract.ID, "?division_id="+clinic.Divisions[1].ID.String()))

		documents := reply.Envelope().Urgent.Documents
		require.Len(t, documents, 1)
		assert.Equal(t, models.DocumentEmployeeUpdate, documents[0].Type)
		assert.Equal(t, envelope, s.Call("", http.MethodGet, documents[0].URL, nil).OK().Body)
	})

	t.Run("a doctor joins from the contract's first day, and leaves even if dismissed", func(t *testing.T) {
		clinic := s.NewClinic()
		var person *world.Person
		contract, doctor := clinic.NewContract(lasting(30, 300)), clinic.NewDoctorRow(func(p *world.Person) { person = p })
		updateDoctor(contract.ID, clinic.Owner, doctor).OK()
		rows := doctorsOf(s, contract.ID, "")
		require.Len(t, rows, 1)
		assert.Equal(t, contract.StartDate, rows[0].StartDate)

		person.Change(func(p *world.Person) { p.Employee.Status = "DISMISSED" })
		assert.Empty(t, world.Data[views.Contract](updateDoctor(contract.ID, clinic.Owner, removal(doctor))).Doctors)
		apitest.Refused(t, updateDoctor(contract.ID, clinic.Owner, removal(doctor)), 422, "Invalid employee_id to deactivate", "$.employee_id")
	})

	t.Run("refusals change nothing", func(t *testing.T) {
		clinic, stranger := s.NewClinic(), s.NewClinic()
		closed := clinic.NewDivisions(1, func(d *models.Division) { d.Status = "INACTIVE" })[0].ID
		doctor, owner := clinic.NewDoctorRow(), clinic.Owner
		id := clinic.NewContract(staffedBy(doctor), func(c *registry.Contract) { c.ContractorDivisions = append(c.ContractorDivisions, closed) }).ID
		sound := fields{"employee_id": doctor.EmployeeID, "division_id": doctor.DivisionID, "staff_units": 1, "declaration_limit": 901}
		gbCBP, nameless := clinic.NewContract(private).ID, owner.Subject()
		nameless.DRFO = ""

		apitest.Refused(t, stranger.Owner.Call(http.MethodGet, contractPath(id)+"/employees", nil), 403, "User is not allowed to view this contract")
		apitest.Refused(t, updateDoctor(id, stranger.Owner, sound), 403, "Invalid client id")
		apitest.Refused(t, updateDoctor(gbCBP, owner, sound), 404, "Contract with id="+gbCBP.String()+" doesn't exist")
		apitest.Refused(t, sendDoctorUpdate(id, owner, s.JSON(sound)), 400, "document must contain 1 signature and 0 stamps but contains 0 signatures and 0 stamps")
		apitest.Refused(t, sendDoctorUpdate(id, owner, s.Sign(s.Issue(nameless), sound)), 422, "Invalid DRFO in DS")
		apitest.Refused(t, sendDoctorUpdate(id, owner, clinic.NewPerson(models.EmployeeAdmin).Sign(sound)), 422, "Does not match the signer drfo")
		apitest.Refused(t, updateDoctor(clinic.NewContract(ended).ID, owner, sound), 409, "Not active contract can't be updated")
		apitest.Refused(t, updateDoctor(id, owner, sound.without("staff_units")), 422, "required property staff_units was not present")

		hired := func(edit func(*models.Employee)) uuid.UUID {
			return clinic.NewDoctorRow(func(p *world.Person) { edit(&p.Employee) }).EmployeeID
		}
		for _, c := range []struct {
			key            string
			value          any
			entry, message string
		}{
			{"staff_units", 1.5, "$.staff_units", "expected the value to be <= 1"},
			{"employee_id", uuid.New(), "$.employee_id", "Employee_id is invalid"},
			{"employee_id", owner.Employee.ID, "$.employee_id", "Employee speciality is invalid"},
			{"employee_id", hired(func(e *models.Employee) { e.Speciality.Speciality = "PEDIATRICIAN" }),
				"$.declaration_limit", "declaration_limit is not allowed for employee speciality"},
			{"employee_id", stranger.NewDoctorRow().EmployeeID, "$.employee_id", "Employee should be active Doctor within current legal_entity_id"},
			{"employee_id", hired(func(e *models.Employee) { e.Status = "DISMISSED" }), "$.employee_id", "Employee must be active DOCTOR"},
			{"division_id", clinic.NewDivisions(1)[0].ID, "$.division_id", "Division should be among contract_divisions"},
			{"division_id", closed, "$.division_id", "Division must be active and within current legal_entity"},
		} {
			apitest.Refused(t, updateDoctor(id, owner, sound.with(fields{c.key: c.value})), 422, c.message, c.entry)
		}
		assert.Empty(t, doctorsOf(s, id, "?is_active=false"))
		assert.Len(t, doctorsOf(s, id, ""), 1)
		assert.Zero(t, s.Count(t, `SELECT count(*) FROM documents WHERE record_id = $1`, id))
	})
}
