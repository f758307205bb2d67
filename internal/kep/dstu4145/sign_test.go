package dstu4145

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPrivateKeySurvivesStorage(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		key, _ := signed(t, c, knownDigest)
		loaded, err := ParsePrivateKey(c, key.Bytes())
		require.NoError(t, err)
		require.True(t, key.Public().Verify(knownDigest, sign(t, loaded, knownDigest)))

		for _, outOfRange := range [][]byte{nil, {0}, littleEndian(c.n, c.scalarSize())} {
			_, err = ParsePrivateKey(c, outOfRange)
			require.ErrorContains(t, err, "not between 0 and the curve's order")
		}
	})
}

func TestTooFewRandomBytes(t *testing.T) {
	_, err := GenerateKey(M257(), strings.NewReader("short"))
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)

	key, _ := signed(t, M257(), knownDigest)
	_, err = key.Sign(strings.NewReader("short"), knownDigest)
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)
}
