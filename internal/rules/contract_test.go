package rules_test

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func TestProlongation(t *testing.T) {
	t.Parallel()
	const badEnd, ended = "422 Invalid end_date", "409 Incorrect contract status to modify it"
	for _, c := range []struct {
		name   string
		change func(*rules.Prolongation)
		want   string
	}{
		{"by five years", func(p *rules.Prolongation) { p.EndDate = p.Contract.EndDate.AddMonths(60) }, ""},
		{"by a day more", func(p *rules.Prolongation) { p.EndDate = p.Contract.EndDate.AddMonths(60).AddDays(1) }, badEnd},
		{"by nothing", func(p *rules.Prolongation) { p.EndDate = p.Contract.EndDate }, badEnd},
		{"on the last day", func(p *rules.Prolongation) { p.Today = p.Contract.EndDate }, ""},
		{"before expiry has come round", func(p *rules.Prolongation) { p.Today = p.Contract.EndDate.AddDays(1) }, ended},
		{"terminated", func(p *rules.Prolongation) { p.Contract.Status = models.ContractTerminated }, ended},
		{"reorganised", func(p *rules.Prolongation) { p.Contractor.Status = models.EntityReorganized }, ""},
		{"closed", func(p *rules.Prolongation) { p.Contractor.Status = models.EntityClosed }, "422 Legal entity is not active"},
		{"not merging", func(p *rules.Prolongation) { p.Merged = false }, "422 Contract for this legal entity must be resign with standard procedure"},
	} {
		p := rules.Prolongation{Contract: liveContract(), Contractor: director().Client, Merged: true, EndDate: today.AddDays(200), Today: today}
		c.change(&p)
		assert.Equal(t, c.want, verdict(p.Check()), c.name)
	}
}

func TestDoctorUpdate(t *testing.T) {
	t.Parallel()
	elsewhere := doctorRow("900")
	elsewhere.DivisionID = otherID
	for _, c := range []struct {
		name    string
		update  rules.DoctorUpdate
		hasLeft bool
		want    string
	}{
		{"at the limit", rules.DoctorUpdate{DoctorRow: doctorRow("900")}, false, ""},
		{"over it", rules.DoctorUpdate{DoctorRow: doctorRow("901")}, false, "422 declaration_limit is not allowed for employee speciality"},
		{"outside the contract", rules.DoctorUpdate{DoctorRow: elsewhere}, false, "422 Division should be among contract_divisions"},
		{"one who has left", rules.DoctorUpdate{DoctorRow: doctorRow("900")}, true, "422 Employee must be active DOCTOR"},
		{"removing one who has left", rules.DoctorUpdate{DoctorRow: doctorRow("0"), IsActive: new(false)}, true, ""},
		{"removing a row that is not there", rules.DoctorUpdate{DoctorRow: elsewhere, IsActive: new(false)}, false, "422 Invalid employee_id to deactivate"},
	} {
		directory := soundDirectory()
		edit(directory.Employees, doctorID, func(e *models.Employee) { e.IsActive = !c.hasLeft })
		contract := models.WholeContract{Contract: liveContract(), Divisions: models.IDs{divisionID}, Doctors: []models.DoctorRow{doctorRow("1")}}
		assert.Equal(t, c.want, verdict(c.update.Check(contract, directory)), c.name)
	}
}

func TestProvisioning(t *testing.T) {
	t.Parallel()
	const noContract = "422 Your legal entity has no reimbursement contract with number N or it is not active"
	for _, c := range []struct {
		name   string
		change func(*rules.Provisioning)
		want   string
	}{
		{"on the last day", func(p *rules.Provisioning) { p.Today = p.Contract.EndDate }, ""},
		{"after it", func(p *rules.Provisioning) { p.Today = p.Contract.EndDate.AddDays(1) }, noContract},
		{"under a clinic's contract", func(p *rules.Provisioning) { p.Contract.Type = models.Capitation }, noContract},
		{"another programme", func(p *rules.Provisioning) { p.Contract.MedicalPrograms = nil }, "422 Medical program does not belong to contract"},
		{"without DLS", func(p *rules.Provisioning) { p.Unlicensed = p.Divisions }, "422 Division must be verified by DLS"},
		{"twice", func(p *rules.Provisioning) { p.Provided = p.Divisions }, "422 Division already provides the medical program"},
	} {
		contract := liveContract()
		contract.Type, contract.MedicalPrograms = models.Reimbursement, models.IDs{programID}
		p := rules.Provisioning{
			ProvisionOrder: rules.ProvisionOrder{ContractNumber: "N", ProgramID: programID, Divisions: models.IDs{divisionID}},
			Entity:         clinicID, Directory: soundDirectory(), Contract: &contract, Today: today,
		}
		c.change(&p)
		assert.Equal(t, c.want, verdict(p.Check()), c.name)
	}
}

func TestWhichProvisionsCanBeActive(t *testing.T) {
	t.Parallel()
	for footing, want := range map[models.ProvisionFooting]models.DeactivateReason{
		{}:                                    "",
		{NumberKnown: true, NumberLive: true}: "",
		{NumberKnown: true}:                   models.DeactivatedWithContract,
		{EntityClosed: true}:                  models.DeactivatedWithEntity,
		{DivisionClosed: true}:                models.DeactivatedWithDivision,
		{LicenceLost: true}:                   models.DeactivatedWithLicence,
		{ProgramClosed: true}:                 models.DeactivatedWithProgramme,
	} {
		assert.Equal(t, want, rules.ProvisionObstacle(footing), "%+v", footing)
	}

	cover := func(id uuid.UUID, program, division bool) models.ProvisionCover {
		return models.ProvisionCover{ID: id, Program: program, Division: division}
	}
	kept, neverListed := uuid.New(), uuid.New()
	assert.Equal(t, models.IDs{programID, divisionID}, rules.Uncovered(
		[]models.ProvisionCover{cover(kept, true, true), cover(neverListed, true, false), cover(programID, true, true), cover(divisionID, true, true)},
		[]models.ProvisionCover{cover(kept, true, true), cover(neverListed, true, false), cover(programID, false, true), cover(divisionID, true, false)},
	))
}
