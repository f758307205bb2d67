package ber

import (
	"crypto/x509"
	"errors"
	"math/big"
	"strings"
	"time"
	"unicode"

	xunicode "golang.org/x/text/encoding/unicode"
)

const (
	maxOIDSize          = 64
	maxIntegerSize      = 128
	minRandomSerialSize = 8
	// maxChunkDepth allows chunks within chunks, and no more: each level of
	// indefinite length is measured anew.
	maxChunkDepth = 2
)

// OID is an object identifier in dotted form.
type OID string

// OID takes an OBJECT IDENTIFIER.
func (r *Reader) OID() OID {
	var oid x509.OID
	if body := r.Next(TagOID).Body; len(body) > maxOIDSize || oid.UnmarshalBinary(body) != nil {
		r.Fail(errors.New("an object identifier is malformed"))
		return ""
	}
	return OID(oid.String())
}

// Algorithm takes an AlgorithmIdentifier and drops its parameters.
func (r *Reader) Algorithm() OID { return r.Sequence().OID() }

// Unsigned takes an INTEGER and reads it as having no sign.
func (r *Reader) Unsigned() *big.Int { return new(big.Int).SetBytes(r.integer()) }

// Serial takes a serial number. A short one keeps its sign, since -1 and 255 may
// be two certificates. A long "negative" one is an issuer's random bytes without
// the leading zero, which its CRL may well add, so it is read as having no sign.
func (r *Reader) Serial() *big.Int {
	body := r.integer()
	serial := new(big.Int).SetBytes(body)
	if len(body) > 0 && len(body) < minRandomSerialSize && body[0] >= 0x80 {
		serial.Sub(serial, new(big.Int).Lsh(big.NewInt(1), uint(8*len(body))))
	}
	return serial
}

func (r *Reader) integer() []byte {
	body := r.Next(TagInteger).Body
	if len(body) == 0 || len(body) > maxIntegerSize {
		r.Fail(errors.New("an integer is empty or too long"))
		return nil
	}
	return body
}

// Small takes a short, non-negative INTEGER or ENUMERATED.
func (r *Reader) Small(tag Tag) int {
	body := r.Next(tag).Body
	if len(body) == 0 || len(body) > 4 || body[0] >= 0x80 {
		r.Fail(errors.New("a number is out of range"))
		return 0
	}
	n := 0
	for _, b := range body {
		n = n<<8 | int(b)
	}
	return n
}

// Flag takes a BOOLEAN that is false when absent.
func (r *Reader) Flag(tag Tag) bool {
	value := r.Optional(tag)
	if value.Raw != nil && len(value.Body) != 1 {
		r.Fail(errors.New("a boolean is malformed"))
	}
	return len(value.Body) == 1 && value.Body[0] != 0
}

// Octets takes an OCTET STRING, joining its chunks if it has any.
func (r *Reader) Octets() []byte {
	if r.Peek(TagOctetString | constructed) {
		chunks := r.Any()
		return chunks.Open().join(make([]byte, 0, len(chunks.Body)), 1)
	}
	return r.Next(TagOctetString).Body
}

func (r *Reader) join(joined []byte, depth int) []byte {
	for r.More() {
		if depth < maxChunkDepth && r.Peek(TagOctetString|constructed) {
			joined = r.Any().Open().join(joined, depth+1)
		} else {
			joined = append(joined, r.Next(TagOctetString).Body...)
		}
	}
	return joined
}

// Bits takes a BIT STRING of whole bytes.
func (r *Reader) Bits() []byte {
	body := r.Next(TagBitString).Body
	if len(body) == 0 || body[0] != 0 {
		r.Fail(errors.New("a bit string does not hold whole bytes"))
		return nil
	}
	return body[1:]
}

// PeekTime reports whether a time comes next.
func (r *Reader) PeekTime() bool { return r.Peek(TagUTCTime) || r.Peek(TagGeneralizedTime) }

// Time takes a UTCTime or a GeneralizedTime.
func (r *Reader) Time() time.Time {
	var text string
	if r.Peek(TagUTCTime) {
		// RFC 5280 puts two-digit years in 1950 to 2049.
		if text = string(r.Any().Body); text < "50" {
			text = "20" + text
		} else {
			text = "19" + text
		}
	} else {
		text = string(r.Next(TagGeneralizedTime).Body)
	}
	moment, err := time.Parse("20060102150405Z0700", text)
	if err != nil {
		r.Fail(errors.New("a time is malformed"))
	}
	return moment.UTC()
}

// Text takes a string of any type. Invalid UTF-8 and control characters become
// U+FFFD, so that the text is safe to store and to print.
func (r *Reader) Text() string {
	value := r.Any()
	body := value.Body
	if value.Tag == TagBMPString {
		// This decoder replaces what it cannot read and never fails.
		body, _ = xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM).NewDecoder().Bytes(body)
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, strings.TrimSpace(string(body)))
}
