package cabinet

import (
	"cmp"
	"net/http"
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

// applyPage begins a request: of a kind, in place of an ended request (again=ID), or to amend a contract (amend=ID).
func (v *visit) applyPage() error {
	if form := v.NewForm(nil); form.Refused() {
		return v.showDraft(form)
	}
	if err := v.mayApply(); err != nil {
		return err
	}
	query := v.R.URL.Query()
	kind, chosen := kindIn(query)
	var (
		values url.Values
		err    error
	)
	switch {
	case query.Has("again"):
		values, err = v.again(query.Get("again"))
	case query.Has("amend"):
		values, err = v.amendment(query.Get("amend"))
	case chosen:
		values, err = v.fresh(kind)
	default:
		return v.showOffers()
	}
	if err != nil {
		return err
	}
	return v.showDraft(v.NewForm(values))
}

type offer struct {
	dossiers.Offer
	Title string
}

func (v *visit) showOffers() error {
	found, err := v.Service.Dossiers.Offers(v.Ctx, v.Caller)
	if err != nil {
		return err
	}
	words, err := v.Service.Dossiers.Dictionaries(v.Ctx)
	if err != nil {
		return err
	}
	var offers []offer
	for _, one := range found {
		offers = append(offers, offer{one, v.title(words, one.Kind)})
	}
	return v.Render(http.StatusOK, "offers", offers)
}

// precedentAt reads the record at requests/ID or contracts/ID.
func (v *visit) precedentAt(path string) (dossiers.Precedent, error) {
	section, text, _ := strings.Cut(path, "/")
	scope, read := models.ScopeRequestRead, v.Service.Dossiers.RequestPrecedent
	if section == "contracts" {
		scope, read = models.ScopeContractRead, v.Service.Dossiers.ContractPrecedent
	}
	id, valid := models.ParseID(text)
	if !valid {
		return dossiers.Precedent{}, web.ErrNoSuchPage
	}
	if err := rules.HasScope(v.Caller, scope); err != nil {
		return dossiers.Precedent{}, err
	}
	return read(v.Ctx, v.Caller, id)
}

func (v *visit) again(id string) (url.Values, error) {
	ended, err := v.precedentAt("requests/" + id)
	values := valuesFrom(ended, "requests/"+id)
	values.Set(previousField, ended.ID.String())
	if ended.ParentContractID != nil {
		values.Set(numberField, ended.ContractNumber)
	}
	return values, err
}

func (v *visit) amendment(id string) (url.Values, error) {
	parent, err := v.precedentAt("contracts/" + id)
	values := valuesFrom(parent, "contracts/"+id)
	values.Set(numberField, parent.ContractNumber)
	return values, refusal.First(err, rules.MayAskToAmend(v.Caller, parent.Contract, v.today()))
}

// fresh starts from the last contract, and from the registry for whatever that does not give.
func (v *visit) fresh(kind dossiers.Kind) (url.Values, error) {
	choices, err := v.Service.Dossiers.Choices(v.Ctx, v.Caller, kind, "")
	if err := refusal.First(err, rules.TypeSuitsEntity(kind.Type, v.Caller.Client)); err != nil {
		return nil, err
	}
	last, err := v.lastContract(kind)
	if err != nil {
		return nil, err
	}
	values := url.Values{}
	if last.ID != uuid.Nil {
		values = valuesFrom(last, "contracts/"+last.ID.String())
	}
	if last.IDForm != kind.IDForm {
		values[divisionsField], values[programsField] = valuesOf(choices.Divisions, ownID), valuesOf(choices.Programs, ownID)
	}
	if owners := valuesOf(choices.Owners, ownID); !slices.Contains(owners, values.Get(ownerField)) {
		values.Set(ownerField, v.likelyOwner(owners))
	}
	start := v.today().AddMonths(1)
	start = models.NewDate(start.Year(), start.Start().In(models.Kyiv).Month(), 1)
	if last.IDForm == kind.IDForm && last.LiveOn(v.today()) {
		start = last.EndDate.AddDays(1)
	}
	values.Set("start_date", start.String())
	values.Set("end_date", start.AddMonths(v.Service.Policy.MaxPeriodMonths[kind.Type]).AddDays(-1).String())
	values.Set("type", string(kind.Type))
	values.Set("id_form", kind.IDForm)
	return values, nil
}

// lastContract is zero if there is none that the reader may read.
func (v *visit) lastContract(kind dossiers.Kind) (none dossiers.Precedent, err error) {
	if !v.Caller.HasScope(models.ScopeContractRead) {
		return none, nil
	}
	id, err := v.Service.Dossiers.LastContract(v.Ctx, v.Caller, kind)
	if id == uuid.Nil {
		return none, err
	}
	return v.Service.Dossiers.ContractPrecedent(v.Ctx, v.Caller, id)
}

// likelyOwner is the reader's own post, or else the only one there is.
func (v *visit) likelyOwner(owners []string) (likely string) {
	if len(owners) == 1 {
		return owners[0]
	}
	for _, post := range v.Caller.Posts {
		if slices.Contains(owners, post.ID.String()) {
			likely = cmp.Or(likely, post.ID.String())
		}
	}
	return likely
}

// valuesFrom fills a form with what the record at that path says.
func valuesFrom(p dossiers.Precedent, path string) url.Values {
	bank := p.ContractorPaymentDetails
	values := url.Values{
		"type": {string(p.Type)}, "id_form": {p.IDForm}, "start_date": {p.StartDate.String()}, "end_date": {p.EndDate.String()},
		ownerField: {p.ContractorOwnerID.String()}, "contractor_base": {p.ContractorBase},
		"bank_name": {bank.BankName}, "mfo": {bank.MFO}, "payer_account": {bank.PayerAccount},
		divisionsField: uuid.UUIDs(p.Divisions).Strings(), programsField: uuid.UUIDs(p.MedicalPrograms).Strings(),
		sourceField: {path}, reuseField: {statute.Name, additional.Name},
	}
	if amount := p.ContractorRMSPAmount; amount != nil && !amount.IsZero() {
		values.Set(peopleField, amount.String())
	}
	for _, doctor := range p.Doctors {
		doctorRows.add(values, doctor.EmployeeID.String(), doctor.DivisionID.String(), doctor.StaffUnits.String(), doctor.DeclarationLimit.String())
	}
	for _, external := range p.ExternalContractors {
		for _, division := range external.Divisions {
			contract := external.Contract
			externalRows.add(values, p.Codes[external.LegalEntityID], contract.Number, typedDate(contract.IssuedAt), typedDate(contract.ExpiresAt),
				division.ID.String(), division.MedicalService, external.LegalEntityID.String())
		}
	}
	return values
}

func typedDate(date models.Date) string {
	if date.IsZero() {
		return ""
	}
	return date.Format("02.01.2006")
}
