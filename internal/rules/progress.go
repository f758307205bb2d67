package rules

import (
	"net/http"
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Progress is a request on its way to a contract, with the world as it is now.
type Progress struct {
	Request   models.ContractRequest
	Directory models.Directory
	Today     models.Date
	// Parent is nil unless the request amends a contract, and zero if that has been deleted.
	Parent *models.WholeContract
	// ParentHistory is what has happened to it since the request was made.
	ParentHistory []models.AuditEntry
}

// StillValid repeats, at each step towards a contract, the checks that time or a change elsewhere can undo.
// Where eHealth's pages are silent, a step words them as the 2019 service did.
func (p Progress) StillValid(action models.Action) error {
	return refusal.First(
		p.contractorIsSound(action),
		p.parentIsAsItWas(),
		p.ownerIsActive(),
		p.nhsSignerCanSign(action),
		divisionsAreActive(p.Request, p.Directory),
		divisionsSuitType(p.Request, p.Directory),
		doctorsAreActive(p.Request, p.Directory),
		p.programsAreActive(),
		p.doctorsAreStillTheParents(),
	)
}

// Obstacle is what would stop an action whatever its body. Only the two signings need the frozen parties.
func (p Progress) Obstacle(action models.Action, caller models.Caller, frozen views.Parties) error {
	contractor := p.Directory.Entities[p.Request.ContractorLegalEntityID]
	switch action {
	case models.ActionUpdate:
		return contractorIsNotSuspended(contractor)
	case models.ActionDecline:
		if !contractor.Active() {
			return refusal.Invalid(contractorEntry, contractorNotActive)
		}
	case models.ActionApprove:
		return refusal.First(NHSTermsAreComplete(p.Request.Terms), p.StillValid(action))
	case models.ActionApproveMSP:
		return p.StillValid(action)
	case models.ActionSignNHS, models.ActionSignMSP:
		return refusal.First(p.PartiesAreAsFrozen(action, frozen), p.StillValid(action))
	case models.ActionTerminate:
		return MayWithdraw(caller, p.Request.Terms, p.Directory.Employees[p.Request.ContractorOwnerID])
	}
	return nil
}

const contractorEntry = "$.contractor_legal_entity_id"

func contractorIsNotSuspended(contractor models.LegalEntity) error {
	if contractor.Status == models.EntitySuspended {
		return refusal.Invalid(contractorEntry, contractorNotActive)
	}
	return nil
}

func (p Progress) contractorIsSound(action models.Action) error {
	contractor := p.Directory.Entities[p.Request.ContractorLegalEntityID]
	if err := contractorIsNotSuspended(contractor); err != nil {
		return err
	}
	switch {
	case action == models.ActionApproveMSP && (!contractor.Active() || !contractor.NHSVerified):
		return refusal.Invalid(contractorEntry, contractorNotActive)
	case action == models.ActionSignMSP && !contractor.NHSVerified:
		return refusal.Conflict("Legal entity is not verified").At(contractorEntry)
	case !contractor.Active():
		return refusal.Invalid(contractorEntry, "Legal entity is not active")
	case !contractor.NHSVerified:
		return refusal.Invalid(contractorEntry, "Legal entity is not verified by NHS")
	case action == models.ActionSignMSP:
		return TypeSuitsEntity(p.Request.Type, contractor)
	}
	return nil
}

func (p Progress) parentIsAsItWas() error {
	const entry = "$.parent_contract_id"
	switch {
	case p.Parent == nil:
		return nil
	case !p.Parent.LiveOn(p.Today):
		return refusal.Conflict("Parent contract can’t be updated").At(entry)
	case slices.ContainsFunc(p.ParentHistory, wouldBeUndone):
		return refusal.Conflict("Parent contract has changed since this request was made").At(entry)
	}
	return nil
}

// asideFromTerms are the columns of a contract that say nothing of what is agreed.
var asideFromTerms = []string{"reason", "status_reason", "signed_content_location", "contract_request_id"}

// wouldBeUndone holds for a change to the parent that its amendment knows nothing of. Doctor rows have a rule of their own.
func wouldBeUndone(entry models.AuditEntry) bool {
	if entry.RecordType != models.RecordContract {
		return entry.RecordType == models.RecordDivision
	}
	_, changed, err := entry.Values()
	for field, value := range changed {
		resumed := field == "is_suspended" && string(value) == "false"
		if !resumed && !slices.Contains(asideFromTerms, field) {
			return true
		}
	}
	return err != nil
}

func (p Progress) ownerIsActive() error {
	if !hasActiveOwner(p.Request, p.Directory) {
		return refusal.Invalid("$.contractor_owner_id", "Contractor owner must be active within current legal entity in contract request")
	}
	return nil
}

func (p Progress) nhsSignerCanSign(action models.Action) error {
	switch action {
	case models.ActionSignMSP:
		// The NHS's signer may have left since; what they signed stands.
		return nil
	case models.ActionSignNHS:
		return holdsPostAt("$.nhs_signer_id", p.Directory.Employees[*p.Request.NHSSignerID], *p.Request.NHSLegalEntityID)
	}
	return nhsSignerIsActive(p.Request, p.Directory)
}

// programsAreActive passes over a list that an amendment has from its parent, as create does.
func (p Progress) programsAreActive() error {
	if p.Parent != nil && slices.Equal(p.Request.MedicalPrograms, p.Parent.MedicalPrograms) {
		return nil
	}
	return withStatus(http.StatusConflict, programsAreActive(p.Request.MedicalPrograms, p.Directory))
}

// doctorsAreStillTheParents keeps an amendment from undoing a later update of the contract's doctors.
func (p Progress) doctorsAreStillTheParents() error {
	if p.Parent != nil && !sameDoctors(p.Request.ContractorEmployeeDivisions, doctorsKept(*p.Parent, p.Request.ContractorDivisions)) {
		return errDoctorsChanged
	}
	return nil
}
