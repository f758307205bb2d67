package rules

import (
	"slices"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// maxDeclarations is how many patients a doctor of each primary care speciality may take.
var maxDeclarations = map[string]int64{"THERAPIST": 2000, "FAMILY_DOCTOR": 1800, "PEDIATRICIAN": 900}

// DoctorUpdate is the signed content that changes one doctor's row in a contract.
type DoctorUpdate struct {
	models.DoctorRow
	IsActive *bool `json:"is_active,omitempty"`
}

// Removes reports whether the row ends with no new one in its place.
func (u DoctorUpdate) Removes() bool { return u.IsActive != nil && !*u.IsActive }

// Over is a contract's doctor rows as the update leaves them. It is never nil.
func (u DoctorUpdate) Over(rows []models.DoctorRow) []models.DoctorRow {
	rows = slices.DeleteFunc(append([]models.DoctorRow{}, rows...), func(row models.DoctorRow) bool { return row.Post() == u.Post() })
	if u.Removes() {
		return rows
	}
	return append(rows, u.DoctorRow)
}

// MayUpdateDoctors admits the contractor of a capitation contract.
func MayUpdateDoctors(caller models.Caller, id uuid.UUID, contract *models.Contract) error {
	if err := ClientIsActive(caller); err != nil {
		return err
	}
	switch {
	case contract == nil || contract.Type != models.Capitation:
		return ContractNotFound(id)
	case contract.ContractorLegalEntityID != caller.Client.ID:
		return refusal.Forbidden("Invalid client id")
	}
	return nil
}

// DoctorsCanChange holds while the contract is live.
func DoctorsCanChange(contract models.Contract, today models.Date) error {
	if !contract.LiveOn(today) {
		return refusal.Conflict("Not active contract can't be updated")
	}
	return nil
}

// Check asks nothing of a doctor who is being removed, since dismissal is the usual reason.
func (u DoctorUpdate) Check(contract models.WholeContract, directory models.Directory) error {
	const entry = "$.employee_id"
	doctor, found := directory.Employees[u.EmployeeID]
	if !found {
		return refusal.Invalid(entry, "Employee_id is invalid")
	}
	if u.Removes() {
		if !slices.ContainsFunc(contract.Doctors, func(row models.DoctorRow) bool { return row.Post() == u.Post() }) {
			return refusal.Invalid(entry, "Invalid employee_id to deactivate")
		}
		return nil
	}

	var limit int64
	if doctor.Speciality != nil {
		limit = maxDeclarations[doctor.Speciality.Speciality]
	}
	switch contractor := contract.ContractorLegalEntityID; {
	case limit == 0:
		return refusal.Invalid(entry, "Employee speciality is invalid")
	case u.DeclarationLimit.GreaterThan(decimal.NewFromInt(limit)):
		return refusal.Invalid("$.declaration_limit", "declaration_limit is not allowed for employee speciality")
	case doctor.LegalEntityID != contractor:
		return refusal.Invalid(entry, "Employee should be active Doctor within current legal_entity_id")
	case doctor.EmployeeType != models.EmployeeDoctor || !doctor.Active():
		return refusal.Invalid(entry, "Employee must be active DOCTOR")
	case !slices.Contains(contract.Divisions, u.DivisionID):
		return refusal.Invalid("$.division_id", "Division should be among contract_divisions")
	case !directory.Divisions[u.DivisionID].ActiveIn(contractor):
		return refusal.Invalid("$.division_id", "Division must be active and within current legal_entity")
	}
	return nil
}
