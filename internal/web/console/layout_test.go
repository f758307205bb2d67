package console_test

import (
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/console"
	"github.com/dohovir/dohovir/models"
)

func named(name string) func(*models.LegalEntity) {
	return func(entity *models.LegalEntity) { entity.Name = name }
}

// tour fills the site with records that between them show every part of every page.
func (s site) tour() []webtest.Stop {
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
	suspended := partner.NewContract(func(c *registry.Contract) { c.EndDate, c.IsSuspended = world.Today().AddDays(70), true })

	s.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{{ID: models.NewID(), MergedFromID: pharmacy.ID, MergedToID: s.NewPharmacy().ID, IsActive: true}}})
	partner.NewContract(lastYear(models.ReasonExpired))
	blocked := s.NewClinic(named("Клініка «Без підрозділу»")).NewRequest().Reach(models.RequestInProcess)
	s.closeDivision(blocked.Provider)

	ambulatory := s.NewClinic(named("Амбулаторія «Вигадка»"))
	repriced := ambulatory.NewContract(func(c *registry.Contract) { c.NHSContractPrice = new(models.MustDecimal("1250000")) })
	ambulatory.NewRequest(world.Amending(repriced.Terms)).Reach(models.RequestNew)

	contract := "/console/contracts/" + amendment.Contract.ID.String()
	return []webtest.Stop{
		{Name: "home", Path: "/console/"},
		{Name: "requests", Path: "/console/requests"},
		{Name: "contracts", Path: "/console/contracts?ends_from=2020-01-01"},
		{Name: "nothing", Path: "/console/requests?q=nothing"},
		{Name: "request-new", Path: pathOf(fresh)},
		{Name: "request-review", Path: pathOf(inReview)},
		{Name: "request-blocked", Path: pathOf(blocked)},
		{Name: "bad-filter", Path: "/console/requests?ends_by=31/01/28&status=x"},
		{Name: "request-sign", Path: pathOf(toSign)},
		{Name: "request-declined", Path: pathOf(declined)},
		{Name: "amendment", Path: pathOf(amendment)},
		{Name: "terms", Path: pathOf(inReview) + "/terms"},
		{Name: "approve", Path: pathOf(inReview) + "/approve", Button: "#submit"},
		{Name: "decline", Path: pathOf(inReview) + "/decline", Button: "#download"},
		{Name: "sign", Path: pathOf(toSign) + "/sign"},
		{Name: "printout", Path: pathOf(toSign) + "/printout"},
		{Name: "draft", Path: pathOf(fresh) + "/printout"},
		{Name: "contract", Path: contract},
		{Name: "terminate", Path: contract + "/terminate"},
		{Name: "prolong", Path: contract + "/prolong", Button: "#confirm"},
		{Name: "suspend", Path: contract + "/suspend", Button: "#confirm"},
		{Name: "resume", Path: "/console/contracts/" + suspended.ID.String() + "/resume"},
		{Name: "amend", Path: "/console/contracts/" + repriced.ID.String() + "/amend"},
		{Name: "amend-refused", Path: contract + "/amend", Button: "#download"},
		{Name: "contract-printout", Path: contract + "/printout"},
		{Name: "end-request", Path: pathOf(toSign) + "/terminate"},
		{Name: "assigned", Path: "/console/requests?q=" + fresh.ID.String(), Button: "#assign", Prepare: func(b webtest.Browser) {
			b.Run(b.Press(`[name="request"]`), chromedp.SetValue(`[name^="version."]`, "0", chromedp.ByQuery))
		}},
		{Name: "missing", Path: "/console/nowhere"},
		{Name: "sign-in", Path: "/console/sign-in"},
		{Name: "session-ended", Path: pathOf(inReview) + "/terms", Button: "#save", Prepare: func(b webtest.Browser) {
			b.Run(network.DeleteCookies("dohovir_session").WithURL(s.URL + "/console/"))
		}},
		{Name: "resumed", Path: "/console/sign-in", Button: `[name="person"]`, Prepare: func(b webtest.Browser) {
			b.Follow(`[name="person"]`)
			b.Run(chromedp.Navigate(s.URL+pathOf(inReview)+"/terms"), network.DeleteCookies("dohovir_session").WithURL(s.URL+"/console/"))
			b.Follow("#save")
		}},
	}
}

func TestEveryPageIsAccessibleAndFitsItsScreen(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	stops := append(s.tour(), s.batchStops(t)...)
	webtest.CoverEveryPage(t, console.New(web.Backend{}), stops, append(batchDownloads,
		"/requests/export.csv", "/requests/export.xlsx", "/requests/{id}/documents/{document}",
		"/contracts/export.csv", "/contracts/export.xlsx", "/contracts/{id}/documents/{document}", "/contracts/{id}/evidence", "/contracts/{id}/pdf")...)

	b := webtest.StartBrowser(t)
	b.Run(chromedp.Navigate(s.URL + "/console/"))
	b.Follow(`[name="person"]`)
	b.Tour(s.URL, console.Path, stops)
}
