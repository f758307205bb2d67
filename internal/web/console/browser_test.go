package console_test

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

func TestADaysWorkInABrowser(t *testing.T) {
	t.Parallel()
	s, b := startSite(t), webtest.StartBrowser(t)
	wanted := s.NewClinic().NewRequest().Reach(models.RequestNew)
	unwanted := s.NewPharmacy().NewRequest().Reach(models.RequestNew)
	contract := s.NewPharmacy().NewContract()

	// A visitor signs in by name, and arrives where they were going.
	b.Run(chromedp.Navigate(s.URL + "/console/requests?status=NEW"))
	b.Follow(`[name="person"]`)
	assert.Equal(t, "?status=NEW", webtest.Evaluate[string](b, `location.search`))
	b.Run(b.Press("#tick-all"))
	b.Follow("#assign")
	assert.Contains(t, b.Text("main"), "Nothing found", "neither request is new any more")

	b.Run(chromedp.Navigate(s.URL + pathOf(wanted)))
	b.Follow("#edit-terms")
	b.Fill("nhs_signer_id", s.Official.Employee.ID.String())
	b.Fill("nhs_signer_base", "на підставі наказу № 7")
	b.Fill("nhs_payment_method", "BACKWARD")
	b.Fill("issue_city", "Київ")
	b.Fill("nhs_contract_price", "-5")
	b.Follow("#save")
	assert.Equal(t, "The price cannot be negative.", b.Text("#nhs_contract_price-note"))
	assert.Equal(t, "problems", webtest.Evaluate[string](b, `document.activeElement.id`))
	b.Run(b.Press("#problems a"))
	assert.Equal(t, "nhs_contract_price", webtest.Evaluate[string](b, `document.activeElement.id`), "the summary leads to the field")
	b.Fill("nhs_contract_price", "1 250 000,50 грн")
	b.Follow("#save")
	b.Follow("#approve")
	b.Follow("#test-key")
	assert.Equal(t, "The request is approved.", b.Text(".notice"))

	wanted.Do(models.ActionApproveMSP).OK()
	b.Run(chromedp.Reload())
	b.Follow("#sign")
	details := b.Download("#download", "sign-"+wanted.ID.String()+".json")
	b.Choose(detached(t, s.Official.Key(), details), detached(t, s.Stamp, details))
	b.Follow("#submit")
	assert.Equal(t, "Signed by NHS", b.Text("#standing"))
	signed := wanted.Details()
	assert.Equal(t, models.RequestNHSSigned, signed.Status)
	assert.Equal(t, "1250000.5", signed.NHSContractPrice.String())
	assert.Equal(t, "на підставі наказу № 7", signed.NHSSignerBase)

	b.Run(chromedp.Navigate(s.URL + pathOf(unwanted)))
	b.Follow("#decline")
	b.Fill("status_reason", "Бракує ліцензії")
	b.Choose(s.Official.Sign(b.Download("#download", "decline-"+unwanted.ID.String()+".json")))
	b.Follow("#submit")
	declined := unwanted.Details()
	assert.Equal(t, models.RequestDeclined, declined.Status)
	assert.Equal(t, "Бракує ліцензії", declined.StatusReason)

	b.Follow(`.sections [href="/console/contracts"]`)
	b.Run(b.Press("summary"), chromedp.SendKeys("#ends_by", "31.01.2028", chromedp.ByQuery))
	b.Follow("#find")
	assert.Contains(t, webtest.Evaluate[string](b, `location.search`), "ends_by=31.01.2028", "typed in an English browser")
	b.Fill("ends_by", "")
	b.Fill("q", contract.ContractNumber)
	b.Follow("#find")
	assert.Equal(t, "?q="+contract.ContractNumber, webtest.Evaluate[string](b, `location.search`))
	b.Follow("td.lead a")
	b.Follow("#terminate")
	b.Fill("status_reason", "За згодою сторін")
	b.Follow("#confirm")
	assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contracts WHERE id = $1 AND status = 'TERMINATED' AND status_reason = 'За згодою сторін'`, contract.ID))

	b.Follow("#language")
	assert.Equal(t, "Припинений", b.Text("#standing"))
	b.Follow("#sign-out")
	b.Run(chromedp.Navigate(s.URL + "/console/"))
	assert.Equal(t, "Вхід", b.Text("h1"))
}
