package gf2m

import "math/bits"

// product is an unreduced polynomial, twice the size of an Element.
type product [2 * len(Element{})]uint64

// mulPortable needs n(n+1)/2 products for n words, by Karatsuba's identity
// xᵢyⱼ + xⱼyᵢ = (xᵢ + xⱼ)(yᵢ + yⱼ) + xᵢyᵢ + xⱼyⱼ.
func (f *Field) mulPortable(z, x, y *Element) {
	var p product
	xs, ys := x[:f.words], y[:f.words]

	// Each xᵢyᵢ is due at words i to i+n-1: mark both ends, then run a sum along.
	for i := range xs {
		high, low := mulWords(xs[i], ys[i])
		p.addAt(i, high, low)
		p.addAt(i+f.words, high, low)
	}
	for i := range 2 * f.words {
		p[i+1] ^= p[i]
	}

	for i := range xs {
		for j := range i {
			high, low := mulWords(xs[i]^xs[j], ys[i]^ys[j])
			p.addAt(i+j, high, low)
		}
	}
	f.reduce(z, &p)
}

func (p *product) addAt(word int, high, low uint64) {
	p[word] ^= low
	p[word+1] ^= high
}

// mulWords multiplies without carries, by integer products of every fourth bit:
// the three bits between absorb the carries and are masked off. They can count
// only to 15, so the top nibble of x is multiplied apart.
func mulWords(x, y uint64) (high, low uint64) {
	const fourth, topNibble = 0x1111111111111111, 0xf << 60
	y0, y1, y2, y3 := y&fourth, y&(fourth<<1), y&(fourth<<2), y&(fourth<<3)
	top := x & topNibble
	x &^= topNibble
	x0, x1, x2, x3 := x&fourth, x&(fourth<<1), x&(fourth<<2), x&(fourth<<3)

	sum := wide{}.plus(top, y0).plus(top, y1).plus(top, y2).plus(top, y3)
	sum = sum.plusMasked(wide{}.plus(x0, y0).plus(x1, y3).plus(x2, y2).plus(x3, y1), fourth)
	sum = sum.plusMasked(wide{}.plus(x0, y1).plus(x1, y0).plus(x2, y3).plus(x3, y2), fourth<<1)
	sum = sum.plusMasked(wide{}.plus(x0, y2).plus(x1, y1).plus(x2, y0).plus(x3, y3), fourth<<2)
	sum = sum.plusMasked(wide{}.plus(x0, y3).plus(x1, y2).plus(x2, y1).plus(x3, y0), fourth<<3)
	return sum.high, sum.low
}

type wide struct{ high, low uint64 }

// plus adds, without carries, the integer product of x and y.
func (w wide) plus(x, y uint64) wide {
	high, low := bits.Mul64(x, y)
	return wide{w.high ^ high, w.low ^ low}
}

func (w wide) plusMasked(v wide, mask uint64) wide {
	return wide{w.high ^ v.high&mask, w.low ^ v.low&mask}
}

// squarePortable puts a zero between the bits of x: cross terms cancel in GF(2).
func (f *Field) squarePortable(z, x *Element) {
	var p product
	for i, word := range x[:f.words] {
		p[2*i], p[2*i+1] = spread(word&0xffffffff), spread(word>>32)
	}
	f.reduce(z, &p)
}

func spread(w uint64) uint64 {
	w = (w | w<<16) & 0x0000ffff0000ffff
	w = (w | w<<8) & 0x00ff00ff00ff00ff
	w = (w | w<<4) & 0x0f0f0f0f0f0f0f0f
	w = (w | w<<2) & 0x3333333333333333
	return (w | w<<1) & 0x5555555555555555
}

// reduce sets z to p modulo the field's polynomial. From the top down, it
// replaces each 64 bits at t^m and above by their product with the low terms.
func (f *Field) reduce(z *Element, p *product) {
	top, offset := f.words-1, uint(f.m)%64
	for i := top; i >= 0; i-- {
		high := p[top+i]>>offset | p[top+i+1]<<((64-offset)%64)
		p[top+i] &= 1<<offset - 1
		p[top+i+1] = 0
		var low, carry uint64
		for _, e := range f.lowTerms {
			low ^= high << (uint(e) % 64)
			carry ^= high >> 1 >> (uint(63-e) % 64)
		}
		p[i] ^= low
		p[i+1] ^= carry
	}
	*z = Element(p[:])
}
