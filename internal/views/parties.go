// Package views shapes records for replies. They live outside the api package
// because a request's details are also what both sides sign: a field added to
// them must be left out when empty, or requests frozen earlier could not be signed.
package views

import (
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// Parties are the registry records behind the ids of a request or contract.
type Parties struct {
	Contractor Entity     `json:"contractor_legal_entity"`
	Owner      Person     `json:"contractor_owner"`
	NHS        *Entity    `json:"nhs_legal_entity,omitempty"`
	NHSSigner  *Person    `json:"nhs_signer,omitempty"`
	Divisions  []Division `json:"contractor_divisions"`
	Doctors    []Doctor   `json:"contractor_employee_divisions,omitzero"`
	External   []External `json:"external_contractors,omitempty"`
}

// Named is the shortest form of a registry record.
type Named struct {
	ID   uuid.UUID `json:"id"`
	Name string    `json:"name"`
}

// Entity is a legal entity.
type Entity struct {
	Named
	EDRPOU    string           `json:"edrpou"`
	Addresses []models.Address `json:"addresses"`
}

// Person is an employee. It never shows a tax number.
type Person struct {
	ID         uuid.UUID          `json:"id"`
	Party      Name               `json:"party"`
	Speciality *models.Speciality `json:"speciality,omitempty"`
}

// Name is a person's three names.
type Name struct {
	FirstName  string `json:"first_name"`
	LastName   string `json:"last_name"`
	SecondName string `json:"second_name,omitempty"`
}

func (n Name) String() string {
	if n.SecondName == "" {
		return n.LastName + " " + n.FirstName
	}
	return n.LastName + " " + n.FirstName + " " + n.SecondName
}

// Division is a division with its contacts.
type Division struct {
	Named
	Addresses     []models.Address    `json:"addresses"`
	Phones        []models.Phone      `json:"phones"`
	Email         string              `json:"email,omitempty"`
	WorkingHours  models.WorkingHours `json:"working_hours"`
	MountainGroup bool                `json:"mountain_group"`
}

// Doctor is a doctor row with its doctor.
type Doctor struct {
	models.DoctorRow
	Employee Person `json:"employee"`
}

// External is an external contractor.
type External struct {
	LegalEntityID uuid.UUID               `json:"legal_entity_id"`
	LegalEntity   Named                   `json:"legal_entity"`
	Contract      models.ExternalContract `json:"contract"`
	Divisions     []ExternalDivision      `json:"divisions"`
}

// ExternalDivision is a division and the service that it buys in.
type ExternalDivision struct {
	Named
	MedicalService string `json:"medical_service"`
}

func newParties(terms models.Terms, divisions models.IDs, doctors []models.DoctorRow, directory models.Directory) Parties {
	parties := Parties{
		Contractor: newEntity(directory.Entities[terms.ContractorLegalEntityID]),
		Owner:      NewPerson(directory.Employees[terms.ContractorOwnerID]),
		Divisions:  make([]Division, len(divisions)),
		External:   NewExternals(terms.ExternalContractors, directory),
	}
	if terms.NHSLegalEntityID != nil {
		parties.NHS = new(newEntity(directory.Entities[*terms.NHSLegalEntityID]))
	}
	if terms.NHSSignerID != nil {
		// A declined request holds a user's id here, which names no employee.
		if signer, found := directory.Employees[*terms.NHSSignerID]; found {
			parties.NHSSigner = new(NewPerson(signer))
		}
	}
	for i, id := range divisions {
		parties.Divisions[i] = newDivision(directory.Divisions[id])
	}
	if terms.Type != models.Reimbursement {
		parties.Doctors = make([]Doctor, len(doctors))
		for i, row := range doctors {
			parties.Doctors[i] = Doctor{DoctorRow: row, Employee: NewPerson(directory.Employees[row.EmployeeID])}
		}
	}
	return parties
}

func newEntity(entity models.LegalEntity) Entity {
	return Entity{Named: Named{entity.ID, entity.Name}, EDRPOU: entity.EDRPOU, Addresses: orEmpty(entity.Addresses)}
}

// NewPerson shows an employee.
func NewPerson(employee models.Employee) Person {
	party := employee.Party
	return Person{ID: employee.ID, Party: Name{party.FirstName, party.LastName, party.SecondName}, Speciality: employee.Speciality}
}

func newDivision(division models.Division) Division {
	hours := division.WorkingHours
	if hours == nil {
		hours = models.WorkingHours{}
	}
	return Division{
		Named: Named{division.ID, division.Name}, Addresses: orEmpty(division.Addresses), Phones: orEmpty(division.Phones),
		Email: division.Email, WorkingHours: hours, MountainGroup: division.MountainGroup,
	}
}

// NewExternals shows external contractors with their names.
func NewExternals(contractors []models.ExternalContractor, directory models.Directory) (shown []External) {
	for _, contractor := range contractors {
		id := contractor.LegalEntityID
		external := External{
			LegalEntityID: id, LegalEntity: Named{id, directory.Entities[id].Name},
			Contract: contractor.Contract, Divisions: []ExternalDivision{},
		}
		for _, division := range contractor.Divisions {
			external.Divisions = append(external.Divisions,
				ExternalDivision{Named{division.ID, directory.Divisions[division.ID].Name}, division.MedicalService})
		}
		shown = append(shown, external)
	}
	return shown
}

// orEmpty makes JSON say [] where clients demand a list.
func orEmpty[S ~[]T, T any](list S) S {
	if list == nil {
		return S{}
	}
	return list
}

// withDefaults gives each contract type the fields that clients demand of it.
func withDefaults(terms models.Terms) models.Terms {
	terms.ExternalContractors = slices.Clone(terms.ExternalContractors)
	for i, external := range terms.ExternalContractors {
		terms.ExternalContractors[i].Divisions = orEmpty(external.Divisions)
	}
	if terms.Type != models.Capitation {
		terms.MedicalPrograms = orEmpty(terms.MedicalPrograms)
	} else if terms.ContractorRMSPAmount == nil {
		terms.ContractorRMSPAmount = &models.Decimal{}
	}
	return terms
}
