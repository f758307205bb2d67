package dstu4145

import "github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"

// Points are kept in the lambda coordinates of Oliveira, López, Aranha and
// Rodríguez-Henríquez, (x, λ) with λ = x + y/x. These cannot express x = 0,
// but that point has order 2, and every point here is in the group of order n.

// affine is a point other than infinity.
type affine struct{ x, lambda gf2m.Element }

// projective is the point (x/z, λ/z). The zero value is infinity.
type projective struct{ x, lambda, z gf2m.Element }

func (p *affine) negate() { p.lambda[0] ^= 1 }

func (p *projective) set(q *affine) { p.x, p.lambda, p.z = q.x, q.lambda, gf2m.Element{1} }

func (p *projective) isInfinity() bool { return p.z.IsZero() }

// double sets p = 2p. Infinity stays infinity, since the new z has z as a factor.
func (c *Curve) double(p *projective) {
	f := c.field
	var t, lz, zz, xz gf2m.Element
	f.Mul(&lz, &p.lambda, &p.z)
	f.Square(&t, &p.lambda)
	f.Square(&zz, &p.z)
	f.Mul(&xz, &p.x, &p.z)
	t.Add(&t, &lz) // t = λ² + λz + az²
	if c.definition.a == 1 {
		t.Add(&t, &zz)
	}
	f.Square(&xz, &xz)
	f.Mul(&p.z, &t, &zz)
	f.Mul(&lz, &t, &lz)
	f.Square(&p.x, &t)
	xz.Add(&xz, &p.z)
	lz.Add(&lz, &p.x)
	p.lambda.Add(&xz, &lz) // (xz)² + tλz + x' + z'
}

// add sets p = p + q.
func (c *Curve) add(p *projective, q *affine) {
	if p.isInfinity() {
		p.set(q)
		return
	}
	f := c.field
	var a, b, u, v gf2m.Element
	f.Mul(&u, &q.x, &p.z)
	f.Mul(&a, &q.lambda, &p.z)
	b.Add(&u, &p.x)
	a.Add(&a, &p.lambda)
	if b.IsZero() { // the same x, so q is p or -p
		if a.IsZero() {
			c.double(p)
		} else {
			*p = projective{}
		}
		return
	}
	f.Square(&b, &b)
	f.Mul(&u, &a, &u)
	f.Mul(&v, &a, &p.x)
	f.Mul(&a, &a, &b)
	f.Mul(&p.x, &u, &v)
	u.Add(&u, &b)
	v.Add(&p.lambda, &p.z)
	f.Square(&u, &u)
	f.Mul(&v, &a, &v)
	f.Mul(&p.z, &a, &p.z)
	p.lambda.Add(&u, &v)
}

// normalize converts points, none of them infinity, with one inversion for all.
func (c *Curve) normalize(out []affine, points []projective) {
	f := c.field
	running := gf2m.Element{1}
	for i := range points {
		out[i].x = running // the product of every earlier z
		f.Mul(&running, &running, &points[i].z)
	}
	f.Invert(&running, &running)
	for i := len(points) - 1; i >= 0; i-- {
		var inverse gf2m.Element
		f.Mul(&inverse, &running, &out[i].x)
		f.Mul(&running, &running, &points[i].z)
		f.Mul(&out[i].x, &points[i].x, &inverse)
		f.Mul(&out[i].lambda, &points[i].lambda, &inverse)
	}
}

func (c *Curve) toAffine(p *projective) affine {
	var out [1]affine
	c.normalize(out[:], []projective{*p})
	return out[0]
}
