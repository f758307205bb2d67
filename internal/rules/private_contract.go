package rules

import (
	"net/http"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

var (
	// ErrPrivateContractNotFound is rule 1.1. It also answers for a deleted contract.
	ErrPrivateContractNotFound = refusal.NotFound("Contract with such id is not found")

	errEmployeeNotFound = refusal.NotFound("Employee is not found")
)

// PrivateContractCanBeUpdated is rule 1. It takes a nil contract for one that was not found.
func PrivateContractCanBeUpdated(contract *models.Contract) error {
	return isPrivate(contract, "updated")
}

func isPrivate(contract *models.Contract, done string) error {
	switch {
	case contract == nil: // 1.1
		return ErrPrivateContractNotFound
	case contract.Type != models.GBCBP: // 1.2
		return refusal.Conflict("Only contracts with type GB_CBP can be " + done)
	}
	return nil
}

// PrivateContractCanBeDeleted holds once nothing hangs on the contract.
func PrivateContractCanBeDeleted(contract *models.WholeContract) error {
	if contract == nil {
		return ErrPrivateContractNotFound
	}
	if err := isPrivate(&contract.Contract, "deleted"); err != nil {
		return err
	}
	switch {
	case len(contract.Divisions) > 0:
		return refusal.Conflict("Contract can not be deleted because it has active divisions")
	case len(contract.Doctors) > 0:
		return refusal.Conflict("Contract can not be deleted because it has active employees")
	}
	return nil
}

// DecodePrivateContract writes a body over a contract. The rules that are about one field's
// shape are in its schema, and are reported together: 5, 7, 10, 11, 12.1, 13 and 15.
func DecodePrivateContract(limits shape.Limits, body []byte, contract models.Contract) (models.Contract, error) {
	type external struct {
		models.ExternalContractor
		LegalEntity struct {
			ID uuid.UUID `json:"id"`
		} `json:"legal_entity"`
	}
	sent := struct {
		models.Contract
		External []external `json:"external_contractors"`
	}{Contract: contract}
	// An account is replaced whole: the old bank's code must not stay beside a new number.
	sent.ContractorPaymentDetails = models.PaymentDetails{}

	document, err := limits.Body(body)
	if err == nil {
		err = document.Decode("PrivateContractBody", &sent)
	}
	if err != nil || !document.Has("external_contractors") {
		return sent.Contract, err
	}
	sent.ExternalContractors = nil
	if sent.External != nil {
		sent.ExternalContractors = make([]models.ExternalContractor, len(sent.External))
	}
	for i, party := range sent.External {
		if party.LegalEntityID == uuid.Nil {
			party.LegalEntityID = party.LegalEntity.ID
		}
		sent.ExternalContractors[i] = party.ExternalContractor
	}
	return sent.Contract, nil
}

// PrivateContract is a GB_CBP contract as it would be saved, with what its rules look at.
type PrivateContract struct {
	Contract  models.Contract
	Directory models.Directory
	Reference models.Reference
	// NumberTaken says that another live contract has the number.
	NumberTaken bool
	// Parent is nil if there is none or it was not found. Lineage is its id and those of its own earlier versions.
	Parent  *models.Contract
	Lineage models.IDs
	// Stored is the contract before an update, and nil on create.
	Stored *models.WholeContract
}

// Check stops at the first rule that fails. An entry names the field at fault, where the page sometimes names another.
func (p PrivateContract) Check() error {
	return refusal.First(
		// 1 is PrivateContractCanBeUpdated, and the numbers left out are in DecodePrivateContract.
		p.statusIsKnown(),                               // 2
		p.contractorIsActive(),                          // 3
		p.ownerIsActive(),                               // 4
		p.signerIsActive(),                              // 6
		p.nhsIsActive(),                                 // 8
		p.paymentMethodIsKnown(),                        // 9
		p.numberIsFree(),                                // 12.2
		p.typeIsPrivate(),                               // 14
		MFOIsGivenUnlessIBAN(p.Contract.Terms),          // 15.1
		p.formIsKnown(),                                 // 16
		p.parentHasEnded(),                              // 17
		p.programsAreServices(),                         // 18.1
		ProgramsAreDistinct(p.Contract.MedicalPrograms), // 18.2
		// The page closes by asking that the contract be consistent and its references valid.
		p.periodIsSound(),
		p.externalContractorsExist(),
		p.rowsStayWithTheirContractor(),
	)
}

func (p PrivateContract) statusIsKnown() error {
	if status := p.Contract.Status; status != models.ContractVerified && status != models.ContractTerminated {
		return refusal.Invalid("$.status", "Invalid contract status")
	}
	return nil
}

func (p PrivateContract) contractorIsActive() error {
	if !p.Directory.Entities[p.Contract.ContractorLegalEntityID].IsActive {
		return refusal.Conflict("Invalid contractor legal entity id").At("$.contractor_legal_entity_id")
	}
	return nil
}

func (p PrivateContract) ownerIsActive() error {
	const entry = "$.contractor_owner_id"
	owner, found := p.Directory.Employees[p.Contract.ContractorOwnerID]
	switch {
	case !found: // 4.1
		return errEmployeeNotFound.At(entry)
	case owner.EmployeeType != models.EmployeeOwner || !owner.ActiveIn(p.Contract.ContractorLegalEntityID): // 4.2
		return refusal.Invalid(entry, "Contractor owner must be an active and within current legal entity")
	}
	return nil
}

func (p PrivateContract) signerIsActive() error {
	const entry = "$.nhs_signer_id"
	nhs := p.Directory.Entities[*p.Contract.NHSLegalEntityID]
	signer, found := p.Directory.Employees[*p.Contract.NHSSignerID]
	switch {
	case !found: // 6.1
		return errEmployeeNotFound.At(entry)
	case nhs.Type != models.EntityNHS || !signer.ActiveIn(nhs.ID): // 6.2
		return refusal.Invalid(entry, "Contractor signer must be an active and within NHS legal entity")
	}
	return nil
}

// nhsIsActive has only the flag left to check: rule 6.2 has seen that the entity exists and is the NHS.
func (p PrivateContract) nhsIsActive() error {
	if !p.Directory.Entities[*p.Contract.NHSLegalEntityID].IsActive {
		return refusal.Conflict("Invalid nhs signer id").At("$.nhs_legal_entity_id")
	}
	return nil
}

func (p PrivateContract) paymentMethodIsKnown() error {
	if method := p.Contract.NHSPaymentMethod; method != "BACKWARD" && method != "FORWARD" {
		return refusal.Invalid("$.nhs_payment_method", "Invalid nhs payment method")
	}
	return nil
}

func (p PrivateContract) numberIsFree() error {
	if p.NumberTaken {
		return ErrNumberInUse
	}
	return nil
}

func (p PrivateContract) typeIsPrivate() error {
	if p.Contract.Type != models.GBCBP {
		return refusal.Conflict("Invalid contract type").At("$.type")
	}
	return nil
}

func (p PrivateContract) formIsKnown() error {
	return inDictionary("$.id_form", p.Contract.IDForm, p.Reference.InForce(models.DictionaryContractType))
}

func (p PrivateContract) parentHasEnded() error {
	const entry = "$.parent_contract_id"
	switch {
	case p.Contract.ParentContractID == nil:
		return nil
	case p.Parent == nil || p.Parent.ContractorLegalEntityID != p.Contract.ContractorLegalEntityID: // 17.1
		return refusal.Invalid(entry, "Parent contract id should be correspond to contractor legal entity")
	case p.Parent.Status != models.ContractTerminated: // 17.2
		return refusal.Conflict("Parent contract should be in Terminated status").At(entry)
	case p.Lineage.Set()[p.Contract.ID]:
		return refusal.Invalid(entry, "Contract can not be an earlier version of itself")
	}
	return nil
}

func (p PrivateContract) programsAreServices() error {
	return withStatus(http.StatusNotFound, everyItem("$.medical_programs", p.Contract.MedicalPrograms, "Medical program is not found",
		func(id uuid.UUID) bool { return p.Directory.Programs[id].Type == models.ProgramService }))
}

func withStatus(status int, err error) error {
	if refused, ok := refusal.From(err); ok {
		return &refusal.Error{Status: status, Message: refused.Message, Faults: refused.Faults}
	}
	return err
}

func (p PrivateContract) periodIsSound() error {
	if p.Contract.EndDate.Before(p.Contract.StartDate) {
		return errEndsBeforeStart
	}
	return nil
}

func (p PrivateContract) externalContractorsExist() error {
	var faults refusal.Faults
	for i, external := range p.Contract.ExternalContractors {
		entry := item(externalEntry, i)
		if _, found := p.Directory.Entities[external.LegalEntityID]; !found {
			faults.Add(entry+".legal_entity.id", "Legal entity is not found")
		}
		for j, division := range external.Divisions {
			if _, found := p.Directory.Divisions[division.ID]; !found {
				faults.Add(item(entry+".divisions", j)+".id", errDivisionNotFound.Message)
			}
		}
	}
	return faults.Err()
}

// rowsStayWithTheirContractor keeps one provider's divisions and staff from showing in another's contract.
func (p PrivateContract) rowsStayWithTheirContractor() error {
	stored := p.Stored
	if stored != nil && stored.ContractorLegalEntityID != p.Contract.ContractorLegalEntityID && len(stored.Divisions)+len(stored.Doctors) > 0 {
		return refusal.Conflict("Contractor can not be changed because the contract has active divisions or employees").At("$.contractor_legal_entity_id")
	}
	return nil
}
