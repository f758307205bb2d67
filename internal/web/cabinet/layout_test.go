package cabinet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/cabinet"
	"github.com/dohovir/dohovir/models"
)

// tour makes a provider that is both a clinic and a pharmacy, with records that between them show every part of every page.
// The suffix goes on every name and text.
func (s site) tour(t *testing.T, suffix string) (*world.Provider, []webtest.Stop) {
	clinic := s.NewClinic(named("Комунальне підприємство «Вигаданий центр первинної допомоги № 2»"+suffix),
		func(e *models.LegalEntity) { e.Type = models.EntityMSPPharmacy })
	clinic.Owner.Change(func(p *world.Person) { p.Party.FirstName += suffix })
	rename := func(d *models.Division) { d.Name += suffix }
	clinic.Divisions = clinic.NewDivisions(2, rename)
	doctor := clinic.NewDoctorRow(func(p *world.Person) { p.Party.LastName = "Вигаданенко" + suffix })
	clinic.NewDoctorRow(func(p *world.Person) { p.Party.LastName = "Умовний" })
	partner := s.NewClinic(named("Лабораторія «Умовна»" + suffix))
	capitation := clinic.NewRequest(func(a *rules.Application) {
		a.StartDate, a.EndDate, a.ContractorBase = world.Today(), world.Today().AddDays(9), a.ContractorBase+suffix
		a.Doctors, a.ExternalContractorFlag, a.ExternalContractors = []models.DoctorRow{doctor}, true, servedBy(partner, clinic)
	}).Reach(models.RequestSigned).Contract
	amendment := clinic.NewRequest(world.Amending(capitation.Terms), func(a *rules.Application) {
		a.PaymentDetails.BankName = "Інший вигаданий банк" + suffix
	}).Reach(models.RequestApproved)

	pharmacy := *clinic
	pharmacy.ContractType = models.Reimbursement
	pharmacy.Divisions = pharmacy.NewDivisions(12, rename)
	ofForm := func(form string) *world.Request {
		return pharmacy.NewRequest(func(a *rules.Application) { a.IDForm = form })
	}
	toSign, waiting := ofForm("ND_1").Reach(models.RequestNHSSigned), ofForm("PSYCHIATRY").Reach(models.RequestNew)
	declined := ofForm("GENERAL").Reach(models.RequestInProcess)
	decision := declined.Decision(models.ActionDecline)
	decision.StatusReason += suffix
	declined.Send(models.ActionDecline, world.Signed(s.Official.Sign(decision))).OK()
	reimbursement := pharmacy.NewContract(func(c *registry.Contract) { c.IDForm, c.IsSuspended = "INSULIN_1", true })
	program := reimbursement.MedicalPrograms[0]
	pharmacy.NewProvision(reimbursement.ContractNumber, program, pharmacy.Divisions[0].ID)

	r := s.signedIn(t, clinic.Owner)
	sound := open(t, r, newCapitation).with("bank_name", "Банк"+suffix).then("?stay").action
	faulty := open(t, r, newCapitation).with("end_date", "31/12"+suffix, "payer_account", "", "doctor.division_id", "", "reuse", "statute").then("?stay").action
	return clinic, []webtest.Stop{
		{Name: "home", Path: "/cabinet/"},
		{Name: "requests", Path: "/cabinet/requests"},
		{Name: "contracts", Path: "/cabinet/contracts"},
		{Name: "offers", Path: "/cabinet/apply"},
		{Name: "form-clinic", Path: newCapitation},
		{Name: "form-pharmacy", Path: newGeneral},
		{Name: "form-amendment", Path: "/cabinet/apply?amend=" + capitation.ID.String()},
		{Name: "form-faults", Path: faulty, Button: "#check"},
		{Name: "review", Path: sound + "/sign", Button: "#submit"},
		{Name: "discard", Path: sound + "/discard"},
		{Name: "request-waiting", Path: requestPath(waiting.ID)},
		{Name: "request-amendment", Path: requestPath(amendment.ID)},
		{Name: "request-to-sign", Path: requestPath(toSign.ID)},
		{Name: "request-declined", Path: requestPath(declined.ID)},
		{Name: "accept", Path: requestPath(amendment.ID) + "/accept"},
		{Name: "sign", Path: requestPath(toSign.ID) + "/sign"},
		{Name: "withdraw", Path: requestPath(waiting.ID) + "/terminate"},
		{Name: "printout", Path: requestPath(amendment.ID) + "/printout"},
		{Name: "contract-clinic", Path: contractPath(capitation.ID)},
		{Name: "contract-pharmacy", Path: contractPath(reimbursement.ID)},
		{Name: "contract-printout", Path: contractPath(capitation.ID) + "/printout"},
		{Name: "program-on", Path: programPath(reimbursement.ID, program, "on"), Button: "#download"},
		{Name: "program-off", Path: programPath(reimbursement.ID, program, "off")},
		{Name: "sign-in", Path: "/cabinet/sign-in"},
	}
}

func (s site) browserOf(t *testing.T, person *world.Person) webtest.Browser {
	b := webtest.StartBrowser(t)
	b.Run(chromedp.Navigate(s.URL + "/cabinet/"))
	b.Follow(fmt.Sprintf(`[name="person"][value="%s"]`, person.Employee.ID))
	return b
}

func TestEveryPageIsAccessibleAndFitsItsScreen(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	provider, stops := s.tour(t, "")
	webtest.CoverEveryPage(t, cabinet.New(web.Backend{}), stops, "/drafts/{id}/documents/{document}", "/requests/{id}/documents/{document}",
		"/contracts/{id}/documents/{document}", "/contracts/{id}/evidence", "/contracts/{id}/pdf")
	s.browserOf(t, provider.Owner).Tour(s.URL, cabinet.Path, stops)
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	provider, stops := s.tour(t, "\"><script>alert(1)</script>\r\nX-Name: {{.}}")
	r := s.signedIn(t, provider.Owner)
	for _, stop := range stops {
		page := r.Open(stop.Path)
		assert.NotContains(t, page.Body, "<script>", stop.Name)
		assert.Empty(t, page.Header.Get("X-Name"), stop.Name)
		assert.True(t, strings.Contains(page.Body, "&lt;script&gt;alert(1)"), "%s shows no name", stop.Name)
	}
}

func TestALongListIsSearchedAndTickedInABrowser(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	chain, made := s.NewPharmacy(), 0
	chain.NewDivisions(2498, func(d *models.Division) {
		if made++; made%2 == 0 {
			d.Addresses = []models.Address{{Type: "RESIDENCE", Settlement: "Кам’янка"}}
		}
	})
	contract := chain.NewContract()
	b := s.browserOf(t, chain.Owner)
	b.Run(chromedp.Navigate(s.URL+programPath(contract.ID, contract.MedicalPrograms[0], "on")), chromedp.SendKeys(".tools input", "кам'я\r", chromedp.ByQuery))
	b.Run(b.Press(`[data-tick="all"]`))
	assert.Equal(t, "1249 of 2500 ticked. 1249 shown.", b.Text(".tools p"))
	b.Follow("#test-key")
	assert.Equal(t, 1249, s.Count(t, activeProvisions, chain.ID))
}
