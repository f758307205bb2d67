// Package armour undoes the ways in which tools and people save binary values
// as text: base64 and PEM, in any Unicode encoding.
package armour

import (
	"bytes"
	"encoding/base64"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

const maxBlocks = 10_000

// pemBlock is looser than encoding/pem, which silently skips a block that was
// indented, or joined to the one before without a line break.
var pemBlock = regexp.MustCompile(`-----BEGIN ([A-Z0-9 #]+)-----([^-]*)`)

// Blocks returns the binary values in a file: itself, its base64, or its PEM
// blocks other than keys. A block that
// is not base64 comes back empty, so that its reader reports the damage.
func Blocks(file []byte) (blocks [][]byte) {
	// Certificates and envelopes are long, so their second byte is never ASCII.
	if len(file) > 1 && ber.Tag(file[0]) == ber.TagSequence && file[1] >= 0x80 {
		return [][]byte{file}
	}
	text := Text(file)
	for _, match := range pemBlock.FindAllSubmatch(text, maxBlocks) {
		if !bytes.Contains(match[1], []byte("KEY")) && !bytes.Contains(match[1], []byte("PARAMETERS")) {
			blocks = append(blocks, decodeBase64(match[2]))
		}
	}
	if blocks == nil {
		if block := decodeBase64(text); len(block) > 0 {
			return [][]byte{block}
		}
	}
	return blocks
}

func decodeBase64(text []byte) []byte {
	compact := strings.TrimRight(strings.Join(strings.Fields(string(text)), ""), "=\x00")
	decoded, err := base64.RawStdEncoding.DecodeString(compact)
	if err != nil {
		return nil
	}
	return decoded
}

// Text returns a text file in UTF-8 without a byte-order mark. UTF-16 and UTF-32
// are known by their mark, or else by the zeros around a first ASCII character.
func Text(file []byte) []byte {
	var decoder transform.Transformer
	switch start := string(file[:min(len(file), 4)]); {
	case len(start) < 4:
		return file
	case start == "\xff\xfe\x00\x00", start[1:] == "\x00\x00\x00":
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case start[:2] == "\x00\x00":
		decoder = utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder()
	case start[:2] == "\xff\xfe", start[1] == 0:
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case start[:2] == "\xfe\xff", start[0] == 0:
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	default:
		return bytes.TrimPrefix(file, []byte("\uFEFF"))
	}
	// These decoders replace what they cannot read, and never fail.
	text, _, _ := transform.Bytes(decoder, file)
	return text
}
