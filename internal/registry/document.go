package registry

import "github.com/dohovir/dohovir/models"

// Document is the import format. Go callers can marshal one and import it.
type Document struct {
	LegalEntities     []models.LegalEntity         `json:"legal_entities,omitempty"`
	LegalEntityMerges []models.LegalEntityMerge    `json:"legal_entity_merges,omitempty"`
	Divisions         []models.Division            `json:"divisions,omitempty"`
	Parties           []models.Party               `json:"parties,omitempty"`
	Employees         []models.Employee            `json:"employees,omitempty"`
	Users             []models.User                `json:"users,omitempty"`
	MedicalPrograms   []models.MedicalProgram      `json:"medical_programs,omitempty"`
	Dictionaries      map[string]map[string]string `json:"dictionaries,omitempty"`
	Parameters        map[string]Values            `json:"parameters,omitempty"`
	Contracts         []Contract                   `json:"contracts,omitempty"`
	Provisions        []models.Provision           `json:"medical_program_provisions,omitempty"`
}

// Values are a parameter's values. A file may give a single one without the brackets.
type Values = []string

// Contract is a contract made elsewhere. A nil list leaves the stored rows as they are.
type Contract struct {
	models.Contract
	ContractorDivisions         models.IDs         `json:"contractor_divisions,omitzero"`
	ContractorEmployeeDivisions []models.DoctorRow `json:"contractor_employee_divisions,omitzero"`
}
