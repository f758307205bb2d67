package cabinet

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const (
	numberField    = "contract_number"
	previousField  = "previous_request_id"
	ownerField     = "contractor_owner_id"
	divisionsField = "contractor_divisions"
	programsField  = "medical_programs"
	peopleField    = "contractor_rmsp_amount"

	// plainConsent stands in where the registry has no text. What is signed is Ukrainian, whatever the page's language.
	plainConsent = "Заявник бажає укласти договір і підтверджує, що подані відомості достовірні."
)

// kindIn reads what a form or an address asks for.
func kindIn(values url.Values) (dossiers.Kind, bool) {
	contractType, known := models.ParseContractType(values.Get("type"))
	_, isText := web.SearchText(values.Get(numberField))
	return dossiers.Kind{Type: contractType, IDForm: values.Get("id_form")}, known && isText && values.Get("id_form") != ""
}

// reading turns a form into an application. It only reads: what is allowed is for the dry run to say.
type reading struct {
	rules.Application
	values url.Values
	// faults have controls' ids for entries.
	faults refusal.Faults
	// doctors are the rows behind Doctors, and externals those behind each external contractor's divisions.
	doctors   []typedRow
	externals [][]typedRow
}

func read(values url.Values, choices dossiers.Choices, counterparties map[string]models.IDs, uploads []models.Upload) *reading {
	r := &reading{values: values}
	r.Application = rules.Application{
		IDForm: values.Get("id_form"), ContractNumber: r.text(numberField), ConsentText: cmp.Or(choices.Consent, plainConsent),
		ContractorOwnerID: r.chosen(ownerField, r.text(ownerField)), ContractorBase: r.text("contractor_base"),
		PaymentDetails: models.PaymentDetails{BankName: r.text("bank_name"), MFO: r.code("mfo"), PayerAccount: r.code("payer_account")},
		EndDate:        r.date("end_date", r.text("end_date")),
		Divisions:      parseIDs(values[divisionsField]), MedicalPrograms: parseIDs(values[programsField]),
	}
	if previous, valid := models.ParseID(r.text(previousField)); valid {
		r.PreviousRequestID = &previous
	}
	if people := r.text(peopleField); people != "" {
		r.RMSPAmount = new(r.number(peopleField, people))
	}
	if upload := statute.among(uploads); upload != nil {
		r.StatuteMD5 = &upload.MD5
	}
	if upload := additional.among(uploads); upload != nil {
		r.AdditionalDocumentMD5 = &upload.MD5
	}
	if r.ContractNumber == "" {
		r.StartDate = r.date("start_date", r.text("start_date"))
		r.readDoctors()
	} else if parent := choices.Parent; parent != nil {
		r.Divisions = r.changed(divisionsField, r.Divisions, parent.Divisions)
		r.MedicalPrograms = r.changed(programsField, r.MedicalPrograms, parent.MedicalPrograms)
	}
	r.readExternals(counterparties)
	return r
}

func (r *reading) text(name string) string { return strings.TrimSpace(r.values.Get(name)) }

// code reads an account as a bank prints it, in groups.
func (r *reading) code(name string) string {
	return strings.ToUpper(strings.Join(strings.Fields(r.values.Get(name)), ""))
}

func (r *reading) chosen(control, text string) uuid.UUID {
	id, valid := models.ParseID(text)
	if !valid {
		r.faults.Add(control, "refusal.choose")
	}
	return id
}

func (r *reading) date(control, text string) models.Date {
	date, valid := web.ParseDay(text)
	if !valid {
		r.faults.Add(control, "refusal.date")
	}
	return date
}

func (r *reading) number(control, text string) models.Decimal {
	number, valid := web.ParseAmount(text)
	if !valid {
		r.faults.Add(control, "refusal.number")
	}
	return number
}

// changed is an amendment's list. One that is left out means the parent's, so that an empty one cannot be said.
func (r *reading) changed(control string, ticked, parents models.IDs) models.IDs {
	if len(ticked) == 0 && len(parents) > 0 {
		r.faults.Add(control, "refusal.tick_some")
	}
	if len(ticked) == len(parents) && len(parents.Without(ticked)) == 0 {
		return nil
	}
	return ticked
}

func (r *reading) readDoctors() {
	for _, row := range doctorRows.rows(r.values) {
		if row.isBlank("employee_id") {
			continue
		}
		r.doctors, r.Doctors = append(r.doctors, row), append(r.Doctors, models.DoctorRow{
			EmployeeID:       r.chosen(row.id("employee_id"), row.cells["employee_id"]),
			DivisionID:       r.chosen(row.id("division_id"), row.cells["division_id"]),
			StaffUnits:       r.number(row.id("staff_units"), row.cells["staff_units"]),
			DeclarationLimit: r.number(row.id("declaration_limit"), row.cells["declaration_limit"]),
		})
	}
}

// readExternals joins the rows that name one entity and one agreement.
func (r *reading) readExternals(counterparties map[string]models.IDs) {
	for _, row := range externalRows.rows(r.values) {
		if row.isBlank("known") {
			continue
		}
		external := models.ExternalContractor{Contract: models.ExternalContract{
			Number:   row.cells["number"],
			IssuedAt: r.date(row.id("issued_at"), row.cells["issued_at"]), ExpiresAt: r.date(row.id("expires_at"), row.cells["expires_at"]),
		}}
		// One code may stand for several entities.
		if found := counterparties[row.cells["edrpou"]]; len(found) > 0 {
			external.LegalEntityID = found[max(0, slices.Index(uuid.UUIDs(found).Strings(), row.cells["known"]))]
		}
		at := slices.IndexFunc(r.ExternalContractors, func(other models.ExternalContractor) bool {
			return other.LegalEntityID == external.LegalEntityID && other.Contract == external.Contract
		})
		if at < 0 {
			at, r.ExternalContractors, r.externals = len(r.externals), append(r.ExternalContractors, external), append(r.externals, nil)
		}
		service := models.ExternalDivision{ID: r.chosen(row.id("division_id"), row.cells["division_id"]), MedicalService: row.cells["medical_service"]}
		r.ExternalContractors[at].Divisions, r.externals[at] = append(r.ExternalContractors[at].Divisions, service), append(r.externals[at], row)
	}
	r.ExternalContractorFlag = len(r.ExternalContractors) > 0
}
