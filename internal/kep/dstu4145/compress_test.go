package dstu4145

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
	"github.com/dohovir/dohovir/internal/testkit/plainfield"
)

func TestKnownKeyCoordinates(t *testing.T) {
	point, err := M257().decompress(knownKey)
	require.NoError(t, err)
	assert.Equal(t, "129e80d0da40a0ee4ad96c6525f76d8623040cac40688847af7e015ccd7f41dab, "+
		"f43737aeb2da7cf032516269d55b3fe9677ae5e1a96b314ba1e47a53a50cdd7c",
		newPlainCurve(M257()).fromAffine(point).String())
}

func TestParams(t *testing.T) {
	params := M257().Params()
	g := hexNumber("2a29ef207d0e9b6c55cd260b306c7e007ac491ca1b10c62334a9e8dcd8d20fb6")
	assert.Equal(t, Params{
		M: 257, Exponents: []int{12}, A: 0, G: littleEndian(g, 33),
		B: hexNumber("1cef494720115657e18f938d7a7942394ff9425c1458c57861f9eea6adbe3be10"),
		N: hexNumber("800000000000000000000000000000006759213af182e987d3e17714907d470d"),
	}, params)
	assert.Equal(t, 431, M431().Params().M)
}

func TestMalformedKeysAreRefused(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		good := c.Params().G
		for _, wrongLength := range [][]byte{nil, good[1:], append(slices.Clone(good), 0)} {
			_, err := ParsePublicKey(c, wrongLength)
			require.ErrorContains(t, err, "bytes, but the curve")
		}

		good[len(good)-1] |= 1 << (c.definition.m % 8)
		_, err := ParsePublicKey(c, good)
		require.ErrorIs(t, err, errOutsideField)

		for lowBit := range int64(2) {
			_, err = ParsePublicKey(c, littleEndian(big.NewInt(lowBit), c.pointSize()))
			require.ErrorIs(t, err, errZeroKey)
		}
	})
}

// The trace tests must give the verdict that multiplying by n gives.
func TestKeyIsAcceptedExactlyWhenItsOrderIsN(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		plain := newPlainCurve(c)
		seen := map[error]int{}
		for x := c.base().x; seen[nil] < 3 || seen[errNotOnCurve] < 3 || (c.definition.a == 0 && seen[errWrongOrder] < 3); {
			c.field.Mul(&x, &x, &c.b)
			x[0] ^= c.field.Trace(&x) ^ uint64(c.definition.a)
			_, err := ParsePublicKey(c, x.Bytes(c.pointSize()))
			require.Equal(t, verdictByMultiplying(c, plain, x), err)
			seen[err]++
		}
	})
}

func verdictByMultiplying(c *Curve, plain plainCurve, element gf2m.Element) error {
	x := numberOf(&element)
	slope := elementOf(plainfield.Add(x, plain.a, plain.Mul(plain.b, plain.Invert(plain.Mul(x, x)))))
	if !c.field.SolveQuadratic(&slope, &slope) {
		return errNotOnCurve
	}
	if plain.multiply(c.n, &plainPoint{x, plain.Mul(x, numberOf(&slope))}) != nil {
		return errWrongOrder
	}
	return nil
}
