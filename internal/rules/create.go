package rules

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// Creation is an application and all that its rules need to know.
type Creation struct {
	Application Application
	// Request is what would be stored.
	Request models.ContractRequest

	Today           models.Date
	MaxPeriodMonths int
	Directory       models.Directory
	Reference       models.Reference
	// Previous and Parent are nil unless the application names one and it exists.
	Previous *models.ContractRequest
	Parent   *models.WholeContract
	// Overlapping is the number of a live contract, other than the parent, that covers part of the period.
	Overlapping string
}

// Checks is the verdict of every rule, in the order of the page "Create contract request".
// Rule 1, TypeSuitsEntity, runs earlier, because the type decides the content's shape.
func (c Creation) Checks() []error {
	return []error{
		c.previousRequestFits(),                            // 2
		divisionsAreActive(c.Request, c.Directory),         // 3.1
		c.divisionsAreDistinct(),                           // 3.2
		divisionsSuitType(c.Request, c.Directory),          //
		doctorsAreActive(c.Request, c.Directory),           // 2.1 on the page's first version
		doctorsWorkInListedDivisions(c.Request),            // 2.2 there
		c.doctorRowsAreDistinct(),                          // 2.3 there
		c.startsThisOrNextYear(),                           // 4
		c.periodIsSound(),                                  // 5
		c.ownerIsActive(),                                  // 6
		c.parentCanBeAmended(),                             // 7.2, 7.3
		c.startIsTheParents(),                              // 7.4
		c.doctorsAreTheParents(),                           // 7.4
		c.typeIsTheParents(),                               // 7.5
		c.amendedEndIsInReach(),                            // 7.6
		c.parentIsNotOverdue(),                             //
		c.formIsTheParents(),                               // 7.7
		MFOIsGivenUnlessIBAN(c.Request.Terms),              // 8
		c.formIsKnown(),                                    // 9
		noLiveContractOverlaps(c.Overlapping),              // 10
		c.externalDivisionsAreListed(),                     // 11.1
		c.externalContractsOutlastStart(),                  // 11.2
		c.externalContractorsAreKnown(),                    // 11.4
		c.externalFlagMatchesList(),                        // 12
		c.programsExist(),                                  // 13.1
		c.programsAreActive(),                              // 13.2
		c.programsAreForMedication(),                       // 13.3
		c.programsAreAllowedForForm(),                      // 13.4
		c.programsAreComplete(),                            // 13.4, note
		ProgramsAreDistinct(c.Application.MedicalPrograms), // 13.5
		c.consentTextIsCurrent(),
	}
}

var entityTypesFor = map[models.ContractType][]models.EntityType{
	models.Capitation:    {models.EntityMSP, models.EntityPrimaryCare, models.EntityMSPPharmacy},
	models.Reimbursement: {models.EntityPharmacy, models.EntityMSPPharmacy},
}

// TypeSuitsEntity is rule 1.
func TypeSuitsEntity(contractType models.ContractType, entity models.LegalEntity) error {
	if !slices.Contains(entityTypesFor[contractType], entity.Type) {
		return refusal.Conflict(fmt.Sprintf(`Contract type "%s" is not allowed for legal_entity with type "%s"`, contractType, entity.Type))
	}
	return nil
}

func (c Creation) previousRequestFits() error {
	const entry = "$.previous_request_id"
	switch {
	case c.Request.PreviousRequestID == nil:
		return nil
	case c.Previous == nil:
		return refusal.Invalid(entry, "previous_request does not exist")
	case c.Previous.Status == models.RequestSigned:
		return refusal.Invalid(entry, "In case contract exists new contract request should be created")
	case c.Previous.ContractorLegalEntityID != c.Request.ContractorLegalEntityID:
		return refusal.Invalid(entry, "Previous request doesn't belong to legal entity")
	case c.Request.Type == models.Reimbursement && c.Previous.IDForm != c.Request.IDForm:
		return refusal.Invalid(entry, "Id_form from previous request is not equal to id_form from request")
	}
	return nil
}

func (c Creation) startsThisOrNextYear() error {
	yearsAhead := c.Request.StartDate.Year() - c.Today.Year()
	if !c.amends() && yearsAhead != 0 && yearsAhead != 1 {
		return refusal.Invalid("$.start_date", "Start date must be within this or next year")
	}
	return nil
}

var errEndsBeforeStart = refusal.Invalid("$.end_date", "The end_date should be greater or equal than the start_date")

func (c Creation) periodIsSound() error {
	start, end := c.Request.StartDate, c.Request.EndDate
	switch {
	case c.amends():
		return nil
	case end.Before(start):
		return errEndsBeforeStart
	case end.After(start.AddMonths(c.MaxPeriodMonths)):
		return refusal.Invalid("$.end_date", "The difference between end_date and start_date is more than "+periodInWords(c.MaxPeriodMonths))
	case end.Before(c.Today):
		return refusal.Invalid("$.end_date", "The end_date should be greater or equal than today")
	}
	return nil
}

func periodInWords(months int) string {
	switch {
	case months == 1:
		return "one month"
	case months == 12:
		return "one year"
	case months%12 == 0:
		return fmt.Sprintf("%d years", months/12)
	}
	return fmt.Sprintf("%d months", months)
}

func (c Creation) ownerIsActive() error {
	if !hasActiveOwner(c.Request, c.Directory) {
		return refusal.Invalid("$.contractor_owner_id",
			"Contractor owner must be an active OWNER or ADMIN and within current legal entity in contract request")
	}
	return nil
}

func hasActiveOwner(request models.ContractRequest, directory models.Directory) bool {
	return canOwn(directory.Employees[request.ContractorOwnerID], request.Terms)
}

// canOwn reports whether the post could be named as the owner of the terms.
func canOwn(post models.Employee, terms models.Terms) bool {
	leads := post.EmployeeType == models.EmployeeOwner || post.EmployeeType == models.EmployeeAdmin ||
		(post.EmployeeType == models.EmployeePharmacyOwner && terms.Type == models.Reimbursement)
	return leads && post.ActiveIn(terms.ContractorLegalEntityID)
}

var iban = regexp.MustCompile(`^UA([0-9]{22}|[0-9]{27})$`)

// MFOIsGivenUnlessIBAN is rule 8: an IBAN has the bank's code inside it.
func MFOIsGivenUnlessIBAN(terms models.Terms) error {
	if details := terms.ContractorPaymentDetails; details.MFO == "" && !iban.MatchString(details.PayerAccount) {
		return refusal.Faults{shape.Required("$.contractor_payment_details", "MFO")}.Err()
	}
	return nil
}

func (c Creation) formIsKnown() error {
	return inDictionary("$.id_form", c.Request.IDForm, c.Reference.InForce(c.Request.Type.FormDictionary()))
}

// ErrLiveContractOverlaps is rule 10, which a database constraint also holds.
var ErrLiveContractOverlaps = refusal.Invalid("$.contract_number", "Active contract is found. Contract number must be sent in request")

func noLiveContractOverlaps(number string) error {
	if number == "" {
		return nil
	}
	fault := ErrLiveContractOverlaps.Faults[0]
	fault.Params = map[string]any{"contract_number": number}
	return refusal.Faults{fault}.Err()
}

func (c Creation) consentTextIsCurrent() error {
	texts := c.Reference.Demanded(c.Request.Type.ConsentDictionary())
	if len(texts) == 0 {
		return nil
	}
	for _, text := range texts {
		if apostrophes.Replace(text) == apostrophes.Replace(c.Application.ConsentText) {
			return nil
		}
	}
	return refusal.Invalid("$.consent_text", "Consent text does not match the one in the dictionary")
}

// SignedUploads returns the uploads whose md5 the application signs, or names those that differ.
// An upload that nobody signed for does not become a document.
func SignedUploads(application Application, uploads []models.Upload) ([]models.Upload, error) {
	var signed []models.Upload
	var faults refusal.Faults
	for _, expected := range []struct {
		document    models.DocumentType
		entry, name string
		md5         *string
	}{
		{models.DocumentStatute, "$.statute_md5", "media/upload_contract_request_statute.pdf", application.StatuteMD5},
		{models.DocumentAdditional, "$.additional_document_md5", "media/upload_contract_request_additional_document.pdf", application.AdditionalDocumentMD5},
	} {
		if expected.md5 == nil {
			continue
		}
		at := slices.IndexFunc(uploads, func(upload models.Upload) bool {
			return upload.Type == expected.document && strings.EqualFold(upload.MD5, *expected.md5)
		})
		if at < 0 {
			faults.Add(expected.entry, expected.name+" md5 doesn't match")
			continue
		}
		signed = append(signed, uploads[at])
	}
	return signed, faults.Err()
}
