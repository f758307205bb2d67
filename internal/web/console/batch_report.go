package console

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// batchPage is a batch's preview, progress or report.
type batchPage struct {
	batchList
	batches.Report
	Path, Sender string
	Form         *web.Form
	Totals       store.PreviewTotals
	// Here pages through Refusals by "page", and through Rows by "rows".
	Here           *web.Query
	Refusals, Rows models.List[batchRow]
}

type batchRow struct {
	batches.Row
	Cause   string
	Changes []models.TermChange
}

func (v *visit) batchPage() (err error) {
	path := "/batches/sent/" + v.ID.String()
	page := batchPage{Path: path, Form: v.NewForm(nil), Here: v.Query(path)}
	service := v.Service.Batches
	if page.batchList, err = v.batchList(); err != nil {
		return err
	}
	if page.Report, err = service.Report(v.Ctx, v.Caller, v.ID); err != nil {
		return err
	}
	shown := models.OutcomeDone
	if page.Status == models.BatchPreview {
		shown = models.OutcomePending
		if page.Totals, err = service.Totals(v.Ctx, v.Caller, v.ID); err != nil {
			return err
		}
	}
	if page.Refusals, err = v.batchRows(models.OutcomeRefused, page.Here.Page("page", 0)); err != nil {
		return err
	}
	if page.Status != models.BatchRunning {
		if page.Rows, err = v.batchRows(shown, page.Here.Page("rows", 0)); err != nil {
			return err
		}
	}
	names, err := v.Service.Dossiers.Names(v.Ctx, v.Caller, models.IDs{page.InsertedBy})
	if page.Sender = names[page.InsertedBy]; err != nil {
		return err
	}
	return v.Render(http.StatusOK, "batch", page)
}

func (v *visit) batchRows(outcome models.Outcome, page models.Page) (shown models.List[batchRow], err error) {
	rows, err := v.Service.Batches.Rows(v.Ctx, v.Caller, v.ID, outcome, page)
	if err != nil {
		return shown, err
	}
	wordTerm, err := v.termWording()
	if err != nil {
		return shown, err
	}
	return models.MapList(rows, func(row batches.Row) batchRow {
		worded := batchRow{Row: row}
		if row.Cause != nil {
			worded.Cause = v.wordRowCause(row.Cause)
		} else if row.Preview != nil && !row.Unchanged {
			for _, change := range row.Preview.Changes {
				change.From, change.To = wordTerm(change.Field, change.From), wordTerm(change.Field, change.To)
				worded.Changes = append(worded.Changes, change)
			}
		}
		return worded
	}), nil
}

// termWording shows a term's value as a request's page does.
func (v *visit) termWording() (func(field, value string) string, error) {
	words, err := v.paymentMethods()
	if err != nil {
		return nil, err
	}
	staff, err := v.staff()
	for _, person := range staff.Everyone {
		words[person.Value] = person.Label
	}
	return func(field, value string) string {
		switch {
		case field == priceField && value != "":
			return v.Money(new(models.MustDecimal(value)))
		case field == "nhs_signer_id", field == "nhs_payment_method":
			return cmp.Or(words[value], value)
		}
		return value
	}, err
}

// exportRefused gives the refused rows with their causes. For terms it is a sheet that can be mended and sent again.
func exportRefused(format format) func(*visit) error {
	return func(v *visit) error {
		batch, err := v.Service.Batches.Report(v.Ctx, v.Caller, v.ID)
		if err != nil {
			return err
		}
		headings := []any{v.T("field.edrpou"), v.T("field.provider"), v.T("batch.source." + string(batch.Action)), v.T("batch.cause"), v.T("field.record_id")}
		var fields []string
		if batch.Action == models.BatchTerms {
			fields = termsFields
		}
		for _, field := range fields {
			headings = append(headings, v.T("field."+field))
		}
		v.Attach(fmt.Sprintf("%s-%s-refused.%s", batch.Action, models.DayOf(batch.InsertedAt), format.extension), format.contentType)
		sheet, err := format.open(v.W, headings)
		if err != nil {
			return err
		}
		defer sheet.release()
		err = v.Service.Batches.EachRefused(v.Ctx, v.Caller, v.ID, func(row batches.Row) error {
			cells, err := v.refusedCells(row, fields)
			if err != nil {
				return err
			}
			return sheet.add(cells)
		})
		if err != nil {
			return err
		}
		return sheet.finish()
	}
}

func (v *visit) refusedCells(row batches.Row, fields []string) (cells []any, err error) {
	source, id := strings.Join(row.Files, ", "), ""
	if row.Line > 0 {
		source = strconv.Itoa(row.Line)
	}
	if row.RequestID != nil {
		id = row.RequestID.String()
	}
	cells = []any{row.Provider.EDRPOU, row.Provider.Name, source, v.wordRowCause(row.Cause), id}
	var terms rules.NHSTerms
	if len(row.Terms) > 0 {
		err = json.Unmarshal(row.Terms, &terms)
	}
	text := batches.TermsAsText(terms)
	for _, field := range fields {
		if field == priceField {
			cells = append(cells, terms.Price)
		} else {
			cells = append(cells, text[field])
		}
	}
	return cells, err
}

func (v *visit) refusedFilesToSign() error {
	batch, err := v.Service.Batches.Report(v.Ctx, v.Caller, v.ID)
	if err != nil {
		return err
	}
	if batch.Action == models.BatchTerms {
		return web.ErrNoSuchPage
	}
	v.attachZip(batch.Action, "-refused")
	return v.Service.Batches.RefusedFilesToSign(v.Ctx, v.Caller, v.ID, v.W)
}
