package rules

import (
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Signing is a signed copy of a request's details and all that its rules need to know.
type Signing struct {
	Progress
	// Parties has the frozen entities and signers.
	Parties views.Parties
	Signers []models.Signer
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
		s.PartiesAreAsFrozen(models.ActionSignNHS, s.Parties),
		SignerIs(signature, signer.Party, nhs),
		edrpouMatches(stamp, nhs),
		nhsIsActive(nhs),
		s.contentIsTheDetails(),
		s.StillValid(models.ActionSignNHS),
	)
}

// ByContractor judges sign_msp: the owner's signature, added to the very signers accepted at sign_nhs.
func (s Signing) ByContractor(accepted []models.Signer, overlapping string) error {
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
	return refusal.First(
		s.PartiesAreAsFrozen(models.ActionSignMSP, s.Parties),
		SignerIs(added[0], owner.Party, contractor),
		s.contentIsTheDetails(),
		s.StillValid(models.ActionSignMSP),
		noLiveContractOverlaps(overlapping),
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

// PartiesAreAsFrozen keeps anyone from signing a text in which a side that has yet to sign is no longer named rightly.
func (p Progress) PartiesAreAsFrozen(action models.Action, frozen views.Parties) error {
	var faults refusal.Faults
	compare := func(entry, was, is string) {
		if was != is {
			faults.Add(entry, "A party's name or code has changed since the contract's text was frozen. Terminate this request and make a new one")
		}
	}
	side := func(entityEntry string, entity views.Entity, signerEntry string, signer views.Person) {
		now, person := p.Directory.Entities[entity.ID], p.Directory.Employees[signer.ID].Party
		compare(entityEntry+".name", entity.Name, now.Name)
		compare(entityEntry+".edrpou", entity.EDRPOU, now.EDRPOU)
		compare(signerEntry+".party.last_name", signer.Party.LastName, person.LastName)
		compare(signerEntry+".party.first_name", signer.Party.FirstName, person.FirstName)
		compare(signerEntry+".party.second_name", signer.Party.SecondName, person.SecondName)
	}
	side("$.contractor_legal_entity", frozen.Contractor, "$.contractor_owner", frozen.Owner)
	if action == models.ActionSignNHS {
		side("$.nhs_legal_entity", *frozen.NHS, "$.nhs_signer", *frozen.NHSSigner)
	}
	return faults.Err()
}
