package console

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// sectionRows is the page size of each list inside a request's or contract's page.
const sectionRows = 20

// record is what the pages of a request and of a contract have in common.
type record struct {
	dossiers.Dossier
	// Path is the record's own page.
	Path  string
	Query *query
	// Names are those of the ids that the page mentions.
	Names   map[uuid.UUID]string
	History models.List[historyEntry]
	locale  *locale
}

// fact is one line of a record. Its label is the message field.NAME.
type fact struct{ Name, Value string }

func (q *query) dossierPages() dossiers.DossierPages {
	return dossiers.DossierPages{Divisions: q.page("divisions", sectionRows), Doctors: q.page("doctors", sectionRows)}
}

// newRecord looks up the names that the dossier needs, and those of other ids.
func (v *visit) newRecord(q *query, dossier dossiers.Dossier, others ...uuid.UUID) (shown record, err error) {
	ids := slices.Concat(dossier.Terms.MedicalPrograms, others)
	if signer := dossier.Terms.NHSSignerID; signer != nil {
		// In a declined request this is a user, whom the parties leave out.
		ids = append(ids, *signer)
	}
	for _, doctor := range dossier.Parties.Doctors {
		ids = append(ids, doctor.DivisionID)
	}
	shown = record{Dossier: dossier, Path: q.path, Query: q, locale: v.locale}
	shown.Names, err = v.Service.Dossiers.Names(v.ctx, v.caller, ids)
	return shown, err
}

// Name is what the registry calls the id.
func (r record) Name(id uuid.UUID) string { return cmp.Or(r.Names[id], id.String()) }

// Word is a dictionary's word for the code, in the reader's language if we have one.
func (r record) Word(dictionary, code string) string {
	return cmp.Or(r.locale.lookup("dictionary."+dictionary+"."+code), r.Dictionaries[dictionary][code], code)
}

// Residence is where a division works.
func (r record) Residence(addresses []models.Address) string {
	return r.address(views.Residence, addresses)
}

func (r record) address(addressType string, addresses []models.Address) string {
	return views.Words(r.Dictionaries).Address(views.AddressesFrom(addressType, addresses))
}

// Speciality is in the reader's language if we have it, and otherwise in the dictionary's words.
func (r record) Speciality(code string) string {
	return cmp.Or(r.locale.lookup("speciality."+code), views.Words(r.Dictionaries).Of(models.DictionarySpeciality, code))
}

// TermFacts are what is agreed, and for when.
func (r record) TermFacts() []fact {
	l, terms := r.locale, r.Terms
	facts := []fact{
		{"type", l.t("type." + string(terms.Type))},
		{"id_form", r.Word(terms.Type.FormDictionary(), terms.IDForm)},
		{"start_date", l.date(terms.StartDate)},
		{"end_date", l.date(terms.EndDate)},
	}
	if len(terms.MedicalPrograms) > 0 {
		var programs []string
		for _, id := range terms.MedicalPrograms {
			programs = append(programs, r.Name(id))
		}
		slices.Sort(programs)
		facts = append(facts, fact{"medical_programs", strings.Join(programs, "\n")})
	}
	if amount := terms.ContractorRMSPAmount; amount != nil && !amount.IsZero() {
		facts = append(facts, fact{"contractor_rmsp_amount", l.number(*amount)})
	}
	return facts
}

// HasNHSTerms holds once the NHS has set any.
func (r record) HasNHSTerms() bool { return len(present(r.NHSFacts()...)) > 0 }

// NHSFacts are the terms that the NHS sets.
func (r record) NHSFacts() []fact {
	l, terms := r.locale, r.Terms
	var signer string
	if terms.NHSSignerID != nil {
		signer = r.Name(*terms.NHSSignerID)
	}
	facts := []fact{{"nhs_signer_id", signer}, {"nhs_signer_base", terms.NHSSignerBase}}
	if terms.Type != models.Reimbursement {
		facts = append(facts, fact{"nhs_contract_price", l.money(terms.NHSContractPrice)})
	}
	facts = append(facts, fact{"nhs_payment_method", r.Word(models.DictionaryPaymentMethod, terms.NHSPaymentMethod)}, fact{"issue_city", terms.IssueCity})
	return append(facts, present(fact{"misc", terms.Misc}, fact{"nhs_signed_date", l.date(terms.NHSSignedDate)})...)
}

// ProviderFacts are the provider and its bank.
func (r record) ProviderFacts() []fact {
	provider, bank := r.Parties.Contractor, r.Terms.ContractorPaymentDetails
	return present(
		fact{"provider", provider.Name}, fact{"edrpou", provider.EDRPOU}, fact{"address", r.address(views.Registration, provider.Addresses)},
		fact{"contractor_owner_id", r.Parties.Owner.Party.String()}, fact{"contractor_base", r.Terms.ContractorBase},
		fact{"bank_name", bank.BankName}, fact{"mfo", bank.MFO}, fact{"payer_account", bank.PayerAccount},
	)
}

func present(facts ...fact) []fact {
	return slices.DeleteFunc(facts, func(f fact) bool { return f.Value == "" })
}

// Title tells the contract as the NHS signed it from the final one, which has the same type.
func (r record) Title(document dossiers.FiledDocument) string {
	byNHS := models.ActionSignNHS.Transition()
	if document.Type == byNHS.Keeps && len(document.Signatures) == byNHS.Signers.Signatures+byNHS.Signers.Stamps {
		return r.locale.t("document.SIGNED_BY_NHS")
	}
	return r.locale.t("document." + string(document.Type))
}

// Hours lists a division's working days in the week's order.
func (r record) Hours(hours models.WorkingHours) string {
	var days []string
	for _, day := range []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"} {
		var spans []string
		for _, span := range hours[day] {
			spans = append(spans, strings.Join(span, "–"))
		}
		if len(spans) > 0 {
			days = append(days, r.locale.t("weekday."+day)+"\u00a0"+strings.Join(spans, ", "))
		}
	}
	return strings.Join(days, "; ")
}

// reason words the system's own reasons, and leaves a person's as they are.
func (l *locale) reason(text string) string {
	if code := strings.ToLower(text); strings.HasPrefix(code, "auto_") {
		return cmp.Or(l.lookup("reason."+code), text)
	}
	return text
}
