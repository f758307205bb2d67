package ber

import (
	"bytes"
	"crypto/x509"
	"math/big"
	"slices"
	"time"

	"golang.org/x/crypto/cryptobyte"
	"golang.org/x/crypto/cryptobyte/asn1"
)

// Encode wraps the joined parts in a tag. A nil part stands for an optional
// value that is left out.
func Encode(tag Tag, parts ...[]byte) []byte {
	var b cryptobyte.Builder
	b.AddASN1(asn1.Tag(tag), func(b *cryptobyte.Builder) {
		for _, part := range parts {
			b.AddBytes(part)
		}
	})
	return b.BytesOrPanic()
}

// Sequence encodes a SEQUENCE.
func Sequence(parts ...[]byte) []byte { return Encode(TagSequence, parts...) }

// Set encodes a SET OF, in the order that DER demands.
func Set(parts ...[]byte) []byte {
	return Encode(TagSet, slices.SortedFunc(slices.Values(parts), bytes.Compare)...)
}

// Octets encodes an OCTET STRING.
func Octets(data []byte) []byte { return Encode(TagOctetString, data) }

// Bits encodes a BIT STRING of whole bytes.
func Bits(data []byte) []byte { return Encode(TagBitString, []byte{0}, data) }

// Integer encodes an INTEGER.
func Integer(n *big.Int) []byte {
	var b cryptobyte.Builder
	b.AddASN1BigInt(n)
	return b.BytesOrPanic()
}

// Int encodes a small INTEGER.
func Int(n int) []byte { return Integer(big.NewInt(int64(n))) }

// GeneralizedTime encodes a moment to the second.
func GeneralizedTime(t time.Time) []byte {
	return Encode(TagGeneralizedTime, []byte(t.UTC().Format("20060102150405Z")))
}

// Time encodes a moment as certificates do: with a two-digit year while that
// is unambiguous.
func Time(t time.Time) []byte {
	if year := t.UTC().Year(); year < 1950 || year > 2049 {
		return GeneralizedTime(t)
	}
	return Encode(TagUTCTime, []byte(t.UTC().Format("060102150405Z")))
}

// Encode encodes the identifier. Identifiers are constants or were read from
// BER, so a malformed one is a programming error and panics.
func (o OID) Encode() []byte {
	oid, err := x509.ParseOID(string(o))
	if err != nil {
		panic("ber: malformed object identifier " + o)
	}
	body, _ := oid.MarshalBinary() // never fails
	return Encode(TagOID, body)
}
