package models

import (
	"maps"
	"slices"
)

// The dictionaries that the rules read.
const (
	DictionaryContractType      = "CONTRACT_TYPE"
	DictionaryReimbursementType = "REIMBURSEMENT_CONTRACT_TYPE"
	DictionaryPaymentMethod     = "CONTRACT_PAYMENT_METHOD"
	DictionaryMedicalService    = "MEDICAL_SERVICE"
)

// The dictionaries that give words for the registry's codes.
const (
	DictionaryPosition       = "POSITION"
	DictionarySpeciality     = "SPECIALITY_TYPE"
	DictionaryStreetType     = "STREET_TYPE"
	DictionarySettlementType = "SETTLEMENT_TYPE"
	DictionaryCountry        = "COUNTRY"
)

// Parameter is a named list of values. A single value is a list of one.
type Parameter struct {
	Name  string   `gorm:"primaryKey"`
	Items []string `gorm:"serializer:json"`
}

// Reference is dictionaries and parameters, by name.
type Reference struct {
	// Dictionaries have the words of every code, in force or not.
	Dictionaries map[string]map[string]string
	Parameters   map[string][]string
	// Retired are the codes of each dictionary that are no longer in force.
	Retired map[string][]string
	// Samples names the dictionaries that have LabelSample.
	Samples []string
}

// InForce is the part of a dictionary that a new record may use.
func (r Reference) InForce(dictionary string) map[string]string {
	return WithoutCodes(r.Dictionaries[dictionary], r.Retired[dictionary])
}

// Demanded is InForce for a dictionary that binds only once an operator has loaded it. Until then it is empty.
func (r Reference) Demanded(dictionary string) map[string]string {
	if slices.Contains(r.Samples, dictionary) {
		return nil
	}
	return r.InForce(dictionary)
}

// WithoutCodes copies a dictionary's entries, apart from some.
func WithoutCodes(entries map[string]string, codes []string) map[string]string {
	entries = maps.Clone(entries)
	for _, code := range codes {
		delete(entries, code)
	}
	return entries
}
