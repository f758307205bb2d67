package rules

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// SignerIs demands a certificate that names the entity and the person, in the decline page's order.
// No message shows a tax number.
func SignerIs(signer models.Signer, person models.Party, entity models.LegalEntity) error {
	return refusal.First(edrpouMatches(signer, entity), surnameMatches(signer, person), drfoMatches(signer, person))
}

// ApplicantSigned is the milder test for create, a doctor's update and a provision:
// the DRFO, and the other two only if the certificate has them.
func ApplicantSigned(signer models.Signer, person models.Party, entity models.LegalEntity) error {
	checks := []error{drfoMatches(signer, person)}
	if signer.EDRPOU != "" {
		checks = append(checks, edrpouMatches(signer, entity))
	}
	if signer.Surname != "" {
		checks = append(checks, surnameMatches(signer, person))
	}
	return refusal.First(checks...)
}

// SignsFor reports whether the certificate names the organisation with that code.
func SignsFor(signer models.Signer, edrpou string) bool {
	return edrpouMatches(signer, models.LegalEntity{EDRPOU: edrpou}) == nil
}

func drfoMatches(signer models.Signer, person models.Party) error {
	if compact(signer.DRFO) == "" {
		return refusal.Invalid("$.drfo", "Invalid DRFO in DS")
	}
	if !sameTaxNumber(signer.DRFO, person.TaxID) {
		return refusal.Invalid("$.drfo", "Does not match the signer drfo")
	}
	return nil
}

func edrpouMatches(signer models.Signer, entity models.LegalEntity) error {
	if compact(signer.EDRPOU) == "" {
		// A sole trader's code is their own tax number.
		if sameTaxNumber(signer.DRFO, entity.EDRPOU) {
			return nil
		}
		return refusal.Invalid("$.edrpou", "Invalid EDRPOU in DS")
	}
	if !sameTaxNumber(signer.EDRPOU, entity.EDRPOU) {
		return refusal.Invalid("$.edrpou", "EDRPOU does not match legal_entity edrpou")
	}
	return nil
}

func surnameMatches(signer models.Signer, person models.Party) error {
	if signer.Surname == "" || foldSurname(signer.Surname) != foldSurname(person.LastName) {
		return refusal.Invalid("$.last_name", "Signer surname does not match with current user last_name")
	}
	return nil
}

// sameTaxNumber allows for passport numbers: the registry writes their series
// in Cyrillic, and a certificate, which cannot, in look-alikes or in transliteration.
func sameTaxNumber(certified, registered string) bool {
	certified, registered = compact(certified), compact(registered)
	return certified != "" &&
		(lookAlikes.Replace(certified) == lookAlikes.Replace(registered) || certified == transliteration.Replace(registered))
}

func compact(code string) string { return strings.ToUpper(strings.Join(strings.Fields(code), "")) }

func foldSurname(surname string) string {
	// Decomposing first lets a Latin Ï become a Cyrillic Ї.
	letters := norm.NFD.String(apostrophes.Replace(strings.ToUpper(strings.TrimSpace(surname))))
	return norm.NFC.String(lookAlikes.Replace(letters))
}

var (
	lookAlikes = strings.NewReplacer(
		"A", "А", "B", "В", "C", "С", "E", "Е", "H", "Н", "I", "І", "K", "К", "M", "М", "O", "О", "P", "Р", "T", "Т", "X", "Х")

	apostrophes = strings.NewReplacer("’", "'", "‘", "'", "ʼ", "'", "ʻ", "'", "ʹ", "'", "′", "'", "`", "'", "´", "'", "＇", "'")

	transliteration = strings.NewReplacer(
		"ЗГ", "ZGH", "А", "A", "Б", "B", "В", "V", "Г", "H", "Ґ", "G", "Д", "D", "Е", "E", "Є", "YE", "Ж", "ZH", "З", "Z",
		"И", "Y", "І", "I", "Ї", "YI", "Й", "Y", "К", "K", "Л", "L", "М", "M", "Н", "N", "О", "O", "П", "P", "Р", "R",
		"С", "S", "Т", "T", "У", "U", "Ф", "F", "Х", "KH", "Ц", "TS", "Ч", "CH", "Ш", "SH", "Щ", "SHCH", "Ю", "YU",
		"Я", "YA", "Ь", "", "'", "")
)
