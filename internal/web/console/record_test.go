package console_test

import (
	"archive/zip"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/pdftest"
	"github.com/dohovir/dohovir/models"
)

func TestRecordPages(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const script = `<script>alert(1)</script>`
	clinic := s.NewClinic(named(script))
	clinic.Divisions = clinic.NewDivisions(45, func(d *models.Division) { d.Name += script })
	doctor := clinic.NewDoctorRow(func(p *world.Person) { p.Party.LastName = script })
	request := clinic.NewRequest(func(a *rules.Application) { a.Doctors, a.ContractorBase = []models.DoctorRow{doctor}, script }).Reach(models.RequestSigned)
	contract := "/console/contracts/" + request.Contract.ID.String()

	t.Run("markup stays text, and no tax number shows", func(t *testing.T) {
		r := s.official(t)
		for _, path := range []string{
			"/console/requests", "/console/contracts?q=" + script, pathOf(request), pathOf(request) + "/printout",
			contract, contract + "/printout", contract + "/terminate",
		} {
			got := r.Open(path)
			assert.NotContains(t, got.Body, "<script>alert", path)
			assert.Contains(t, got.Text(), script, path)
			assert.NotContains(t, got.Body, clinic.Owner.Party.TaxID, path)
			assert.NotContains(t, got.Body, s.Official.Party.TaxID, path)
		}
		assert.Regexp(t, `^sandbox[^;]*; default-src 'none'`, r.Open(contract+"/printout").Header.Get("Content-Security-Policy"))
	})

	t.Run("signatures, history and the run", func(t *testing.T) {
		got := s.official(t).Open(pathOf(request))
		assert.Regexp(t, `Contract signed by both sides .* Signature: Службовенко .* Stamp: Вигадана служба .* Signature: Прикладенко`, got.Section("documents").Text())
		history := got.Section("history").Text()
		assert.Contains(t, history, "Contract price: UAH 1,250,000.25")
		assert.Contains(t, history, "Request submitted "+request.Details().InsertedAt.In(models.Kyiv).Format("2 Jan 2006, 15:04")+" · Прикладенко")
		assert.Contains(t, got.Body, `href="https://temporal.example/namespaces/dohovir/workflows/contract-request-`+request.ID.String())
	})

	t.Run("divisions come a page at a time", func(t *testing.T) {
		r := s.official(t)
		var sizes []int
		var seen, want []string
		for next := []string{pathOf(request)}; len(next) > 0; {
			section := r.Open(next[0]).Section("divisions")
			names := section.Find(`<td class="lead">([^<]*)`)
			sizes, seen, next = append(sizes, len(names)), append(seen, names...), section.Find(`rel="next" href="([^"]*)`)
		}
		for _, division := range clinic.Divisions {
			want = append(want, division.Name)
		}
		assert.Equal(t, []int{20, 20, 5}, sizes)
		assert.Equal(t, want, seen)
		r.Open(contract + "?divisions=99999999999999999999&history=-3&doctors=x&versions=7&provisions=8")
	})

	t.Run("files are downloads, and only through their own record", func(t *testing.T) {
		r := s.official(t)
		link := r.Open(contract).Find(`href="([^"]*)" download>Statute`)[0]
		got := r.Open(link)
		assert.Equal(t, string(world.PDF), got.Body)
		assert.Equal(t, "attachment; filename=contract_request_statute.pdf", got.Header.Get("Content-Disposition"))
		assert.Equal(t, "application/octet-stream", got.Header.Get("Content-Type"))
		assert.Equal(t, "nosniff", got.Header.Get("X-Content-Type-Options"))
		other := s.NewClinic().NewContract().ID.String()
		assert.Equal(t, http.StatusNotFound, r.Get(strings.Replace(link, request.Contract.ID.String(), other, 1)).Status)

		assert.Contains(t, r.Open(contract).Body, `href="`+contract+`/pdf"`)
		printed := r.Open(contract + "/pdf")
		assert.Equal(t, "application/pdf", printed.Header.Get("Content-Type"))
		assert.Contains(t, pdftest.Pages(t, []byte(printed.Body))[0], request.Contract.ContractNumber)

		bundle := r.Open(contract + "/evidence").Body
		archive, err := zip.NewReader(strings.NewReader(bundle), int64(len(bundle)))
		require.NoError(t, err)
		assert.NotEmpty(t, archive.File)
	})

	t.Run("a request links to a draft until its text is frozen, and has words for the registry's codes", func(t *testing.T) {
		s.Load(registry.Document{Dictionaries: map[string]map[string]string{
			models.DictionarySpeciality: {"SURGEON": "Хірургія"}, models.DictionaryStreetType: {"DAM": "гребля"},
		}})
		both := func(registered, works string) []models.Address {
			return []models.Address{{Type: "RESIDENCE", StreetType: "DAM", Street: works}, {Type: "REGISTRATION", StreetType: "DAM", Street: registered}}
		}
		clinic := s.NewClinic(func(e *models.LegalEntity) { e.Addresses = both("Статутна", "Складська") })
		clinic.Divisions = clinic.NewDivisions(1, func(d *models.Division) {
			d.Addresses = both("Паперова", "Лікарняна")
			slices.Reverse(d.Addresses)
		})
		doctor := clinic.NewDoctorRow(func(p *world.Person) { p.Employee.Speciality.Speciality = "SURGEON" })
		request := clinic.NewRequest(func(a *rules.Application) { a.Doctors = []models.DoctorRow{doctor} }).Reach(models.RequestNew)
		r := s.official(t)
		for _, page := range []string{r.Open(pathOf(request)).Body, r.Open(pathOf(request) + "/printout").Body} {
			assert.Regexp(t, "(?s)гребля Статутна.*гребля Лікарняна.*Хірургія", page)
			assert.Regexp(t, `id="draft"|ПРОЄКТ`, page)
		}
		request.Reach(models.RequestPendingNHSSign)
		assert.NotRegexp(t, `id="draft"|ПРОЄКТ`, r.Open(pathOf(request)).Body+r.Open(pathOf(request)+"/printout").Body)
	})

	t.Run("an amendment shows what differs, and its contract the earlier version", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		parent := pharmacy.NewContract(func(c *registry.Contract) { c.IssueCity = "Одеса" })
		pharmacy.NewProvision(parent.ContractNumber, parent.MedicalPrograms[0], pharmacy.Divisions[1].ID)
		added := pharmacy.NewDivisions(1)[0]
		amendment := pharmacy.NewRequest(world.Amending(parent.Terms), func(a *rules.Application) {
			a.Divisions[1], a.PaymentDetails.BankName = added.ID, "Новий банк"
		}).Reach(models.RequestNew)
		r := s.official(t)
		assert.Equal(t, "What the amendment changes Bank Вигаданий банк → Новий банк Division added "+added.Name+" Division removed "+pharmacy.Divisions[1].Name,
			r.Open(pathOf(amendment)).Section("changes").Text())

		amendment.Reach(models.RequestSigned)
		assert.Contains(t, r.Open(pathOf(amendment)).Section("changes").Text(), "Place of signing Одеса → Київ")
		got := r.Open("/console/contracts/" + amendment.Contract.ID.String())
		assert.Equal(t, []string{parent.ID.String()}, got.Section("versions").Find(`href="/console/contracts/([^"]*)`))
		assert.Contains(t, got.Section("provisions").Text(), pharmacy.Divisions[1].Name+" Доступні ліки (приклад) Ended")
		assert.Contains(t, r.Open("/console/contracts/"+parent.ID.String()).Section("move").Text(), "Replaced by a new version.")
	})

	t.Run("what is not there is a 404", func(t *testing.T) {
		for _, path := range []string{"/requests/1", "/requests/" + uuid.NewString(), "/contracts/" + request.ID.String(), "/assets/x.css", "/x"} {
			assert.Equal(t, http.StatusNotFound, s.official(t).Get("/console"+path).Status, path)
		}
	})
}
