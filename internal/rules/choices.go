package rules

import (
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// These let a form offer only what create would take.

// ErrNoDraft answers for a draft that has been sent, discarded or swept.
var ErrNoDraft = refusal.NotFound("The draft is no longer kept")

// MayUseDraft takes a nil draft for one that was not found. A suspended entity keeps its drafts, as it does its requests.
func MayUseDraft(caller models.Caller, draft *models.Draft) error {
	switch {
	case draft == nil:
		return ErrNoDraft
	case draft.LegalEntityID != caller.Client.ID:
		return ErrNotAllowed
	}
	return ClientIsActive(caller)
}

// MayNameAsOwner reports whether the post passes rule 6 for the terms.
func MayNameAsOwner(post models.Employee, terms models.Terms) bool { return canOwn(post, terms) }

// MayListDivision reports whether the division passes rule 3 for the terms.
func MayListDivision(division models.Division, terms models.Terms) bool {
	return division.ActiveIn(terms.ContractorLegalEntityID) && slices.Contains(divisionTypesFor[terms.Type], division.Type)
}

// MayListDoctor reports whether the post may have a doctor's row.
func MayListDoctor(post models.Employee, terms models.Terms) bool {
	return post.EmployeeType == models.EmployeeDoctor && post.ActiveIn(terms.ContractorLegalEntityID)
}

// MayListProgram reports whether a programme that its form lists passes the rest of rule 13.
func MayListProgram(program models.MedicalProgram) bool {
	return program.IsActive && program.Type == models.ProgramMedication
}

// MayAskToAmend is what would stop the caller's amendment of their contract whatever it said.
func MayAskToAmend(caller models.Caller, contract models.Contract, today models.Date) error {
	if !contract.LiveOn(today) {
		return errParentEnded
	}
	return refusal.First(ContractorMayApply(caller.Client), TypeSuitsEntity(contract.Type, caller.Client))
}
