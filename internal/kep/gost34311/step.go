package gost34311

// block is 256 bits as little-endian words.
type block [4]uint64

// cipherKeys are four GOST 28147 keys, indexed by word and then by key.
type cipherKeys [8][4]uint32

// step is the compression function: it folds the message block m into h.
func (t *roundTable) step(h, m *block) {
	var keys cipherKeys
	deriveKeys(&keys, h, m)
	y0, y1, y2, y3 := t.encrypt(&keys, h)

	// h = ψ⁶¹(h ⊕ ψ(m ⊕ ψ¹²(y)))
	for range 3 {
		y0, y1, y2, y3 = psi4(y0, y1, y2, y3)
	}
	y0, y1, y2, y3 = psi(y0^m[0], y1^m[1], y2^m[2], y3^m[3])
	y0, y1, y2, y3 = psi(y0^h[0], y1^h[1], y2^h[2], y3^h[3])
	for range 15 {
		y0, y1, y2, y3 = psi4(y0, y1, y2, y3)
	}
	h[0], h[1], h[2], h[3] = y0, y1, y2, y3
}

func deriveKeys(keys *cipherKeys, h, m *block) {
	u0, u1, u2, u3 := h[0], h[1], h[2], h[3]
	v0, v1, v2, v3 := m[0], m[1], m[2], m[3]
	for j := range 4 {
		if j == 2 {
			u0 ^= 0xff00ff00ff00ff00
			u1 ^= 0x00ff00ff00ff00ff
			u2 ^= 0xff0000ff00ffff00
			u3 ^= 0xff00ffff000000ff
		}
		keys.set(j, u0^v0, u1^v1, u2^v2, u3^v3)
		u0, u1, u2, u3 = u1, u2, u3, u0^u1
		v0, v1, v2, v3 = v2, v3, v0^v1, v1^v2
	}
}

// set makes word i of key j from byte i of each of the four words.
func (k *cipherKeys) set(j int, w0, w1, w2, w3 uint64) {
	const evenBytes, evenPairs = 0x00ff00ff00ff00ff, 0x0000ffff0000ffff
	w0, w1 = exchange(w0, w1, 8, evenBytes)
	w2, w3 = exchange(w2, w3, 8, evenBytes)
	w0, w2 = exchange(w0, w2, 16, evenPairs)
	w1, w3 = exchange(w1, w3, 16, evenPairs)
	k[0][j], k[4][j] = halves(w0)
	k[1][j], k[5][j] = halves(w1)
	k[2][j], k[6][j] = halves(w2)
	k[3][j], k[7][j] = halves(w3)
}

// exchange swaps the masked bits of b with the bits of a that lie shift places higher.
func exchange(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
	difference := (a>>shift ^ b) & mask
	return a ^ difference<<shift, b ^ difference
}

func halves(w uint64) (low, high uint32) { return uint32(w), uint32(w >> 32) }

func join(low, high uint32) uint64 { return uint64(low) | uint64(high)<<32 }

var keyOrder = [32]uint8{
	0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7,
	0, 1, 2, 3, 4, 5, 6, 7, 7, 6, 5, 4, 3, 2, 1, 0,
}

// encrypt enciphers each word of h under its own key. The four run side by
// side, because one alone would spend its time waiting for table look-ups.
func (t *roundTable) encrypt(keys *cipherKeys, h *block) (y0, y1, y2, y3 uint64) {
	a1, a2 := halves(h[0])
	b1, b2 := halves(h[1])
	c1, c2 := halves(h[2])
	d1, d2 := halves(h[3])
	for _, i := range &keyOrder {
		k := &keys[i&7]
		a1, a2 = a2^t.round(a1+k[0]), a1
		b1, b2 = b2^t.round(b1+k[1]), b1
		c1, c2 = c2^t.round(c1+k[2]), c1
		d1, d2 = d2^t.round(d1+k[3]), d1
	}
	return join(a2, a1), join(b2, b1), join(c2, c1), join(d2, d1)
}

// psi drops the lowest of sixteen 16-bit words and appends the sum of words
// 0, 1, 2, 3, 12 and 15.
func psi(y0, y1, y2, y3 uint64) (_, _, _, _ uint64) {
	next := y0 ^ y0>>16 ^ y0>>32 ^ y0>>48 ^ y3 ^ y3>>48
	return y0>>16 | y1<<48, y1>>16 | y2<<48, y2>>16 | y3<<48, y3>>16 | next<<48
}

// psi4 is psi four times. Each new word feeds the next, hence the running sum.
func psi4(y0, y1, y2, y3 uint64) (_, _, _, _ uint64) {
	next := y0 ^ y0>>16 ^ y0>>32 ^ y0>>48 ^ y1<<16 ^ y1<<32 ^ y1<<48 ^ y3 ^ y3>>48
	next ^= next << 16
	return y1, y2, y3, next ^ next<<32
}
