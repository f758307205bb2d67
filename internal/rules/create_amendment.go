package rules

import (
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const numberEntry = "$.contract_number"

// maxExtensionMonths is how far an amendment may push its parent's end.
const maxExtensionMonths = 3

var errDoctorsChanged = refusal.Invalid(doctorsEntry, "Employee can't be updated via Contract Request")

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
		return refusal.Conflict("Can not update terminated contract").At(numberEntry)
	}
	return nil
}

func (c Creation) startIsTheParents() error {
	if start := c.Application.StartDate; c.hasParent() && !start.IsZero() && start != c.Parent.StartDate {
		return refusal.Invalid("$.start_date", "Start date can't be updated via Contract Request")
	}
	return nil
}

func (c Creation) doctorsAreTheParents() error {
	if doctors := c.Application.Doctors; c.hasParent() && len(doctors) > 0 && !sameDoctors(doctors, c.Parent.Doctors) {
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
	end := c.Application.EndDate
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

func (c Creation) formIsTheParents() error {
	if c.hasParent() && c.Request.Type == models.Reimbursement && c.Parent.IDForm != c.Request.IDForm {
		return refusal.Conflict("Submitted id_form does not correspond to previously created content").At("$.id_form")
	}
	return nil
}

// sameDoctors compares rows in any order.
func sameDoctors(rows, others []models.DoctorRow) bool {
	unmatched := make(map[post]models.DoctorRow, len(others))
	for _, row := range others {
		unmatched[postOf(row)] = row
	}
	for _, row := range rows {
		other, found := unmatched[postOf(row)]
		if !found || !other.StaffUnits.Equal(row.StaffUnits.Decimal) || !other.DeclarationLimit.Equal(row.DeclarationLimit.Decimal) {
			return false
		}
		delete(unmatched, postOf(row))
	}
	return len(unmatched) == 0
}
