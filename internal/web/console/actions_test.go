package console_test

import (
	"encoding/base64"
	"encoding/pem"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

func TestActions(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	inReview := func() *world.Request { return s.NewClinic().NewRequest().Reach(models.RequestInProcess) }

	t.Run("terms are saved in parts, and a refusal keeps what was typed", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestNew)
		r, path := s.official(t), pathOf(request)
		assigned := r.Post(path+"/assign", r.Open(path).Form("employee_id", s.Official.Employee.ID.String()))
		assert.Contains(t, assigned.Text(), "Set the terms")
		assert.NotContains(t, assigned.Body, `id="approve"`)

		form := r.Open(path + "/terms")
		assert.Equal(t, path, r.Post(path+"/terms", form.Form("issue_city", " Львів ", "misc", "а\r\nб")).At)
		assert.Equal(t, "Львів", request.Details().IssueCity)
		assert.Equal(t, "а\nб", request.Details().Misc)
		form = r.Open(path + "/terms")
		assert.Contains(t, r.Post(path+"/approve/file", form.Form()).Text(), "Contract price: Fill this in.")

		r.Header.Set("Accept-Language", "uk-UA")
		got := r.Post(path+"/terms", form.Form("nhs_signer_base", strings.Repeat("я", 256), "nhs_contract_price", "7"))
		assert.Equal(t, http.StatusUnprocessableEntity, got.Status)
		assert.Equal(t, "Задовгий текст: щонайбільше 255 символів.", got.Fault("nhs_signer_base"))
		assert.Equal(t, "Заповніть це поле.", got.Fault("issue_city"), "it was emptied")
		assert.Contains(t, got.Body, `value="`+strings.Repeat("я", 256)+`"`)
		assert.Contains(t, r.Post(path+"/terms", form.Form("nhs_contract_price", "1,250")).Fault("nhs_contract_price"), "Вкажіть суму")
		assert.Equal(t, http.StatusUnprocessableEntity, r.Post(path+"/terms", form.Form("issue_city", "a\x00b")).Status)
		assert.Nil(t, request.Details().NHSContractPrice)
	})

	t.Run("a signed file is taken however it was saved", func(t *testing.T) {
		armoured := func(der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: "PKCS7", Bytes: der}) }
		for name, save := range map[string]func([]byte) []byte{
			"binary":            func(der []byte) []byte { return der },
			"base64 with a BOM": func(der []byte) []byte { return []byte("\uFEFF" + base64.StdEncoding.EncodeToString(der) + "\r\n") },
			"PEM":               armoured,
			"PEM in UTF-16": func(der []byte) []byte {
				text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(armoured(der))
				require.NoError(t, err)
				return text
			},
		} {
			request := inReview()
			r, path := s.official(t), pathOf(request)+"/approve"
			form := r.Open(path).Form()
			envelope := s.Official.Sign([]byte(r.Post(path+"/file", form).Body))
			got := r.Upload(path, form, save(envelope))
			require.Contains(t, got.Text(), "The request is approved.", name)
			assert.Equal(t, string(envelope), r.Open(got.Find(`href="([^"]*)" download>Decision to approve`)[0]).Body, "%s is kept byte for byte", name)
		}
	})

	t.Run("a wrong file is refused beside its field", func(t *testing.T) {
		request := inReview()
		r, path := s.official(t), pathOf(request)+"/decline"
		form := r.Open(path).Form("status_reason", "Моя причина")
		content := []byte(r.Post(path+"/file", form).Body)
		strangers, err := testca.Open(t.TempDir())
		require.NoError(t, err)
		untrusted, err := strangers.Issue(s.Official.Subject())
		require.NoError(t, err)
		for _, wrong := range []struct {
			file []byte
			why  string
		}{
			{nil, "Choose the signed file."},
			{content, "This file is not signed."},
			{world.PDF, "This file is not signed."},
			{s.Official.Sign(content)[:900], "The signed file is damaged."},
			{s.Sign(untrusted, content), "trust"},
			{s.NHS.NewOfficial("Інший").Sign(content), "not that of the person who must sign"},
			{request.Provider.Owner.Sign(content), "does not bear your organisation’s EDRPOU"},
			{s.Sign(s.Stamp, s.Official.Sign(content)), "exactly one personal signature"},
			{s.Official.Sign(inReview().Decision(models.ActionDecline)), "not the file for this action"},
			{s.Official.Sign(request.Decision(models.ActionApprove)), "not the file for this action"},
			{s.Official.Sign(request.Details()), "not the file for this action"},
		} {
			got := r.Upload(path, form, wrong.file)
			assert.Contains(t, got.Fault("signed_content"), wrong.why)
			assert.Empty(t, got.Fault("status_reason"), wrong.why)
			assert.Contains(t, got.Body, ">Моя причина</textarea>", wrong.why)
		}
		assert.Equal(t, http.StatusRequestEntityTooLarge, r.Upload(path, form, make([]byte, 4<<20+1)).Status)
		assert.Equal(t, models.RequestInProcess, request.Details().Status)
	})

	t.Run("a double click acts once", func(t *testing.T) {
		r := s.official(t)
		// Two clicks race, and a third comes after the answer.
		click := func(path, lands string, form url.Values) {
			var clicks sync.WaitGroup
			once := func() { assert.Equal(t, lands, r.Post(path, form).At) }
			clicks.Go(once)
			clicks.Go(once)
			clicks.Wait()
			once()
		}
		request := s.NewClinic().NewRequest().Reach(models.RequestPendingNHSSign)
		click(pathOf(request)+"/sign/test-key", pathOf(request), r.Open(pathOf(request)+"/sign").Form())
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM documents WHERE record_id = $1 AND type = 'SIGNED_CONTENT'`, request.ID))

		contract := s.NewPharmacy().NewContract()
		path := "/console/contracts/" + contract.ID.String()
		first, second := r.Open(path+"/terminate"), r.Open(path+"/terminate")
		click(path+"/terminate", path, first.Form("status_reason", "Досить"))
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM events WHERE entity_id = $1 AND event_type = 'StatusChangeEvent'`, contract.ID))
		assert.Contains(t, r.Post(path+"/terminate", second.Form("status_reason", "Досить")).Text(), "This record has changed", "another form is another attempt")
	})

	t.Run("assigning many tells which were left", func(t *testing.T) {
		fresh, gone := s.NewClinic().NewRequest().Reach(models.RequestNew), s.NewClinic(named("Пішла далі")).NewRequest().Reach(models.RequestApproved)
		r, colleague := s.official(t), s.NHS.NewOfficial("Колега").Employee.ID
		got := r.Post("/console/requests/assign", r.Open("/console/requests").Form(
			"employee_id", colleague.String(), "request", fresh.ID.String(), "request", gone.ID.String()))
		assert.Contains(t, got.Text(), "Assigned: 1.")
		assert.Contains(t, got.Text(), "Пішла далі The present status does not allow this.")
		assert.Equal(t, &colleague, fresh.Details().AssigneeID)
		assert.Equal(t, &s.Official.Employee.ID, gone.Details().AssigneeID)
	})

	t.Run("suspend, resume and prolong", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract()
		r, path := s.official(t), "/console/contracts/"+contract.ID.String()
		confirm := func(action string, typed ...string) webtest.Page {
			return r.Post(path+action, r.Open(path+action).Form(typed...))
		}

		assert.Equal(t, "Fill this in.", confirm("/suspend", "reason", " ").Fault("reason"))
		got := confirm("/suspend", "reason", "Перевірка")
		assert.Contains(t, got.Section("move").Text(), "The contract is suspended 100 days left. Перевірка Resume")
		assert.Equal(t, http.StatusConflict, r.Get(path+"/suspend").Status)
		got = confirm("/resume", "reason", "Усе гаразд")
		assert.Contains(t, got.Section("history").Text(), "Suspended: Yes → No")

		later := contract.EndDate.AddDays(30)
		assert.NotContains(t, got.Body, `id="prolong"`)
		assert.Contains(t, r.Get(path+"/prolong").Text(), "This provider is not merging into another")
		s.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{{ID: uuid.New(), MergedFromID: pharmacy.ID, MergedToID: s.NewPharmacy().ID, IsActive: true}}})
		assert.Contains(t, r.Open(path).Body, `id="prolong"`)
		assert.Contains(t, confirm("/prolong", "end_date", "01/02/2028").Fault("end_date"), "dd.mm.yyyy")
		assert.Contains(t, confirm("/prolong", "end_date", contract.EndDate.String()).Fault("end_date"), "must be later")
		assert.Contains(t, confirm("/prolong", "end_date", later.Format("02.01.2006")).Text(), "130 days left.")
		assert.Equal(t, []string{pharmacy.Name}, r.Open("/console/contracts?merged=MERGED_FROM").Rows())
	})
}
