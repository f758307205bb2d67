package console_test

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

func TestListsAndHome(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	r, today := s.official(t), world.Today()
	assert.Contains(t, r.Open("/console/requests").Text(), "No requests yet")

	const health, percent, formula, signing = "Клініка «Здоров’я Плюс»", "Аптека 100%", "=1+1", "Амбулаторія"
	clinic, pharmacy, odd := s.NewClinic(named(health)), s.NewPharmacy(named(percent)), s.NewClinic(named(formula))
	fresh := clinic.NewRequest().Reach(models.RequestNew)
	pharmacy.NewRequest(func(a *rules.Application) { a.EndDate = a.StartDate.AddDays(60) }).Reach(models.RequestInProcess)
	odd.NewRequest().Reach(models.RequestApproved)
	s.NewClinic(named(signing)).NewRequest().Reach(models.RequestPendingNHSSign)
	clinic.NewContract(func(c *registry.Contract) { c.EndDate, c.ContractNumber = today.AddDays(30), "0000-AEHK-MPTX" })
	pharmacy.NewContract(func(c *registry.Contract) { c.EndDate, c.IsSuspended = today.AddDays(31), true })
	odd.NewContract(func(c *registry.Contract) { c.EndDate = today.AddDays(91) })

	t.Run("filters and sorting", func(t *testing.T) {
		search := func(text string) string { return "q=" + url.QueryEscape(text) }
		for query, want := range map[string][]string{
			"requests?":             {signing, formula, percent, health},
			"requests?sort=created": {health, percent, formula, signing},
			"requests?sort=status":  {formula, percent, health, signing},
			"requests?" + search(` плюс ЗДОРОВ'Я `):                           {health},
			"requests?" + search(pharmacy.EDRPOU):                             {percent},
			"requests?" + search(fresh.ID.String()):                           {health},
			"requests?" + search("%"):                                         {percent},
			"requests?" + search("_"):                                         nil,
			"requests?type=REIMBURSEMENT":                                     {percent},
			"requests?status=APPROVED":                                        {formula},
			"requests?status=nhs&sort=changed":                                {health, percent, signing},
			"requests?assignee=nobody":                                        {health},
			"requests?assignee=me":                                            {signing, percent},
			"requests?program=" + s.Programs["PMD_1"][0].String():             {percent},
			"requests?status=NEW&page=9&created_by=" + world.Today().String(): {health},
			"requests?created_from=" + world.Today().AddDays(1).String():      nil,
			"contracts?sort=-end":                                             {formula, percent, health},
			"contracts?suspended=true":                                        {percent},
			"contracts?" + search("№ 0000-аенк-м"):                            {health},
			"contracts?ends_by=" + today.AddDays(30).Format("02.01.2006"):     {health},
			"contracts?sort=end&ends_from=" + today.AddDays(31).String():      {percent, formula},
		} {
			assert.Equal(t, want, r.Open("/console/"+query).Rows(), query)
		}
	})

	t.Run("a bad filter shows nothing, and says which it is", func(t *testing.T) {
		for name, value := range map[string]string{"q": "%00", "ends_by": "31.02.2027", "status": "x", "assignee": "%ff", "program": "1"} {
			got := r.Get("/console/requests?" + name + "=" + value)
			assert.Equal(t, http.StatusUnprocessableEntity, got.Status, name)
			assert.NotEmpty(t, got.Fault(name), name)
			assert.Empty(t, got.Rows(), name)
			assert.Equal(t, http.StatusUnprocessableEntity, r.Get("/console/requests/export.csv?"+name+"="+value).Status, name)
		}
	})

	t.Run("home", func(t *testing.T) {
		got := r.Open("/console/")
		for queue, want := range map[string][]string{"mine": {percent, signing}, "unassigned": {health}, "longest": {health, percent, signing}} {
			section := got.Section(queue)
			assert.Equal(t, want, section.Find(`<li><a [^>]*>([^<]*)`), queue)
			assert.Equal(t, want, r.Open(section.Find(`class="more" href="([^"]*)`)[0]).Rows(), queue)
		}
		assert.Contains(t, got.Section("ending").Text(), "1 within 30 days 2 within 60 days 2 within 90 days "+health)
		assert.Contains(t, got.Section("chart").Text(), "New 1 In review 1 Approved 1 For NHS to sign 1 Signed by NHS 0")
		assert.Contains(t, s.signedIn(t, s.NHS.NewOfficial("Новенька").Token()).Open("/console/").Section("mine").Text(), "Nothing waits for you")
	})

	t.Run("a formula stays text in both exports", func(t *testing.T) {
		for _, list := range []string{"requests", "contracts"} {
			path := "/console/" + list + "/export"
			records := readCSV(t, r.Open(path+".csv?q="+odd.EDRPOU))
			require.Len(t, records, 2)
			assert.Equal(t, []string{"Provider", "'=1+1"}, []string{records[0][1], records[1][1]})

			book := readXLSX(t, r.Open(path+".xlsx?q="+odd.EDRPOU))
			value, err := book.GetCellValue("Sheet1", "B2")
			require.NoError(t, err)
			assert.Equal(t, formula, value)
			kind, err := book.GetCellType("Sheet1", "B2")
			require.NoError(t, err)
			assert.Equal(t, excelize.CellTypeInlineString, kind)
		}
		rows, err := readXLSX(t, r.Open("/console/requests/export.xlsx?status=APPROVED")).GetRows("Sheet1")
		require.NoError(t, err)
		assert.Equal(t, []string{fresh.Application.StartDate.Format("01-02-06"), fresh.Application.EndDate.Format("01-02-06"), "1,250,000.25"}, rows[1][7:10])
	})

	t.Run("a long list is counted so far, and exported whole", func(t *testing.T) {
		const awkward = "ТОВ \"Кома, лапки\"\nі рядок"
		awkwardID := s.NewClinic(named(awkward)).NewContract().ID
		s.fill(t, 10_050)
		last := r.Open("/console/contracts?page=999")
		assert.Contains(t, last.Text(), "9,951–10,000 of 10,000+")
		assert.Contains(t, last.Text(), "The list goes on.")

		total := s.Count(t, `SELECT count(*) FROM contracts`)
		records := readCSV(t, r.Open("/console/contracts/export.csv"))[1:]
		providers := map[string]string{}
		for _, record := range records {
			providers[record[12]] = record[1]
		}
		assert.Len(t, records, total)
		assert.Len(t, providers, total, "no row comes twice, although many share a creation time")
		assert.Equal(t, awkward, providers[awkwardID.String()])

		rows, err := readXLSX(t, r.Open("/console/contracts/export.xlsx?status=VERIFIED")).GetRows("Sheet1")
		require.NoError(t, err)
		assert.Len(t, rows, 1+s.Count(t, `SELECT count(*) FROM contracts WHERE status = 'VERIFIED'`))
	})
}

func readCSV(t *testing.T, file webtest.Page) [][]string {
	t.Helper()
	text, hasBOM := strings.CutPrefix(file.Body, "\xEF\xBB\xBF")
	require.True(t, hasBOM, "Excel needs the byte order mark")
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	return records
}

func readXLSX(t *testing.T, file webtest.Page) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(file.Body))
	require.NoError(t, err)
	t.Cleanup(func() { _ = book.Close() })
	return book
}

func TestAnExportIsATermsSheet(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
	for i, language := range []string{"uk", "en"} {
		r := s.official(t)
		r.Header.Set("Accept-Language", language)
		book := readXLSX(t, r.Open("/console/requests/export.xlsx"))
		rows, err := book.GetRows("Sheet1")
		require.NoError(t, err)
		var fields []string
		for _, heading := range rows[0] {
			if field := batches.FieldHeaded(heading); field != "" {
				fields = append(fields, field)
			}
		}
		assert.Equal(t, []string{"nhs_contract_price", "id", "nhs_signer_id", "nhs_signer_base", "nhs_payment_method", "issue_city", "misc"}, fields, language)

		require.NoError(t, book.SetCellInt("Sheet1", "J2", int64(700+i)))
		edited, err := book.WriteToBuffer()
		require.NoError(t, err)
		send := func(sheet []byte) {
			batch := s.Official.AwaitBatch(world.Data[world.Batch](s.Official.SendBatch(models.BatchTerms, sheet)).ID)
			assert.Equal(t, []int{1, 0}, []int{batch.Done, batch.Refused}, language)
		}
		send(edited.Bytes())
		send([]byte(r.Open("/console/requests/export.csv").Body))
		terms, saved := request.Terms(), request.Details()
		assert.Equal(t, []string{fmt.Sprint(700 + i), terms.SignerBase, terms.PaymentMethod, terms.IssueCity},
			[]string{saved.NHSContractPrice.String(), saved.NHSSignerBase, saved.NHSPaymentMethod, saved.IssueCity}, language)
	}
}
