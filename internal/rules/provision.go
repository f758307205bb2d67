package rules

import (
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// MayUseProvisions holds on every provision route.
func MayUseProvisions(entity models.LegalEntity) error {
	if !entity.Operating() {
		return refusal.Unprocessable("Legal entity is not active")
	}
	return nil
}

// ProvisionOrder is the signed content that creates provisions, one for each division.
type ProvisionOrder struct {
	ContractNumber string     `json:"contract_number,omitempty"`
	ProgramID      uuid.UUID  `json:"medical_program_id"`
	MSPEntityID    *uuid.UUID `json:"msp_legal_entity_id,omitempty"`
	Divisions      models.IDs `json:"divisions"`
}

// Mentions lists the registry records that the entity's order refers to.
func (o ProvisionOrder) Mentions(entity uuid.UUID) models.Mentions {
	mentions := models.Mentions{Entities: models.IDs{entity}, Divisions: o.Divisions, Programs: models.IDs{o.ProgramID}}
	if o.MSPEntityID != nil {
		mentions.Entities = append(mentions.Entities, *o.MSPEntityID)
	}
	return mentions
}

// Provisioning is an order with what its rules look at.
type Provisioning struct {
	ProvisionOrder
	Entity    uuid.UUID
	Directory models.Directory
	// Contract is the entity's live contract with the order's number, or nil.
	Contract *models.Contract
	// Provided are the divisions that have this very provision already.
	Provided models.IDs
	// Unlicensed are the divisions that have yet to get back the DLS status with which their provisions ended.
	Unlicensed models.IDs
	Today      models.Date
}

// Check applies the rules in the protocol's order.
func (p Provisioning) Check() error {
	const divisions = "$.divisions"
	provided, unlicensed := p.Provided.Set(), p.Unlicensed.Set()
	return refusal.First(
		MayUseProvisions(p.Directory.Entities[p.Entity]),
		p.contractIsInForce(),
		p.programIsFunded(),
		p.mspIsActive(),
		everyItem(divisions, p.Divisions, "Division list has duplicated identifiers in the request", firstTime[uuid.UUID]()),
		everyItem(divisions, p.Divisions, "Division must be active and within current legal_entity",
			func(id uuid.UUID) bool { return p.Directory.Divisions[id].ActiveIn(p.Entity) }),
		everyItem(divisions, p.Divisions, "Division must be verified by DLS",
			func(id uuid.UUID) bool { return !unlicensed[id] }),
		everyItem(divisions, p.Divisions, "Division already provides the medical program",
			func(id uuid.UUID) bool { return !provided[id] }),
	)
}

// contractIsInForce also refuses a contract that is past its last day and only waits for expiry to reach it.
func (p Provisioning) contractIsInForce() error {
	if p.ContractNumber != "" && (p.Contract == nil || p.Contract.Type != models.Reimbursement || !p.Contract.LiveOn(p.Today)) {
		return refusal.Invalid("$.contract_number",
			fmt.Sprintf("Your legal entity has no reimbursement contract with number %s or it is not active", p.ContractNumber))
	}
	return nil
}

func (p Provisioning) programIsFunded() error {
	program := p.Directory.Programs[p.ProgramID]
	byNHS, locally := program.FundingSource == models.FundingNHS, program.FundingSource == models.FundingLocal
	switch {
	case !program.IsActive || (!byNHS && !locally):
		return refusal.Invalid("$.medical_program_id", "Medical program not found")
	case byNHS && p.Contract == nil:
		return refusal.Invalid("$.contract_number", "Contract number should be submitted for medical program with NHS funding source")
	case byNHS && !slices.Contains(p.Contract.MedicalPrograms, p.ProgramID):
		return refusal.Invalid("$.medical_program_id", "Medical program does not belong to contract")
	case locally && p.MSPEntityID == nil:
		return refusal.Invalid("$.msp_legal_entity_id", "MSP legal entity should be submitted for medical program with LOCAL funding source")
	}
	return nil
}

func (p Provisioning) mspIsActive() error {
	if p.MSPEntityID != nil && !p.Directory.Entities[*p.MSPEntityID].Operating() {
		return refusal.Invalid("$.msp_legal_entity_id", "MSP legal entity is not found or is not active")
	}
	return nil
}

// MayDeactivateProvision takes a nil provision for one that was not found.
func MayDeactivateProvision(caller models.Caller, provision *models.Provision) error {
	if err := MayUseProvisions(caller.Client); err != nil {
		return err
	}
	switch {
	case provision == nil:
		return refusal.NotFound("Medical program provision not found")
	case provision.LegalEntityID != caller.Client.ID:
		return refusal.Conflict("Medical program provision does not belong to user’s legal entity")
	case !provision.IsActive:
		return refusal.Conflict("Medical program provision is inactive")
	}
	return nil
}

// ProvisionObstacle is why an imported provision cannot be active, or empty. A number
// that no contract of its entity has ever had is none: that contract may be kept elsewhere.
func ProvisionObstacle(footing models.ProvisionFooting) models.DeactivateReason {
	switch {
	case footing.NumberKnown && !footing.NumberLive:
		return models.DeactivatedWithContract
	case footing.EntityClosed:
		return models.DeactivatedWithEntity
	case footing.DivisionClosed:
		return models.DeactivatedWithDivision
	case footing.LicenceLost:
		return models.DeactivatedWithLicence
	case footing.ProgramClosed:
		return models.DeactivatedWithProgramme
	}
	return ""
}

// Uncovered picks the provisions whose programme or division a change has dropped from their contract.
func Uncovered(before, after []models.ProvisionCover) (dropped models.IDs) {
	had := make(map[uuid.UUID]models.ProvisionCover, len(before))
	for _, cover := range before {
		had[cover.ID] = cover
	}
	for _, has := range after {
		if (had[has.ID].Program && !has.Program) || (had[has.ID].Division && !has.Division) {
			dropped = append(dropped, has.ID)
		}
	}
	return dropped
}
