package rules

import (
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

var (
	// ErrContractDivisionNotFound also answers for a deleted row.
	ErrContractDivisionNotFound = refusal.NotFound("Contract division with such id is not found")
	// ErrContractEmployeeNotFound also answers for a deleted row, or one of a contract that is not GB_CBP.
	ErrContractEmployeeNotFound = refusal.NotFound("Not found")
	// ErrDivisionAlreadyInContract is held by a database constraint.
	ErrDivisionAlreadyInContract = refusal.Conflict("Division is already in the contract").At("$.division_id")

	errDivisionNotFound = refusal.NotFound("Division is not found")
	errRowMoved         = refusal.Conflict("Invalid contract id").At("$.contract_id")
)

// DivisionFitsPrivateContract takes a nil contract for one that was not found or is deleted.
func DivisionFitsPrivateContract(id uuid.UUID, contract *models.Contract, directory models.Directory) error {
	division, found := directory.Divisions[id]
	switch {
	case !found:
		return errDivisionNotFound.At("$.division_id")
	case contract != nil && division.LegalEntityID != contract.ContractorLegalEntityID:
		return refusal.Conflict("Division is not correspond to contractor legal entity").At("$.division_id")
	case contract == nil || contract.Type != models.GBCBP:
		return refusal.Conflict("Contract must be an active and with GB_CBP type").At("$.contract_id")
	}
	return nil
}

// ContractDivisionCanBeDeleted takes the contract that the row belongs to.
func ContractDivisionCanBeDeleted(row *models.ContractDivision, contract *models.Contract) error {
	switch {
	case row == nil || contract == nil:
		return ErrContractDivisionNotFound
	case contract.Type != models.GBCBP:
		return refusal.Conflict("Only contract divisions for contract with type GB_CBP can be deleted")
	}
	return nil
}

// ContractDivisionCanBeUpdated takes the contract that the row belongs to.
func ContractDivisionCanBeUpdated(contract models.Contract) error {
	if contract.Type != models.GBCBP {
		return refusal.Conflict("Only contract divisions for contract with type GB_CBP can be updated")
	}
	return nil
}

// RowStaysInContract keeps a row, and so its history, from passing to another contract.
func RowStaysInContract(sent, stored uuid.UUID) error {
	if sent != stored {
		return errRowMoved
	}
	return nil
}

// EmployeeFitsPrivateContract judges a new row.
func EmployeeFitsPrivateContract(row models.ContractEmployee, contract *models.Contract, directory models.Directory) error {
	employee, found := directory.Employees[row.EmployeeID]
	switch {
	case !found:
		return errEmployeeNotFound.At("$.employee_id")
	case contract != nil && employee.LegalEntityID != contract.ContractorLegalEntityID:
		return refusal.Invalid("$.employee_id", "Employee is not correspond to contractor legal entity")
	}
	return refusal.First(DivisionFitsPrivateContract(row.DivisionID, contract, directory), spanIsSound(row))
}

// ContractEmployeeCanBecome lets the workload and the dates change, but not whose they are.
func ContractEmployeeCanBecome(stored, row models.ContractEmployee) error {
	switch {
	case row.ContractID != stored.ContractID:
		return errRowMoved
	case row.DivisionID != stored.DivisionID:
		return refusal.Conflict("Invalid division id").At("$.division_id")
	case row.EmployeeID != stored.EmployeeID:
		return refusal.Conflict("Invalid employee id").At("$.employee_id")
	}
	return spanIsSound(row)
}

func spanIsSound(row models.ContractEmployee) error {
	if row.EndDate != nil && row.EndDate.Before(row.StartDate) {
		return errEndsBeforeStart
	}
	return nil
}
