package dstu4145

import (
	"errors"
	"fmt"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
)

var (
	errOutsideField = errors.New("dstu4145: public key has more bits than the curve's field")
	errZeroKey      = errors.New("dstu4145: public key has x = 0")
	errNotOnCurve   = errors.New("dstu4145: public key is not a point of the curve")
	errWrongOrder   = errors.New("dstu4145: public key does not have the base point's order")
)

// compress returns x with its lowest bit replaced by the trace of y/x. The
// lost bit can be recovered because Tr(x) = a for every point of order n.
func (c *Curve) compress(p *affine) []byte {
	var slope gf2m.Element
	slope.Add(&p.lambda, &p.x)
	out := p.x.Bytes(c.pointSize())
	out[0] = out[0]&^1 | byte(c.field.Trace(&slope))
	return out
}

// decompress returns a point of order n, or says why the bytes name none.
func (c *Curve) decompress(compressed []byte) (affine, error) {
	if len(compressed) != c.pointSize() {
		return affine{}, fmt.Errorf("dstu4145: public key has %d bytes, but the curve with m=%d takes %d",
			len(compressed), c.definition.m, c.pointSize())
	}
	f, a := c.field, uint64(c.definition.a)
	x := gf2m.FromBytes(compressed)
	if x.BitLen() > c.definition.m {
		return affine{}, errOutsideField
	}
	slopeTrace := x[0] & 1
	x[0] &^= 1
	if x.IsZero() {
		return affine{}, errZeroKey
	}
	x[0] |= f.Trace(&x) ^ a

	// Divided by x², the curve's equation is s² + s = x + a + b/x², for s = y/x.
	var slope gf2m.Element
	f.Invert(&slope, &x)
	f.Square(&slope, &slope)
	f.Mul(&slope, &slope, &c.b)
	slope.Add(&slope, &x)
	slope[0] ^= a
	if !f.SolveQuadratic(&slope, &slope) {
		return affine{}, errNotOnCurve
	}
	slope[0] ^= f.Trace(&slope) ^ slopeTrace

	// A point has order n when it is the cofactor times another point. It is
	// twice another exactly when Tr(x) = a, which holds by construction and
	// settles a cofactor of 2. A cofactor of 4 asks the same of its half.
	if a == 0 && !c.halvesTwice(&x, &slope) {
		return affine{}, errWrongOrder
	}
	p := affine{x: x}
	p.lambda.Add(&slope, &x)
	return p, nil
}

// halvesTwice reports whether the halves of (x, slope·x) can be halved in turn,
// on a curve with a = 0. A half (u, λ) has λ² + λ = x and u² = y + λx + x, and
// Tr(u²) = Tr(u). As Tr(x) = 0, either root λ gives the same answer.
func (c *Curve) halvesTwice(x, slope *gf2m.Element) bool {
	var t gf2m.Element
	if !c.field.SolveQuadratic(&t, x) {
		return false
	}
	t.Add(&t, slope)
	c.field.Mul(&t, &t, x)
	return c.field.Trace(&t) == 0
}
