package printout

import (
	"regexp"
	"strings"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// SoleTrader is a contractor who is a natural person (ФОП).
type SoleTrader struct {
	// Name is without the words "ФОП", which the registry has for some and not for others.
	Name string
	// CodeName says what the entity's code is, since a person has no EDRPOU.
	CodeName string
	// InPerson is false when somebody else signs for them.
	InPerson bool
}

var (
	taxNumber = regexp.MustCompile(`^\d{10}$`)
	// Someone who has refused a tax number goes by the number of their ID card or passport.
	passport    = regexp.MustCompile(`^(\d{9}|\pL{2} ?\d{6})$`)
	traderTitle = regexp.MustCompile(`(?i)(^|[\s,(]+)(ФОП|фізична\s+особа[\s\p{Pd}]*підприємець)($|[\s.)]+)`)
)

// soleTrader goes by the code: the registry has no field for an entity's legal form.
func soleTrader(entity models.LegalEntity, signer models.Party) *SoleTrader {
	trader := SoleTrader{Name: strings.TrimSpace(traderTitle.ReplaceAllString(entity.Name, " "))}
	switch {
	case taxNumber.MatchString(entity.EDRPOU):
		trader.CodeName = "РНОКПП"
	case passport.MatchString(entity.EDRPOU):
		trader.CodeName = "Паспорт"
	default:
		return nil
	}
	unspaced := func(code string) string { return strings.ReplaceAll(code, " ", "") }
	if trader.InPerson = strings.EqualFold(unspaced(signer.TaxID), unspaced(entity.EDRPOU)); trader.InPerson {
		// The party is the person, whatever sign hangs over the door.
		name := views.NewPerson(models.Employee{Party: signer}).Party.String()
		if !strings.Contains(strings.ToLower(trader.Name), strings.ToLower(signer.LastName)) {
			name += " (" + trader.Name + ")"
		}
		trader.Name = name
	}
	return &trader
}

// Posts names the posts of those who sign for the NHS and for the contractor.
func Posts(terms models.Terms, directory models.Directory, words views.Words) (nhs, contractor string) {
	var official models.Employee
	if terms.NHSSignerID != nil {
		official = directory.Employees[*terms.NHSSignerID]
	}
	owner := directory.Employees[terms.ContractorOwnerID]
	if trader := soleTrader(directory.Entities[terms.ContractorLegalEntityID], owner.Party); trader != nil && trader.InPerson {
		return words.Post(official), "Фізична особа — підприємець"
	}
	return words.Post(official), words.Post(owner)
}
