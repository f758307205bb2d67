package dstu4145

import (
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A signature made by a qualified provider on the curve with m=257.
var (
	knownKey       = fromHex("aa1df4d7cc15e0f77a848806c4ca403062d8765f52c696ade40e0aa40d0de82901")
	knownDigest    = fromHex("5e1d64183c71ba54e140d80c059b849c7f19f77702a237fbf92ec96d8ea2eaae")
	knownSignature = fromHex("da1f1710bf57baf574b4e265cf0870564d3a41d9a63351ed2e63c82a63f74e74" +
		"8bfaeacf4fdeb0127816657424233f549aba3a86650346ae8e6b8d58c640156d")
)

func fromHex(digits string) []byte {
	decoded, err := hex.DecodeString(digits)
	if err != nil {
		panic(err)
	}
	return decoded
}

func onEveryCurve(t *testing.T, test func(t *testing.T, c *Curve)) {
	t.Helper()
	for _, c := range Curves() {
		t.Run(fmt.Sprintf("m=%d", c.definition.m), func(t *testing.T) { test(t, c) })
	}
}

func signed(t testing.TB, c *Curve, digest []byte) (*PrivateKey, []byte) {
	t.Helper()
	key, err := GenerateKey(c, rand.Reader)
	require.NoError(t, err)
	return key, sign(t, key, digest)
}

func sign(t testing.TB, key *PrivateKey, digest []byte) []byte {
	t.Helper()
	signature, err := key.Sign(rand.Reader, digest)
	require.NoError(t, err)
	return signature
}

func TestKnownSignature(t *testing.T) {
	key, err := ParsePublicKey(M257(), knownKey)
	require.NoError(t, err)
	assert.Equal(t, knownKey, key.Bytes())
	assert.Same(t, M257(), key.Curve())
	assert.True(t, key.Verify(knownDigest, knownSignature))
	key.Precompute()
	assert.True(t, key.Verify(knownDigest, knownSignature))
}

func TestSignThenVerify(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		for range 8 {
			private, signature := signed(t, c, knownDigest)
			key, err := ParsePublicKey(c, private.Public().Bytes())
			require.NoError(t, err)
			require.True(t, key.Verify(knownDigest, signature))
			require.False(t, key.Verify(knownKey, signature))
			key.Precompute()
			require.True(t, key.Verify(knownDigest, signature))
			require.False(t, key.Verify(knownKey, signature))
		}
	})
}
