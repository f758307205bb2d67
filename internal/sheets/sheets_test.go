package sheets_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sheets"
)

func read(file []byte) (rows []sheets.Row, err error) {
	table, err := sheets.Open(file, func(row sheets.Row) bool { return row.Cell(0).Text == "id" })
	if err != nil {
		return nil, err
	}
	for row, err := range table.Rows {
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func saved(t *testing.T, in encoding.Encoding, text string) string {
	file, err := encoding.ReplaceUnsupported(in.NewEncoder()).String(text)
	require.NoError(t, err)
	return file
}

func TestCSVAsPeopleSaveIt(t *testing.T) {
	const clean = "id,city\n1,Кам’янець-Подільський\n"
	for name, file := range map[string]string{
		"a byte order mark":   "\uFEFF" + clean,
		"Windows-1251":        saved(t, charmap.Windows1251, clean),
		"UTF-16 with tabs":    saved(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"UTF-16 with no mark": saved(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"the other order":     saved(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"old Mac line ends":   strings.ReplaceAll(clean, "\n", "\r"),
		"Excel's hint":        "sep=;\r\n" + strings.ReplaceAll(clean, ",", ";"),
		"a title, empty rows": "Ціни, 2027\n,\n\n" + clean + ",\n",
		"spaces and quotes":   `"id", "city"` + "\n" + `="1", " Кам’янець-Подільський` + "\u00a0\"",
		"padding":             clean + "\x1a\x00\x00",
	} {
		rows, err := read([]byte(file))
		if assert.NoError(t, err, name) && assert.Len(t, rows, 1, name) {
			assert.Equal(t, []sheets.Cell{{Text: "1"}, {Text: "Кам’янець-Подільський"}}, rows[0].Cells, name)
		}
	}
}

func TestWhatCannotBeReadForCertainIsRefused(t *testing.T) {
	const clean, unknown = "id,city\n1,Київ\n", "Row 2: the text is in an unknown encoding"
	swollen, err := testca.Zip(testca.ZipEntry{Name: "xl/workbook.xml", Data: make([]byte, sheets.MaxUnpacked+1)})
	require.NoError(t, err)
	for file, message := range map[string]string{
		saved(t, charmap.CodePage866, clean):               unknown,
		saved(t, charmap.KOI8U, clean):                     unknown,
		saved(t, charmap.MacintoshCyrillic, clean):         unknown,
		clean + saved(t, charmap.Windows1251, "2,Львів\n"): unknown,
		"id,city\n1,\"Київ\n2,Львів\n":                     "Row 2: a quotation mark",
		"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1":                 "neither a CSV nor an XLSX",
		"PK\x03\x04":                                       "The XLSX is damaged",
		string(swollen):                                    "unpacks to more than the limit",
		"":                                                 "no header",
	} {
		_, err := read([]byte(file))
		assert.ErrorContains(t, err, message, "%.40q", file)
	}
}

func TestXLSXCells(t *testing.T) {
	book := excelize.NewFile()
	style := func(format string) int {
		id, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		require.NoError(t, err)
		return id
	}
	_, err := book.NewSheet("Ціни")
	require.NoError(t, err)
	tenth := 0.1
	for _, err := range []error{
		book.SetCellStr("Sheet1", "A1", "Титульний аркуш"), book.SetCellStr("Ціни", "A1", "Ціни на 2027 рік"), book.SetCellStr("Ціни", "A3", "id"),
		book.SetSheetRow("Ціни", "A5", &[]any{"1.250", nil, 1200000.5, tenth + 0.2, time.Date(2026, 5, 12, 0, 0, 0, 0, time.UTC), 0.5, true}),
		book.SetCellStyle("Ціни", "C5", "C5", style(`#,##0 "days";[Red]\-0\ [$₴-422]`)), book.SetCellStyle("Ціни", "F5", "F5", style("0.0%")),
		book.SetCellFormula("Ціни", "H5", "C5*2"),
		book.SetCellRichText("Ціни", "I5", []excelize.RichTextRun{{Text: "Ки"}, {Text: "їв", Font: &excelize.Font{Bold: true}}}),
	} {
		require.NoError(t, err)
	}
	file := func() []byte {
		var file bytes.Buffer
		require.NoError(t, book.Write(&file))
		return file.Bytes()
	}
	rows, err := read(file())
	require.NoError(t, err)
	unusable := sheets.Cell{Kind: sheets.Unusable}
	assert.Equal(t, []sheets.Row{{Line: 5, Cells: []sheets.Cell{
		{Text: "1.250"}, {}, {Text: "1200000.5", Kind: sheets.Number}, {Text: "0.3", Kind: sheets.Number}, unusable, unusable, unusable, unusable, {Text: "Київ"},
	}}}, rows)

	require.NoError(t, book.SetCellStr("Sheet1", "A2", "id"))
	_, err = read(file())
	assert.ErrorContains(t, err, "Several worksheets")
}

func TestAmounts(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1200000.5": {"1200000.5", "1200000,50", "1 200 000,50", "1\u00a0200\u202f000.50 грн.", "1,200,000.50", "1.200.000,50", "1'200'000.50", "₴1200000,5"},
		"1200000":   {"1,200,000", "1.200.000", "1 200 000 UAH", "+1200000"},
		"-5":        {"-5", "−5,00"},
	} {
		for _, text := range spellings {
			amount, sure := sheets.Cell{Text: text}.Amount()
			assert.True(t, sure, text)
			assert.Equal(t, want, amount.String(), text)
		}
	}
	for _, text := range []string{"1,250", "1.250", "12 50", "1,2E+06", "12.05.2026", "1,20,000", "$100", "100%", "(100)", "1,2 млн", "#REF!", "-", ""} {
		_, sure := sheets.Cell{Text: text}.Amount()
		assert.False(t, sure, text)
	}
}
