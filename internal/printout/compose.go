package printout

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Dictionaries names those that Compose reads.
var Dictionaries = []string{
	models.DictionaryContractType, models.DictionaryReimbursementType, models.DictionaryPaymentMethod, models.DictionaryMedicalService,
	models.DictionaryPosition, models.DictionarySpeciality, models.DictionaryStreetType, models.DictionarySettlementType, models.DictionaryCountry,
}

// Compose renders a contract's text, with words for its codes and blanks for what the NHS has yet to fill in.
// It changes nothing that it is given, since the same values go into what is signed.
func (t *Templates) Compose(terms models.Terms, parties views.Parties, directory models.Directory, reference models.Reference) (string, error) {
	words := views.Words(reference.Dictionaries)
	contract := Contract{
		Terms: terms, Parties: parties, Words: words,
		FormName:          words.Of(terms.Type.FormDictionary(), terms.IDForm),
		PaymentMethodName: words.Of(models.DictionaryPaymentMethod, terms.NHSPaymentMethod),
		ServiceNames:      serviceNames(terms, words),
		DivisionNames:     divisionNames(parties, directory),
		SoleTrader:        soleTrader(directory.Entities[terms.ContractorLegalEntityID], directory.Employees[terms.ContractorOwnerID].Party),
	}
	contract.NHSSignerPost, contract.OwnerPost = Posts(terms, directory, words)
	for _, id := range terms.MedicalPrograms {
		contract.Programs = append(contract.Programs, directory.Programs[id])
	}
	contract.leaveBlanks()
	contract.chooseAddresses()
	return t.Render(contract)
}

func (c *Contract) leaveBlanks() {
	c.NHS = cmp.Or(c.NHS, &views.Entity{Named: views.Named{Name: blank}, EDRPOU: blank})
	c.NHSSigner = cmp.Or(c.NHSSigner, &views.Person{Party: views.Name{LastName: blank, FirstName: blank}})
	for _, text := range []*string{&c.ContractNumber, &c.IssueCity, &c.PaymentMethodName} {
		*text = cmp.Or(*text, blank)
	}
}

// chooseAddresses puts the right address first, which is the one that the function "address" writes.
func (c *Contract) chooseAddresses() {
	c.NHS, c.Divisions = new(*c.NHS), slices.Clone(c.Divisions)
	c.NHS.Addresses = views.AddressesFrom(views.Registration, c.NHS.Addresses)
	c.Contractor.Addresses = views.AddressesFrom(views.Registration, c.Contractor.Addresses)
	for i, division := range c.Divisions {
		c.Divisions[i].Addresses = views.AddressesFrom(views.Residence, division.Addresses)
	}
}

func serviceNames(terms models.Terms, words views.Words) map[string]string {
	names := map[string]string{}
	maps.Copy(names, words[models.DictionaryMedicalService])
	for _, external := range terms.ExternalContractors {
		for _, division := range external.Divisions {
			names[division.MedicalService] = words.Of(models.DictionaryMedicalService, division.MedicalService)
		}
	}
	return names
}

// divisionNames tells divisions of the same name apart by their rows in the annex.
func divisionNames(parties views.Parties, directory models.Directory) map[uuid.UUID]string {
	names, uses := map[uuid.UUID]string{}, map[string]int{}
	for _, doctor := range parties.Doctors {
		names[doctor.DivisionID] = directory.Divisions[doctor.DivisionID].Name
	}
	for _, division := range parties.Divisions {
		uses[division.Name]++
	}
	for i, division := range parties.Divisions {
		if names[division.ID] = division.Name; uses[division.Name] > 1 {
			names[division.ID] = fmt.Sprintf("%s (рядок %d додатка 1)", division.Name, i+1)
		}
	}
	return names
}
