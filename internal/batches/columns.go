package batches

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/sheets"
)

// The fields that a sheet can have, under the API's names.
const (
	fieldID     = "id"
	fieldPrice  = "nhs_contract_price"
	fieldSigner = "nhs_signer_id"
	fieldBase   = "nhs_signer_base"
	fieldMethod = "nhs_payment_method"
	fieldCity   = "issue_city"
	fieldMisc   = "misc"
)

// headings are each field's other names. A test holds the console's exports to them.
var headings = map[string][]string{
	fieldID:     {"Ідентифікатор", "contract_request_id"},
	fieldPrice:  {"Ціна договору", "Contract price"},
	fieldSigner: {"Підписант НСЗУ", "NHS signer"},
	fieldBase:   {"Підстава повноважень", "Signer’s authority"},
	fieldMethod: {"Спосіб оплати", "Payment method"},
	fieldCity:   {"Місце укладення", "Place of signing"},
	fieldMisc:   {"Інші умови", "Other terms", "miscellaneous"},
}

var fieldsByHeading = func() map[string]string {
	fields := map[string]string{}
	for field, others := range headings {
		for _, heading := range append(others, field) {
			fields[folded(heading)] = field
		}
	}
	return fields
}()

var (
	unit       = regexp.MustCompile(`[,(]\s*(грн|uah|₴)[.)\s]*$`)
	notLetters = regexp.MustCompile(`[^\pL\pN]+|ʼ`)
)

// folded is the same for words however they were typed: in any case, with any marks between, and with a Latin i.
func folded(text string) string {
	text = unit.ReplaceAllString(strings.ToLower(norm.NFC.String(text)), "")
	return strings.ReplaceAll(notLetters.ReplaceAllString(text, ""), "i", "і")
}

// FieldHeaded is the API's name for a column's heading, or empty if a sheet's reader ignores the column.
func FieldHeaded(heading string) string { return fieldsByHeading[folded(heading)] }

func isHeader(row sheets.Row) bool {
	hasID, hasTerm := false, false
	for _, cell := range row.Cells {
		field := FieldHeaded(cell.Text)
		hasID, hasTerm = hasID || field == fieldID, hasTerm || (field != fieldID && field != "")
	}
	return hasID && hasTerm
}

var errNoHeader = refusal.Unprocessable("The sheet needs a header with the column id and at least one of " +
	strings.Join(slices.DeleteFunc(slices.Sorted(maps.Keys(headings)), func(field string) bool { return field == fieldID }), ", "))

// column is where a field stands, and what the sender called it.
type column struct {
	field, heading string
	at             int
}

// columnsOf gives the id's column first.
func columnsOf(header sheets.Row) (columns []column, ignored []string, err error) {
	for at, cell := range header.Cells {
		switch found := (column{FieldHeaded(cell.Text), printable(cell.Text), at}); {
		case cell.Empty():
		case found.field == "":
			ignored = append(ignored, found.heading)
		case slices.ContainsFunc(columns, func(earlier column) bool { return earlier.field == found.field }):
			return nil, nil, found.refuse(header.Line, "another column gives the same field")
		case found.field == fieldID:
			columns = slices.Insert(columns, 0, found)
		default:
			columns = append(columns, found)
		}
	}
	return columns, ignored, nil
}

func (c column) refuse(line int, cause string) error {
	return refusal.Invalid("$."+c.field, fmt.Sprintf("Row %d, column %q: %s", line, c.heading, cause))
}
