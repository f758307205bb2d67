package api_test

import (
	"net/http"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// The functions here prepare the rows of routeCases for GB_CBP contracts.

var (
	privateContractAt = addressing(newPrivateContractCall, "contracts")
	privateDivisionAt = addressing(newPrivateDivisionCall, "contract_divisions")
	privateEmployeeAt = addressing(newPrivateEmployeeCall, "contract_employees")
)

// resending creates a record, and prepares to send the same body to its address.
func resending(create func(*world.Provider) soundCall, collection string) func(*world.Provider) soundCall {
	return func(p *world.Provider) soundCall {
		call := create(p)
		call.id = world.Data[struct{ ID uuid.UUID }](call.actor.Call(http.MethodPost, "/api/admin/"+collection, call.content)).ID
		call.repeatable = true
		return call
	}
}

// addressing creates a record, and prepares a call to it with no body.
func addressing(create func(*world.Provider) soundCall, collection string) func(*world.Provider) soundCall {
	return func(p *world.Provider) soundCall {
		call := resending(create, collection)(p)
		return soundCall{actor: call.actor, id: call.id}
	}
}

func newPrivateContractCall(p *world.Provider) soundCall {
	w, today := p.World, world.Today()
	return soundCall{actor: w.Official, content: map[string]any{
		"type": models.GBCBP, "status": models.ContractVerified, "is_suspended": false, "id_form": "PMD_1",
		"contract_number": rules.RandomContractNumber(), "start_date": today, "end_date": today.AddMonths(12), "nhs_signed_date": today,
		"contractor_legal_entity_id": p.ID, "contractor_owner_id": p.Owner.Employee.ID, "contractor_base": "на підставі статуту",
		"contractor_payment_details": world.Payment, "contractor_rmsp_amount": 12000,
		"nhs_legal_entity_id": w.NHS.ID, "nhs_signer_id": w.Official.Employee.ID, "nhs_signer_base": "на підставі наказу",
		"nhs_payment_method": "BACKWARD", "nhs_contract_price": 100.5, "issue_city": "Київ", "reason": "Укладено",
		"external_contractor_flag": true, "external_contractors": externalContractors(p),
	}}
}

func emptyPrivateContract(p *world.Provider) uuid.UUID {
	return p.NewContract(func(c *registry.Contract) { c.Type, c.ContractorDivisions = models.GBCBP, nil }).ID
}

func newPrivateDivisionCall(p *world.Provider) soundCall {
	return soundCall{actor: p.World.Official, content: map[string]any{"contract_id": emptyPrivateContract(p), "division_id": p.Divisions[0].ID}}
}

func newPrivateEmployeeCall(p *world.Provider) soundCall {
	row, today := p.NewDoctorRow(), world.Today()
	return soundCall{actor: p.World.Official, repeatable: true, content: map[string]any{
		"contract_id": emptyPrivateContract(p), "employee_id": row.EmployeeID, "division_id": row.DivisionID,
		"staff_units": row.StaffUnits, "declaration_limit": row.DeclarationLimit, "start_date": today.Start(), "end_date": today.AddDays(30).Start(),
	}}
}
