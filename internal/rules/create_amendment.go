package rules

import (
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// maxExtensionMonths is how far an amendment may push its parent's end.
const maxExtensionMonths = 3

var errDoctorsChanged = refusal.Invalid(doctorsEntry, "Employee can't be updated via Contract Request")

func (c Creation) amends() bool { return c.Application.ContractNumber != "" }

// amendmentFitsParent is rule 7. The number's format, 7.1, is part of the content's shape.
func (c Creation) amendmentFitsParent() error {
	const number = "$.contract_number"
	sent, parent := c.Application, c.Parent
	switch {
	case !c.amends():
		return nil
	case parent == nil: // 7.2
		return refusal.Invalid(number, "Contract with such contract number does not exist")
	case parent.ContractorLegalEntityID != c.Request.ContractorLegalEntityID:
		return refusal.Forbidden("You are not allowed to change this contract").At(number)
	case !parent.Live(): // 7.3
		return refusal.Conflict("Can not update terminated contract").At(number)
	case !sent.StartDate.IsZero() && sent.StartDate != parent.StartDate: // 7.4
		return refusal.Invalid("$.start_date", "Start date can't be updated via Contract Request")
	case len(sent.Doctors) > 0 && !sameDoctors(sent.Doctors, parent.Doctors): // 7.4
		return errDoctorsChanged
	case parent.Type != c.Request.Type: // 7.5
		return refusal.Conflict("Submitted contract_type does not correspond to previously created content").At(number)
	}
	if err := c.amendedEndIsInReach(); err != nil { // 7.6
		return err
	}
	if parent.Type == models.Reimbursement && parent.IDForm != sent.IDForm { // 7.7
		return refusal.Conflict("Submitted id_form does not correspond to previously created content").At("$.id_form")
	}
	return nil
}

func (c Creation) amendedEndIsInReach() error {
	end := c.Application.EndDate
	switch {
	case end.IsZero():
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
