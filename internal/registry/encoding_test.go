package registry_test

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/dohovir/dohovir/internal/registry"
)

func encode(t *testing.T, text string, as encoding.Encoding) string {
	t.Helper()
	encoded, err := as.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

// A file reads like the clean one if loading it afterwards changes nothing.
func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	db, clean := newDatabase(t), marshal(t, newPharmacy())
	cleanCounts := db.loadText(clean).Counts
	stored := db.fingerprint()
	rewrite := func(pattern, with string) string { return regexp.MustCompile(pattern).ReplaceAllString(clean, with) }
	var sorted map[string]any
	require.NoError(t, json.Unmarshal([]byte(clean), &sorted))

	for name, file := range map[string]string{
		"UTF-8 with a mark":    "\ufeff" + clean,
		"UTF-16LE with a mark": encode(t, clean, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE with a mark": encode(t, clean, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE":             encode(t, clean, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE":             encode(t, clean, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1251":         encode(t, clean, charmap.Windows1251),
		"Windows-1251, late":   strings.Repeat(" ", 100_000) + encode(t, clean, charmap.Windows1251),
		"Windows line ends":    rewrite("\n", "\r\n"),
		"decomposed letters":   norm.NFD.String(clean),
		"no-break spaces":      rewrite("Вигадана ", "Вигадана\u00a0"),
		"padded values":        rewrite(`: "([^"]+)"`, `: " $1 "`),
		"keys in name order":   marshal(t, sorted),
		"dotted dates":         rewrite(`"(2030)-(\d\d)-(\d\d)"`, `"$3.$2.$1"`),
		"compact dates":        rewrite(`"(2030)-(\d\d)-(\d\d)"`, `"$1$2$3"`),
		"dates at midnight":    rewrite(`"(2030-\d\d-\d\d)"`, `"${1}T00:00:00"`),
		"upper-case ids":       regexp.MustCompile(`"[-0-9a-f]{36}"`).ReplaceAllStringFunc(clean, strings.ToUpper),
		"lower-case codes":     regexp.MustCompile(`"(ACTIVE|PHARMACY|VERIFIED|MFO)"`).ReplaceAllStringFunc(clean, strings.ToLower),
		"quoted values":        rewrite(`: (true|false|50000.25|1800)`, `: "$1"`),
		"other number forms":   strings.NewReplacer("50000.25", "5.000025e4", ": 1800", ": 1800.0").Replace(clean),
	} {
		require.NotEqual(t, clean, file, name)
		report, err := registry.Import(t.Context(), db.store, iotest.OneByteReader(strings.NewReader(file)), options())
		require.NoError(t, err, name)
		assert.Equal(t, stored, db.fingerprint(), name)
		assert.Len(t, report.Counts, len(cleanCounts), name)
		assert.Equal(t, strings.HasPrefix(name, "Windows-1251"), len(report.Warnings) == 1, name)
	}
}

func TestMixedEncodingsAreRefused(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	const long = "Досить довгий текст українською"
	for _, values := range [][2]string{{long, "caf\xe9"}, {encode(t, long, charmap.Windows1251), "Київ"}} {
		refused := db.refuse(`{"parameters": {"A": "` + values[0] + "\",\n" + `"B": "` + values[1] + `"}}`)
		assert.Equal(t, "parameters.B (line 2): is not in the encoding of the rest of the file: save all of it as UTF-8", refused.Message)
	}
}

func TestTextStaysText(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	const name = "Мар'янчук\" \\ ? @at $1 {table} %s <b>\n😀"
	document.Parties[owner].LastName = name
	db.load(document)
	assert.Equal(t, name, db.text(`SELECT last_name FROM parties WHERE id = $1`, document.Parties[owner].ID))
}
