package console_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

func TestFormsNoticeWhatChanged(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const stale = "This record has changed since you opened the page"
	inReview := func() *world.Request { return s.NewClinic().NewRequest().Reach(models.RequestInProcess) }
	reprice := func(request *world.Request) {
		request.Send(models.ActionUpdate, rules.NHSTerms{Price: new(models.MustDecimal("9900000"))}).OK()
	}

	t.Run("the second tab is told, and does not put the price back", func(t *testing.T) {
		request := inReview()
		r, path := s.official(t), pathOf(request)+"/terms"
		typed := func(price string) []string {
			return []string{"nhs_signer_id", s.Official.Employee.ID.String(), "nhs_signer_base", "на підставі наказу",
				"nhs_payment_method", "BACKWARD", "issue_city", "Львів", "nhs_contract_price", price}
		}
		tab := r.Open(path)
		reprice(request)
		// A mistake in between must not make the form pass for a fresh one.
		tab = r.Post(path, tab.Form(typed("багато")...))
		got := r.Post(path, tab.Form(typed("1,250,000.25")...))
		assert.Equal(t, http.StatusPreconditionFailed, got.Status)
		assert.Contains(t, got.Text(), "Contract price: UAH 1,250,000.25 → UAH 9,900,000.00")
		assert.Equal(t, []string{"Львів"}, got.Find(`name="issue_city"[^>]* value="([^"]*)"`))

		r.Post(path, got.Form(typed(got.Find(`name="nhs_contract_price"[^>]* value="([^"]*)"`)[0])...))
		saved := request.Details()
		assert.Equal(t, []string{"Львів", "9900000"}, []string{saved.IssueCity, saved.NHSContractPrice.String()})
	})

	t.Run("an approval of another price is refused, on the old page and on a new one", func(t *testing.T) {
		request := inReview()
		r, path := s.official(t), pathOf(request)+"/approve"
		form := r.Open(path).Form()
		signed := s.Official.Sign([]byte(r.Post(path+"/file", form).Body))
		reprice(request)
		assert.Contains(t, r.Upload(path, form, signed).Text(), "Contract price: UAH 1,250,000.25 → UAH 9,900,000.00")
		assert.Contains(t, r.Post(path+"/file", form).Text(), stale, "a file would hold terms that the page does not show")
		assert.Contains(t, r.Upload(path, r.Open(path).Form(), signed).Text(), "Contract price: The signed file approves another value")
		assert.Equal(t, models.RequestInProcess, request.Details().Status)
	})

	t.Run("a decline with another reason than the typed one shows both", func(t *testing.T) {
		request := inReview()
		r, path := s.official(t), pathOf(request)+"/decline"
		page := r.Open(path)
		signed := s.Official.Sign([]byte(r.Post(path+"/file", page.Form("status_reason", "Перша")).Body))
		assert.Contains(t, r.Upload(path, page.Form("status_reason", "Друга"), signed).Fault("signed_content"), "is “Друга”, but the signed file gives “Перша”")
		assert.Contains(t, r.Upload(path, page.Form("status_reason", "Перша"), signed).Text(), "The request is declined.")
	})

	t.Run("going back after one's own approval blames nobody", func(t *testing.T) {
		r, path := s.official(t), pathOf(inReview())+"/approve"
		r.Post(path+"/test-key", r.Open(path).Form())
		assert.Contains(t, r.Open(path).Text(), "You have already done this.")
	})

	t.Run("every other form", func(t *testing.T) {
		request, contract := inReview(), s.NewClinic().NewContract()
		r, contractPath := s.official(t), "/console/contracts/"+contract.ID.String()
		typed := []string{"employee_id", s.NHS.NewOfficial("Колега").Employee.ID.String(), "status_reason", "Досить", "reason", "Досить",
			"end_date", contract.EndDate.AddDays(1).String(), "request", request.ID.String()}
		forms := map[string]url.Values{
			pathOf(request) + "/assign": r.Open(pathOf(request)).Form(typed...), "/console/requests/assign": r.Open("/console/requests").Form(typed...),
		}
		for _, path := range []string{pathOf(request) + "/terminate", contractPath + "/suspend", contractPath + "/terminate"} {
			forms[path] = r.Open(path).Form(typed...)
		}
		reprice(request)
		contract.IssueCity = "Одеса"
		s.Load(registry.Document{Contracts: []registry.Contract{contract}})
		entries := s.Count(t, `SELECT count(*) FROM audit_entries`)
		for path, form := range forms {
			assert.Contains(t, r.Post(path, form).Text(), stale, path)
		}
		assert.Equal(t, entries, s.Count(t, `SELECT count(*) FROM audit_entries`))
	})

	t.Run("the NHS ends a request with a reason, and a dismissed official reads nothing", func(t *testing.T) {
		request, leaver := s.NewClinic().NewRequest().Reach(models.RequestNHSSigned), s.NHS.NewOfficial("Колишній")
		r, path := s.signedIn(t, leaver.Token()), pathOf(request)+"/terminate"
		assert.Equal(t, "Fill this in.", r.Post(path, r.Open(path).Form()).Fault("status_reason"))
		assert.Contains(t, r.Post(path, r.Open(path).Form("status_reason", "Підписанта звільнено")).Text(), "The request is terminated.")
		leaver.Change(func(p *world.Person) { p.Employee.Status = models.EmployeeDismissed })
		assert.Equal(t, http.StatusForbidden, r.Get(pathOf(request)).Status)
	})
}
