package models

import "github.com/google/uuid"

// EntityType is the kind of a legal entity.
type EntityType string

// The entity types that the rules tell apart. The registry may hold others.
const (
	EntityNHS         EntityType = "NHS"
	EntityMSP         EntityType = "MSP"
	EntityPrimaryCare EntityType = "PRIMARY_CARE"
	EntityPharmacy    EntityType = "PHARMACY"
	EntityMSPPharmacy EntityType = "MSP_PHARMACY"
)

// EntityStatus is a legal entity's standing.
type EntityStatus string

// The statuses of a legal entity.
const (
	EntityActive      EntityStatus = "ACTIVE"
	EntitySuspended   EntityStatus = "SUSPENDED"
	EntityClosed      EntityStatus = "CLOSED"
	EntityReorganized EntityStatus = "REORGANIZED"
)

// LegalEntity is a provider or the NHS. It is also the client that a token names.
type LegalEntity struct {
	ID          uuid.UUID    `json:"id"`
	Name        string       `json:"name"`
	EDRPOU      string       `json:"edrpou" gorm:"column:edrpou"`
	Type        EntityType   `json:"type"`
	Status      EntityStatus `json:"status"`
	IsActive    bool         `json:"is_active"`
	NHSVerified bool         `json:"nhs_verified" gorm:"column:nhs_verified"`
	IsBlocked   bool         `json:"is_blocked"`
	Email       string       `json:"email,omitempty"`
	Addresses   []Address    `json:"addresses,omitempty" gorm:"serializer:json"`
}

// Active is the strict test: in the registry and in good standing.
func (e LegalEntity) Active() bool { return e.IsActive && e.Status == EntityActive }

// Operating also admits a suspended entity.
func (e LegalEntity) Operating() bool {
	return e.IsActive && (e.Status == EntityActive || e.Status == EntitySuspended)
}

// Closed holds for an entity that has left the registry for good.
func (e LegalEntity) Closed() bool { return !e.IsActive || e.Status == EntityClosed }

// LegalEntityMerge records that one entity was reorganised into another.
type LegalEntityMerge struct {
	ID           uuid.UUID `json:"id"`
	MergedFromID uuid.UUID `json:"merged_from_id"`
	MergedToID   uuid.UUID `json:"merged_to_id"`
	IsActive     bool      `json:"is_active"`
}

// Address is a postal address.
type Address struct {
	Type           string `json:"type,omitempty"`
	Country        string `json:"country,omitempty"`
	Area           string `json:"area,omitempty"`
	Region         string `json:"region,omitempty"`
	Settlement     string `json:"settlement,omitempty"`
	SettlementType string `json:"settlement_type,omitempty"`
	SettlementID   string `json:"settlement_id,omitempty"`
	StreetType     string `json:"street_type,omitempty"`
	Street         string `json:"street,omitempty"`
	Building       string `json:"building,omitempty"`
	Apartment      string `json:"apartment,omitempty"`
	Zip            string `json:"zip,omitempty"`
}

// Phone is a telephone number and its kind.
type Phone struct {
	Type   string `json:"type,omitempty"`
	Number string `json:"number,omitempty"`
}

// WorkingHours maps a weekday ("mon") to pairs of opening and closing times.
type WorkingHours map[string][][]string

// DivisionActive is the status of a division that works.
const DivisionActive = "ACTIVE"

// Division is one clinic building or pharmacy outlet.
type Division struct {
	ID            uuid.UUID    `json:"id"`
	LegalEntityID uuid.UUID    `json:"legal_entity_id"`
	Name          string       `json:"name"`
	Type          string       `json:"type"`
	Status        string       `json:"status"`
	DLSVerified   bool         `json:"dls_verified" gorm:"column:dls_verified"`
	MountainGroup bool         `json:"mountain_group"`
	Email         string       `json:"email,omitempty"`
	Addresses     []Address    `json:"addresses,omitempty" gorm:"serializer:json"`
	Phones        []Phone      `json:"phones,omitempty" gorm:"serializer:json"`
	WorkingHours  WorkingHours `json:"working_hours,omitempty" gorm:"serializer:json"`
}

// ActiveIn reports whether the division works and belongs to the entity.
func (d Division) ActiveIn(entity uuid.UUID) bool {
	return d.Status == DivisionActive && d.LegalEntityID == entity
}

// The types and funding sources of medical programmes.
const (
	ProgramMedication = "MEDICATION"
	ProgramService    = "SERVICE"
	FundingNHS        = "NHS"
	FundingLocal      = "LOCAL"
)

// MedicalProgram is a state or local programme that a contract can cover.
type MedicalProgram struct {
	ID            uuid.UUID `json:"id"`
	Name          string    `json:"name"`
	Type          string    `json:"type"`
	FundingSource string    `json:"funding_source"`
	IsActive      bool      `json:"is_active"`

	// No rule reads the rest. Clients choose programmes by it.
	BlankType                     string `json:"mr_blank_type,omitempty" gorm:"column:mr_blank_type"`
	RequestAllowed                *bool  `json:"request_allowed,omitempty"`
	Settings                      Fields `json:"medical_program_settings,omitzero" gorm:"column:medical_program_settings;serializer:json"`
	SettingsText                  string `json:"medical_program_settings_text,omitempty" gorm:"column:medical_program_settings_text"`
	MedicationRequestAllowed      *bool  `json:"medication_request_allowed,omitempty"`
	MedicationRequestAllowedText  string `json:"medication_request_allowed_text,omitempty"`
	MedicationDispenseAllowed     *bool  `json:"medication_dispense_allowed,omitempty"`
	MedicationDispenseAllowedText string `json:"medication_dispense_allowed_text,omitempty"`
}

// Directory is the part of the registry that some records refer to. An id
// that is missing reads as a zero record, which is neither active nor anyone's.
type Directory struct {
	Entities  map[uuid.UUID]LegalEntity
	Employees map[uuid.UUID]Employee
	Divisions map[uuid.UUID]Division
	Programs  map[uuid.UUID]MedicalProgram
}

// Mentions lists the registry records to load into a Directory.
type Mentions struct {
	Entities, Employees, Divisions, Programs IDs
}
