package sheets_test

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sheets"
)

// FuzzSheet reads a whole file, or one part of a sound workbook, which gets mutations past the zip's checksums.
func FuzzSheet(f *testing.F) {
	parts := []testca.ZipEntry{
		{Name: "xl/workbook.xml", Data: []byte(`<workbook><sheet r:id="1"/><sheet r:id="4" state="hidden"/></workbook>`)},
		{Name: "xl/_rels/workbook.xml.rels", Data: []byte(`<r><Relationship Id="1" Type="/worksheet" Target="sheet.xml"/>
			<Relationship Id="2" Type="/sharedStrings" Target="/xl/strings.xml"/><Relationship Id="3" Type="/styles" Target="styles.xml"/></r>`)},
		{Name: "xl/strings.xml", Data: []byte(`<sst><si><t>id</t></si><si><r><t>1 200</t></r><r><t>,50_x000D_</t></r></si></sst>`)},
		{Name: "xl/styles.xml", Data: []byte(`<s><numFmts><numFmt numFmtId="164" formatCode="0 &quot;d&quot;;[Red]\-0%"/></numFmts>
			<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></s>`)},
		{Name: "xl/sheet.xml", Data: []byte(`<w><row r="1"><c r="A1" t="s"><v>0</v></c></row><row><c t="s"><v>1</v></c><c r="C2" s="1"><v>1.5E3</v></c>
			<c t="inlineStr"><is><t>7</t></is></c><c><f>A1</f></c><c t="b"><v>1</v></c><c><v>0.30000000000000004</v></c></row></w>`)},
	}
	pack := func(t testing.TB, entries []testca.ZipEntry) []byte {
		packed, err := testca.Zip(entries...)
		require.NoError(t, err)
		return packed
	}
	rows, err := read(pack(f, parts))
	require.NoError(f, err)
	require.Len(f, rows, 1, "the workbook is sound")
	for i, part := range parts {
		f.Add(uint8(i), part.Data)
	}
	f.Add(uint8(len(parts)), []byte("id;a\n1;\"1 200,50\""))
	f.Add(uint8(len(parts)), pack(f, parts))

	f.Fuzz(func(t *testing.T, part uint8, file []byte) {
		if at := int(part) % (len(parts) + 1); at < len(parts) {
			changed := append([]testca.ZipEntry{}, parts...)
			changed[at].Data = file
			file = pack(t, changed)
		}
		rows, err := read(file)
		require.True(t, err == nil || refusal.Final(err), "%v", err)
		for _, row := range rows {
			for _, cell := range row.Cells {
				require.True(t, utf8.ValidString(cell.Text), "%q", cell.Text)
				if amount, sure := cell.Amount(); sure {
					again, _ := sheets.Cell{Kind: sheets.Number, Text: amount.String()}.Amount()
					require.Equal(t, amount.String(), again.String())
				}
			}
		}
	})
}
