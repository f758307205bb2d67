package console_test

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

// lastYear makes a contract that was imported after it had ended.
func lastYear(reason string) func(*registry.Contract) {
	return func(c *registry.Contract) {
		c.StartDate, c.EndDate = world.Today().AddDays(-500), world.Today().AddDays(-200)
		c.Status, c.StatusReason = models.ContractTerminated, reason
	}
}

func (s site) closeDivision(provider *world.Provider) {
	division := provider.Divisions[0]
	division.Status = "INACTIVE"
	s.Load(registry.Document{Divisions: []models.Division{division}})
}

func TestSearchAsPeopleType(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const first, health, latin, twelfth = "КНП «Амбулаторія № 1»", "Клініка «Здоров’я»", "Полiклiнiка Івано-Франківська", "Амбулаторія №21"
	s.NewClinic(named(first), func(e *models.LegalEntity) { e.EDRPOU = "01994089" }).NewContract(func(c *registry.Contract) { c.ContractNumber = "0000-08KA-E816" })
	s.NewClinic(named(health)).NewContract(func(c *registry.Contract) { c.ContractNumber = "0007-1234-5678" })
	s.NewClinic(named(latin)).NewContract(func(c *registry.Contract) { c.ContractNumber = "0000-08KA-E817" })
	s.NewClinic(named(twelfth)).NewContract(func(c *registry.Contract) { c.ContractNumber = "0000-TTTT-TTTT" })
	r := s.official(t)
	for typed, want := range map[string][]string{
		"0000 08KA E816": {first}, "000008KAE816": {first}, "08KA-E816": {first}, "№ 0000–08KA–E816": {first}, "08ка е816": {first},
		"0000-08KAE816": {first}, "0000 08": {first, latin}, "1234-5678": {health}, "12345678": {health}, "0000-E816": nil,
		"1994089": {first}, "0199 4089": {first}, "01994089\u200b": {first},
		"амбулаторія №1": {first}, "амбулаторія № 21": {twelfth}, `"амбулаторія`: {first, twelfth},
		"здоров‘я": {health}, "ЗДОРОВʼЯ": {health}, "здоров`я": {health},
		"клiнiка": {health, latin}, "поліклініка": {latin}, "iвано–франківська": {latin},
		"(": nil, `\`: nil, ".*": nil, "[[:alpha:]]": nil, "***:": nil,
	} {
		assert.ElementsMatch(t, want, r.Open("/console/contracts?q="+url.QueryEscape(typed)).Rows(), typed)
	}
	assert.Equal(t, []string{first, latin, twelfth}, r.Open("/console/contracts?q=0000-").Rows(), "by number")
	assert.Equal(t, []string{twelfth, latin, first}, r.Open("/console/contracts?q=0000-&sort=-created").Rows())
}

func TestTheWayBackAndOn(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	oldest := s.NewClinic().NewRequest().Reach(models.RequestNew)
	first, second := s.NewPharmacy().NewRequest().Reach(models.RequestInProcess), s.NewPharmacy().NewRequest().Reach(models.RequestInProcess)
	s.NewPharmacy().NewRequest().Reach(models.RequestApproved)
	link := func(page webtest.Page, id string) string {
		return strings.Join(page.Find(`id="`+id+`"[^>]* href="([^"]*)`), "")
	}
	r := s.official(t)

	var walked []string
	for at := pathOf(oldest); len(walked) < 3; walked = append(walked, at) {
		at = link(r.Open(at), "next")
	}
	assert.Equal(t, []string{pathOf(first), pathOf(second), pathOf(oldest)}, walked, "the queue goes round, past what waits for a provider")

	const list = "/console/requests?status=IN_PROCESS&type=REIMBURSEMENT"
	r.Open(list)
	approve := func(request *world.Request) webtest.Page {
		return r.Post(pathOf(request)+"/approve/test-key", r.Open(pathOf(request)+"/approve").Form())
	}
	done := approve(second)
	assert.Equal(t, []string{list, pathOf(first)}, []string{link(done, "back"), link(done, "next")})
	assert.Contains(t, done.Text(), "Next request in your list")
	done = approve(first)
	assert.Equal(t, pathOf(oldest), link(done, "next"))
	assert.Contains(t, done.Text(), "Next request in the queue")

	fromHome := r.Open(r.Open("/console/").Section("unassigned").Find(`<li><a href="([^"]*)`)[0])
	assert.Equal(t, "/console/requests?assignee=nobody&sort=changed&status=nhs", link(fromHome, "back"))
	assert.Empty(t, link(fromHome, "next"))

	contract := s.NewClinic().NewContract()
	r.Open("/console/contracts?sort=end&q=" + contract.ContractNumber)
	assert.Equal(t, "/console/contracts?q="+contract.ContractNumber+"&sort=end", link(r.Open("/console/contracts/"+contract.ID.String()), "back"))
}

func TestOnlyButtonsThatCanSucceed(t *testing.T) {
	t.Parallel()
	s := startSite(t)

	t.Run("an obstacle takes the button's place", func(t *testing.T) {
		for status, action := range map[models.RequestStatus]string{models.RequestInProcess: "approve", models.RequestPendingNHSSign: "sign"} {
			request := s.NewClinic().NewRequest().Reach(status)
			r := s.official(t)
			require.Contains(t, r.Open(pathOf(request)).Body, `id="`+action+`"`)
			s.closeDivision(request.Provider)
			got := r.Open(pathOf(request))
			assert.NotContains(t, got.Body, `id="`+action+`"`)
			assert.Contains(t, got.Section("move").Text(), "now. A division in the request is no longer active")
			assert.Contains(t, got.Body, `id="terminate"`)
			assert.Equal(t, http.StatusUnprocessableEntity, r.Get(pathOf(request)+"/"+action).Status)
		}
	})

	t.Run("the test key is for the signer whom the contract names", func(t *testing.T) {
		path := pathOf(s.NewClinic().NewRequest().Reach(models.RequestPendingNHSSign)) + "/sign"
		assert.NotContains(t, s.signedIn(t, s.NHS.NewOfficial("Інший").Token()).Open(path).Body, `id="test-key"`)
	})

	t.Run("no prolonging into the next contract", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract()
		s.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{{ID: models.NewID(), MergedFromID: pharmacy.ID, MergedToID: s.NewPharmacy().ID, IsActive: true}}})
		r, path := s.official(t), "/console/contracts/"+contract.ID.String()
		require.Contains(t, r.Open(path).Body, `id="prolong"`)
		pharmacy.NewContract(func(c *registry.Contract) {
			c.StartDate, c.EndDate = contract.EndDate.AddDays(1), contract.EndDate.AddDays(50)
		})
		assert.NotContains(t, r.Open(path).Body, `id="prolong"`)
	})

	t.Run("every link on a record's page opens, whatever the reader's scopes", func(t *testing.T) {
		signed := s.NewClinic().NewRequest().Reach(models.RequestSigned)
		requests := []string{pathOf(signed), pathOf(s.NewClinic().NewRequest().Reach(models.RequestNew))}
		contracts := []string{
			"/console/contracts/" + signed.Contract.ID.String(), "/console/contracts/" + s.NewClinic().NewContract().ID.String(),
			"/console/contracts/" + s.NewClinic().NewContract(lastYear("")).ID.String(),
		}
		for token, paths := range map[string][]string{
			s.Official.Token(): slices.Concat(requests, contracts),
			s.Official.NewToken(time.Hour, models.ScopeRequestRead):  requests,
			s.Official.NewToken(time.Hour, models.ScopeContractRead): contracts,
		} {
			r := s.signedIn(t, token)
			for _, path := range paths {
				for _, link := range r.Open(path).Find(`<a [^>]*href="(/console/(?:requests|contracts)[^"]*)`) {
					assert.Equal(t, http.StatusOK, r.Get(link).Status, "%s on %s", link, path)
				}
			}
		}
	})
}

func TestHowAContractEnded(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	r, today := s.official(t), world.Today()
	overdue := s.NewClinic(named("Минула")).NewContract(func(c *registry.Contract) { c.EndDate = today.AddDays(-3) })
	_, err := s.Service.Contracts.Expire(t.Context(), 10)
	require.NoError(t, err)
	s.NewClinic(named("Давня")).NewContract(lastYear("AUTO_EXPIRED"))
	s.NewClinic(named("Невідомо коли")).NewContract(lastYear("За згодою"))
	pharmacy := s.NewPharmacy(named("Розірвана"))
	cut := pharmacy.NewContract()
	for _, division := range pharmacy.Divisions[:2] {
		pharmacy.NewProvision(cut.ContractNumber, cut.MedicalPrograms[0], division.ID)
	}
	pharmacy.NewRequest(world.Amending(cut.Terms)).Reach(models.RequestNew)

	path := "/console/contracts/" + cut.ID.String() + "/terminate"
	warning := r.Open(path)
	assert.Contains(t, warning.Text(), "The contract ends today instead of on "+cut.EndDate.Format("2 Jan 2006")+
		". Programme provisions that will end: 2. Open amendments that can then no longer be signed: 1.")
	assert.Contains(t, r.Post(path, warning.Form("status_reason", "Досить")).Body, `class="status terminated">Terminated<`)

	expired := r.Open("/console/contracts/" + overdue.ID.String())
	assert.Contains(t, expired.Section("move").Text(), "The contract has expired")
	assert.NotRegexp(t, "[Tt]erminated", expired.Text())
	for status, want := range map[string][]string{
		"expired": {"Минула", "Давня"}, "early": {"Розірвана", "Невідомо коли"}, "replaced": nil, "TERMINATED": {"Минула", "Давня", "Розірвана", "Невідомо коли"},
	} {
		assert.ElementsMatch(t, want, r.Open("/console/contracts?status="+status).Rows(), status)
	}

	records := readCSV(t, r.Open("/console/contracts/export.csv"))
	exported := map[string]string{}
	for _, record := range records[1:] {
		var cells []string
		for _, heading := range []string{"Status", "Terminated on", "Form", "Payment method"} {
			cells = append(cells, record[slices.Index(records[0], heading)])
		}
		exported[record[1]] = strings.Join(cells, "; ")
	}
	assert.Equal(t, map[string]string{
		"Минула":        "Expired; " + overdue.EndDate.String() + "; Primary care, form 1; In arrears",
		"Давня":         "Expired; " + today.AddDays(-200).String() + "; Primary care, form 1; In arrears",
		"Невідомо коли": "Terminated; ; Primary care, form 1; In arrears",
		"Розірвана":     "Terminated; " + today.String() + "; Affordable medicines; In arrears",
	}, exported)
}
