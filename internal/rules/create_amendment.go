package rules

import (
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const numberEntry = "$.contract_number"

// maxExtensionMonths is how far an amendment may push its parent's end.
const maxExtensionMonths = 3

var errDoctorsChanged = refusal.Invalid(doctorsEntry, "Employee can't be updated via Contract Request")

var errParentEnded = refusal.Conflict("Can not update terminated contract").At(numberEntry)

func (c Creation) amends() bool { return c.Application.ContractNumber != "" }

// hasParent holds once parentCanBeAmended does. The rest of rule 7 compares with that contract.
func (c Creation) hasParent() bool { return c.amends() && c.parentCanBeAmended() == nil }

// parentCanBeAmended is rules 7.2 and 7.3. The number's format, 7.1, is part of the content's shape.
func (c Creation) parentCanBeAmended() error {
	switch {
	case !c.amends():
		return nil
	case c.Parent == nil:
		return refusal.Invalid(numberEntry, "Contract with such contract number does not exist")
	case c.Parent.ContractorLegalEntityID != c.Request.ContractorLegalEntityID:
		return refusal.Forbidden("You are not allowed to change this contract").At(numberEntry)
	case !c.Parent.Live():
		return errParentEnded
	}
	return nil
}

func (c Creation) startIsTheParents() error {
	if start := c.Application.StartDate; c.hasParent() && !start.IsZero() && start != c.Parent.StartDate {
		return refusal.Invalid("$.start_date", "Start date can't be updated via Contract Request")
	}
	return nil
}

// doctorsAreTheParents takes the rows with or without those that go with a dropped division.
func (c Creation) doctorsAreTheParents() error {
	sent := c.Application.Doctors
	if c.hasParent() && len(sent) > 0 && !sameDoctors(sent, c.Parent.Doctors) && !sameDoctors(sent, c.Request.ContractorEmployeeDivisions) {
		return errDoctorsChanged
	}
	return nil
}

func (c Creation) typeIsTheParents() error {
	if c.hasParent() && c.Parent.Type != c.Request.Type {
		return refusal.Conflict("Submitted contract_type does not correspond to previously created content").At(numberEntry)
	}
	return nil
}

func (c Creation) amendedEndIsInReach() error {
	end := c.Request.EndDate
	switch {
	case !c.hasParent() || end.IsZero():
		return nil
	case end.Year() < c.Parent.StartDate.Year():
		return refusal.Invalid("$.end_date", "The year of end_date should be one year greater or equal to start_date")
	case end.Before(c.Today) || end.After(c.Parent.EndDate.AddMonths(maxExtensionMonths)):
		return refusal.Invalid("$.end_date",
			"The end_date may be equal or greater than today and less than or equal to three month from end_date the previous contract")
	case end.Before(c.Parent.StartDate):
		return errEndsBeforeStart
	}
	return nil
}

// parentIsNotOverdue does not wait for expiry to end a contract whose last day has passed.
func (c Creation) parentIsNotOverdue() error {
	if c.hasParent() && !c.Parent.LiveOn(c.Today) {
		return errParentEnded
	}
	return nil
}

func (c Creation) formIsTheParents() error {
	if c.hasParent() && c.Request.Type == models.Reimbursement && c.Parent.IDForm != c.Request.IDForm {
		return refusal.Conflict("Submitted id_form does not correspond to previously created content").At("$.id_form")
	}
	return nil
}

// sameDoctors compares rows in any order.
func sameDoctors(rows, others []models.DoctorRow) bool {
	unmatched := make(map[models.Post]models.DoctorRow, len(others))
	for _, row := range others {
		unmatched[row.Post()] = row
	}
	for _, row := range rows {
		other, found := unmatched[row.Post()]
		if !found || !other.Equal(row) {
			return false
		}
		delete(unmatched, row.Post())
	}
	return len(unmatched) == 0
}
