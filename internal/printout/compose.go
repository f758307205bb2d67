package printout

import (
	"cmp"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Dictionaries names those that Compose reads.
var Dictionaries = []string{
	models.DictionaryContractType, models.DictionaryReimbursementType, models.DictionaryPaymentMethod, models.DictionaryMedicalService,
}

// Compose renders a contract's text, with words for its codes.
func (t *Templates) Compose(terms models.Terms, parties views.Parties, directory models.Directory, reference models.Reference) (string, error) {
	contract := Contract{
		Terms: terms, Parties: parties,
		FormName:          cmp.Or(reference.Dictionaries[terms.Type.FormDictionary()][terms.IDForm], terms.IDForm),
		PaymentMethodName: cmp.Or(reference.Dictionaries[models.DictionaryPaymentMethod][terms.NHSPaymentMethod], terms.NHSPaymentMethod),
		ServiceNames:      reference.Dictionaries[models.DictionaryMedicalService],
	}
	for _, id := range terms.MedicalPrograms {
		contract.Programs = append(contract.Programs, directory.Programs[id])
	}
	return t.Render(contract)
}
