package console_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

// screenshotsVariable names a folder in which the test leaves a picture of each page.
const screenshotsVariable = "DOHOVIR_TEST_SCREENSHOTS"

func named(name string) func(*models.LegalEntity) {
	return func(entity *models.LegalEntity) { entity.Name = name }
}

// stop is a page to look at, after pressing a button on it if one is named.
type stop struct{ name, path, button string }

// tour fills the site with records that between them show every part of every page.
func (s site) tour() []stop {
	clinic := s.NewClinic(named("Комунальне некомерційне підприємство «Вигаданий центр первинної медико-санітарної допомоги № 2»"))
	partner := s.NewClinic(named("Лабораторія «Умовна»"))
	s.Load(registry.Document{Dictionaries: map[string]map[string]string{models.DictionaryMedicalService: {"LAB": "Лабораторні дослідження"}}})
	toSign := clinic.NewRequest(func(a *rules.Application) {
		a.Doctors, a.RMSPAmount = []models.DoctorRow{clinic.NewDoctorRow()}, new(models.MustDecimal("12000"))
		a.ExternalContractorFlag, a.ExternalContractors = true, []models.ExternalContractor{{
			LegalEntityID: partner.ID, Divisions: []models.ExternalDivision{{ID: clinic.Divisions[0].ID, MedicalService: "LAB"}},
			Contract: models.ExternalContract{Number: "17/2", IssuedAt: world.Today(), ExpiresAt: a.EndDate},
		}}
	}).Reach(models.RequestPendingNHSSign)
	fresh := s.NewClinic(named("Клініка «Приклад»")).NewRequest().Reach(models.RequestNew)
	inReview := s.NewClinic(named("Амбулаторія «Зразок»")).NewRequest().Reach(models.RequestInProcess)
	declined := s.NewPharmacy(named("Аптека «Чернетка»")).NewRequest().Reach(models.RequestInProcess)
	declined.Do(models.ActionDecline).OK()

	pharmacy := s.NewPharmacy(named("Аптека «Умовна»"))
	first := pharmacy.NewContract(func(c *registry.Contract) { c.EndDate = world.Today().AddDays(25) })
	pharmacy.NewProvision(first.ContractNumber, first.MedicalPrograms[0], pharmacy.Divisions[0].ID)
	pharmacy.NewProvision(first.ContractNumber, first.MedicalPrograms[0], pharmacy.Divisions[1].ID)
	amendment := pharmacy.NewRequest(world.Amending(first.Terms), func(a *rules.Application) {
		a.Divisions, a.PaymentDetails.BankName = models.IDs{a.Divisions[0], pharmacy.NewDivisions(1)[0].ID}, "Інший вигаданий банк"
	}).Reach(models.RequestSigned)
	partner.NewContract(func(c *registry.Contract) { c.EndDate, c.IsSuspended = world.Today().AddDays(70), true })

	contract := "/console/contracts/" + amendment.Contract.ID.String()
	return []stop{
		{"home", "/console/", ""},
		{"requests", "/console/requests", ""},
		{"contracts", "/console/contracts?ends_from=2020-01-01", ""},
		{"nothing", "/console/requests?q=nothing", ""},
		{"request-new", pathOf(fresh), ""},
		{"request-review", pathOf(inReview), ""},
		{"request-sign", pathOf(toSign), ""},
		{"request-declined", pathOf(declined), ""},
		{"amendment", pathOf(amendment), ""},
		{"terms", pathOf(inReview) + "/terms", ""},
		{"approve", pathOf(inReview) + "/approve", "#submit"},
		{"decline", pathOf(inReview) + "/decline", "#download"},
		{"sign", pathOf(toSign) + "/sign", ""},
		{"printout", pathOf(toSign) + "/printout", ""},
		{"draft", pathOf(fresh) + "/printout", ""},
		{"contract", contract, ""},
		{"terminate", contract + "/terminate", ""},
		{"prolong", contract + "/prolong", "#confirm"},
		{"missing", "/console/nowhere", ""},
		{"sign-in", "/console/sign-in", ""},
	}
}

func TestEveryPageFitsItsScreenInBothLanguages(t *testing.T) {
	t.Parallel()
	s, b := startSite(t), webtest.StartBrowser(t)
	stops := s.tour()
	b.Run(chromedp.Navigate(s.URL + "/console/"))
	b.Follow(`[name="person"]`)

	for _, language := range []string{"uk", "en"} {
		b.Run(chromedp.Navigate(s.URL + "/console/language/" + language))
		for _, stop := range stops {
			b.Run(chromedp.Navigate(s.URL + stop.path))
			if stop.button != "" {
				b.Follow(stop.button)
			}
			assert.NotContains(t, b.Text("body"), "⟦", stop.name)
			assert.NotContains(t, b.Text("body"), "Something went wrong", stop.name)
			assert.Empty(t, webtest.Evaluate[[]string](b, `[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
				.filter(field => !field.labels.length && !field.ariaLabel).map(field => field.name)`), "%s has fields without labels", stop.name)
			for _, width := range []int64{360, 1280} {
				name := fmt.Sprintf("%s-%d-%s", language, width, stop.name)
				b.Run(chromedp.EmulateViewport(width, 640))
				assert.LessOrEqual(t, webtest.Evaluate[int64](b, `document.documentElement.scrollWidth`), width, name)
				if folder := os.Getenv(screenshotsVariable); folder != "" {
					var picture []byte
					b.Run(chromedp.FullScreenshot(&picture, 100))
					require.NoError(t, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o600))
				}
			}
		}
	}
}
