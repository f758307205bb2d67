package console

import (
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// exportPatience is how long a reader may take over one batch, or over a finished XLSX.
const exportPatience = 30 * time.Minute

// sheet takes rows whose cells are text, a models.Date or a *models.Decimal.
type sheet interface {
	add(cells []any) error
	finish() error
	// release frees what the sheet holds, finished or not.
	release()
}

type format struct {
	extension, contentType string
	open                   func(w io.Writer, headings []any) (sheet, error)
}

var (
	csvFormat  = format{"csv", "text/csv; charset=utf-8", openCSV}
	xlsxFormat = format{"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", openXLSX}

	errBadFilter = refusal.Unprocessable("refusal.filter")
)

// exported is one column. Its heading is the message field.NAME.
type exported struct {
	name string
	cell func(dossiers.Row) any
}

// exportedColumns has the id and the NHS's terms under headings that a batch reads back.
func (v *visit) exportedColumns(status func(dossiers.Row) string, terminatedOn func(dossiers.Row) any, own exported) ([]exported, error) {
	dictionaries, err := v.Service.Dossiers.Dictionaries(v.Ctx)
	message := remembered(func(id string) string { return v.T(id) })
	word := remembered(func(code [2]string) string { return v.DictionaryWord(dictionaries, code[0], code[1]) })
	return []exported{
		{"contract_number", func(r dossiers.Row) any { return r.ContractNumber }},
		{"provider", func(r dossiers.Row) any { return r.Provider }},
		{"edrpou", func(r dossiers.Row) any { return r.EDRPOU }},
		{"type", func(r dossiers.Row) any { return message("type." + string(r.Type)) }},
		{"id_form", func(r dossiers.Row) any { return word([2]string{r.Type.FormDictionary(), r.IDForm}) }},
		{"status", func(r dossiers.Row) any { return message(status(r)) }},
		own,
		{"start_date", func(r dossiers.Row) any { return r.StartDate }},
		{"end_date", func(r dossiers.Row) any { return r.EndDate }},
		{"nhs_contract_price", func(r dossiers.Row) any { return r.NHSContractPrice }},
		{"status_reason", func(r dossiers.Row) any { return v.Reason(r.StatusReason) }},
		{"inserted_at", func(r dossiers.Row) any { return models.DayOf(r.InsertedAt) }},
		{"record_id", func(r dossiers.Row) any { return r.ID.String() }},
		{"terminated_on", terminatedOn},
		{"nhs_signer_id", func(r dossiers.Row) any { return r.NHSSigner }},
		{"nhs_signer_base", func(r dossiers.Row) any { return r.NHSSignerBase }},
		{"nhs_payment_method", func(r dossiers.Row) any { return word([2]string{models.DictionaryPaymentMethod, r.NHSPaymentMethod}) }},
		{"issue_city", func(r dossiers.Row) any { return r.IssueCity }},
		{"misc", func(r dossiers.Row) any { return r.Misc }},
	}, err
}

// remembered looks each word up once: words are few and rows are many.
func remembered[K comparable](lookUp func(K) string) func(K) string {
	words := map[K]string{}
	return func(key K) string {
		if _, known := words[key]; !known {
			words[key] = lookUp(key)
		}
		return words[key]
	}
}

// contractEndedOn is an expired contract's last day, however late expiry noticed it.
func contractEndedOn(row dossiers.Row) any {
	if row.Standing() == models.StandingExpired {
		return row.EndDate
	}
	return row.TerminatedOn
}

func exportRequests(format format) func(*visit) error {
	return func(v *visit) error {
		q := v.Query("/requests")
		filter := requestFilter(q, v.Caller)
		if q.Refused() {
			return errBadFilter
		}
		columns, err := v.exportedColumns(func(r dossiers.Row) string { return "status." + r.Status },
			func(r dossiers.Row) any { return r.TerminatedOn }, exported{"assignee_id", func(r dossiers.Row) any { return r.Assignee }})
		if err != nil {
			return err
		}
		return v.export("requests", format, columns, func(add func([]dossiers.Row) error) error {
			return v.Service.Dossiers.ExportRequests(v.Ctx, v.Caller, filter, add)
		})
	}
}

func exportContracts(format format) func(*visit) error {
	return func(v *visit) error {
		q := v.Query("/contracts")
		filter := contractFilter(q)
		if q.Refused() {
			return errBadFilter
		}
		answers := map[bool]string{true: v.T("value.true"), false: v.T("value.false")}
		columns, err := v.exportedColumns(func(r dossiers.Row) string { return "contract_status." + string(r.Standing()) },
			contractEndedOn, exported{"is_suspended", func(r dossiers.Row) any { return answers[r.Suspended] }})
		if err != nil {
			return err
		}
		return v.export("contracts", format, columns, func(add func([]dossiers.Row) error) error {
			return v.Service.Dossiers.ExportContracts(v.Ctx, v.Caller, filter, add)
		})
	}
}

func (v *visit) export(name string, format format, columns []exported, read func(add func([]dossiers.Row) error) error) error {
	headings := make([]any, len(columns))
	for i, column := range columns {
		headings[i] = v.T("field." + column.name)
	}
	v.Attach(fmt.Sprintf("%s-%s.%s", name, models.DayOf(v.Service.Now()), format.extension), format.contentType)
	sheet, err := format.open(v.W, headings)
	if err != nil {
		return err
	}
	defer sheet.release()
	cells := make([]any, len(columns))
	err = read(func(rows []dossiers.Row) error {
		// The server's own deadline would cut off a long export that is going well.
		_ = http.NewResponseController(v.W).SetWriteDeadline(time.Now().Add(exportPatience))
		for _, row := range rows {
			for i, column := range columns {
				cells[i] = column.cell(row)
			}
			if err := sheet.add(cells); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return sheet.finish()
}
