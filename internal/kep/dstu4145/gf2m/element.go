package gf2m

import (
	"encoding/binary"
	"math/bits"
)

// ElementBytes is the size of an Element.
const ElementBytes = 64

// Element is a polynomial over GF(2) in little-endian words: bit i is the
// coefficient of tⁱ. A Field takes and gives elements of at most m bits.
type Element [ElementBytes / 8]uint64

// FromBytes reads the first ElementBytes bytes of a little-endian string.
func FromBytes(littleEndian []byte) Element {
	var padded [ElementBytes]byte
	copy(padded[:], littleEndian)
	var x Element
	for i := range x {
		x[i] = binary.LittleEndian.Uint64(padded[8*i:])
	}
	return x
}

// Bytes returns the lowest size bytes of x, little-endian.
func (x *Element) Bytes(size int) []byte {
	out := make([]byte, 0, ElementBytes)
	for _, word := range x {
		out = binary.LittleEndian.AppendUint64(out, word)
	}
	return out[:size]
}

// Add sets x = a + b.
func (x *Element) Add(a, b *Element) { add(x, a, b) }

// IsZero reports whether x is 0.
func (x *Element) IsZero() bool {
	return x[0]|x[1]|x[2]|x[3]|x[4]|x[5]|x[6]|x[7] == 0
}

// Bit returns the coefficient of tⁱ.
func (x *Element) Bit(i int) uint64 { return x[i/64] >> (i % 64) & 1 }

// BitLen returns the degree of x plus one, or 0 if x is 0.
func (x *Element) BitLen() int {
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != 0 {
			return 64*i + bits.Len64(x[i])
		}
	}
	return 0
}

// Truncate keeps the lowest n bits of x.
func (x *Element) Truncate(n int) {
	x[n/64] &= 1<<(n%64) - 1
	clear(x[n/64+1:])
}
