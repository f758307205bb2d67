package batches_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func byLine(rows []world.BatchRow) map[int]string {
	messages := map[int]string{}
	for _, row := range rows {
		messages[row.Line] = row.Error.Message
	}
	return messages
}

func priceOf(r *world.Request) string { return r.Details().NHSContractPrice.String() }

func TestTermsBatches(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	official := s.Official

	t.Run("a sheet as Excel saves it in Ukraine", func(t *testing.T) {
		r, signer := requestsAt(s, models.RequestInProcess, 5), s.NHS.NewOfficial("Підписантенко")
		early, unknown := s.NewClinic().NewRequest().Reach(models.RequestNew), uuid.New()
		sheet := strings.Join([]string{
			"Ціни на 2027 рік;;;;;", ";;;;;",
			"Надавач;Ціна договору, грн;Ідентифікатор;Місце укладення;Спосіб оплати;Підписант НСЗУ",
			`ТОВ "Перший";1 200 000,50;` + r[0].ID.String() + ";Львів;попередня оплата;Підписантенко Тест Тестович",
			";;;;;",
			";1.250;" + r[1].ID.String() + ";Одеса;;",
			";;" + strings.ToUpper(r[2].ID.String()) + ";;;",
			";5;" + r[3].ID.String(), ";6;" + r[3].ID.String(),
			";7;" + r[4].ID.String(), ";7,00;" + r[4].ID.String(),
			";8;" + early.ID.String(), ";9;" + unknown.String(), "Разом;1200035,50;",
		}, "\r\n")
		batch, rows := run(t, official, models.BatchTerms, must(charmap.Windows1251.NewEncoder().Bytes([]byte(sheet))))
		assert.Equal(t, map[int]string{
			4: "", 7: "", 10: "",
			6:  `Row 6, column "Ціна договору, грн": "1.250" is not a sum, or is ambiguous. Write it as 1200000.50`,
			8:  `Row 8, column "Ідентифікатор": row 9 gives other terms for the same request`,
			12: "Incorrect status of contract_request to modify it",
			13: fmt.Sprintf("Contract request with id=%s doesn't exist", unknown),
			14: `Row 14, column "Ідентифікатор": this is not the id of a contract request`,
		}, byLine(rows))
		assert.Equal(t, models.BatchCounts{Total: 8, Done: 3, Refused: 5, Unchanged: 1}, batch.BatchCounts)
		assert.Equal(t, []string{"Надавач"}, batch.IgnoredColumns)

		want := r[0].Terms()
		want.Price, want.IssueCity, want.PaymentMethod, want.SignerID = new(models.MustDecimal("1200000.5")), "Львів", "FORWARD", &signer.Employee.ID
		assert.Empty(t, want.Differing(rules.NHSTermsOf(r[0].Details().Terms)))
		for _, untouched := range r[1:4] {
			assert.Empty(t, untouched.Terms().Differing(rules.NHSTermsOf(untouched.Details().Terms)))
		}
		assert.Equal(t, "7", priceOf(r[4]))
	})

	t.Run("a decimal comma among commas is not half a price", func(t *testing.T) {
		id := requestsAt(s, models.RequestInProcess, 1)[0].ID
		for _, sheet := range []string{"id,nhs_contract_price\n%s,1200000,50", "id,nhs_contract_price,misc\n%s,1200000,50", "id,nhs_contract_price,note\n%s,1,200,000.50,"} {
			_, rows := run(t, official, models.BatchTerms, fmt.Appendf(nil, sheet, id))
			assert.Contains(t, rows[0].Error.Message, `Row 2, column "nhs_contract_price": a comma seems to have split the sum`, sheet)
		}
	})

	t.Run("sending a sheet again repeats nothing", func(t *testing.T) {
		r := requestsAt(s, models.RequestInProcess, 2)
		sheet := fmt.Appendf(nil, "id,nhs_contract_price\n%s,100\n%s,200\n", r[0].ID, r[1].ID)
		release := s.Hold(t, apitest.ProviderLock(r[0].Provider.ID))
		first := world.Data[world.Batch](official.SendBatch(models.BatchTerms, sheet))
		assert.Equal(t, first.ID, world.Data[world.Batch](official.SendBatch(models.BatchTerms, sheet)).ID, "while it runs")
		release()
		assert.Equal(t, models.BatchCounts{Total: 2, Done: 2}, official.AwaitBatch(first.ID).BatchCounts)

		r[1].Send(models.ActionUpdate, map[string]int{"nhs_contract_price": 300}).OK()
		before := s.Count(t, `SELECT count(*) FROM audit_entries`)
		again, rows := run(t, official, models.BatchTerms, sheet)
		assert.Equal(t, models.BatchCounts{Total: 2, Done: 1, Unchanged: 1, Refused: 1}, again.BatchCounts)
		assert.Equal(t, http.StatusConflict, rows[1].Error.Status)
		assert.Equal(t, before, s.Count(t, `SELECT count(*) FROM audit_entries`))

		meant, _ := run(t, official, models.BatchTerms, sheet, "X-Idempotency-Key", "on purpose")
		assert.Equal(t, "200", priceOf(r[1]))
		repeat, _ := run(t, official, models.BatchTerms, sheet, "X-Idempotency-Key", "on purpose")
		assert.Equal(t, meant.ID, repeat.ID)
		assert.Equal(t, http.StatusConflict, official.SendBatch(models.BatchTerms, append(sheet, '\n'), "X-Idempotency-Key", "on purpose").Status)
	})

	t.Run("previewed terms are applied only to the versions that were shown", func(t *testing.T) {
		r, caller, service := requestsAt(s, models.RequestInProcess, 2), callerOf(t, s, official), s.Service.Batches
		for _, request := range r {
			request.Send(models.ActionUpdate, map[string]string{"issue_city": "Переяслав"}).OK()
		}
		filter, terms := store.RequestFilter{Filter: store.Filter{IssueCity: "Переяслав"}}, rules.NHSTerms{Price: new(models.MustDecimal("10.25"))}
		id := must(service.PreviewTerms(t.Context(), once.Call{Caller: caller}, filter, terms))
		totals := must(service.Totals(t.Context(), caller, id))
		assert.Equal(t, "2: 2500000.5 to 20.5", fmt.Sprintf("%d: %s to %s", totals.Changing, totals.PriceBefore, totals.PriceAfter))
		assert.Equal(t, "1250000.25", priceOf(r[0]))
		require.ErrorContains(t, service.Confirm(t.Context(), callerOf(t, s, s.NHS.NewOfficial("Колега")), id), "doesn't exist")

		r[1].Send(models.ActionUpdate, map[string]int{"nhs_contract_price": 300}).OK()
		require.NoError(t, service.Confirm(t.Context(), caller, id))
		s.Workflows.StartBatch(t.Context(), id)
		assert.Equal(t, models.BatchCounts{Total: 2, Done: 1, Refused: 1}, official.AwaitBatch(id).BatchCounts)
		assert.Equal(t, []string{"10.25", "300"}, []string{priceOf(r[0]), priceOf(r[1])})
	})

	t.Run("nothing starts from a sheet that cannot be taken", func(t *testing.T) {
		row, before := uuid.NewString()+",5\n", s.Count(t, `SELECT count(*) FROM batches`)
		for message, sheet := range map[string]string{
			"The sheet needs a header with the column id":  "request,price\n" + row,
			"The sheet has no rows":                        "id,misc\n",
			"another column gives the same field":          "id,nhs_contract_price,Contract price\n" + row,
			"Row 3: a second header differs":               "id,misc\n" + row + "id,issue_city\n" + row,
			"The batch has more than the limit of 20000":   "id,misc\n" + strings.Repeat(row, batches.MaxRows+1),
			"The sheet is larger than the limit of 335544": strings.Repeat(" ", batches.MaxSheet+1),
		} {
			assert.Contains(t, official.SendBatch(models.BatchTerms, []byte(sheet)).Envelope().Error.Message, message)
		}
		assert.Equal(t, before, s.Count(t, `SELECT count(*) FROM batches`))
	})
}
