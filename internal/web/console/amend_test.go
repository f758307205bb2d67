package console_test

import (
	"maps"
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

// filledIn is a form of terms as a browser would send it, with the changes given in pairs.
func filledIn(page webtest.Page, pairs ...string) url.Values {
	form := page.Form()
	for _, name := range page.Find(`name="shown\.(\w+)"`) {
		form.Set(name, form.Get("shown."+name))
	}
	maps.Copy(form, webtest.Page{}.Form(pairs...))
	return form
}

func TestAmendingFromTheContractsPage(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const price = "nhs_contract_price"
	open := func(t *testing.T) (*world.Provider, registry.Contract, *webtest.Reader, string) {
		clinic := s.NewClinic()
		contract := clinic.NewContract(func(c *registry.Contract) {
			c.NHSContractPrice, c.Misc = new(models.MustDecimal("1000000")), "Давня примітка"
		})
		return clinic, contract, s.official(t), "/console/contracts/" + contract.ID.String() + "/amend"
	}
	made := func(t *testing.T, contract registry.Contract) int {
		return s.Count(t, `SELECT count(*) FROM contract_requests WHERE parent_contract_id = $1 AND status = 'APPROVED'`, contract.ID)
	}

	t.Run("a new price, signed outside, and sent twice", func(t *testing.T) {
		clinic, contract, r, path := open(t)
		theirs := clinic.NewRequest(world.Amending(contract.Terms)).Reach(models.RequestNew)
		require.Equal(t, []string{path}, r.Open("/console/contracts/"+contract.ID.String()).Find(`id="amend" href="([^"]*)`))
		page := r.Open(path)
		assert.Contains(t, page.Body, pathOf(theirs), "it says which request will end")

		form := filledIn(page, price, "1 300 000,50", "misc", "")
		signature := detached(t, s.Official.Key(), []byte(r.Post(path+"/file", form).Body))
		got := r.Upload(path, form, signature)
		assert.Contains(t, got.Text(), "The amendment is sent to the provider.")
		assert.Regexp(t, `1,000,000\.00.*1,300,000\.50`, got.Text())
		assert.Equal(t, got.At, r.Upload(path, form, signature).At)
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contract_requests WHERE parent_contract_id = $1 AND misc = '' AND nhs_contract_price = 1300000.5`, contract.ID))
		assert.Equal(t, models.RequestTerminated, theirs.Details().Status)
	})

	t.Run("nothing is offered for signing that would be refused", func(t *testing.T) {
		_, _, r, path := open(t)
		page := r.Open(path)
		assert.Contains(t, r.Post(path+"/file", filledIn(page)).Text(), "Change at least one.")
		for _, change := range [][]string{{price, "багато"}, {price, ""}, {price, "-1"}, {price, "0.125"}, {"issue_city", " "}, {"nhs_signer_id", "x"}} {
			got := r.Post(path+"/file", filledIn(page, change...))
			assert.Equal(t, http.StatusUnprocessableEntity, got.Status, change)
			assert.NotEmpty(t, got.Fault(change[0]), change)
		}
	})

	t.Run("a price typed after signing is not taken for sent", func(t *testing.T) {
		_, contract, r, path := open(t)
		page := r.Open(path)
		signed := s.Official.Sign([]byte(r.Post(path+"/file", filledIn(page, price, "5")).Body))
		assert.Contains(t, r.Upload(path, filledIn(page, price, "6"), signed).Text(), "The signed file has another value.")
		assert.Zero(t, made(t, contract))
		r.Upload(path, filledIn(r.Open(path)), signed)
		assert.Equal(t, 1, made(t, contract), "one who comes back with the file need not type it all again")
	})

	t.Run("a contract that was suspended meanwhile", func(t *testing.T) {
		_, contract, r, path := open(t)
		form := filledIn(r.Open(path), price, "5")
		s.Official.Call(http.MethodPatch, "/api/contracts/"+contract.ID.String()+"/actions/suspend", map[string]string{"reason": "Наказ"}).OK()
		assert.Equal(t, http.StatusPreconditionFailed, r.Post(path+"/test-key", form).Status)
		assert.NotContains(t, r.Open("/console/contracts/"+contract.ID.String()).Body, `id="amend"`)
		assert.Contains(t, r.Get(path).Text(), "Only the provider may amend a suspended contract.")
		assert.Zero(t, made(t, contract))
	})

	t.Run("a pharmacy's, with the test key, and only for a signer", func(t *testing.T) {
		contract := s.NewPharmacy().NewContract()
		r, path := s.official(t), "/console/contracts/"+contract.ID.String()
		assert.NotContains(t, s.signedIn(t, s.NHS.NewPerson("NHS").Token()).Open(path).Body, `id="amend"`)
		r.Post(path+"/amend/test-key", filledIn(r.Open(path+"/amend"), "nhs_payment_method", "FORWARD"))
		assert.Equal(t, 1, made(t, contract))
	})

	t.Run("a payment method that has been retired is not offered", func(t *testing.T) {
		_, _, r, path := open(t)
		require.Contains(t, r.Open(path).Body, `<option value="FORWARD"`)
		s.Official.Call(http.MethodPut, "/api/admin/registry", []byte(`{"dictionaries": [
			{"name": "CONTRACT_PAYMENT_METHOD", "values": [{"code": "BACKWARD"}, {"code": "FORWARD", "is_active": false}]}]}`)).OK()
		assert.NotContains(t, r.Open(path).Body, `<option value="FORWARD"`)
	})
}
