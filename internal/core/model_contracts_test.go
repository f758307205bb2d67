package core_test

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// fields is a JSON object as a client writes it.
type fields map[string]any

// file is what an outside system last said of a contract.
type file struct {
	registry.Contract
	provisions []models.Provision
}

func (e *episode) newFile(p *provider, kind models.ContractType) file {
	official, start := e.officials[0], e.today().AddDays(oneOf(e, -100, -100, -20, 15))
	contract := models.Contract{ID: uuid.New(), Status: models.ContractVerified, IsActive: true, Terms: models.Terms{
		Type: kind, IDForm: "PMD_1", ContractNumber: rules.RandomContractNumber(), StartDate: start, EndDate: e.today().AddDays(oneOf(e, 20, 45, 150)),
		ContractorLegalEntityID: p.ID, ContractorOwnerID: p.director.Employee.ID, ContractorBase: "статут", ContractorPaymentDetails: world.Payment,
		NHSLegalEntityID: &e.NHS.ID, NHSSignerID: &official.Employee.ID, NHSSignerBase: "наказ", NHSPaymentMethod: "BACKWARD", IssueCity: "Київ",
	}}
	if kind != models.Capitation {
		contract.IDForm, contract.MedicalPrograms = "GENERAL", e.Programs["GENERAL"]
	}
	if kind == models.GBCBP {
		contract.IDForm = "PMD"
	}
	return file{Contract: registry.Contract{Contract: contract, ContractorDivisions: p.DivisionIDs(), ContractorEmployeeDivisions: p.doctors}}
}

// importFile remembers the file as the last one, unless it is refused.
func (e *episode) importFile(name string, f file) {
	if e.load(name, registry.Document{Contracts: []registry.Contract{f.Contract}, Provisions: f.provisions}) != nil {
		return
	}
	e.files = append(slices.DeleteFunc(e.files, func(old *file) bool { return old.ID == f.ID }), &f)
}

func (e *episode) importContract() {
	p := pick(e, e.providers)
	f := e.newFile(p, oneOf(e, p.ContractType, p.ContractType, models.GBCBP))
	if e.oneIn(4) {
		f.ContractNumber = strings.ToLower(pick(e, e.files).ContractNumber)
	}
	e.importFile("import contract", f)
}

func (e *episode) importAgain() { e.importFile("import again", *pick(e, e.files)) }

func (e *episode) importChangedContract() {
	f := *pick(e, e.files)
	switch e.below(12) {
	case 0:
		f.Status = oneOf(e, models.ContractTerminated, models.ContractVerified)
	case 1:
		f.IsActive = !e.oneIn(3)
	case 2, 3, 4:
		f.IsSuspended = !f.IsSuspended
	case 5:
		f.ContractNumber = rules.RandomContractNumber()
	case 6:
		f.EndDate = f.EndDate.AddDays(oneOf(e, -3, 10))
	case 7:
		f.ContractorDivisions = e.provider(f.ContractorLegalEntityID).DivisionIDs()[:1+e.below(2)]
	case 8:
		f.ContractorEmployeeDivisions = append([]models.DoctorRow{}, f.ContractorEmployeeDivisions[:e.below(1+len(f.ContractorEmployeeDivisions))]...)
	case 9:
		f.MedicalPrograms = f.MedicalPrograms[:min(1, len(f.MedicalPrograms))]
	case 10:
		if heir := oneOf(e, e.providers[0], e.providers[2]); f.Type != models.Reimbursement {
			f.ContractorLegalEntityID, f.ContractorOwnerID = heir.ID, heir.director.Employee.ID
			f.ContractorDivisions, f.ContractorEmployeeDivisions = heir.DivisionIDs(), heir.doctors
		}
	case 11:
		f.Misc = fmt.Sprint("Примітка ", e.steps)
	}
	e.importFile("import changed", f)
}

func (e *episode) importProvision() {
	f := *pick(e, e.files)
	stored := e.rows[f.ID]
	if len(stored.Programs) == 0 {
		return
	}
	f.provisions = append(slices.Clone(f.provisions), models.Provision{
		ID: uuid.New(), LegalEntityID: stored.Contractor, DivisionID: pick(e, e.provider(stored.Contractor).DivisionIDs()),
		MedicalProgramID: pick(e, stored.Programs), ContractNumber: stored.Number, IsActive: true,
	})
	e.importFile("import provision", f)
}

// someContract is mostly a live one, and zero if there is none.
func (e *episode) someContract(kinds ...string) row {
	ended := e.oneIn(8)
	return pick(e, e.all(contractsTable, func(c row) bool { return slices.Contains(kinds, c.Type) && (ended || c.live()) }))
}

func (e *episode) actOnContract() {
	contract, service := e.someContract("CAPITATION", "REIMBURSEMENT"), e.Service.Contracts
	if contract.ID == uuid.Nil {
		return
	}
	act := func(name string, by *person, do func(context.Context, once.Call, models.Ref) (contracts.Details, error), body fields) {
		by = e.orAnyone(by)
		_, err := do(e.ctx, by.call(body), models.Ref{ID: contract.ID})
		e.check(step{name: name, by: by, err: err})
		overdue := contract.End < e.today().String() && (name == "prolong" || name == "suspend")
		require.False(e.t, err == nil && overdue, "%s took a contract whose last day has passed", name)
	}
	official := pick(e, e.officials)
	switch choice := e.below(8); {
	case choice == 0:
		act("terminate contract", oneOf(e, official, e.provider(contract.Contractor).director), service.Terminate, fields{"status_reason": "За згодою"})
	case contract.Suspended && choice > 1:
		act("resume", official, service.Resume, fields{"reason": "Перевірку завершено"})
	case choice < 4:
		act("suspend", official, service.Suspend, fields{"reason": "Перевірка"})
	default:
		act("prolong", official, service.Prolong, fields{"end_date": e.today().AddDays(oneOf(e, 50, 160, 200, 4000))})
		limit := e.today().AddDays(3000).String()
		require.Less(e.t, e.rows[contract.ID].End, limit, "a prolongation is of five years at most")
	}
}

func (e *episode) updateDoctor() {
	contract := e.someContract("CAPITATION")
	if contract.ID == uuid.Nil {
		return
	}
	p := e.provider(contract.Contractor)
	by, doctor := e.orAnyone(p.director), pick(e, p.doctors)
	content := fields{"employee_id": doctor.EmployeeID, "division_id": doctor.DivisionID, "is_active": false}
	if e.oneIn(2) {
		content["is_active"], content["staff_units"], content["declaration_limit"] = true, 1, 100+e.steps
	}
	envelope := by.sign(content)
	_, err := e.Service.Contracts.UpdateDoctor(e.ctx, by.call(world.Signed(envelope)), models.Ref{ID: contract.ID})
	e.check(step{name: "update doctor", by: by, err: err, envelope: envelope})
}

func (e *episode) provide() {
	contract := e.someContract("REIMBURSEMENT")
	if contract.ID == uuid.Nil {
		return
	}
	p := e.provider(contract.Contractor)
	by := e.orAnyone(p.director)
	if active := pick(e, e.all(provisionsTable, func(r row) bool { return r.Active })); active.ID != uuid.Nil && e.oneIn(4) {
		_, err := e.Service.Contracts.DeactivateProvision(e.ctx, by.call(nil), active.ID)
		e.check(step{name: "end a provision", by: by, err: err})
		return
	}
	envelope := by.sign(rules.ProvisionOrder{
		ContractNumber: contract.Number, ProgramID: pick(e, contract.Programs), Divisions: models.IDs{pick(e, p.DivisionIDs())},
	})
	_, err := e.Service.Contracts.CreateProvisions(e.ctx, by.call(world.Signed(envelope)))
	e.check(step{name: "provide", by: by, err: err, envelope: envelope})
}

func (e *episode) updatePrivately() {
	contract, by := e.someContract("GB_CBP"), pick(e, e.officials)
	if contract.ID == uuid.Nil {
		return
	}
	body := fields{}
	for _, column := range []string{
		"start_date", "end_date", "status", "type", "id_form", "contract_number", "is_suspended", "issue_city", "contractor_legal_entity_id",
		"contractor_owner_id", "contractor_base", "contractor_payment_details", "nhs_legal_entity_id", "nhs_signer_id", "nhs_signer_base", "nhs_payment_method",
	} {
		body[column] = contract.columns[column]
	}
	switch heir := oneOf(e, e.providers[0], e.providers[2]); e.below(8) {
	case 0:
		body["status"] = oneOf(e, "TERMINATED", "VERIFIED")
	case 1, 2:
		body["contract_number"] = oneOf(e, rules.RandomContractNumber(), pick(e, e.files).ContractNumber)
	case 3, 4:
		body["is_suspended"] = !contract.Suspended
	case 5:
		body["contractor_legal_entity_id"], body["contractor_owner_id"] = heir.ID, heir.director.Employee.ID
	case 6:
		body["medical_programs"] = nil
	case 7:
		body["end_date"] = e.today().AddDays(60)
	}
	_, err := e.Service.Contracts.UpdatePrivateContract(e.ctx, by.call(body), contract.ID)
	e.check(step{name: "private update", by: by, err: err})
}

// expire fires the daily job and, as their timers would, the requests' expiry. Until then both are late.
func (e *episode) expire() {
	for ended := 1; ended > 0; {
		result, err := e.Service.Contracts.Expire(e.ctx, 100)
		require.NoError(e.t, err)
		ended = result.Contracts
	}
	for _, request := range e.all(requestsTable, row.open) {
		_, err := e.Service.Requests.Refresh(e.ctx, request.ID, e.now())
		require.NoError(e.t, err)
	}
	for _, c := range e.check(step{name: "expire"}).changes {
		if c.table == contractsTable {
			e.seen["contract expired"]++
		}
	}
	overdue := func(r row) bool { return (r.live() || r.open()) && r.End < e.today().String() }
	require.Empty(e.t, slices.Concat(e.all(contractsTable, overdue), e.all(requestsTable, overdue)))
}
