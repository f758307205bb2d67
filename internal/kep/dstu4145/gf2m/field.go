// Package gf2m is arithmetic in the binary fields GF(2^m) of DSTU 4145, in a
// polynomial basis. Operations allocate only to build a table on first use,
// and none is constant-time.
//
// Results may share memory with operands.
package gf2m

import (
	"math/bits"
	"slices"
)

// Field is GF(2^m) for an odd m. It is safe for concurrent use.
type Field struct {
	m         int
	words     int
	lowTerms  []int   // exponents of the modulus below m, with 0
	traceMask Element // bit i is the trace of tⁱ
	kernel    kernel

	halfTrace func() linearMap
	// squarings[i] stands for (m-1)>>(i+1) squarings, the longest runs in Invert.
	squarings [3]func() linearMap
}

// kernel names the code that multiplies and squares. It is not a function
// value because operands of an indirect call would escape to the heap.
type kernel int

const (
	portable kernel = iota
	clmul257
	clmul431
)

// New returns the field modulo t^m + Σ t^e + 1, for e in exponents. The
// polynomial must be irreducible, with m odd and below 448, and every e below
// both 64 and m-64.
func New(m int, exponents []int) *Field {
	f := &Field{m: m, words: m/64 + 1, lowTerms: append([]int{0}, exponents...)}
	switch {
	case hasCLMUL && m == 257 && slices.Equal(exponents, []int{12}):
		f.kernel = clmul257
	case hasCLMUL && m == 431 && slices.Equal(exponents, []int{1, 3, 5}):
		f.kernel = clmul431
	}
	f.traceMask = traceMask(m, exponents)
	f.halfTrace = f.lazyMap(func(x *Element) { // x + x⁴ + x¹⁶ + …
		first := *x
		for range (m - 1) / 2 {
			f.squareTimes(x, 2)
			x.Add(x, &first)
		}
	})
	for i := range f.squarings {
		f.squarings[i] = f.lazyMap(func(x *Element) { f.squareTimes(x, (m-1)>>(i+1)) })
	}
	return f
}

// traceMask uses Newton's identities: the trace of tⁱ is the sum of the i-th
// powers of the modulus's roots, which follows from its coefficients.
func traceMask(m int, exponents []int) Element {
	mask := Element{1}
	for i := 1; i < m; i++ {
		var trace uint64
		for _, e := range exponents {
			if k := m - e; k < i {
				trace ^= mask.Bit(i - k)
			} else if k == i {
				trace ^= uint64(i & 1)
			}
		}
		mask[i/64] |= trace << (i % 64)
	}
	return mask
}

// Trace returns x + x² + x⁴ + … + x^(2^(m-1)), which is 0 or 1.
func (f *Field) Trace(x *Element) uint64 {
	var sum uint64
	for i := range x {
		sum ^= x[i] & f.traceMask[i]
	}
	return uint64(bits.OnesCount64(sum) & 1)
}

// Invert sets z = 1/x, or 0 if x is 0.
func (f *Field) Invert(z, x *Element) {
	// Itoh and Tsujii: 1/x is the square of x^(2^(m-1) - 1). The loop keeps
	// power = x^(2^k - 1) while k grows through the leading bits of m-1.
	power := *x
	for bit := bits.Len(uint(f.m-1)) - 2; bit >= 0; bit-- {
		raised := power // to be squared k times
		if bit < len(f.squarings) {
			f.squarings[bit]().apply(&raised, &raised)
		} else {
			f.squareTimes(&raised, (f.m-1)>>(bit+1))
		}
		f.Mul(&power, &power, &raised)
		if (f.m-1)>>bit&1 == 1 {
			f.Square(&power, &power)
			f.Mul(&power, &power, x)
		}
	}
	f.Square(z, &power)
}

// SolveQuadratic sets z to a root of z² + z = c and reports whether there is
// one. The other root is z + 1.
func (f *Field) SolveQuadratic(z, c *Element) bool {
	var root, check Element
	f.halfTrace().apply(&root, c)
	f.Square(&check, &root)
	check.Add(&check, &root)
	solved := check == *c
	*z = root
	return solved
}

func (f *Field) squareTimes(x *Element, n int) {
	for range n {
		f.Square(x, x)
	}
}
