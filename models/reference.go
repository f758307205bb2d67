package models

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

// Dictionary maps codes to the words that people read.
type Dictionary struct {
	Name    string            `json:"name" gorm:"primaryKey"`
	Entries map[string]string `json:"values" gorm:"serializer:json"`
}

// Parameter is a named list of values. A single value is a list of one.
type Parameter struct {
	Name  string   `gorm:"primaryKey"`
	Items []string `gorm:"serializer:json"`
}

// Reference is dictionaries and parameters, by name.
type Reference struct {
	Dictionaries map[string]map[string]string
	Parameters   map[string][]string
}
