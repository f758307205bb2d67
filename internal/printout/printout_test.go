package printout_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// contractWith has the text in every field that somebody types.
func contractWith(contractType models.ContractType, text string) printout.Contract {
	named, person := views.Named{Name: text}, views.Person{Party: views.Name{LastName: text, FirstName: text}}
	entity := views.Entity{Named: named, EDRPOU: text, Addresses: []models.Address{{Street: text}}}
	return printout.Contract{
		FormName: text, PaymentMethodName: text, Programs: []models.MedicalProgram{{Name: text}},
		Terms: models.Terms{
			Type: contractType, ContractNumber: "0000-AEHK-1234", StartDate: models.NewDate(2027, 1, 31),
			ContractorBase: text, NHSSignerBase: text, IssueCity: text, Misc: text,
			ContractorPaymentDetails: models.PaymentDetails{BankName: text},
		},
		Parties: views.Parties{
			Contractor: entity, Owner: person, NHS: &entity, NHSSigner: &person,
			Divisions: []views.Division{{Named: named}}, Doctors: []views.Doctor{{Employee: person}},
			External: []views.External{{LegalEntity: named, Divisions: []views.ExternalDivision{{Named: named, MedicalService: text}}}},
		},
	}
}

func render(t *testing.T, folder string, contract printout.Contract) string {
	t.Helper()
	templates, err := printout.Load(folder)
	require.NoError(t, err)
	page, err := templates.Render(contract)
	require.NoError(t, err)
	return page
}

func folderWith(t *testing.T, name, text string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "templates [2027]")
	require.NoError(t, os.Mkdir(folder, 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	return folder
}

func TestTypedTextStaysText(t *testing.T) {
	for _, contractType := range []models.ContractType{models.Capitation, models.Reimbursement} {
		page := render(t, "", contractWith(contractType, "<script>{{.IDForm}}</script>"))
		assert.NotContains(t, page, "<script")
		assert.Contains(t, page, "&lt;script&gt;{{.IDForm}}&lt;/script&gt;")
		assert.Contains(t, page, "ДОГОВІР № 0000-AEHK-1234")
		assert.Contains(t, page, "з 31.01.2027")
	}
}

func TestThePriceIsNeverRounded(t *testing.T) {
	for price, want := range map[string]string{
		"0": "0,00", "999.5": "999,50", "1000": "1\u00a0000,00", "1250000.255": "1\u00a0250\u00a0000,255", "1e5": "100\u00a0000,00",
	} {
		contract := contractWith(models.Capitation, "-")
		contract.NHSContractPrice = new(models.MustDecimal(price))
		assert.Contains(t, render(t, "", contract), "<b>"+want+" грн</b>")
	}
}

func TestAnOperatorsTemplateReplacesOurs(t *testing.T) {
	folder := folderWith(t, "capitation.html", "\uFEFF<p>Угода: {{.IssueCity}}</p>")
	assert.Equal(t, "<p>Угода: &lt;b&gt;</p>", render(t, folder, contractWith(models.Capitation, "<b>")))
	assert.Contains(t, render(t, folder, contractWith(models.Reimbursement, "-")), "про реімбурсацію")

	folder = folderWith(t, "parts.html", `{{define "preamble"}}<p>Інша преамбула</p>{{end}}`)
	page := render(t, folder, contractWith(models.Reimbursement, "-"))
	assert.Contains(t, page, "Інша преамбула")
	assert.Contains(t, page, "Реквізити Сторін")
}

func TestABrokenTemplateIsRefusedAtLoad(t *testing.T) {
	for _, c := range []struct{ name, file, text, want string }{
		{"syntax", "capitation.html", "{{if .Misc}}", "capitation.html:1"},
		{"unknown field", "reimbursement.html", "{{.Town}}", "Town"},
		{"unknown field under a condition", "capitation.html", "{{if .ParentContractID}}{{.Town}}{{end}}", "Town"},
		{"a list taken to be never empty", "reimbursement.html", "{{index .Divisions 0}}", "index"},
		{"misspelt name", "capitaton.html", "<p></p>", "capitaton.html would not be used"},
		{"no template", "capitation.txt", "<p></p>", "holds none of capitation.html"},
		{"Windows-1251", "capitation.html", "\xc4\xee\xe3", "is not UTF-8"},
		{"empty", "capitation.html", "\n", "is empty"},
	} {
		_, err := printout.Load(folderWith(t, c.file, c.text))
		assert.ErrorContains(t, err, c.want, c.name)
	}
}
