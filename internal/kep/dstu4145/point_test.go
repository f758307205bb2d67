package dstu4145

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/dohovir/dohovir/internal/testkit/plainfield"
)

// plainCurve is the textbook group law on big integers, in (x, y) coordinates.
type plainCurve struct {
	plainfield.Field
	a, b *big.Int
	base *plainPoint
}

// plainPoint is nil at infinity.
type plainPoint struct{ x, y *big.Int }

func newPlainCurve(c *Curve) plainCurve {
	d := c.definition
	plain := plainCurve{
		Field: plainfield.New(d.m, d.exponents),
		a:     big.NewInt(int64(d.a)),
		b:     hexNumber(d.b),
	}
	plain.base = plain.fromAffine(*c.base())
	return plain
}

func (c plainCurve) add(p, q *plainPoint) *plainPoint {
	var slope *big.Int
	switch {
	case p == nil:
		return q
	case q == nil:
		return p
	case p.x.Cmp(q.x) != 0:
		slope = c.Mul(plainfield.Add(p.y, q.y), c.Invert(plainfield.Add(p.x, q.x)))
	case p.y.Cmp(q.y) == 0 && p.x.Sign() != 0:
		slope = plainfield.Add(p.x, c.Mul(p.y, c.Invert(p.x)))
	default:
		return nil
	}
	x := plainfield.Add(c.Mul(slope, slope), slope, p.x, q.x, c.a)
	return &plainPoint{x, plainfield.Add(c.Mul(slope, plainfield.Add(p.x, x)), x, p.y)}
}

func (c plainCurve) multiply(k *big.Int, p *plainPoint) (product *plainPoint) {
	for i := k.BitLen() - 1; i >= 0; i-- {
		product = c.add(product, product)
		if k.Bit(i) == 1 {
			product = c.add(product, p)
		}
	}
	return product
}

func (c plainCurve) fromAffine(p affine) *plainPoint {
	x := numberOf(&p.x)
	return &plainPoint{x, c.Mul(x, plainfield.Add(x, numberOf(&p.lambda)))}
}

func (p *plainPoint) String() string {
	if p == nil {
		return "infinity"
	}
	return p.x.Text(16) + ", " + p.y.Text(16)
}

// drawScalar favours both ends of the range, where windows carry and sums cancel.
func drawScalar(t *rapid.T, c *Curve) *big.Int {
	size := rapid.SampledFrom([]int{1, 2, c.scalarSize(), c.scalarSize() + 8}).Draw(t, "size")
	k := new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), size, size).Draw(t, "scalar"))
	k.Mod(k, new(big.Int).Sub(c.n, big.NewInt(1))).Add(k, big.NewInt(1))
	if rapid.Bool().Draw(t, "negative") {
		k.Sub(c.n, k)
	}
	return k
}

func scalarOf(k *big.Int) *scalar { return new(scalar(elementOf(k))) }

func TestBaseMultiplesMatchBigIntegers(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		plain := newPlainCurve(c)
		x, y := plain.base.x, plain.base.y
		require.Equal(t, plain.Mul(y, plainfield.Add(y, x)).String(),
			plainfield.Add(plain.Mul(plain.Mul(x, x), plainfield.Add(x, plain.a)), plain.b).String(), "y² + xy = x³ + ax² + b")
		require.Nil(t, plain.multiply(c.n, plain.base))
		dense := new(big.Int).Exp(big.NewInt(3), big.NewInt(1000), c.n)
		for _, k := range []*big.Int{big.NewInt(1), big.NewInt(2), dense, new(big.Int).Sub(c.n, big.NewInt(1))} {
			require.Equal(t, plain.multiply(k, plain.base).String(), plain.fromAffine(c.baseMultiple(scalarOf(k))).String())
		}
	})
}

// With Q = -dG, the sum sG + rQ must be (s - rd)G. Small and negative scalars
// make the running sum meet a table's point or its negative.
func TestCombineMatchesScalarArithmetic(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		rapid.Check(t, func(t *rapid.T) {
			d, r, s := drawScalar(t, c), drawScalar(t, c), drawScalar(t, c)
			key := newPrivateKey(c, scalarOf(d)).Public()
			if rapid.IntRange(0, 9).Draw(t, "precompute") == 5 {
				key.Precompute()
			}
			k := new(big.Int).Mul(r, d)
			k.Sub(s, k).Mod(k, c.n)

			got := key.combine(scalarOf(s), scalarOf(r))
			require.Equal(t, k.Sign() == 0, got.isInfinity())
			if k.Sign() != 0 {
				require.Equal(t, c.baseMultiple(scalarOf(k)), c.toAffine(&got))
			}
		})
	})
}

func TestAddingEqualAndOppositePoints(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		plain := newPlainCurve(c)
		var p projective
		c.add(&p, c.base())
		c.add(&p, c.base())
		twice := c.toAffine(&p)
		require.Equal(t, plain.add(plain.base, plain.base).String(), plain.fromAffine(twice).String())

		twice.negate()
		c.add(&p, &twice)
		require.True(t, p.isInfinity())
		c.double(&p)
		require.True(t, p.isInfinity())
	})
}

func TestRecodedDigitsAddUpToTheScalar(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rapid.SampledFrom(Curves()).Draw(t, "curve")
		k, window := drawScalar(t, c), rapid.IntRange(2, 8).Draw(t, "window")
		d, sum := scalarOf(k).recode(window), new(big.Int)
		for i := c.digitCount() - 1; i >= 0; i-- {
			sum.Lsh(sum, 1).Add(sum, big.NewInt(int64(d[i])))
			if d[i] != 0 {
				require.EqualValues(t, 1, d[i]&1)
				require.Less(t, int(max(d[i], -d[i])/2), rowLength(window))
			}
		}
		require.Equal(t, k.String(), sum.String())
	})
}
