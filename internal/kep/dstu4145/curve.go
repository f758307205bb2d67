// Package dstu4145 implements DSTU 4145-2002 signatures on the ten standard
// curves y² + xy = x³ + ax² + b over GF(2^m), in a polynomial basis.
//
// Keys and signatures are little-endian, as certificates carry them.
//
// Nothing here is constant-time. That is harmless in verification, which has
// no secrets; signing is for the sandbox and tests, never for a real key.
package dstu4145

import (
	"math/big"
	"slices"
	"sync"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
)

// Curve is one of the standard curves. There is one value for each, so
// pointers may be compared.
type Curve struct {
	definition *definition
	field      *gf2m.Field
	b          gf2m.Element
	n          *big.Int
	order      scalar // n again, for arithmetic without allocation
	base       func() *affine
	baseTable  func() *table
}

// Params describes a curve the way a certificate's explicit parameters do.
type Params struct {
	M         int
	Exponents []int // the middle terms of the field's polynomial, ascending
	A         int
	B, N      *big.Int
	G         []byte // the base point, compressed and little-endian
}

var standardCurves = sync.OnceValue(func() []*Curve {
	curves := make([]*Curve, len(definitions))
	for i := range definitions {
		curves[i] = newCurve(&definitions[i])
	}
	return curves
})

// Curves returns the standard curves, indexed by the last arc of their OIDs.
func Curves() []*Curve { return slices.Clone(standardCurves()) }

// M257 returns the curve that people and most authorities use.
func M257() *Curve { return standardCurves()[6] }

// M431 returns the curve that root authorities use.
func M431() *Curve { return standardCurves()[9] }

func newCurve(d *definition) *Curve {
	c := &Curve{definition: d, field: gf2m.New(d.m, d.exponents), b: elementOf(hexNumber(d.b)), n: hexNumber(d.n)}
	c.order = scalar(elementOf(c.n))

	// Most curves are never used beyond their parameters, so the rest waits.
	c.base = sync.OnceValue(func() *affine {
		g, err := c.decompress(c.Params().G)
		if err != nil {
			panic(err)
		}
		return &g
	})
	c.baseTable = sync.OnceValue(func() *table { return c.newTable(c.base(), baseWindow) })
	return c
}

// Params returns a copy of the curve's parameters.
func (c *Curve) Params() Params {
	d := c.definition
	return Params{
		M:         d.m,
		Exponents: slices.Clone(d.exponents),
		A:         d.a,
		B:         numberOf(&c.b),
		N:         new(big.Int).Set(c.n),
		G:         littleEndian(hexNumber(d.g), c.pointSize()),
	}
}

func (c *Curve) pointSize() int  { return (c.definition.m + 7) / 8 }
func (c *Curve) scalarSize() int { return (c.n.BitLen() + 7) / 8 }

func hexNumber(digits string) *big.Int {
	n, ok := new(big.Int).SetString(digits, 16)
	if !ok {
		panic("dstu4145: bad constant " + digits)
	}
	return n
}

func elementOf(n *big.Int) gf2m.Element {
	return gf2m.FromBytes(littleEndian(n, gf2m.ElementBytes))
}

func numberOf(x *gf2m.Element) *big.Int {
	digits := x.Bytes(gf2m.ElementBytes)
	slices.Reverse(digits)
	return new(big.Int).SetBytes(digits)
}

func littleEndian(n *big.Int, size int) []byte {
	digits := n.FillBytes(make([]byte, size))
	slices.Reverse(digits)
	return digits
}
