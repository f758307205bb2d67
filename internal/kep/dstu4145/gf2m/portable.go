package gf2m

// product is an unreduced polynomial, twice the size of an Element.
type product [2 * len(Element{})]uint64

// addPortable leaves out the last word, which no field uses.
func addPortable(z, x, y *Element) {
	z[0] = x[0] ^ y[0]
	z[1] = x[1] ^ y[1]
	z[2] = x[2] ^ y[2]
	z[3] = x[3] ^ y[3]
	z[4] = x[4] ^ y[4]
	z[5] = x[5] ^ y[5]
	z[6] = x[6] ^ y[6]
}

// mulPortable is the comb method: it adds a multiple of y for one nibble of
// every word of x, shifts the sum by a nibble, and repeats.
func (f *Field) mulPortable(z, x, y *Element) {
	var multiples [16]Element
	multiples[1] = *y
	for i := 2; i < len(multiples); i += 2 {
		var carry uint64
		for j, word := range &multiples[i/2] {
			multiples[i][j] = word<<1 | carry
			multiples[i+1][j] = multiples[i][j] ^ y[j]
			carry = word >> 63
		}
	}

	var p product
	for shift := 60; shift >= 0; shift -= 4 {
		var carry uint64
		for i, word := range p[:2*f.words] {
			p[i], carry = word<<4|carry, word>>60
		}
		for i, word := range x[:f.words] {
			sum := (*Element)(p[i:])
			addPortable(sum, sum, &multiples[word>>shift&15])
		}
	}
	f.reduce(z, &p)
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
