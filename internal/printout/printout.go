// Package printout renders the contract that people read and sign. An operator
// replaces any of the templates by giving a folder with a file of the same name.
package printout

import (
	"embed"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

//go:embed templates/*.html
var builtin embed.FS

const fileNames = "capitation.html, reimbursement.html and parts.html"

// Contract is what a template is given. It has no signing date: the signatures' time-stamps give that.
type Contract struct {
	models.Terms
	views.Parties `json:"-"` // Never JSON; without the tag, go vet sees two keys clash.
	// FormName and PaymentMethodName are the dictionaries' words for IDForm and NHSPaymentMethod.
	FormName, PaymentMethodName string
	Programs                    []models.MedicalProgram
	// ServiceNames are the dictionary's words for the services of external contractors.
	ServiceNames map[string]string
	// NHSSignerPost and OwnerPost are the two signers' posts in words.
	NHSSignerPost, OwnerPost string
	// SoleTrader is nil unless the contractor is one.
	SoleTrader *SoleTrader
	// DivisionNames has the division of every doctor's row.
	DivisionNames map[uuid.UUID]string
	Words         views.Words
}

// Annexes are the numbers of a contract's annexes. One that it does not have is 0.
type Annexes struct {
	Divisions, Doctors, External int
}

// Annexes numbers those that have rows, without gaps.
func (c Contract) Annexes() Annexes {
	last := 0
	next := func(rows int) int {
		if rows == 0 {
			return 0
		}
		last++
		return last
	}
	return Annexes{Divisions: next(len(c.Divisions)), Doctors: next(len(c.Doctors)), External: next(len(c.External))}
}

// Templates renders printouts.
type Templates struct {
	// set is never executed, so that it can be cloned.
	set *template.Template
}

// Load reads the built-in templates and, if folder is not empty, the operator's over them.
// It renders samples, so that a mistake stops the start and not a provider's approval.
func Load(folder string) (*Templates, error) {
	set, err := template.New("").Funcs(functions(nil)).ParseFS(builtin, "templates/*.html")
	if err == nil && folder != "" {
		err = replace(set, folder)
	}
	if err != nil {
		return nil, err
	}
	templates := &Templates{set: set}
	for _, sample := range slices.Concat(samples(models.Capitation), samples(models.Reimbursement)) {
		if _, err := templates.Render(sample); err != nil {
			return nil, err
		}
	}
	return templates, nil
}

// replace refuses whatever would leave people signing another text than the operator meant.
func replace(set *template.Template, folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	entries = slices.DeleteFunc(entries, func(entry os.DirEntry) bool {
		return !strings.EqualFold(filepath.Ext(entry.Name()), ".html") || strings.HasPrefix(entry.Name(), ".")
	})
	if len(entries) == 0 {
		return fmt.Errorf("%s holds none of %s", folder, fileNames)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		data, err := os.ReadFile(path)
		text := strings.TrimPrefix(string(data), "\uFEFF")
		switch {
		case err != nil:
			return err
		case set.Lookup(entry.Name()) == nil:
			return fmt.Errorf("%s would not be used: the templates are %s", path, fileNames)
		case !utf8.ValidString(text) || strings.ContainsRune(text, 0):
			return fmt.Errorf("%s is not UTF-8: save it in that encoding", path)
		case strings.TrimSpace(text) == "":
			return fmt.Errorf("%s is empty", path)
		}
		if _, err := set.New(entry.Name()).Parse(text); err != nil {
			return err
		}
	}
	return nil
}

// samples are a contract with nothing optional and one with everything, so that both sides of a condition run.
func samples(contractType models.ContractType) []Contract {
	bare := Contract{Terms: models.Terms{Type: contractType}, Parties: views.Parties{NHS: &views.Entity{}, NHSSigner: &views.Person{}}}
	full, one := bare, new(models.MustDecimal("1"))
	full.ParentContractID, full.ContractorRMSPAmount, full.NHSContractPrice = &uuid.UUID{}, one, one
	full.Misc, full.ContractorPaymentDetails.MFO, full.ExternalContractorFlag = "-", "-", true
	full.Programs, full.Divisions, full.Doctors = []models.MedicalProgram{{}}, []views.Division{{}}, []views.Doctor{{}}
	full.External, full.SoleTrader = []views.External{{Divisions: []views.ExternalDivision{{}}}}, &SoleTrader{}
	return []Contract{bare, full}
}

// Render gives a whole HTML page that loads nothing from elsewhere.
func (t *Templates) Render(contract Contract) (string, error) {
	name := "capitation.html"
	if contract.Type == models.Reimbursement {
		name = "reimbursement.html"
	}
	set, err := t.set.Clone()
	if err != nil {
		return "", err
	}
	var page strings.Builder
	if err := set.Funcs(functions(contract.Words)).ExecuteTemplate(&page, name, contract); err != nil {
		return "", fmt.Errorf("render the printout: %w", err)
	}
	return page.String(), nil
}
