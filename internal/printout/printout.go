// Package printout renders the contract that people read and sign. An operator
// replaces any of the templates by giving a folder with a file of the same name.
package printout

import (
	"embed"
	"fmt"
	"html/template"
	"path/filepath"
	"strings"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

//go:embed templates/*.html
var builtin embed.FS

// Contract is what a template is given. It has no signing date: the signatures' time-stamps give that.
type Contract struct {
	models.Terms
	views.Parties
	// FormName and PaymentMethodName are the dictionaries' words for IDForm and NHSPaymentMethod.
	FormName, PaymentMethodName string
	Programs                    []models.MedicalProgram
}

// Templates renders printouts.
type Templates struct {
	set *template.Template
}

// Load reads the built-in templates and, if folder is not empty, the operator's over them.
// It renders each once, so that a mistake stops the start and not a provider's approval.
func Load(folder string) (*Templates, error) {
	set, err := template.New("").Funcs(functions).ParseFS(builtin, "templates/*.html")
	if err == nil && folder != "" {
		set, err = set.ParseGlob(filepath.Join(folder, "*.html"))
	}
	if err != nil {
		return nil, err
	}
	templates := &Templates{set: set}
	for _, contractType := range []models.ContractType{models.Capitation, models.Reimbursement} {
		if _, err := templates.Render(blank(contractType)); err != nil {
			return nil, err
		}
	}
	return templates, nil
}

func blank(contractType models.ContractType) Contract {
	return Contract{
		Terms:    models.Terms{Type: contractType},
		Programs: []models.MedicalProgram{{}},
		Parties: views.Parties{
			NHS: &views.Entity{}, NHSSigner: &views.Person{},
			Divisions: []views.Division{{}}, Doctors: []views.Doctor{{}}, External: []views.External{{}},
		},
	}
}

// Render gives a whole HTML page that loads nothing from elsewhere.
func (t *Templates) Render(contract Contract) (string, error) {
	name := "capitation.html"
	if contract.Type == models.Reimbursement {
		name = "reimbursement.html"
	}
	var page strings.Builder
	if err := t.set.ExecuteTemplate(&page, name, contract); err != nil {
		return "", fmt.Errorf("render the printout: %w", err)
	}
	return page.String(), nil
}

var functions = template.FuncMap{
	"address": views.AddressLine,
	"date":    func(date models.Date) string { return date.Format("02.01.2006") },
	"number":  func(number models.Decimal) string { return number.Format("\u00a0", ",", 0) },
	"money":   money,
	"ordinal": func(index int) int { return index + 1 },
}

// money writes 50 000,25 and never rounds: the text must say what the signed figure says.
func money(amount *models.Decimal) string {
	if amount == nil {
		return ""
	}
	return amount.Format("\u00a0", ",", 2)
}
