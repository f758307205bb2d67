package rules

import (
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// StillValid repeats, at each step towards a contract, the checks that a
// change in the registry can undo. The parent is nil unless the request amends one.
func StillValid(request models.ContractRequest, directory models.Directory, parent *models.WholeContract) error {
	if contractor := directory.Entities[request.ContractorLegalEntityID]; !contractor.Active() || !contractor.NHSVerified {
		return refusal.Invalid("$.contractor_legal_entity_id", contractorNotActive)
	}
	if parent != nil && !parent.Live() {
		return refusal.Conflict("Parent contract can’t be updated").At("$.parent_contract_id")
	}
	if !hasActiveOwner(request, directory) {
		return refusal.Invalid("$.contractor_owner_id", "Contractor owner must be active within current legal entity in contract request")
	}
	return refusal.First(
		nhsSignerIsActive(request, directory),
		divisionsAreActive(request, directory),
		divisionsSuitType(request, directory),
		doctorsAreActive(request, directory),
		programsAreActive(request, directory),
	)
}

// Signing is a signed copy of a request's details and all that its rules need to know.
type Signing struct {
	Request   models.ContractRequest
	Directory models.Directory
	Parent    *models.WholeContract
	Signers   []models.Signer
	// Content is what was signed, and Frozen what should have been.
	Content, Frozen shape.Document
}

const contentMismatch = "Signed content does not match the previously created content"

// ByNHS judges sign_nhs: the named signer's signature and the NHS's stamp.
func (s Signing) ByNHS() error {
	nhs, signer := s.Directory.Entities[*s.Request.NHSLegalEntityID], s.Directory.Employees[*s.Request.NHSSignerID]
	signature, stamp := s.Signers[0], s.Signers[1]
	if signature.IsStamp {
		signature, stamp = stamp, signature
	}
	return refusal.First(
		SignerIs(signature, signer.Party, nhs),
		edrpouMatches(stamp, nhs),
		nhsIsActive(nhs),
		s.contentIsTheDetails(),
		StillValid(s.Request, s.Directory, s.Parent),
		s.doctorsAreStillTheParents(),
	)
}

// ByContractor judges sign_msp: the owner's signature, added to the very signers accepted at sign_nhs.
func (s Signing) ByContractor(accepted []models.Signer, overlaps bool) error {
	added := slices.Clone(s.Signers)
	for _, earlier := range accepted {
		at := slices.IndexFunc(added, func(signer models.Signer) bool { return signer.Fingerprint == earlier.Fingerprint })
		if at < 0 {
			return refusal.First(s.contentIsTheDetails(),
				refusal.Invalid("$.signed_content", contentMismatch+": the NHS signature and stamp are not the ones accepted earlier"))
		}
		added = slices.Delete(added, at, at+1)
	}
	owner, contractor := s.Directory.Employees[s.Request.ContractorOwnerID], s.Directory.Entities[s.Request.ContractorLegalEntityID]
	// The NHS's signer may have left since; what they signed stands.
	request := s.Request
	request.NHSSignerID = nil
	return refusal.First(
		SignerIs(added[0], owner.Party, contractor),
		s.contentIsTheDetails(),
		StillValid(request, s.Directory, s.Parent),
		s.doctorsAreStillTheParents(),
		noLiveContractOverlaps(overlaps),
	)
}

// UnsignedFields are the keys of the details that may differ from what was signed.
var UnsignedFields = []string{"status", "updated_at", "updated_by", "nhs_signed_date"}

func (s Signing) contentIsTheDetails() error {
	if entry, differ := s.Content.FirstDifference(s.Frozen, UnsignedFields...); differ {
		return refusal.Invalid(entry, contentMismatch)
	}
	return nil
}

func nhsIsActive(nhs models.LegalEntity) error {
	if !nhs.Active() || !nhs.NHSVerified {
		return refusal.Invalid("$.nhs_legal_entity_id", contractorNotActive)
	}
	return nil
}

// doctorsAreStillTheParents keeps an amendment from undoing a later update of the contract's doctors.
func (s Signing) doctorsAreStillTheParents() error {
	if s.Parent != nil && !sameDoctors(s.Request.ContractorEmployeeDivisions, s.Parent.Doctors) {
		return errDoctorsChanged
	}
	return nil
}
