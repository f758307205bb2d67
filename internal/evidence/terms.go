package evidence

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// fixedTerms pass from the signed details to the contract under the same names, and only an amendment changes them.
var fixedTerms = []string{
	"type", "id_form", "contract_number", "parent_contract_id", "start_date", "medical_programs",
	"contractor_legal_entity_id", "contractor_owner_id", "contractor_base", "contractor_payment_details", "contractor_rmsp_amount",
	"external_contractor_flag", "nhs_legal_entity_id", "nhs_signer_id", "nhs_signer_base", "nhs_payment_method", "nhs_contract_price",
	"issue_city", "misc",
}

// Numbers stay text here: shape reads them within its limits.
type doctorRow struct {
	EmployeeID       uuid.UUID       `json:"employee_id"`
	DivisionID       uuid.UUID       `json:"division_id"`
	StaffUnits       json.RawMessage `json:"staff_units"`
	DeclarationLimit json.RawMessage `json:"declaration_limit"`
}

// externalContractor leaves out the names that the details add.
type externalContractor struct {
	LegalEntityID uuid.UUID                 `json:"legal_entity_id"`
	Contract      models.ExternalContract   `json:"contract"`
	Divisions     []models.ExternalDivision `json:"divisions,omitempty"`
}

// differenceFrom names the first term in which the stated contract is not the signed one.
func (c *check) differenceFrom(signed agreed) string {
	contract := c.history.contract
	for _, stated := range []models.Fields{contract.first, contract.now()} {
		if text(stated, "contract_request_id") != signed.RequestID.String() {
			return "contract_request_id"
		}
		for _, name := range fixedTerms {
			if !same(termOf(stated, name), termOf(signed.fields, name)) {
				return name
			}
		}
		if !sameExternals(stated, signed.fields) {
			return "external_contractors"
		}
	}
	switch {
	case text(contract.first, "end_date") != signed.EndDate.String():
		return "end_date"
	case !c.beganWithDivisions(signed):
		return "contractor_divisions"
	case !c.beganWithDoctors(signed):
		return "contractor_employee_divisions"
	}
	return ""
}

// termOf is nil for a term that is not set, however a row or the details say so.
func termOf(fields models.Fields, name string) json.RawMessage {
	var compact bytes.Buffer
	_ = json.Compact(&compact, fields[name]) // fails only for a term that is absent
	switch value := compact.String(); {
	case value == "", value == `""`, value == "[]":
		return nil
	case name == "contractor_rmsp_amount" && strings.Trim(value, "0.") == "":
		return nil
	}
	return compact.Bytes()
}

// same compares two values as JSON, in the way that the service compared the signed details with its own.
func same(a, b any) bool {
	var documents [2]shape.Document
	for i, value := range []any{a, b} {
		data, err := json.Marshal(value)
		if err != nil {
			return false
		}
		if documents[i], err = (shape.Limits{Depth: shape.DefaultLimits.Depth, Items: math.MaxInt}).Content(data); err != nil {
			return false
		}
	}
	_, differ := documents[0].FirstDifference(documents[1])
	return !differ
}

func sameExternals(stated, signed models.Fields) bool {
	var sides [2]struct {
		Contractors []externalContractor `json:"external_contractors,omitempty"`
	}
	return decodeFields(stated, &sides[0]) == nil && decodeFields(signed, &sides[1]) == nil && same(sides[0], sides[1])
}

// original reports whether the row was created, in force, together with the contract.
func (h *history) original(row *record) bool {
	return row.createdAt.Equal(h.contract.createdAt) && text(row.first, "contract_id") == h.contract.id.String() &&
		string(row.first["is_active"]) == "true" && text(row.first, "end_date") == ""
}

func (c *check) beganWithDivisions(signed agreed) bool {
	var stated, wanted []string
	for _, row := range c.history.divisions {
		if c.history.original(row) {
			stated = append(stated, text(row.first, "division_id"))
		}
	}
	for _, division := range signed.Divisions {
		wanted = append(wanted, division.ID.String())
	}
	slices.Sort(stated)
	slices.Sort(wanted)
	return slices.Equal(stated, wanted)
}

func (c *check) beganWithDoctors(signed agreed) bool {
	var stated []doctorRow
	for _, row := range c.history.doctors {
		if !c.history.original(row) {
			continue
		}
		var doctor doctorRow
		if decodeFields(row.first, &doctor) != nil {
			return false
		}
		stated = append(stated, doctor)
	}
	byPost := func(a, b doctorRow) int {
		return cmp.Or(bytes.Compare(a.EmployeeID[:], b.EmployeeID[:]), bytes.Compare(a.DivisionID[:], b.DivisionID[:]))
	}
	slices.SortFunc(stated, byPost)
	return same(stated, slices.SortedFunc(slices.Values(signed.Doctors), byPost))
}

// noteLaterChanges says which parts of the bundle rest on the operator's word alone.
func (c *check) noteLaterChanges(signed agreed) {
	h := c.history
	if end := text(h.contract.now(), "end_date"); end != signed.EndDate.String() {
		c.notProved("The end date %s. The parties signed %s; the change is only in the history.", end, signed.EndDate)
	}
	if slices.ContainsFunc(slices.Concat(h.divisions, h.doctors), func(row *record) bool { return row.changed || !h.original(row) }) {
		c.notProved("The divisions and doctor rows as they are now: the history changes them after the signing.")
	}
	for _, d := range h.documents {
		switch d.Type {
		case models.DocumentStatute, models.DocumentAdditional, models.DocumentInitialRequest, models.DocumentApproved, models.DocumentSignedContent:
		default:
			c.notProved("That %s belongs to this contract: only its signature is checked.", d.name)
		}
	}
	c.notProved("The contract's id and present status, who made each change and when, or that the history is complete. "+
		"These are the operator's records: the hash chains in %s show damage, but nobody signed them.", historyFile)
	c.notProved("That the people who signed had the authority to bind their organisations.")
}
