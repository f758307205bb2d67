package console

import (
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// amendment is how a request differs from the contract that it amends.
type amendment struct {
	Changes []change
	// Divisions are those added and then those dropped.
	Divisions models.List[divisionChange]
}

type divisionChange struct {
	Name  string
	Added bool
}

// compare is nil if the parent has been deleted, or the caller may not read contracts.
func (v *visit) compare(request record) (*amendment, error) {
	if !v.caller.HasScope(models.ScopeContractRead) {
		return nil, nil
	}
	_, dossier, err := v.Service.Dossiers.Contract(v.ctx, v.caller, *request.Terms.ParentContractID, fewRows)
	if refusal.Final(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	added := request.DivisionIDs.Without(dossier.DivisionIDs)
	moved := models.PageOf(slices.Concat(added, dossier.DivisionIDs.Without(request.DivisionIDs)), request.Query.page("changes", sectionRows))
	parent, err := v.newRecord(request.Query, dossier, moved.Items...)
	if err != nil {
		return nil, err
	}
	isAdded := added.Set()
	found := &amendment{Divisions: models.MapList(moved, func(id uuid.UUID) divisionChange { return divisionChange{parent.Name(id), isAdded[id]} })}
	found.Changes = differences(parent.providerSide(), request.providerSide())
	if request.HasNHSTerms() {
		// Until the NHS sets its terms, they are not a change.
		parent.Terms.NHSSignedDate = request.Terms.NHSSignedDate
		found.Changes = append(found.Changes, differences(parent.NHSFacts(), request.NHSFacts())...)
	}
	return found, nil
}

// fewRows is for pages that show neither divisions nor doctors.
var fewRows = dossiers.DossierPages{Divisions: models.Page{Size: 1}, Doctors: models.Page{Size: 1}}

// providerSide is all that a provider can change, apart from its divisions.
func (r record) providerSide() []fact {
	var externals []string
	for _, external := range r.Parties.External {
		line := fmt.Sprintf("%s, № %s, %s – %s", external.LegalEntity.Name, external.Contract.Number,
			r.locale.date(external.Contract.IssuedAt), r.locale.date(external.Contract.ExpiresAt))
		for _, division := range external.Divisions {
			line += "; " + division.Name + ": " + r.Word(models.DictionaryMedicalService, division.MedicalService)
		}
		externals = append(externals, line)
	}
	slices.Sort(externals)
	return slices.Concat(r.TermFacts(), r.ProviderFacts(), []fact{{"external_contractors", strings.Join(externals, "\n")}})
}

// differences lists the facts that differ, in the order of after and then of before.
func differences(before, after []fact) (changes []change) {
	valueIn := func(facts []fact, name string) string {
		if at := slices.IndexFunc(facts, func(f fact) bool { return f.Name == name }); at >= 0 {
			return facts[at].Value
		}
		return ""
	}
	for _, f := range slices.Concat(after, before) {
		found := change{Field: f.Name, From: valueIn(before, f.Name), To: valueIn(after, f.Name)}
		if found.From != found.To && !slices.Contains(changes, found) {
			changes = append(changes, found)
		}
	}
	return changes
}
