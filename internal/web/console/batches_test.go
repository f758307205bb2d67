package console_test

import (
	"bytes"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

// clerk counts the clicks of one person. Choosing files takes three: the control, all the files, and Open.
type clerk struct {
	webtest.Browser
	t      *testing.T
	clicks int
}

func (c *clerk) follow(selector string) { c.clicks++; c.Follow(selector) }

func (c *clerk) fill(id, value string) {
	// A select is opened and then picked from.
	c.clicks += webtest.Evaluate[int](c.Browser, `document.getElementById(%q).tagName == "SELECT" ? 2 : 1`, id)
	c.Fill(id, value)
}

func (c *clerk) download(selector, name string) []byte { c.clicks++; return c.Download(selector, name) }

func (c *clerk) choose(files ...[]byte) { c.clicks += 3; c.Choose(files...) }

// awaitReport only watches: the page must bring itself up to date.
func (c *clerk) awaitReport(done, refused int) {
	c.t.Helper()
	require.Eventually(c.t, func() bool { return c.Peek("#next") }, 3*time.Minute, 200*time.Millisecond)
	require.Equal(c.t, fmt.Sprint(done, refused), c.Text("#done")+" "+c.Text("#refused"), c.Text("main"))
}

func zipName(action models.BatchAction) string {
	return fmt.Sprintf("%s-%s.zip", action, world.Today())
}

// withPrices fills in the exported sheet's price column, as a person would in Excel.
func withPrices(t *testing.T, exported []byte, price float64) []byte {
	book, err := excelize.OpenReader(bytes.NewReader(exported))
	require.NoError(t, err)
	rows, err := book.GetRows("Sheet1")
	require.NoError(t, err)
	for column, heading := range rows[0] {
		for row := 2; row <= len(rows) && batches.FieldHeaded(heading) == "nhs_contract_price"; row++ {
			cell, err := excelize.CoordinatesToCellName(column+1, row)
			require.NoError(t, err)
			require.NoError(t, book.SetCellValue("Sheet1", cell, price))
		}
	}
	saved, err := book.WriteToBuffer()
	require.NoError(t, err)
	return saved.Bytes()
}

func TestAYearsContractsInThirtyClicks(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	// Two of the five are to go wrong. The clicks do not depend on how many there are.
	var requests []*world.Request
	for i := range 6 {
		name := fmt.Sprint("Амбулаторія № ", i)
		if i == 5 {
			name = "Інша клініка"
		}
		request := s.NewClinic(named(name)).NewRequest().Reach(models.RequestNew)
		request.Do(models.ActionAssign).OK()
		requests = append(requests, request)
	}
	stale, wronglySigned, unlisted := requests[0], requests[1], requests[5]
	c := &clerk{Browser: webtest.StartBrowser(t), t: t}
	c.Run(chromedp.Navigate(s.URL + "/console/requests?status=IN_PROCESS&q=" + url.QueryEscape("амбулаторія")))
	c.Follow(`[name="person"]`)

	c.follow("#batch")
	c.follow("#terms")
	c.fill("nhs_signer_id", s.Official.Employee.ID.String())
	c.fill("nhs_signer_base", "на підставі наказу № 7")
	c.fill("nhs_payment_method", "BACKWARD")
	c.fill("issue_city", "Київ")
	c.fill("nhs_contract_price", "1 200 000,50")
	c.follow("#preview")
	assert.Equal(t, "UAH\u00a06,000,002.50", c.Text("#sum"))
	assert.Nil(t, stale.Details().NHSContractPrice, "a preview changes nothing")
	c.follow("#confirm")
	c.awaitReport(5, 0)

	c.follow("#next")
	files := s.Unzip(c.download("#download", zipName(models.BatchApprove)))
	signed := s.SignEach(files, s.Official.Key())
	for i, file := range files {
		if strings.HasPrefix(file.Name, wronglySigned.Provider.EDRPOU) {
			signed[i].Data = s.NHS.NewOfficial("Сторонній").Sign(file.Data)
		}
	}
	stale.Send(models.ActionUpdate, map[string]int{"nhs_contract_price": 9_900_000}).OK()
	c.choose(s.Zip(signed...))
	c.follow("#submit")
	c.awaitReport(3, 2)
	assert.Regexp(t, `(?s)№ 0.*Contract price: The signed file approves.*№ 1.*not that of the person`, c.Text("#page"))

	again := s.Unzip(c.download("#refused-zip", strings.Replace(zipName(models.BatchApprove), ".", "-refused.", 1)))
	c.follow("#again")
	c.choose(s.Zip(s.SignEach(again, s.Official.Key())...))
	c.follow("#submit")
	c.awaitReport(2, 0)

	for _, request := range requests[:5] {
		request.Do(models.ActionApproveMSP).OK()
	}
	c.follow("#next")
	c.follow("#sign_nhs")
	var loose [][]byte
	for _, file := range s.Unzip(c.download("#download", zipName(models.BatchSignNHS))) {
		loose = append(loose, detached(t, s.Official.Key(), file.Data), detached(t, s.Stamp, file.Data))
	}
	c.choose(loose...)
	c.follow("#submit")
	c.awaitReport(5, 0)

	for _, request := range requests[:5] {
		assert.Equal(t, models.RequestNHSSigned, request.Details().Status)
	}
	assert.Equal(t, "9900000 1200000.5", fmt.Sprint(stale.Details().NHSContractPrice, wronglySigned.Details().NHSContractPrice))
	assert.Nil(t, unlisted.Details().NHSContractPrice)
	t.Logf("%d clicks", c.clicks)
	assert.LessOrEqual(t, c.clicks, 30)
}

func (s site) finished(t *testing.T, r *webtest.Reader, batch webtest.Page) webtest.Page {
	t.Helper()
	require.Contains(t, batch.At, "/console/batches/sent/", batch.Text())
	require.Eventually(t, func() bool { return strings.Contains(r.Open(batch.At).Body, `id="next"`) }, time.Minute, 100*time.Millisecond)
	return r.Open(batch.At)
}

func TestBatchPages(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const termsPage, sheetForm = "/console/batches/terms", "/console/batches/terms/sheet"
	apply := func(t *testing.T, r *webtest.Reader, sheet []byte) (preview, report webtest.Page) {
		preview = r.Upload(sheetForm, r.Open(termsPage).Form(), sheet)
		return preview, s.finished(t, r, r.Post(preview.At+"/confirm", preview.Form()))
	}

	t.Run("the export comes back with its prices, in either language and format", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		request.Send(models.ActionUpdate, map[string]string{"misc": "- перше; =друге"}).OK()
		want := rules.NHSTermsOf(request.Details().Terms)
		for i, language := range []string{"uk", "en"} {
			r := s.official(t)
			r.Header.Set("Accept-Language", language)
			export := func(format string) []byte {
				return []byte(r.Open("/console/requests/export." + format + "?q=" + request.ID.String()).Body)
			}
			apply(t, r, withPrices(t, export("xlsx"), 1200000.1+float64(i)))
			want.Price = new(models.MustDecimal(fmt.Sprint(1200000+i, ".1")))
			assert.Empty(t, want.Differing(rules.NHSTermsOf(request.Details().Terms)))

			apply(t, r, bytes.Replace(export("csv"), []byte(want.Price.String()), []byte("77.5"), 1))
			want.Price = new(models.MustDecimal("77.5"))
			assert.Empty(t, want.Differing(rules.NHSTermsOf(request.Details().Terms)))
		}
	})

	t.Run("the refused rows come as a sheet that can be sent again", func(t *testing.T) {
		sound, early := s.NewClinic().NewRequest().Reach(models.RequestInProcess), s.NewClinic().NewRequest().Reach(models.RequestNew)
		terms := fmt.Sprintf("5;%s;наказ;FORWARD;Львів;=1+1", s.Official.Employee.ID)
		r := s.official(t)
		preview, report := apply(t, r, fmt.Appendf(nil, "id;nhs_contract_price;nhs_signer_id;nhs_signer_base;nhs_payment_method;issue_city;misc;note\n%s;%s\n%s;%[2]s\n%s;1,250",
			sound.ID, terms, early.ID, models.NewID()))
		assert.Contains(t, preview.Text(), "Columns that are not read: note.")
		assert.Contains(t, preview.Text(), "Payment method: In arrears → In advance")
		assert.Contains(t, report.Text(), "Row 4, column “nhs_contract_price”. “1,250” is not a sum")

		early.Do(models.ActionAssign).OK()
		for _, language := range []string{"uk", "en"} {
			r.Header.Set("Accept-Language", language)
			refused := r.Open(report.At + "/refused.csv").Body
			assert.NotContains(t, refused, sound.ID.String())
			assert.NotContains(t, refused, ",=1+1")
			for i, heading := range strings.Split(strings.Split(refused, "\r\n")[0], ",")[4:] {
				assert.NotEmpty(t, batches.FieldHeaded(heading), "column %d, %s", i, heading)
			}
		}
		apply(t, r, []byte(r.Open(report.At+"/refused.csv").Body))
		assert.Empty(t, rules.NHSTermsOf(sound.Details().Terms).Differing(rules.NHSTermsOf(early.Details().Terms)))
	})

	t.Run("more files than a form usually has, but none without its token", func(t *testing.T) {
		request, r := s.NewClinic().NewRequest().Reach(models.RequestInProcess), s.official(t)
		const page = "/console/batches/approve"
		files := [][]byte{s.Official.Sign(request.Approval())}
		for range 1500 {
			files = append(files, []byte(`{}`))
		}
		assert.Equal(t, http.StatusForbidden, r.Upload(page, nil, files[0]).Status)
		assert.Contains(t, r.Upload(page, r.Open(page).Form(), files[1]).Fault("signed_content"), "No signed file was found")
		assert.Contains(t, s.finished(t, r, r.Upload(page, r.Open(page).Form(), files...)).Text(), "In all 1 Done 1 Refused 0")
	})

	t.Run("the sandbox signs a batch with its test keys", func(t *testing.T) {
		request, r := s.NewPharmacy().NewRequest().Reach(models.RequestPendingNHSSign), s.official(t)
		s.finished(t, r, r.Post("/console/batches/sign_nhs/test-key", r.Open("/console/batches/sign_nhs").Form()))
		assert.Equal(t, models.RequestNHSSigned, request.Details().Status)
	})

	t.Run("a preview can be dropped", func(t *testing.T) {
		r := s.official(t)
		assert.Contains(t, r.Post(termsPage, r.Open(termsPage).Form()).Text(), "Fill in at least one field.")
		preview := r.Post(termsPage, r.Open(termsPage).Form("issue_city", "Суми"))
		assert.Contains(t, r.Post(preview.At+"/discard", preview.Form()).At, termsPage)
		assert.Equal(t, http.StatusNotFound, r.Post(preview.At+"/confirm", preview.Form()).Status)
	})
}

// batchStops need requests that wait for each action.
func (s site) batchStops(t *testing.T) []webtest.Stop {
	caller, err := s.API.Authenticator.Authenticate(t.Context(), s.Official.Token())
	require.NoError(t, err)
	first := s.NewClinic(named("Комунальне некомерційне підприємство «Вигадана міська поліклініка № 7»")).NewRequest().Reach(models.RequestInProcess)
	second := s.NewClinic(named("Амбулаторія «Взірець»")).NewRequest().Reach(models.RequestInProcess)
	sheet := fmt.Appendf(nil, "id;Ціна договору;Місце укладення;Примітка\n%s;1 300 000,50;Львів\n%s;1.250", first.ID, second.ID)
	call, upload := once.Call{Caller: caller}, batches.Upload{Data: bytes.NewReader(sheet), Size: int64(len(sheet))}
	preview, err := s.Service.Batches.PreviewSheet(t.Context(), call, upload)
	require.NoError(t, err)
	// It is given no workflow, and so stays where it is.
	running, err := s.Service.Batches.SendSheet(t.Context(), call, upload)
	require.NoError(t, err)
	finished := world.Data[world.Batch](s.Official.SendBatch(models.BatchApprove, s.Zip(
		testca.ZipEntry{Name: "Підписані/" + second.Provider.EDRPOU + "-approve-" + second.ID.String() + ".json.p7s", Data: s.Official.Sign(second.Approval())},
		testca.ZipEntry{Name: "чужий.p7s", Data: first.Provider.Owner.Sign(first.Approval())}, testca.ZipEntry{Name: "нотатки.txt", Data: []byte("Готово")},
	)))
	const sent = "/console/batches/sent/"
	return []webtest.Stop{
		{Name: "batches", Path: "/console/batches"},
		{Name: "batch-terms", Path: "/console/batches/terms", Button: "#preview-sheet"},
		{Name: "batch-approve", Path: "/console/batches/approve", Button: "#submit"},
		{Name: "batch-sign", Path: "/console/batches/sign_nhs"},
		{Name: "batch-preview", Path: sent + preview.String()},
		{Name: "batch-running", Path: sent + running.String() + "#still"},
		{Name: "batch-finished", Path: sent + s.Official.AwaitBatch(finished.ID).ID.String()},
	}
}

var batchDownloads = []string{
	"/batches/approve/files.zip", "/batches/sign_nhs/files.zip",
	"/batches/sent/{id}/refused.csv", "/batches/sent/{id}/refused.xlsx", "/batches/sent/{id}/refused.zip",
}
