package pki

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
)

var errUnknownCurve = errors.New("the curve is not one of the ten in DSTU 4145")

func parseDSTUKey(r *ber.Reader, bits []byte, bigEndian bool) (*PublicKey, error) {
	littleEndian := func(b []byte) []byte {
		if bigEndian {
			return Reversed(b)
		}
		return b
	}
	var curve *dstu4145.Curve
	parameters := r.Sequence()
	if parameters.Peek(ber.TagOID) {
		curve = namedCurve(parameters.OID())
	} else {
		curve = explicitCurve(parameters.Sequence(), littleEndian)
	}
	if curve == nil {
		r.Fail(errUnknownCurve)
	}
	sbox := gost34311.DefaultSBox
	if parameters.More() {
		own := parameters.Octets()
		if len(own) != len(sbox) {
			r.Fail(errors.New("the S-box has the wrong size"))
		}
		copy(sbox[:], own)
	}
	point := littleEndian(r.Within(bits).Octets())
	if err := r.Err(); err != nil {
		return nil, fmt.Errorf("the public key cannot be used: %w", err)
	}
	key, err := dstu4145.ParsePublicKey(curve, point)
	if err != nil {
		return nil, fmt.Errorf("the public key cannot be used: %w", err)
	}
	return &PublicKey{SBox: sbox, kind: OIDDSTU4145, key: key}, nil
}

func namedCurve(oid ber.OID) *dstu4145.Curve {
	curves := dstu4145.Curves()
	arc, err := strconv.Atoi(strings.TrimPrefix(string(oid), string(OIDDSTU4145Curves)+"."))
	if err != nil || arc >= len(curves) {
		return nil
	}
	return curves[arc]
}

// explicitCurve finds the standard curve that the parameters spell out. Any
// other curve might be weak, and no real certificate has been seen with one.
func explicitCurve(r *ber.Reader, littleEndian func([]byte) []byte) *dstu4145.Curve {
	r.Optional(ber.Field(0)) // version
	field := r.Sequence()
	m := field.Small(ber.TagInteger)
	if field.Peek(ber.TagSequence) {
		field = field.Sequence()
	}
	var exponents []int
	for field.More() {
		exponents = append(exponents, field.Small(ber.TagInteger))
	}
	slices.Sort(exponents)
	a := r.Small(ber.TagInteger)
	b := new(big.Int).SetBytes(Reversed(littleEndian(r.Octets())))
	n := r.Unsigned()
	g := littleEndian(r.Octets())

	for _, curve := range dstu4145.Curves() {
		p := curve.Params()
		if p.M == m && p.A == a && p.B.Cmp(b) == 0 && p.N.Cmp(n) == 0 && bytes.Equal(p.G, g) && slices.Equal(p.Exponents, exponents) {
			return curve
		}
	}
	return nil
}

// verifyDSTU takes the signature bare, as CMS has it, or inside an OCTET STRING,
// as certificates and some CMS producers have it.
func verifyDSTU(key *dstu4145.PublicKey, digest, signature []byte, bigEndian bool) bool {
	verify := func(value []byte) bool {
		if bigEndian {
			value = Reversed(value)
		}
		return key.Verify(digest, value)
	}
	// A bare value can look wrapped by chance, so it is tried in either case.
	wrapped := len(signature) > 2 && ber.Tag(signature[0]) == ber.TagOctetString && int(signature[1]) == len(signature)-2
	return wrapped && verify(signature[2:]) || verify(signature)
}

// Reversed returns a copy of b in the other byte order.
func Reversed(b []byte) []byte {
	b = bytes.Clone(b)
	slices.Reverse(b)
	return b
}
