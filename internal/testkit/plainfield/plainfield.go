// Package plainfield is GF(2^m) on big integers, as a textbook gives it. It is
// slow and plainly right, and tests hold the fast arithmetic equal to it.
package plainfield

import "math/big"

// Field is GF(2^m). Bit i of a number is the coefficient of tⁱ.
type Field struct {
	m       int
	modulus *big.Int
}

// New returns the field modulo t^m + Σ t^e + 1, for e in exponents.
func New(m int, exponents []int) Field {
	modulus := big.NewInt(1)
	modulus.SetBit(modulus, m, 1)
	for _, e := range exponents {
		modulus.SetBit(modulus, e, 1)
	}
	return Field{m: m, modulus: modulus}
}

// Add returns the sum of the terms.
func Add(terms ...*big.Int) *big.Int {
	sum := new(big.Int)
	for _, term := range terms {
		sum.Xor(sum, term)
	}
	return sum
}

// Mul returns x·y.
func (f Field) Mul(x, y *big.Int) *big.Int {
	z := new(big.Int)
	for i := y.BitLen() - 1; i >= 0; i-- {
		if z.Lsh(z, 1).Bit(f.m) == 1 {
			z.Xor(z, f.modulus)
		}
		if y.Bit(i) == 1 {
			z.Xor(z, x)
		}
	}
	return z
}

// Invert returns 1/x by Euclid's algorithm, or 0 if x is 0.
func (f Field) Invert(x *big.Int) *big.Int {
	if x.Sign() == 0 {
		return new(big.Int)
	}
	// Throughout, g·x = u and h·x = v.
	u, v := new(big.Int).Set(x), new(big.Int).Set(f.modulus)
	g, h, shifted := big.NewInt(1), new(big.Int), new(big.Int)
	for u.BitLen() > 1 {
		if u.BitLen() < v.BitLen() {
			u, v, g, h = v, u, h, g
		}
		shift := uint(u.BitLen() - v.BitLen())
		u.Xor(u, shifted.Lsh(v, shift))
		g.Xor(g, shifted.Lsh(h, shift))
	}
	return g
}
