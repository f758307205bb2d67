package views

import (
	"cmp"

	"github.com/dohovir/dohovir/models"
)

// NewDictionary shows a dictionary as a map, which cannot tell of retired codes and so leaves them out.
func NewDictionary(dictionary models.Dictionary) models.Dictionary {
	dictionary.Entries = models.WithoutCodes(dictionary.Entries, dictionary.Retired)
	return dictionary
}

// DictionaryTree is a dictionary in eHealth's second form.
type DictionaryTree struct {
	Name        string                   `json:"name"`
	Description string                   `json:"description"`
	Values      []models.DictionaryValue `json:"values"`
	Labels      []string                 `json:"labels"`
	IsActive    bool                     `json:"is_active"`
}

// NewDictionaryTree shows the values that pass the filter. Clients demand a description, so the name stands in for none.
func NewDictionaryTree(dictionary models.Dictionary, filter models.ValueFilter) DictionaryTree {
	return DictionaryTree{
		Name: dictionary.Name, Description: cmp.Or(dictionary.Description, dictionary.Name),
		Values: orEmpty(filter.Narrow(dictionary.Values())), Labels: orEmpty(dictionary.Labels), IsActive: dictionary.IsActive,
	}
}

// NewProgram shows a programme. Clients demand its settings, even if it has none.
func NewProgram(program models.MedicalProgram) models.MedicalProgram {
	if program.Settings == nil {
		program.Settings = models.Fields{}
	}
	return program
}
