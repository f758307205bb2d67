package kep

import (
	"bytes"
	"encoding/base64"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/cms"
)

// pemBlock is looser than encoding/pem, which silently skips a block that was
// indented, or joined to the one before without a line break.
var pemBlock = regexp.MustCompile(`-----BEGIN ([A-Z0-9 #]+)-----([^-]*)`)

// DecodeEnvelope returns the binary envelope in a file saved as binary, base64
// or PEM. ok is false if the file holds none.
func DecodeEnvelope(file []byte) (envelope []byte, ok bool) {
	for _, block := range unarmour(file) {
		if cms.Sniff(block) {
			return block, true
		}
	}
	return nil, false
}

// unarmour returns the binary values in a file: itself, its base64, or its PEM
// blocks other than keys. Text may be UTF-8 or, with a BOM, UTF-16. A block that
// is not base64 comes back empty, so that its reader reports the damage.
func unarmour(file []byte) (blocks [][]byte) {
	// Certificates and envelopes are long, so their second byte is never ASCII.
	if len(file) > 1 && ber.Tag(file[0]) == ber.TagSequence && file[1] >= 0x80 {
		return [][]byte{file}
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), file)
	if err != nil {
		return nil
	}
	for _, match := range pemBlock.FindAllSubmatch(text, maxBundleSize) {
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
