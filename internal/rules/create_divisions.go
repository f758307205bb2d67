package rules

import (
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const (
	divisionsEntry = "$.contractor_divisions"
	doctorsEntry   = "$.contractor_employee_divisions"
	externalEntry  = "$.external_contractors"

	divisionNotListed = "The division is not belong to contractor_divisions"
)

func divisionsAreActive(request models.ContractRequest, directory models.Directory) error {
	return everyItem(divisionsEntry, request.ContractorDivisions, "Division must be active and within current legal_entity",
		func(id uuid.UUID) bool { return directory.Divisions[id].ActiveIn(request.ContractorLegalEntityID) })
}

func (c Creation) divisionsAreDistinct() error {
	return everyItem(divisionsEntry, c.Request.ContractorDivisions, "Division duplicates", firstTime[uuid.UUID]())
}

// firstTime returns a test that holds only the first time it sees a value.
func firstTime[T comparable]() func(T) bool {
	seen := map[T]bool{}
	return func(value T) bool {
		first := !seen[value]
		seen[value] = true
		return first
	}
}

var divisionTypesFor = map[models.ContractType][]string{
	models.Capitation:    {"CLINIC", "AMBULANT_CLINIC", "FAP"},
	models.Reimbursement: {"DRUGSTORE", "DRUGSTORE_POINT"},
}

func divisionsSuitType(request models.ContractRequest, directory models.Directory) error {
	var faults refusal.Faults
	for i, id := range request.ContractorDivisions {
		division := directory.Divisions[id]
		if division.ActiveIn(request.ContractorLegalEntityID) && !slices.Contains(divisionTypesFor[request.Type], division.Type) {
			faults.Add(item(divisionsEntry, i), fmt.Sprintf("Invalid division type `%s` for %s contract", division.Type, request.Type))
		}
	}
	return faults.Err()
}

func doctorsAreActive(request models.ContractRequest, directory models.Directory) error {
	var faults refusal.Faults
	for i, row := range request.ContractorEmployeeDivisions {
		doctor, entry := directory.Employees[row.EmployeeID], item(doctorsEntry, i)+".employee_id"
		switch {
		case doctor.EmployeeType != models.EmployeeDoctor || !doctor.Active():
			faults.Add(entry, "Employee must be an active DOCTOR")
		case doctor.LegalEntityID != request.ContractorLegalEntityID:
			faults.Add(entry, "Employee should be active Doctor within current legal_entity_id")
		}
	}
	return faults.Err()
}

func doctorsWorkInListedDivisions(request models.ContractRequest) error {
	listed := request.ContractorDivisions.Set()
	var faults refusal.Faults
	for i, row := range request.ContractorEmployeeDivisions {
		if !listed[row.DivisionID] {
			faults.Add(item(doctorsEntry, i)+".division_id", divisionNotListed)
		}
	}
	return faults.Err()
}

func (c Creation) doctorRowsAreDistinct() error {
	isFirst := firstTime[models.Post]()
	return everyItem(doctorsEntry, c.Request.ContractorEmployeeDivisions, "Employee in division duplicates",
		func(row models.DoctorRow) bool { return isFirst(row.Post()) })
}

func (c Creation) externalDivisionsAreListed() error {
	listed := c.Request.ContractorDivisions.Set()
	var faults refusal.Faults
	for i, external := range c.Request.ExternalContractors {
		for j, division := range external.Divisions {
			if !listed[division.ID] {
				faults.Add(item(item(externalEntry, i)+".divisions", j)+".id", divisionNotListed)
			}
		}
	}
	return faults.Err()
}

func (c Creation) externalContractsOutlastStart() error {
	var faults refusal.Faults
	for i, external := range c.Request.ExternalContractors {
		if !external.Contract.ExpiresAt.After(c.Request.StartDate) {
			faults.Add(item(externalEntry, i)+".contract.expires_at", "Expires date must be greater than contract start_date")
		}
	}
	return faults.Err()
}

// externalContractorsAreKnown checks their services only if that dictionary is loaded.
func (c Creation) externalContractorsAreKnown() error {
	services := c.Reference.Demanded(models.DictionaryMedicalService)
	var faults refusal.Faults
	for i, external := range c.Request.ExternalContractors {
		if !c.Directory.Entities[external.LegalEntityID].Operating() {
			faults.Add(item(externalEntry, i)+".legal_entity_id", fmt.Sprintf("Active $external_contractors.[%d].legal_entity_id does not exist", i))
		}
		for j, division := range external.Divisions {
			if _, known := services[division.MedicalService]; !known && len(services) > 0 {
				faults.Add(item(item(externalEntry, i)+".divisions", j)+".medical_service", "value is not allowed in enum")
			}
		}
	}
	return faults.Err()
}

func (c Creation) externalFlagMatchesList() error {
	if c.Request.ExternalContractorFlag != (len(c.Request.ExternalContractors) > 0) {
		return refusal.Invalid("$.external_contractor_flag", "Invalid external_contractor_flag")
	}
	return nil
}
