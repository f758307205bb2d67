package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// SectionRows is the page size of each list inside a request's or contract's page.
const SectionRows = 20

// Record is what the pages of a request and of a contract have in common.
type Record struct {
	dossiers.Dossier
	// Path is the record's own page.
	Path  string
	Query *Query
	// Names are those of the ids that the page mentions.
	Names   map[uuid.UUID]string
	History models.List[HistoryEntry]
	locale  *Locale
}

// Fact is one line of a record. Its label is the message field.NAME.
type Fact struct{ Name, Value string }

func (q *Query) DossierPages() dossiers.DossierPages {
	return dossiers.DossierPages{Divisions: q.Page("divisions", SectionRows), Doctors: q.Page("doctors", SectionRows)}
}

// NewRecord looks up the names that the dossier needs, and those of other ids.
func (v *Visit) NewRecord(q *Query, dossier dossiers.Dossier, others ...uuid.UUID) (shown Record, err error) {
	ids := slices.Concat(dossier.Terms.MedicalPrograms, others)
	if signer := dossier.Terms.NHSSignerID; signer != nil {
		// In a declined request this is a user, whom the parties leave out.
		ids = append(ids, *signer)
	}
	for _, doctor := range dossier.Parties.Doctors {
		ids = append(ids, doctor.DivisionID)
	}
	shown = Record{Dossier: dossier, Path: q.Path, Query: q, locale: v.Locale}
	shown.Names, err = v.Service.Dossiers.Names(v.Ctx, v.Caller, ids)
	return shown, err
}

// Name is what the registry calls the id.
func (r Record) Name(id uuid.UUID) string { return cmp.Or(r.Names[id], id.String()) }

// Word is a dictionary's word for the code, in the reader's language if we have one.
func (r Record) Word(dictionary, code string) string {
	return r.locale.DictionaryWord(r.Dictionaries, dictionary, code)
}

// DictionaryWord is Record.Word for a page that has no one record.
func (l *Locale) DictionaryWord(dictionaries map[string]map[string]string, dictionary, code string) string {
	return cmp.Or(l.Lookup("dictionary."+dictionary+"."+code), dictionaries[dictionary][code], code)
}

// Residence is where a division works.
func (r Record) Residence(addresses []models.Address) string {
	return r.address(views.Residence, addresses)
}

func (r Record) address(addressType string, addresses []models.Address) string {
	return views.Words(r.Dictionaries).Address(views.AddressesFrom(addressType, addresses))
}

// Speciality is in the reader's language if we have it, and otherwise in the dictionary's words.
func (r Record) Speciality(code string) string {
	return cmp.Or(r.locale.Lookup("speciality."+code), views.Words(r.Dictionaries).Of(models.DictionarySpeciality, code))
}

// TermFacts are what is agreed, and for when.
func (r Record) TermFacts() []Fact {
	l, terms := r.locale, r.Terms
	facts := []Fact{
		{"type", l.T("type." + string(terms.Type))},
		{"id_form", r.Word(terms.Type.FormDictionary(), terms.IDForm)},
		{"start_date", l.Date(terms.StartDate)},
		{"end_date", l.Date(terms.EndDate)},
	}
	if len(terms.MedicalPrograms) > 0 {
		var programs []string
		for _, id := range terms.MedicalPrograms {
			programs = append(programs, r.Name(id))
		}
		slices.Sort(programs)
		facts = append(facts, Fact{"medical_programs", strings.Join(programs, "\n")})
	}
	if amount := terms.ContractorRMSPAmount; amount != nil && !amount.IsZero() {
		facts = append(facts, Fact{"contractor_rmsp_amount", l.Number(*amount)})
	}
	return facts
}

// HasNHSTerms holds once the NHS has set any.
func (r Record) HasNHSTerms() bool { return len(present(r.NHSFacts()...)) > 0 }

// NHSFacts are the terms that the NHS sets.
func (r Record) NHSFacts() []Fact {
	l, terms := r.locale, r.Terms
	var signer string
	if terms.NHSSignerID != nil {
		signer = r.Name(*terms.NHSSignerID)
	}
	facts := []Fact{{"nhs_signer_id", signer}, {"nhs_signer_base", terms.NHSSignerBase}}
	if terms.Type != models.Reimbursement {
		facts = append(facts, Fact{"nhs_contract_price", l.Money(terms.NHSContractPrice)})
	}
	facts = append(facts, Fact{"nhs_payment_method", r.Word(models.DictionaryPaymentMethod, terms.NHSPaymentMethod)}, Fact{"issue_city", terms.IssueCity})
	return append(facts, present(Fact{"misc", terms.Misc}, Fact{"nhs_signed_date", l.Date(terms.NHSSignedDate)})...)
}

// ProviderFacts are the provider and its bank.
func (r Record) ProviderFacts() []Fact {
	provider, bank := r.Parties.Contractor, r.Terms.ContractorPaymentDetails
	return present(
		Fact{"provider", provider.Name}, Fact{"edrpou", provider.EDRPOU}, Fact{"address", r.address(views.Registration, provider.Addresses)},
		Fact{"contractor_owner_id", r.Parties.Owner.Party.String()}, Fact{"contractor_base", r.Terms.ContractorBase},
		Fact{"bank_name", bank.BankName}, Fact{"mfo", bank.MFO}, Fact{"payer_account", bank.PayerAccount},
	)
}

func present(facts ...Fact) []Fact {
	return slices.DeleteFunc(facts, func(f Fact) bool { return f.Value == "" })
}

// Title tells the contract as the NHS signed it from the final one, which has the same type.
func (r Record) Title(document dossiers.FiledDocument) string {
	byNHS := models.ActionSignNHS.Transition()
	if document.Type == byNHS.Keeps && len(document.Signatures) == byNHS.Signers.Signatures+byNHS.Signers.Stamps {
		return r.locale.T("document.SIGNED_BY_NHS")
	}
	return r.locale.T("document." + string(document.Type))
}

// Hours lists a division's working days in the week's order.
func (r Record) Hours(hours models.WorkingHours) string {
	var days []string
	for _, day := range []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"} {
		var spans []string
		for _, span := range hours[day] {
			spans = append(spans, strings.Join(span, "–"))
		}
		if len(spans) > 0 {
			days = append(days, r.locale.T("weekday."+day)+"\u00a0"+strings.Join(spans, ", "))
		}
	}
	return strings.Join(days, "; ")
}

// Reason words the system's own reasons, and leaves a person's as they are.
func (l *Locale) Reason(text string) string {
	if code := strings.ToLower(text); strings.HasPrefix(code, "auto_") {
		return cmp.Or(l.Lookup("reason."+code), text)
	}
	return text
}
