package rules

import (
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
)

// alsoReads lists, for each field that a rule of create can blame, the other fields on which that verdict rests.
var alsoReads = map[string][]string{
	"previous_request_id":           {"id_form"},
	"start_date":                    {"contract_number"},
	"end_date":                      {"contract_number", "start_date"},
	"contractor_employee_divisions": {"contractor_divisions"},
	"external_contractors":          {"contractor_divisions", "start_date"},
	"external_contractor_flag":      {"external_contractors"},
	"medical_programs":              {"id_form"},
}

// ChecksAround is Checks for a dry run of content with some fields unreadable.
// It leaves out the verdicts that rest on those, which would blame a value that was never sent.
func (c Creation) ChecksAround(unread []string) []error {
	isUnread := func(field string) bool { return slices.Contains(unread, field) }
	return slices.DeleteFunc(c.Checks(), func(verdict error) bool {
		refused, ok := refusal.From(verdict)
		if !ok || len(refused.Faults) == 0 {
			return false
		}
		field := shape.Field(refused.Faults[0].Entry)
		return isUnread(field) || slices.ContainsFunc(alsoReads[field], isUnread)
	})
}
