package batches

import (
	"archive/zip"
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// entryName reads a name in UTF-8, which macOS does not mark as such, or in
// a Cyrillic code page: Windows packs in CP866, and some programs in Windows-1251.
func entryName(entry *zip.File) string {
	name := entry.Name
	if proper, has := unicodePath(entry.Extra); has {
		name = proper
	} else if !utf8.ValidString(name) {
		// Each byte has a character in these two.
		oem, _ := charmap.CodePage866.NewDecoder().String(name)
		ansi, _ := charmap.Windows1251.NewDecoder().String(name)
		if name = oem; ukrainianLetters(ansi) > ukrainianLetters(oem) {
			name = ansi
		}
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// unicodePath finds Info-ZIP's extra field, in which 7-Zip and WinRAR repeat a name.
func unicodePath(extra []byte) (string, bool) {
	const tag, header, versionAndChecksum = 0x7075, 4, 5
	for len(extra) >= header {
		end := min(header+int(binary.LittleEndian.Uint16(extra[2:])), len(extra))
		if binary.LittleEndian.Uint16(extra) == tag && end > header+versionAndChecksum {
			return string(extra[header+versionAndChecksum : end]), true
		}
		extra = extra[end:]
	}
	return "", false
}

func ukrainianLetters(text string) (count int) {
	for _, letter := range strings.ToLower(text) {
		if strings.ContainsRune("абвгґдеєжзиіїйклмнопрстуфхцчшщьюя", letter) {
			count++
		}
	}
	return count
}

// printable makes a sender's text fit to be stored and shown. A long one keeps its end, which tells files apart.
func printable(text string) string {
	const longest = 255
	letters := []rune(norm.NFC.String(strings.Map(func(letter rune) rune {
		if unicode.IsControl(letter) || unicode.Is(unicode.Bidi_Control, letter) {
			return ' '
		}
		return letter
	}, text)))
	if len(letters) > longest {
		return "…" + string(letters[len(letters)-longest+1:])
	}
	return string(letters)
}
