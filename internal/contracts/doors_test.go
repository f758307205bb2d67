package contracts_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func reimport(s *apitest.System, contract registry.Contract, edits ...func(*registry.Contract)) registry.Report {
	for _, edit := range edits {
		edit(&contract)
	}
	return s.Load(registry.Document{Contracts: []registry.Contract{contract}})
}

func merging(p *world.Provider) *world.Provider {
	p.World.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{{ID: uuid.New(), MergedFromID: p.ID, MergedToID: p.World.NHS.ID, IsActive: true}}})
	return p
}

func movedTo(p *world.Provider) func(*registry.Contract) {
	return func(c *registry.Contract) { c.ContractorLegalEntityID, c.ContractorOwnerID = p.ID, p.Owner.Employee.ID }
}

func TestProvisionsFollowTheirContractThroughEveryDoor(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	const gone = models.DeactivatedWithContract

	for name, edit := range map[string]func(*registry.Contract){
		"ended": ended, "moved": movedTo(s.NewPharmacy()),
		"deleted":            func(c *registry.Contract) { c.IsActive = false },
		"renumbered":         func(c *registry.Contract) { c.ContractNumber = rules.RandomContractNumber() },
		"without the outlet": func(c *registry.Contract) { c.ContractorDivisions = c.ContractorDivisions[1:] },
		"another programme":  func(c *registry.Contract) { c.MedicalPrograms = s.Programs["ND_1"] },
	} {
		t.Run("imported as "+name, func(t *testing.T) {
			pharmacy := s.NewPharmacy()
			contract := pharmacy.NewContract()
			provision := provide(pharmacy, contract)
			assert.Equal(t, 1, reimport(s, contract, edit).EndedProvisions)
			assert.Equal(t, endReasons{provision: gone}, provisionsOf(t, pharmacy))
		})
	}

	t.Run("one that comes after its contract has ended waits for a live one", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		overdue := pharmacy.NewContract(lasting(-300, -1))
		_, err := s.Service.Contracts.Expire(t.Context(), 10)
		require.NoError(t, err)
		late := models.Provision{ID: uuid.New(), DivisionID: pharmacy.Divisions[0].ID, MedicalProgramID: overdue.MedicalPrograms[0],
			ContractNumber: strings.ToLower(overdue.ContractNumber), IsActive: true}
		for range 2 {
			assert.Equal(t, []string{"medical_program_provisions: 1 stored as inactive, because no live contract has their number (the first is " + late.ID.String() + ")"},
				s.Load(registry.Document{Provisions: []models.Provision{late}}).Warnings)
			assert.Equal(t, endReasons{late.ID: gone}, provisionsOf(t, pharmacy))
		}
		pharmacy.NewContract(func(c *registry.Contract) { c.ContractNumber = overdue.ContractNumber })
		assert.Equal(t, endReasons{late.ID: ""}, provisionsOf(t, pharmacy))
	})

	t.Run("one that comes before its ended contract, or under a number given up", func(t *testing.T) {
		pharmacy, number := s.NewPharmacy(), rules.RandomContractNumber()
		early := pharmacy.NewProvision(number, s.Programs["PMD_1"][0], pharmacy.Divisions[0].ID).ID
		pharmacy.NewContract(ended, func(c *registry.Contract) { c.ContractNumber = number })
		contract := pharmacy.NewContract()
		reimport(s, contract, func(c *registry.Contract) { c.ContractNumber = rules.RandomContractNumber() })
		late := provide(pharmacy, contract)
		assert.Equal(t, endReasons{early: gone, late: gone}, provisionsOf(t, pharmacy))
	})

	t.Run("a file may renumber a contract together with its provisions", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract()
		provision := pharmacy.NewProvision(contract.ContractNumber, contract.MedicalPrograms[0], pharmacy.Divisions[0].ID)
		contract.ContractNumber = rules.RandomContractNumber()
		provision.ContractNumber = contract.ContractNumber
		s.Load(registry.Document{Contracts: []registry.Contract{contract}, Provisions: []models.Provision{provision}})
		assert.Equal(t, endReasons{provision.ID: ""}, provisionsOf(t, pharmacy))
	})

	t.Run("an outlet that lost its DLS status gets none until that is back", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		contract, outlet := pharmacy.NewContract(), &pharmacy.Divisions[0]
		first := provide(pharmacy, contract)
		outlet.DLSVerified = false
		s.Load(registry.Document{Divisions: pharmacy.Divisions})
		apitest.Refused(t, sendOrder(pharmacy, orderUnder(contract, outlet.ID)), 422, "Division must be verified by DLS", "$.divisions.[0]")
		imported := provide(pharmacy, contract)
		assert.Equal(t, endReasons{first: models.DeactivatedWithLicence, imported: models.DeactivatedWithLicence}, provisionsOf(t, pharmacy))
		outlet.DLSVerified = true
		s.Load(registry.Document{Divisions: pharmacy.Divisions})
		sendOrder(pharmacy, orderUnder(contract, outlet.ID)).OK()
	})

	t.Run("a number is found in any letter case", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract(func(c *registry.Contract) { c.ContractNumber = "0007-aehk-mptx" })
		for _, number := range []string{"0007-AEHK-MPTX", "0007-aehk-mptx"} {
			assert.Equal(t, 1, s.Official.Call(http.MethodGet, "/api/contracts?contract_number="+number, nil).Envelope().Paging.TotalEntries)
		}
		made := world.Data[[]models.Provision](sendOrder(pharmacy, orderUnder(contract, pharmacy.Divisions[0].ID)))[0].ID
		apitest.Refused(t, s.Official.Call(http.MethodPost, privatePath, privateBody(s.NewClinic()).with(fields{"contract_number": "0007-AEHK-MPTX"})), 422, numberExists)
		amended := pharmacy.NewRequest(world.Amending(contract.Terms)).Reach(models.RequestSigned).Contract
		assert.Equal(t, endReasons{made: ""}, provisionsOf(t, pharmacy))
		terminate(amended.ID, s.Official).OK()
		assert.Equal(t, endReasons{made: gone}, provisionsOf(t, pharmacy))
	})

	bothWays(t, "an imported provision", "expiry", func(t *testing.T, inOrder func(a, b func()) []func(), _ bool) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract(lasting(-300, -1))
		var provision uuid.UUID
		s.Collide(t, `LOCK events, medical_program_provisions IN SHARE MODE`, inOrder(func() { provision = provide(pharmacy, contract) }, func() {
			_, err := s.Service.Contracts.Expire(t.Context(), 10)
			assert.NoError(t, err)
		})...)
		assert.Equal(t, endReasons{provision: gone}, provisionsOf(t, pharmacy))
	})

	t.Run("an import does not revive a contract that expires under it", func(t *testing.T) {
		contract := s.NewPharmacy().NewContract(lasting(-300, -1))
		s.Collide(t, `LOCK events IN SHARE MODE`, func() {
			_, err := s.Service.Contracts.Expire(t.Context(), 10)
			assert.NoError(t, err)
		}, func() { reimport(s, contract, func(c *registry.Contract) { c.Misc = "інше" }) })
		assertEvents(t, s, contract.ID, "status=TERMINATED")
	})
}

func TestImportingAgainUndoesNothing(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	limits := func(id uuid.UUID) map[uuid.UUID]string {
		open := map[uuid.UUID]string{}
		for _, row := range doctorsOf(s, id, "") {
			open[row.EmployeeID] = row.DeclarationLimit.String()
		}
		return open
	}

	t.Run("a removed doctor stays removed while the file adds another", func(t *testing.T) {
		clinic := s.NewClinic()
		removed, stays, hired, added := clinic.NewDoctorRow(), clinic.NewDoctorRow(), clinic.NewDoctorRow(), clinic.NewDoctorRow()
		contract := clinic.NewContract(staffedBy(removed, stays))
		updateDoctor(contract.ID, clinic.Owner, removal(removed)).OK()
		updateDoctor(contract.ID, clinic.Owner, hired).OK()
		assert.Zero(t, reimport(s, contract).Counts["contracts"].Changed)
		reimport(s, contract, staffedBy(removed, stays, added))
		assert.Equal(t, map[uuid.UUID]string{stays.EmployeeID: "1800", hired.EmployeeID: "1800", added.EmployeeID: "1800"}, limits(contract.ID))
	})

	t.Run("a prolongation stands until the file itself changes the date", func(t *testing.T) {
		contract := merging(s.NewClinic()).NewContract()
		later := contract.EndDate.AddDays(50)
		actOn(contract.ID, "update", s.Official, fields{"end_date": later}).OK()
		reimport(s, contract, func(c *registry.Contract) { c.IssueCity = "Львів" })
		stored := readContract(s, contract.ID)
		assert.Equal(t, []any{later, "Львів"}, []any{stored.EndDate, stored.IssueCity})

		report := reimport(s, contract, lasting(-100, 120), func(c *registry.Contract) { c.IssueCity = "Львів" })
		assert.Equal(t, []string{"contracts: in " + contract.ID.String() + " the file overwrote what was changed here: end_date"}, report.Warnings)
		assert.Equal(t, world.Today().AddDays(120), readContract(s, contract.ID).EndDate)
	})

	t.Run("no sequence of files lifts a suspension made here, and a file lifts its own", func(t *testing.T) {
		suspended := func(c *registry.Contract) { c.IsSuspended, c.Reason = true, "З файлу" }
		contract := s.NewClinic().NewContract(suspended)
		resumed := func(c *registry.Contract) { c.IsSuspended = false }
		reimport(s, contract, resumed)
		require.False(t, readContract(s, contract.ID).IsSuspended)

		actOn(contract.ID, "suspend", s.Official, fields{"reason": "Перевірка"}).OK()
		reimport(s, contract, suspended)
		reimport(s, contract, resumed)
		stored := readContract(s, contract.ID)
		assert.Equal(t, []any{true, "Перевірка"}, []any{stored.IsSuspended, stored.Reason})
	})

	t.Run("a long fraction is kept, with a warning", func(t *testing.T) {
		contract := s.NewClinic().NewContract()
		report := reimport(s, contract, func(c *registry.Contract) { c.NHSContractPrice = new(models.MustDecimal("1.505")) })
		assert.Contains(t, strings.Join(report.Warnings, "\n"), "more than two decimals in nhs_contract_price")
		assert.Equal(t, "1.505", readContract(s, contract.ID).NHSContractPrice.String())
	})
}

func TestRowsAndDatesOfAContract(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("no door ends a doctor row before it starts", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor, other := clinic.NewDoctorRow(), clinic.NewDoctorRow()
		contract := clinic.NewContract(lasting(30, 300), staffedBy(doctor, other))
		doctor.DeclarationLimit = models.MustDecimal("900")
		updateDoctor(contract.ID, clinic.Owner, doctor).OK()
		reimport(s, contract, staffedBy(contract.ContractorEmployeeDivisions[0]))
		assert.Len(t, doctorsOf(s, contract.ID, ""), 1, "a row that closed before it began is not listed as open")
		clinic.NewRequest(world.Amending(contract.Terms)).Reach(models.RequestSigned)
		assert.Equal(t, 3, s.Count(t, `SELECT count(*) FROM contract_employees WHERE contract_id = $1 AND end_date = start_date`, contract.ID))
	})

	t.Run("an amendment drops a closed division with its doctor, and carries another over with their own start", func(t *testing.T) {
		clinic := s.NewClinic()
		leaves, joined := clinic.NewDoctorRow(), clinic.NewDoctorRow()
		joined.DivisionID = clinic.Divisions[1].ID
		contract := clinic.NewContract(staffedBy(leaves), func(c *registry.Contract) {
			c.MedicalPrograms = models.IDs{newProgram(s, models.ProgramService, models.FundingNHS, false)}
		})
		// A personal key with neither a surname nor an EDRPOU will do for a doctor.
		sendDoctorUpdate(contract.ID, clinic.Owner, s.Sign(s.Issue(testca.Subject{DRFO: clinic.Owner.Party.TaxID}), joined)).OK()
		clinic.Divisions[0].Status = "INACTIVE"
		s.Load(registry.Document{Divisions: clinic.Divisions})
		clinic.Divisions = clinic.Divisions[1:]

		amended := clinic.NewRequest(world.Amending(contract.Terms)).Reach(models.RequestSigned).Contract
		rows := doctorsOf(s, amended.ID, "")
		require.Len(t, rows, 1)
		assert.Equal(t, []any{joined.EmployeeID, world.Today()}, []any{rows[0].EmployeeID, rows[0].StartDate})
		assert.Equal(t, contract.MedicalPrograms, amended.MedicalPrograms)
	})

	t.Run("a prolongation is of five years at most", func(t *testing.T) {
		contract := merging(s.NewClinic()).NewContract()
		for _, end := range []models.Date{models.NewDate(2207, 12, 31), contract.EndDate.AddMonths(60).AddDays(1)} {
			apitest.Refused(t, actOn(contract.ID, "update", s.Official, fields{"end_date": end}), 422, "Invalid end_date", "$.end_date")
		}
		actOn(contract.ID, "update", s.Official, fields{"end_date": contract.EndDate.AddMonths(60)}).OK()
	})

	t.Run("a contract past its last day does not wait for expiry", func(t *testing.T) {
		clinic := merging(s.NewClinic())
		overdue, soon := clinic.NewContract(lasting(-300, -1)), world.Today().AddDays(10)
		apitest.Refused(t, updateDoctor(overdue.ID, clinic.Owner, clinic.NewDoctorRow()), 409, "Not active contract can't be updated")
		apitest.Refused(t, actOn(overdue.ID, "update", s.Official, fields{"end_date": soon}), 409, "Incorrect contract status to modify it")
		assert.Equal(t, 422, clinic.NewRequest(world.Amending(overdue.Terms)).Do(models.ActionCreate).Status, "its period is over")
		extending := clinic.NewRequest(world.Amending(overdue.Terms), func(a *rules.Application) { a.EndDate = soon })
		apitest.Refused(t, extending.Do(models.ActionCreate), 409, "Can not update terminated contract")
	})

	t.Run("a deletion is an event", func(t *testing.T) {
		id := createPrivate(s, privateBody(s.NewClinic()))
		callPrivate(s, http.MethodDelete, id, nil).OK()
		assertEvents(t, s, id, "is_active=false")
	})

	t.Run("a contract that has moved shows its new provider nothing of the old", func(t *testing.T) {
		old, heir := s.NewClinic(), s.NewClinic()
		doctor := old.NewDoctorRow()
		contract := old.NewContract(staffedBy(doctor))
		updateDoctor(contract.ID, old.Owner, removal(doctor)).OK()
		reimport(s, contract, movedTo(heir), func(c *registry.Contract) { c.ContractorPaymentDetails.PayerAccount = "777" })

		for _, path := range []string{"", "/history", "/employees?is_active=false", "/printout_content"} {
			seen := heir.Owner.Call(http.MethodGet, contractPath(contract.ID)+path, nil).OK()
			for _, past := range []any{old.ID, old.Owner.Employee.ID, old.Owner.User.ID, doctor.EmployeeID, old.Divisions[0].Name, world.Payment.PayerAccount, "EMPLOYEE_UPDATE"} {
				assert.NotContains(t, string(seen.Body), fmt.Sprint(past), path)
			}
		}
		assert.Zero(t, heir.Owner.Call(http.MethodGet, "/api/events", nil).Envelope().Paging.TotalEntries)
		assert.Equal(t, 403, heir.Owner.Call(http.MethodGet, contractPath(contract.ID)+"/evidence", nil).Status)
		assert.Equal(t, 403, old.Owner.Call(http.MethodGet, contractPath(contract.ID), nil).Status)
		s.Official.Call(http.MethodGet, contractPath(contract.ID)+"/evidence", nil).OK()
		assert.Contains(t, string(s.Official.Call(http.MethodGet, contractPath(contract.ID)+"/history", nil).Body), old.ID.String())
	})
}
