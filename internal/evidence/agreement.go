package evidence

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// agreed is the request's details, which both sides signed.
type agreed struct {
	Face
	RequestID uuid.UUID   `json:"id"`
	OwnerID   uuid.UUID   `json:"contractor_owner_id"`
	Base      string      `json:"contractor_base"`
	IDForm    string      `json:"id_form"`
	StartDate models.Date `json:"start_date"`
	EndDate   models.Date `json:"end_date"`
	Divisions []struct {
		ID uuid.UUID `json:"id"`
	} `json:"contractor_divisions"`
	Doctors []doctorRow `json:"contractor_employee_divisions"`

	fields models.Fields
	// owner signed for the contractor.
	owner kep.Signer
}

// checkAgreement ties all that the bundle states to the file that both sides signed.
func (c *check) checkAgreement() {
	file := c.history.agreement()
	if file == nil {
		if c.history.request != nil {
			c.fault(historyFile, "has the contract's request but not its signed file")
		}
		c.notProved("Anything about the contract: it is recorded as made in another system, and its signatures are not here.")
		return
	}
	opened := c.opened[file.name]
	if opened == nil {
		return
	}
	var signed agreed
	if decodeContent(opened.Content, &signed) != nil || decodeContent(opened.Content, &signed.fields) != nil {
		c.fault(file.name, "does not hold a request's details")
		return
	}
	var bothSigned bool
	if signed.owner, bothSigned = contractorAmong(opened.Signers, signed.Parties); !bothSigned {
		c.fault(file.name, "lacks the NHS's signature and stamp or the contractor's signature")
		return
	}

	if c.listing.Parties != signed.Parties {
		c.fault(manifestFile, "names other parties than those in %s", file.name)
	}
	if printout := c.archive.files[printoutFile]; printout != nil && printout.sha256 != hashOf([]byte(signed.Printout)) {
		c.fault(printoutFile, "was changed: it is not the text in %s", file.name)
	}
	if difference := c.differenceFrom(signed); difference != "" {
		c.fault(contractFile, "and the history differ from %s in %s", file.name, difference)
	}
	c.checkApproval(signed)
	var uploads []string
	if c.history.startedByNHS() {
		c.checkAmendment(signed)
	} else {
		uploads = c.checkApplication(signed)
	}
	c.noteLaterChanges(signed)

	if len(c.report.Faults) == 0 {
		c.report.Proved = append(c.report.Proved, OneLine(fmt.Sprintf(
			"%s (EDRPOU %s) and %s (EDRPOU %s) signed contract %s, with the text in %s and the terms with which its history begins.",
			signed.NHS.Name, signed.NHS.EDRPOU, signed.Contractor.Name, signed.Contractor.EDRPOU, text(signed.fields, "contract_number"), printoutFile)),
			"Every signature was made with a certificate that leads to your trust list and was in date at its time-stamp.")
		for _, name := range uploads {
			c.report.Proved = append(c.report.Proved, name+" has the MD5 that the contractor signed.")
		}
	}
}

// contractorAmong demands the NHS's signature and stamp and the contractor's signature, and returns the last.
func contractorAmong(signers []kep.Signer, parties Parties) (contractor kep.Signer, ok bool) {
	var people, stamps []kep.Signer
	for _, signer := range signers {
		if signer.IsStamp {
			stamps = append(stamps, signer)
		} else {
			people = append(people, signer)
		}
	}
	if len(people) != 2 || len(stamps) != 1 {
		return contractor, false
	}
	if !signsFor(people[0], parties.Contractor) {
		slices.Reverse(people)
	}
	return people[0], signsFor(people[0], parties.Contractor) && signsFor(people[1], parties.NHS) && signsFor(stamps[0], parties.NHS)
}

func signsFor(signer kep.Signer, party Party) bool {
	return rules.SignsFor(models.Signer{DRFO: signer.DRFO, EDRPOU: signer.EDRPOU}, party.EDRPOU)
}

func signedFor(signers []kep.Signer, party Party) bool {
	return slices.ContainsFunc(signers, func(signer kep.Signer) bool { return signsFor(signer, party) })
}

// checkApproval also covers the file that the NHS signed before the contractor did.
func (c *check) checkApproval(signed agreed) {
	for _, d := range c.history.documents {
		opened := c.opened[d.name]
		isApproval := d.Type == models.DocumentApproved && !c.history.startedByNHS()
		if opened == nil || (!isApproval && d.Type != models.DocumentSignedContent) {
			continue
		}
		var about struct {
			ID    uuid.UUID     `json:"id"`
			Terms models.Fields `json:"nhs_terms"`
		}
		if decodeContent(opened.Content, &about) != nil || about.ID != signed.RequestID || !signedFor(opened.Signers, signed.NHS) {
			c.fault(d.name, "is not the NHS's word on request %s", signed.RequestID)
		} else if isApproval {
			c.checkApprovedTerms(d.name, about.Terms, signed)
		}
	}
}

var nhsTerms = []string{"nhs_contract_price", "nhs_signer_id", "nhs_signer_base", "nhs_payment_method", "issue_city", "misc"}

// checkApprovedTerms holds the contract to the terms that its approval names, if it names any.
func (c *check) checkApprovedTerms(file string, approved models.Fields, signed agreed) {
	if approved == nil {
		c.notProved("Which terms the NHS approved in %s: it does not name them.", file)
		return
	}
	for _, name := range differingTerms(approved, signed) {
		c.fault(file, "approves another %s than the contract's", name)
	}
}

func differingTerms(approved models.Fields, signed agreed) (names []string) {
	approved = respelt(approved)
	for _, name := range nhsTerms {
		sameID := name == "nhs_signer_id" && strings.EqualFold(text(approved, name), text(signed.fields, name))
		if !sameID && !same(termOf(approved, name), termOf(signed.fields, name)) {
			names = append(names, name)
		}
	}
	return names
}

// respelt reads miscellaneous as misc, as the service did.
func respelt(terms models.Fields) models.Fields {
	if notes, has := terms["miscellaneous"]; has {
		terms = maps.Clone(terms)
		terms["misc"] = notes
	}
	return terms
}

// application is what the contractor signed to create the request. An amendment may leave out its dates.
type application struct {
	OwnerID       uuid.UUID   `json:"contractor_owner_id"`
	Base          string      `json:"contractor_base"`
	IDForm        string      `json:"id_form"`
	StartDate     models.Date `json:"start_date"`
	EndDate       models.Date `json:"end_date"`
	StatuteMD5    string      `json:"statute_md5"`
	AdditionalMD5 string      `json:"additional_document_md5"`
}

func (a application) ledTo(signed agreed) bool {
	return a.OwnerID == signed.OwnerID && a.Base == signed.Base && a.IDForm == signed.IDForm &&
		(a.StartDate.IsZero() || a.StartDate == signed.StartDate) && (a.EndDate.IsZero() || a.EndDate == signed.EndDate)
}

// checkApplication returns the names of the uploads that the contractor's signature covers.
func (c *check) checkApplication(signed agreed) (covered []string) {
	file := c.history.lastDocument(models.DocumentInitialRequest)
	if file == nil {
		c.fault(historyFile, "lacks the application with which the request began")
		return nil
	}
	opened := c.opened[file.name]
	if opened == nil {
		return nil
	}
	var applied application
	applicant := opened.Signers[0]
	byContractor := signsFor(applicant, signed.Contractor) || (applicant.DRFO != "" && applicant.DRFO == signed.owner.DRFO)
	if decodeContent(opened.Content, &applied) != nil || !applied.ledTo(signed) || (!byContractor && applicant.EDRPOU != "") {
		c.fault(file.name, "is not the contractor's application for this contract")
		return nil
	}
	covered = slices.Concat(c.checkUploads(models.DocumentStatute, applied.StatuteMD5), c.checkUploads(models.DocumentAdditional, applied.AdditionalMD5))
	if !byContractor {
		c.notProved("That whoever signed %s, and so the uploads, acted for the contractor: their certificate names no organisation.", file.name)
		return nil
	}
	return covered
}

func (c *check) checkUploads(kind models.DocumentType, signedMD5 string) (covered []string) {
	if signedMD5 != "" && c.history.lastDocument(kind) == nil {
		c.fault(historyFile, "lacks the %s whose MD5 the contractor signed", kind)
	}
	for _, d := range c.history.documents {
		switch {
		case d.Type != kind || c.faulted[d.name]:
		case signedMD5 == "":
			c.notProved("That %s came from the contractor: its MD5 was not signed.", d.name)
		case !strings.EqualFold(c.archive.files[d.name].md5, signedMD5):
			c.fault(d.name, "was changed: it does not have the MD5 that the contractor signed")
		default:
			covered = append(covered, d.name)
		}
	}
	return covered
}

// decodeContent ignores what the service ignores around signed JSON.
func decodeContent(content []byte, into any) error {
	return json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(content, []byte("\uFEFF")))).Decode(into)
}
