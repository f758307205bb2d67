package views

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/dohovir/dohovir/models"
)

// Words are the dictionaries in force, by name. They put the registry's codes into Ukrainian.
type Words map[string]map[string]string

// usualWords stand in for a dictionary that is not loaded. Positions are not among them:
// their codes are serial numbers, and a guess would put the wrong post in a signed text.
var usualWords = Words{
	models.DictionaryCountry:        {"UA": "Україна"},
	models.DictionarySettlementType: {"CITY": "м.", "TOWNSHIP": "смт", "SETTLEMENT": "с-ще", "VILLAGE": "с."},
	models.DictionaryStreetType: {
		"STREET": "вул.", "AVENUE": "просп.", "BOULEVARD": "бульв.", "LANE": "пров.", "PASS": "пров.", "SQUARE": "пл.",
		"ALLEY": "алея", "ASCENT": "узвіз", "BLIND_STREET": "тупик", "BLOCK": "квартал", "ENTRANCE": "в’їзд", "FORESTRY": "лісництво",
		"HIGHWAY": "шосе", "HOUSING_AREA": "житловий масив", "LINE": "лінія", "MAIDAN": "майдан", "MICRODISTRICT": "мікрорайон",
		"MILITARY_BASE": "військова частина", "PASSAGE": "проїзд", "RIVER_SIDE": "набережна", "ROAD": "дорога",
		"SELECTION_BASE": "селекційна станція", "STATION": "станція", "TRACT": "урочище",
	},
	models.DictionarySpeciality: {
		"FAMILY_DOCTOR": "Загальна практика — сімейна медицина", "THERAPIST": "Терапія", "PEDIATRICIAN": "Педіатрія",
	},
	models.DictionaryMedicalService: {"PHC_SERVICES": "Первинна медична допомога"},
	models.DictionaryPaymentMethod:  {"BACKWARD": "Оплата за фактом", "FORWARD": "Попередня оплата"},
}

// Of gives a code's words. A code that has none is shown as being a code, so that it is neither lost nor taken for a word.
func (w Words) Of(dictionary, code string) string {
	if words := w.known(dictionary, code); words != "" || code == "" {
		return words
	}
	return "(код за довідником: " + code + ")"
}

func (w Words) known(dictionary, code string) string {
	words := cmp.Or(strings.TrimSpace(w[dictionary][code]), usualWords[dictionary][code])
	if words == "" && strings.ContainsFunc(code, func(r rune) bool { return unicode.Is(unicode.Cyrillic, r) }) {
		return code // The registry holds the words themselves.
	}
	return words
}

// Post names a signer's post: in the dictionary's words or, failing that, by the kind of employee.
func (w Words) Post(signer models.Employee) string {
	if post := w.known(models.DictionaryPosition, signer.Position); post != "" {
		return post
	}
	if signer.EmployeeType == models.EmployeeOwner || signer.EmployeeType == models.EmployeePharmacyOwner {
		return "Керівник"
	}
	return "Уповноважена особа"
}
