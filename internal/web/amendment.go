package web

import (
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// Amendment is how a request differs from the contract that it amends.
type Amendment struct {
	Changes []Change
	// Divisions are those added and then those dropped.
	Divisions models.List[divisionChange]
}

type divisionChange struct {
	Name  string
	Added bool
}

// Compare is nil if the parent has been deleted, or the caller may not read contracts.
func (v *Visit) Compare(request Record) (*Amendment, error) {
	if !v.Caller.HasScope(models.ScopeContractRead) {
		return nil, nil
	}
	_, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, *request.Terms.ParentContractID, FewRows)
	if refusal.Final(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	added := request.DivisionIDs.Without(dossier.DivisionIDs)
	moved := models.PageOf(slices.Concat(added, dossier.DivisionIDs.Without(request.DivisionIDs)), request.Query.Page("changes", SectionRows))
	parent, err := v.NewRecord(request.Query, dossier, moved.Items...)
	if err != nil {
		return nil, err
	}
	isAdded := added.Set()
	found := &Amendment{Divisions: models.MapList(moved, func(id uuid.UUID) divisionChange { return divisionChange{parent.Name(id), isAdded[id]} })}
	found.Changes = differences(parent.providerSide(), request.providerSide())
	if request.HasNHSTerms() {
		// Until the NHS sets its terms, they are not a change.
		parent.Terms.NHSSignedDate = request.Terms.NHSSignedDate
		found.Changes = append(found.Changes, differences(parent.NHSFacts(), request.NHSFacts())...)
	}
	return found, nil
}

// FewRows is for pages that show neither divisions nor doctors.
var FewRows = dossiers.DossierPages{Divisions: models.Page{Size: 1}, Doctors: models.Page{Size: 1}}

// providerSide is all that a provider can change, apart from its divisions.
func (r Record) providerSide() []Fact {
	var externals []string
	for _, external := range r.Parties.External {
		line := fmt.Sprintf("%s, № %s, %s – %s", external.LegalEntity.Name, external.Contract.Number,
			r.locale.Date(external.Contract.IssuedAt), r.locale.Date(external.Contract.ExpiresAt))
		for _, division := range external.Divisions {
			line += "; " + division.Name + ": " + r.Word(models.DictionaryMedicalService, division.MedicalService)
		}
		externals = append(externals, line)
	}
	slices.Sort(externals)
	return slices.Concat(r.TermFacts(), r.ProviderFacts(), []Fact{{"external_contractors", strings.Join(externals, "\n")}})
}

// differences lists the facts that differ, in the order of after and then of before.
func differences(before, after []Fact) (changes []Change) {
	valueIn := func(facts []Fact, name string) string {
		if at := slices.IndexFunc(facts, func(f Fact) bool { return f.Name == name }); at >= 0 {
			return facts[at].Value
		}
		return ""
	}
	for _, f := range slices.Concat(after, before) {
		found := Change{Field: f.Name, From: valueIn(before, f.Name), To: valueIn(after, f.Name)}
		if found.From != found.To && !slices.Contains(changes, found) {
			changes = append(changes, found)
		}
	}
	return changes
}
