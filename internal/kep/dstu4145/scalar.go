package dstu4145

import (
	"math/bits"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
)

// scalar is an integer in little-endian words.
type scalar gf2m.Element

// maxDigits is enough for the largest order, which has 430 bits.
const maxDigits = 448

// digits writes a scalar as Σ digits[i]·2ⁱ.
type digits [maxDigits]int8

// parseScalar reads a little-endian number and reports whether it lies
// strictly between 0 and n. Producers pad to different lengths.
func (c *Curve) parseScalar(littleEndian []byte) (scalar, bool) {
	k := gf2m.FromBytes(littleEndian)
	if len(littleEndian) > gf2m.ElementBytes || k.IsZero() {
		return scalar{}, false
	}
	for i, limit := range slices.Backward(c.order[:]) {
		if k[i] != limit {
			return scalar(k), k[i] < limit
		}
	}
	return scalar{}, false
}

// recode returns the non-adjacent form of k for a window of at most 8 bits:
// each digit is zero or odd and below 2^(window-1) in size, and any run of
// window digits has at most one that is not zero.
func (k *scalar) recode(window int) (d digits) {
	var carry uint64
	for i, end := uint(0), uint((*gf2m.Element)(k).BitLen()); i <= end; {
		// Bits equal to the carry give zero digits. Skip no more of them than
		// leaves a whole window in view.
		ahead := k[i/64]>>(i%64) | k[i/64+1]<<(64-i%64)
		skip := uint(bits.TrailingZeros64(ahead ^ -carry))
		if skip > 64-8 {
			i += 64 - 8
			continue
		}
		value := ahead>>skip&(1<<window-1) + carry
		carry = value >> (window - 1)
		d[i+skip] = int8(value - carry<<window)
		i += skip + uint(window)
	}
	return d
}
