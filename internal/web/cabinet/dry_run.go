package cabinet

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// judgedDraft is a draft as it would be signed, with all that the dry run finds.
type judgedDraft struct {
	models.DraftForm
	*reading
	kind    dossiers.Kind
	uploads []models.Upload
	content []byte
}

func (v *visit) judgeDraft() (d judgedDraft, err error) {
	d.reading = &reading{}
	if d.DraftForm, d.uploads, err = v.Service.Requests.Form(v.Ctx, v.Caller, v.ID); err != nil {
		return d, err
	}
	d.kind, _ = kindIn(d.Fields)
	choices, err := v.Service.Dossiers.Choices(v.Ctx, v.Caller, d.kind, d.Fields.Get(numberField))
	if err != nil {
		return d, err
	}
	var codes []string
	for _, row := range externalRows.rows(d.Fields) {
		codes = append(codes, row.cells["edrpou"])
	}
	counterparties, err := v.Service.Dossiers.Counterparties(v.Ctx, codes)
	if err != nil {
		return d, err
	}
	d.reading = read(d.Fields, choices, counterparties, d.uploads)
	// Indented, because the signer should be able to read it.
	if d.content, err = json.MarshalIndent(d.Application, "", "  "); err != nil {
		return d, err
	}
	broken, err := v.Service.Requests.Validate(v.Ctx, v.Caller, d.kind.Type, d.content)
	if refusal.Final(err) {
		broken, err = []*refusal.Error{v.Explain(err)}, nil
	}
	for _, refused := range broken {
		if len(refused.Faults) == 0 {
			d.faults.Add("", refused.Message)
		}
		for _, fault := range refused.Faults {
			d.faults = append(d.faults, v.advise(d.kind, d.control(fault.Entry), fault))
		}
	}
	return d, err
}

// control is the id of the control that an entry of the application came from, or empty.
func (r *reading) control(entry string) string {
	steps := strings.Split(strings.NewReplacer("[", "", "]", "").Replace(strings.TrimPrefix(entry, "$.")), ".")
	index := func(step int) int {
		at, _ := strconv.Atoi(steps[step])
		return at
	}
	switch field, last := steps[0], steps[len(steps)-1]; {
	case field == "contractor_payment_details":
		return strings.ToLower(last)
	case field == "contractor_employee_divisions" && len(steps) > 1 && index(1) < len(r.doctors):
		if len(steps) == 2 {
			last = "division_id"
		}
		return r.doctors[index(1)].id(last)
	case field == "external_contractors" && len(steps) > 4 && index(1) < len(r.externals):
		return r.externals[index(1)][index(3)].id(strings.Replace(last, "id", "division_id", 1))
	case field == "external_contractors" && len(steps) > 2 && index(1) < len(r.externals):
		return r.externals[index(1)][0].id(strings.Replace(last, "legal_entity_id", "edrpou", 1))
	case slices.Contains(controlOrder, strings.TrimSuffix(field, "_md5")):
		return strings.TrimSuffix(field, "_md5")
	}
	return ""
}

// controlOrder is the form from top to bottom.
var controlOrder = []string{
	"start_date", "end_date", programsField, peopleField, ownerField, "contractor_base", "payer_account", "bank_name", "mfo",
	divisionsField, doctorRows.name, externalRows.name, statute.Name, additional.Name,
}

// advise moves a fault to its control, and says what to do where the rule's own words would not.
func (v *visit) advise(kind dossiers.Kind, control string, fault refusal.Fault) refusal.Fault {
	say := func(control, text string) refusal.Fault { return refusal.Fault{Entry: control, Description: text} }
	misshapen := fault.Template != ""
	switch {
	case fault.Params["contract_number"] != nil:
		return say("start_date", v.T("refusal.overlap_with", fault.Params["contract_number"]))
	case strings.HasPrefix(fault.Description, "The difference between end_date and start_date"):
		return say(control, v.T("refusal.period_months", v.Service.Policy.MaxPeriodMonths[kind.Type]))
	case misshapen && (control == divisionsField || control == programsField):
		return say(control, "refusal.tick_some")
	case misshapen && v.Lookup("shape."+control) != "":
		return say(control, "shape."+control)
	case misshapen && fault.Rule == "number":
		return say(control, "refusal.number")
	case misshapen && fault.Entry == "$.id_form":
		return say("", "refusal.form_retired")
	}
	fault.Entry = control
	return fault
}

// faultyForm shows the first fault of each control.
func (v *visit) faultyForm(faults refusal.Faults) *web.Form {
	var controls []string
	var first refusal.Faults
	seen := map[string]bool{}
	for _, fault := range faults {
		if fault.Entry != "" && seen[fault.Entry] {
			continue
		}
		if first, seen[fault.Entry] = append(first, fault), true; fault.Entry != "" {
			controls = append(controls, fault.Entry)
		}
	}
	place := func(control string) int {
		part, _, _ := strings.Cut(control, "-")
		return slices.Index(controlOrder, part)
	}
	slices.SortStableFunc(controls, func(a, b string) int { return place(a) - place(b) })
	form := v.RefusedForm(first.Err(), controls...)
	form.Problems = slices.Insert(form.Problems, 0, v.T("form.saved_with_faults"))
	return form
}
