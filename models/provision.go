package models

import "github.com/google/uuid"

// DeactivateReason says why a provision ended.
type DeactivateReason string

// The reasons for which a provision ends.
const (
	DeactivatedByHand        DeactivateReason = "MANUAL_DEACTIVATION"
	DeactivatedWithContract  DeactivateReason = "AUTO_CONTRACT_TERMINATION"
	DeactivatedWithDivision  DeactivateReason = "AUTO_DIVISION_DEACTIVATION"
	DeactivatedWithLicence   DeactivateReason = "AUTO_DIVISION_DLS_NOT_VERIFIED"
	DeactivatedWithEntity    DeactivateReason = "AUTO_LEGAL_ENTITY_DEACTIVATION"
	DeactivatedWithProgramme DeactivateReason = "AUTO_MEDICAL_PROGRAM_DEACTIVATION"
)

// Provision lets one division dispense under one medical programme.
type Provision struct {
	ID uuid.UUID `json:"id"`
	// LegalEntityID is the division's owner.
	LegalEntityID    uuid.UUID        `json:"legal_entity_id"`
	DivisionID       uuid.UUID        `json:"division_id"`
	MedicalProgramID uuid.UUID        `json:"medical_program_id"`
	ContractNumber   string           `json:"contract_number,omitempty"`
	MSPLegalEntityID *uuid.UUID       `json:"msp_legal_entity_id,omitempty" gorm:"column:msp_legal_entity_id"`
	IsActive         bool             `json:"is_active"`
	DeactivateReason DeactivateReason `json:"deactivate_reason,omitempty"`
	// DocumentID is the signed file that asked for it. An imported provision has none.
	DocumentID *uuid.UUID `json:"-"`
	Authorship
}

// TableName is the API's name for provisions.
func (Provision) TableName() string { return "medical_program_provisions" }

// ProvisionCover says what the live contract under a provision's number lists.
type ProvisionCover struct {
	ID                uuid.UUID
	Program, Division bool
}

// ProvisionFooting is all that a provision stands on.
type ProvisionFooting struct {
	// NumberLive says that a live contract of its entity has its number, and NumberKnown that any has had it.
	NumberLive, NumberKnown bool
	// LicenceLost says that the division's provisions ended with its DLS status, which is not back.
	LicenceLost                                 bool
	EntityClosed, DivisionClosed, ProgramClosed bool
}
