package rules_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func messageOf(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

func TestDRFOMatchesTheTaxID(t *testing.T) {
	const differs = "Does not match the signer drfo"
	for _, c := range []struct{ name, certified, registered, want string }{
		{"equal", "1234567890", "1234567890", ""},
		{"spaces and case", "сн 123 456", "СН123456", ""},
		{"look-alikes", "CH123456", "СН123456", ""},
		{"every look-alike", "ABCEHIKMOPTX", "АВСЕНІКМОРТХ", ""},
		{"transliterated", "SN123456", "СН123456", ""},
		{"transliterated to several letters", "ZHYU123456", "ЖЮ123456", ""},
		{"Г after З", "ZGH123456", "ЗГ123456", ""},
		{"another digit", "CH123457", "СН123456", differs},
		{"half look-alike, half transliterated", "CN123456", "СН123456", differs},
		{"a prefix", "123456789", "1234567890", differs},
		{"no tax id", "1234567890", "", differs},
		{"absent", " ", "", "Invalid DRFO in DS"},
	} {
		err := rules.ApplicantSigned(models.Signer{DRFO: c.certified}, models.Party{TaxID: c.registered}, models.LegalEntity{})
		assert.Equal(t, c.want, messageOf(err), c.name)
	}
}

func TestSurnameMatchesTheLastName(t *testing.T) {
	for _, c := range []struct {
		name, certified, registered string
		same                        bool
	}{
		{"case", "ҐУДЗЬ", "Ґудзь", true},
		{"typographic apostrophe", "МАР’ЯНЧУК", "Мар'янчук", true},
		{"letter and grave apostrophes", "МАРʼЯНЧУК", "Мар`янчук", true},
		{"Latin look-alikes", "KOBAЛIB", "Ковалів", true},
		{"decomposed letters", "ЗАІ\u0308КА-ГАИ\u0306", "Заїка-Гай", true},
		{"Ї is not І", "ЗАІКА", "Заїка", false},
		{"Й is not И", "ГАИ", "Гай", false},
		{"a missing apostrophe", "МАРЯНЧУК", "Мар'янчук", false},
		{"absent", "", "", false},
	} {
		signer := models.Signer{Surname: c.certified, DRFO: "1", EDRPOU: "2"}
		err := rules.SignerIs(signer, models.Party{LastName: c.registered, TaxID: "1"}, models.LegalEntity{EDRPOU: "2"})
		if c.same {
			assert.NoError(t, err, c.name)
		} else {
			assert.EqualError(t, err, "Signer surname does not match with current user last_name", c.name)
		}
	}
}

func TestEDRPOUMatchesTheEntity(t *testing.T) {
	const differs = "EDRPOU does not match legal_entity edrpou"
	person := models.Party{LastName: "Гай", TaxID: "1234567890"}
	for _, c := range []struct{ name, certified, registered, atCreate, later string }{
		{"equal", "12345678", "12345678", "", ""},
		{"different", "12345679", "12345678", differs, differs},
		{"absent", "", "12345678", "", "Invalid EDRPOU in DS"},
		{"sole trader", "", person.TaxID, "", ""},
		{"sole trader with an employer's certificate", "12345678", person.TaxID, differs, differs},
	} {
		signer, entity := models.Signer{Surname: "Гай", DRFO: person.TaxID, EDRPOU: c.certified}, models.LegalEntity{EDRPOU: c.registered}
		assert.Equal(t, c.atCreate, messageOf(rules.ApplicantSigned(signer, person, entity)), c.name)
		assert.Equal(t, c.later, messageOf(rules.SignerIs(signer, person, entity)), c.name)
	}
}
