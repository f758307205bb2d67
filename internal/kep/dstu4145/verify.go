package dstu4145

import (
	"sync/atomic"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
)

// PublicKey is a checked point of order n. It is safe for concurrent use.
type PublicKey struct {
	curve *Curve
	point affine
	table atomic.Pointer[table]
}

// ParsePublicKey reads a compressed little-endian point. It refuses one that
// is not on the curve or not in the base point's group.
func ParsePublicKey(c *Curve, compressed []byte) (*PublicKey, error) {
	point, err := c.decompress(compressed)
	if err != nil {
		return nil, err
	}
	return &PublicKey{curve: c, point: point}, nil
}

// Bytes returns the key in the form that ParsePublicKey reads.
func (k *PublicKey) Bytes() []byte { return k.curve.compress(&k.point) }

// Curve returns the key's curve.
func (k *PublicKey) Curve() *Curve { return k.curve }

// Precompute builds a table that speeds up every later Verify. It pays for a
// key that is kept, such as an authority's, and takes 68 KiB for m=257 and
// 108 KiB for m=431. Calling it again does nothing.
func (k *PublicKey) Precompute() {
	if k.table.Load() == nil {
		k.table.CompareAndSwap(nil, k.curve.newTable(&k.point, keptKeyWindow))
	}
}

// Verify reports whether signature was made over digest with this key. The
// signature is r then s, in equal little-endian halves.
func (k *PublicKey) Verify(digest, signature []byte) bool {
	c, half := k.curve, len(signature)/2
	r, rInRange := c.parseScalar(signature[:half])
	s, sInRange := c.parseScalar(signature[half:])
	if len(signature)%2 != 0 || !rInRange || !sInRange {
		return false
	}
	point := k.combine(&s, &r)
	return !point.isInfinity() && c.commitsTo(&point, digest, gf2m.Element(r))
}

// combine returns sG + rQ, where Q is the key.
func (k *PublicKey) combine(s, r *scalar) projective {
	c := k.curve
	if kept := k.table.Load(); kept != nil {
		return c.sum(c.baseTable().times(s), kept.times(r))
	}
	const length = 1 << (newKeyWindow - 2)
	var points [length]affine
	var scratch [length]projective
	var q projective
	q.set(&k.point)
	c.oddMultiples(points[:], scratch[:], &q)
	once := table{window: newKeyWindow, span: c.digitCount(), points: points[:]}
	return c.sum(c.baseTable().times(s), once.times(r))
}

// commitsTo reports whether r is the low bits of h·x/z. Only one or two high
// bits were cut off, so trying each value for them is cheaper than dividing.
func (c *Curve) commitsTo(p *projective, digest []byte, r gf2m.Element) bool {
	kept := c.commitmentBits()
	if r.BitLen() > kept {
		return false
	}
	h := c.digestElement(digest)
	var want, got gf2m.Element
	c.field.Mul(&want, &h, &p.x)
	for high := range uint64(1) << (c.definition.m - kept) {
		whole := r
		whole[kept/64] |= high << (kept % 64)
		whole[kept/64+1] |= high >> (64 - kept%64)
		c.field.Mul(&got, &whole, &p.z)
		if got == want {
			return true
		}
	}
	return false
}

// commitmentBits is how many bits of h·x the standard keeps as r.
func (c *Curve) commitmentBits() int { return c.n.BitLen() - 1 }

// digestElement cuts a digest to its low m bits, and turns 0 into 1.
func (c *Curve) digestElement(digest []byte) gf2m.Element {
	h := gf2m.FromBytes(digest)
	h.Truncate(c.definition.m)
	if h.IsZero() {
		h[0] = 1
	}
	return h
}
