package cabinet

import (
	"slices"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// formPage is the one form of a request or an amendment.
type formPage struct {
	Form          *web.Form
	Title, Action string
	// Draft is nil until the form has been saved, and Parent unless it amends a contract.
	Draft        *draftRow
	Parent       *models.WholeContract
	IsCapitation bool

	Owners              []web.Option
	Programs, Divisions picker
	Doctors, Externals  []shownRow
	// DoctorsGone counts the rows of doctors who have left.
	DoctorsGone int
	Documents   []documentField
	MaxDocument int64
}

// shownRow is one row of a rowSet. Hidden are the cells that are not for typing.
type shownRow struct {
	Legend        string
	Cells, Hidden []cell
}

type cell struct {
	web.Field
	ID, Label string
}

func (v *visit) newFormPage(form *web.Form) (page formPage, err error) {
	kind, valid := kindIn(form.Values)
	if !valid {
		return page, refusal.BadRequest("refusal.broken_form")
	}
	choices, err := v.Service.Dossiers.Choices(v.Ctx, v.Caller, kind, form.Values.Get(numberField))
	if err != nil {
		return page, err
	}
	words, err := v.Service.Dossiers.Dictionaries(v.Ctx)
	if err != nil {
		return page, err
	}
	page = formPage{
		Form: form, Title: v.title(words, kind), Action: v.Root + "/apply", Parent: choices.Parent, IsCapitation: kind.Type == models.Capitation,
		Owners:    options(choices.Owners),
		Programs:  newPicker(form, programsField, choices.Programs, ownID),
		Divisions: newPicker(form, divisionsField, choices.Divisions, ownID),
		Documents: v.documentFields(form, nil), MaxDocument: v.MaxDocument,
	}
	if page.IsCapitation {
		var services []web.Option
		for _, code := range choices.Services {
			services = append(services, web.Option{Value: code, Label: v.DictionaryWord(words, models.DictionaryMedicalService, code)})
		}
		page.Externals = v.externalRows(form, options(choices.Divisions), services)
		if page.Parent == nil {
			page.Doctors, page.DoctorsGone = v.doctorRows(form, options(choices.Doctors), options(choices.Divisions))
		}
	}
	if source := form.Values.Get(sourceField); source != "" {
		// A record that can no longer be read only has no documents to offer.
		precedent, _ := v.precedentAt(source)
		for i, kind := range documentKinds {
			page.Documents[i].Earlier = kind.filedIn(precedent)
		}
	}
	return page, nil
}

func options(choices []dossiers.Choice) (all []web.Option) {
	for _, choice := range choices {
		all = append(all, web.Option{Value: choice.ID.String(), Label: choice.Name})
	}
	return all
}

// cell also makes the form's summary say whose fault it is.
func (v *visit) cell(form *web.Form, row typedRow, legend, column string, options []web.Option) cell {
	shown := cell{ID: row.id(column), Label: v.T("column." + row.set.field(column))}
	shown.Field = web.Field{Name: row.set.field(column), Value: row.cells[column], Fault: form.Faults[shown.ID], Options: options}
	if shown.Fault != "" {
		form.Faults[shown.ID] = legend + ". " + shown.Label + ": " + shown.Fault
	}
	return shown
}

// doctorRows are those that were filled in, one for each other doctor, and a spare one for a doctor's second division.
func (v *visit) doctorRows(form *web.Form, doctors, divisions []web.Option) (shown []shownRow, gone int) {
	rows := doctorRows.rows(form.Values)
	listed, next := map[string]bool{}, len(rows)
	rows = slices.DeleteFunc(rows, func(row typedRow) bool { return row.isBlank("employee_id") })
	for _, row := range rows {
		listed[row.cells["employee_id"]] = true
	}
	names := map[string]string{}
	for _, doctor := range doctors {
		if names[doctor.Value] = doctor.Label; !listed[doctor.Value] {
			rows, next = append(rows, typedRow{doctorRows, next, map[string]string{"employee_id": doctor.Value}}), next+1
		}
	}
	if len(doctors) > 0 && len(divisions) > 1 {
		rows = append(rows, typedRow{set: doctorRows, index: next})
	}
	for _, row := range rows {
		one := shownRow{Legend: names[row.cells["employee_id"]]}
		switch {
		case row.cells["employee_id"] == "":
			one.Legend = v.T("form.second_division")
			one.Cells = []cell{v.cell(form, row, one.Legend, "employee_id", doctors)}
		case one.Legend == "":
			gone++
			continue
		default:
			one.Hidden = []cell{v.cell(form, row, one.Legend, "employee_id", nil)}
		}
		one.Cells = append(one.Cells, v.cell(form, row, one.Legend, "division_id", divisions),
			v.cell(form, row, one.Legend, "staff_units", nil), v.cell(form, row, one.Legend, "declaration_limit", nil))
		shown = append(shown, one)
	}
	return shown, gone
}

// externalRows are those that were filled in, and a spare one.
func (v *visit) externalRows(form *web.Form, divisions, services []web.Option) (shown []shownRow) {
	rows := externalRows.rows(form.Values)
	spare := typedRow{set: externalRows, index: len(rows)}
	for i, row := range append(slices.DeleteFunc(rows, func(row typedRow) bool { return row.isBlank("known") }), spare) {
		one := shownRow{Legend: v.T("form.external", i+1), Hidden: []cell{{Field: web.Field{Name: externalRows.field("known"), Value: row.cells["known"]}}}}
		for _, column := range []string{"edrpou", "number", "issued_at", "expires_at"} {
			one.Cells = append(one.Cells, v.cell(form, row, one.Legend, column, nil))
		}
		offered, service := services, row.cells["medical_service"]
		if len(services) > 0 && service != "" && !slices.ContainsFunc(services, func(option web.Option) bool { return option.Value == service }) {
			offered = append(slices.Clip(services), web.Option{Value: service, Label: service})
		}
		one.Cells = append(one.Cells, v.cell(form, row, one.Legend, "division_id", divisions), v.cell(form, row, one.Legend, "medical_service", offered))
		shown = append(shown, one)
	}
	return shown
}
