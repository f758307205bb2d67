package printout_test

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/pdf"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/testkit/pdftest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

var midYear = time.Date(2027, 6, 30, 21, 30, 0, 0, time.UTC)

func TestACopyHasTheWholeTextAndThenTheSheet(t *testing.T) {
	amendment, large := newClinic(), newClinic()
	amendment.request.ParentContractID, amendment.request.Misc = new(uuid.New()), "Перша умова.\nДруга умова."
	for i := range 400 {
		division := models.Division{ID: uuid.New(), Name: fmt.Sprint("Амбулаторія № ", i), Addresses: addresses("Паперова", "Довга")}
		external := &large.request.ExternalContractors[0]
		large.divisions, external.Divisions = append(large.divisions, division), append(external.Divisions, models.ExternalDivision{ID: division.ID, MedicalService: "PHC_SERVICES"})
	}
	for name, text := range map[string]string{
		"clinic": newClinic().compose(t, ""), "pharmacy": newPharmacy().compose(t, ""), "sole trader": newSoleTrader().compose(t, ""),
		"amendment": amendment.compose(t, ""), "earlier and large": large.compose(t, earlierTemplates),
		"marked": printout.Imported.On(newPharmacy().compose(t, earlierTemplates)),
	} {
		t.Run(name, func(t *testing.T) {
			terms := amendment.request.Terms
			sheet := printout.Sheet{Contract: models.Contract{Status: models.ContractVerified, Terms: terms}, MadeAt: midYear, Original: &printout.Original{
				SHA256: strings.Repeat("ab", 32), EndDate: models.NewDate(2027, 9, 30),
				Signatures: []printout.Signature{{ByNHS: true, Name: "Зразкова <Ганна>", Post: "Голова", Issuer: "Тестовий ЦСК", Serial: "0A1B", SignedAt: midYear}},
			}}
			document, err := sheet.Copy(text)
			require.NoError(t, err)
			file, err := pdf.Render(t.Context(), document)
			require.NoError(t, err)

			pages := pdftest.Pages(t, file)
			last := len(pages) - 1
			assert.Equal(t, pdftest.LettersOf(t, text), strings.ReplaceAll(pdftest.Letters(pages[:last], document.Footer), "•", ""))
			assertHas(t, pages[last], "Це копія. Оригіналом договору є електронний файл", "Стан договору Чинний", strings.Repeat("ab", 32),
				"до 31.12.2027 включно (змінено після підписання; у тексті — до 30.09.2027)",
				"Підпис Замовника Підписувач Зразкова <Ганна> Посада за реєстром Голова Позначка часу 01.07.2027 00:30:00 за київським часом",
				"Серійний номер 0A1B Видавець: Тестовий ЦСК", fmt.Sprintf("Сторінка %d з %[1]d", len(pages)))
		})
	}
}

func TestTheSheetSaysWhereTheContractStands(t *testing.T) {
	for want, edits := range map[string][]func(*models.Contract){
		"Чинний": {func(c *models.Contract) { c.StartDate, c.EndDate = models.DayOf(midYear), models.DayOf(midYear) }},
		"Укладено; строк дії ще не почався": {func(c *models.Contract) { c.StartDate = models.NewDate(2027, 7, 2) }},
		"Дію зупинено":                      {func(c *models.Contract) { c.IsSuspended = true }},
		"Припинено":                         {func(c *models.Contract) { c.Status, c.IsSuspended = models.ContractTerminated, true }},
		"Замінено новою редакцією":          {func(c *models.Contract) { c.Status, c.StatusReason = models.ContractTerminated, models.ReasonAmended }},
		"Строк дії закінчився": {
			func(c *models.Contract) { c.Status, c.StatusReason = models.ContractTerminated, models.ReasonExpired },
			func(c *models.Contract) { c.EndDate = models.NewDate(2027, 6, 30) },
		},
	} {
		for _, edit := range edits {
			contract := models.Contract{Status: models.ContractVerified, Terms: newClinic().request.Terms}
			edit(&contract)
			assert.Equal(t, want, printout.Sheet{Contract: contract, MadeAt: midYear}.Status())
		}
	}
}

func TestTextsFrozenByTheFirstReleaseAreReproduced(t *testing.T) {
	saved, err := os.Open("../faults/testdata/v1/replies.json.gz")
	require.NoError(t, err)
	defer saved.Close()
	unpacked, err := gzip.NewReader(saved)
	require.NoError(t, err)
	var replies map[string]json.RawMessage
	require.NoError(t, json.NewDecoder(unpacked).Decode(&replies))

	frozen := 0
	for _, reply := range replies {
		var details views.Request
		if json.Unmarshal(reply, &details) != nil || details.PrintoutContent == "" {
			continue
		}
		frozen++
		file, err := pdf.Render(t.Context(), pdf.Document{Parts: []string{details.PrintoutContent}})
		require.NoError(t, err)
		assert.Equal(t, pdftest.LettersOf(t, details.PrintoutContent), strings.ReplaceAll(pdftest.Letters(pdftest.Pages(t, file), ""), "•", ""))
	}
	assert.Equal(t, 5, frozen)
}
