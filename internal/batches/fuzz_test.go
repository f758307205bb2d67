package batches

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/sheets"
)

// FuzzZip demands a refusal, or files within the limit whose names can be stored and shown.
func FuzzZip(f *testing.F) {
	for _, header := range []zip.FileHeader{
		{Name: "папка/файл.json.p7s", Method: zip.Deflate},
		{Name: "\xa4\xae\xa3\\1.p7s", NonUTF8: true},
		{Name: "?.p7s", Extra: []byte("\x75\x70\x09\x00\x01crc.файл"[:13])},
		{Name: "__MACOSX/._a"},
		{Name: "META-INF/signature.p7s"},
	} {
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		entry, err := archive.CreateHeader(&header)
		require.NoError(f, err)
		_, err = entry.Write([]byte("content"))
		require.NoError(f, refusal.First(err, archive.Close()))
		f.Add(packed.Bytes())
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		files, err := unpack([]Upload{{Name: "sent.zip", Data: bytes.NewReader(packed), Size: int64(len(packed))}})
		require.True(t, err == nil || refusal.Final(err), "%v", err)
		for _, file := range files {
			require.True(t, utf8.ValidString(file.name) && !strings.ContainsFunc(file.name, unicode.IsControl), "%q", file.name)
			data, err := file.read()
			if err != nil {
				require.ErrorIs(t, err, containers.ErrDamaged)
			}
			require.LessOrEqual(t, len(data), MaxFile)
		}
	})
}

// FuzzTerms reads a CSV of terms. Each request comes at most once, with a refusal or with terms that can be stored.
func FuzzTerms(f *testing.F) {
	const id = "00000000-0000-4000-8000-00000000000a"
	f.Add([]byte("Ціни\n\nІдентифікатор;Ціна договору, грн;Інші умови;x\n" + id + `;"1 200,50 грн";"а""б";` + "\n" + id + ";1\nid;misc\n"))
	f.Add([]byte("sep=,\r\nid,nhs_contract_price,nhs_signer_id,nhs_payment_method,issue_city\r\n" + id + ",1,25," + id + ",\xca\xe8\xbf\xe2"))
	f.Add([]byte("\xff\xfei\x00d\x00\t\x00m\x00i\x00s\x00c\x00\n\x001\x00"))
	f.Fuzz(func(t *testing.T, file []byte) {
		var lines []termsLine
		table, err := sheets.Open(file, isHeader)
		reader := sheetReader{Table: table}
		if err == nil {
			reader.columns, _, err = columnsOf(table.Header)
		}
		if err == nil {
			lines, err = reader.lines()
		}
		require.True(t, err == nil || refusal.Final(err), "%v", err)
		seen := map[uuid.UUID]bool{}
		for _, line := range lines {
			row, err := line.row()
			if line.request != nil {
				require.False(t, seen[*line.request])
				seen[*line.request] = true
			}
			require.True(t, refusal.Final(err) || (err == nil && line.request != nil && json.Valid(row.Terms)), "%v", err)
		}
	})
}
