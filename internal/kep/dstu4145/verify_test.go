package dstu4145

import (
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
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

func TestChangingAnyBitIsNoticed(t *testing.T) {
	key, digest, signature := slices.Clone(knownKey), slices.Clone(knownDigest), slices.Clone(knownSignature)
	for name, part := range map[string][]byte{"key": key, "digest": digest, "signature": signature} {
		for bit := range 8 * len(part) {
			part[bit/8] ^= 1 << (bit % 8)
			require.False(t, accepts(M257(), key, digest, signature), "bit %d of the %s", bit, name)
			part[bit/8] ^= 1 << (bit % 8)
		}
	}
	require.True(t, accepts(M257(), key, digest, signature))
}

func accepts(c *Curve, compressed, digest, signature []byte) bool {
	key, err := ParsePublicKey(c, compressed)
	return err == nil && key.Verify(digest, signature)
}

func TestSignatureRanges(t *testing.T) {
	onEveryCurve(t, func(t *testing.T, c *Curve) {
		private, signature := signed(t, c, knownDigest)
		half := len(signature) / 2
		r, s := numberOf(new(gf2m.FromBytes(signature[:half]))), numberOf(new(gf2m.FromBytes(signature[half:])))
		encode := func(r, s *big.Int, size int) []byte { return append(littleEndian(r, size), littleEndian(s, size)...) }
		require.True(t, private.Public().Verify(knownDigest, encode(r, s, half+1)), "halves may be padded")

		cancelling := new(big.Int).Mul(r, private.d)
		for name, bad := range map[string][]byte{
			"empty":             nil,
			"odd length":        append(slices.Clone(signature), 0),
			"overlong":          encode(r, s, 65),
			"r = 0":             encode(new(big.Int), s, half),
			"s = 0":             encode(r, new(big.Int), half),
			"r + n":             encode(new(big.Int).Add(r, c.n), s, half+1),
			"s + n":             encode(r, new(big.Int).Add(s, c.n), half+1),
			"s = n":             encode(r, c.n, half),
			"sG + rQ, infinity": encode(r, cancelling.Mod(cancelling, c.n), half),
		} {
			assert.False(t, private.Public().Verify(knownDigest, bad), name)
		}
	})
}

// Such an r matches h·x, but only in bits that the standard cuts off.
func TestUncutCommitmentIsRefused(t *testing.T) {
	c := M431()
	var p projective
	p.set(c.base())
	digest := []byte{1}
	r := c.base().x
	for r.BitLen() <= c.commitmentBits() {
		digest[0]++
		c.field.Mul(&r, &c.base().x, &gf2m.Element{uint64(digest[0])})
	}
	assert.False(t, c.commitsTo(&p, digest, r))
	r.Truncate(c.commitmentBits())
	assert.True(t, c.commitsTo(&p, digest, r))
}

func TestVerifyDoesNotAllocate(t *testing.T) {
	for _, c := range []*Curve{M257(), M431()} {
		private, signature := signed(t, c, knownDigest)
		verify := func() { private.Public().Verify(knownDigest, signature) }
		assert.Zero(t, testing.AllocsPerRun(20, verify))
		private.Public().Precompute()
		assert.Zero(t, testing.AllocsPerRun(20, verify))
	}
}

func TestPrecomputeWhileVerifying(t *testing.T) {
	key, err := ParsePublicKey(M257(), knownKey)
	require.NoError(t, err)
	var group sync.WaitGroup
	for range 4 {
		group.Go(key.Precompute)
		group.Go(func() { assert.True(t, key.Verify(knownDigest, knownSignature)) })
	}
	group.Wait()
}

func FuzzVerify(f *testing.F) {
	f.Add(uint8(6), knownKey, knownDigest, knownSignature)
	for i, c := range Curves() {
		private, signature := signed(f, c, knownDigest)
		f.Add(uint8(i), private.Public().Bytes(), knownDigest, signature)
		f.Add(uint8(i), c.Params().G, []byte{}, []byte{1, 1})
	}
	f.Fuzz(func(t *testing.T, curve uint8, compressed, digest, signature []byte) {
		c := Curves()[int(curve)%len(definitions)]
		key, err := ParsePublicKey(c, compressed)
		if err != nil {
			return
		}
		require.Equal(t, compressed, key.Bytes())
		timesOrder := key.combine(&scalar{}, &c.order)
		require.True(t, timesOrder.isInfinity())
		require.Equal(t, verifyByTheBook(key, digest, signature), key.Verify(digest, signature))
	})
}

// verifyByTheBook takes the standard's steps with no windows, tables or shortcuts.
func verifyByTheBook(key *PublicKey, digest, signature []byte) bool {
	c, half := key.curve, len(signature)/2
	if len(signature)%2 != 0 || half > gf2m.ElementBytes {
		return false
	}
	r, s := numberOf(new(gf2m.FromBytes(signature[:half]))), numberOf(new(gf2m.FromBytes(signature[half:])))
	if r.Sign() == 0 || s.Sign() == 0 || r.Cmp(c.n) >= 0 || s.Cmp(c.n) >= 0 {
		return false
	}
	var sum projective
	for i := max(r.BitLen(), s.BitLen()) - 1; i >= 0; i-- {
		c.double(&sum)
		if s.Bit(i) == 1 {
			c.add(&sum, c.base())
		}
		if r.Bit(i) == 1 {
			c.add(&sum, &key.point)
		}
	}
	x := c.toAffine(&sum).x
	c.field.Mul(&x, &x, new(c.digestElement(digest)))
	x.Truncate(c.n.BitLen() - 1)
	return !sum.isInfinity() && x == elementOf(r)
}
