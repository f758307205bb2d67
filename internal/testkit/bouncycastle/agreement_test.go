package bouncycastle_test

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"hash"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
	"github.com/dohovir/dohovir/internal/kep/kupyna"
	"github.com/dohovir/dohovir/internal/testkit/bouncycastle"
	"github.com/dohovir/dohovir/internal/testkit/hashtest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

type peer struct{ *bouncycastle.Peer }

func TestAgreement(t *testing.T) {
	// The run is short, so Java's optimising compiler would only cost time.
	started, err := bouncycastle.Start(context.WithoutCancel(t.Context()), "-XX:TieredStopAtLevel=1")
	if errors.Is(err, bouncycastle.ErrNotInstalled) {
		testenv.Missing(t, err.Error())
	}
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, started.Close()) })
	p := peer{started}

	for arc, curve := range dstu4145.Curves() {
		t.Run(fmt.Sprintf("m=%d", curve.Params().M), func(t *testing.T) {
			t.Run("it accepts our signatures", func(t *testing.T) { p.acceptsOurs(t, arc, curve) })
			t.Run("we accept its signatures", func(t *testing.T) { p.signsForUs(t, arc, curve) })
			t.Run("both accept the same keys", func(t *testing.T) { p.judgesKeysAlike(t, arc, curve) })
		})
	}
	t.Run("hashes", p.hashesAlike)
}

func (p peer) ask(t *testing.T, format string, args ...any) string {
	t.Helper()
	answer, err := p.Ask(fmt.Sprintf(format, args...))
	require.NoError(t, err)
	return answer
}

func random(length int) []byte {
	out := make([]byte, length)
	rand.Read(out)
	return out
}

// digests are shorter and longer than the fields, and include the zero that counts as one.
func digests() [][]byte {
	return [][]byte{random(20), random(32), random(48), random(64), make([]byte, 32), bytes.Repeat([]byte{0xff}, 64)}
}

func (p peer) acceptsOurs(t *testing.T, arc int, curve *dstu4145.Curve) {
	for _, digest := range digests() {
		key, err := dstu4145.GenerateKey(curve, rand.Reader)
		require.NoError(t, err)
		signature, err := key.Sign(rand.Reader, digest)
		require.NoError(t, err)
		request := fmt.Sprintf("verify %d %x %%x %x", arc, key.Public().Bytes(), signature)
		require.Equal(t, "true", p.ask(t, request, digest), request, digest)
		require.Equal(t, "false", p.ask(t, request, random(32)))
	}
}

func (p peer) signsForUs(t *testing.T, arc int, curve *dstu4145.Curve) {
	for _, digest := range digests() {
		var compressed, signature []byte
		answer := p.ask(t, "sign %d %x", arc, digest)
		_, err := fmt.Sscanf(answer, "%x %x", &compressed, &signature)
		require.NoError(t, err)
		key, err := dstu4145.ParsePublicKey(curve, compressed)
		require.NoError(t, err, answer)
		require.True(t, key.Verify(digest, signature), "%s over %x", answer, digest)
		require.False(t, key.Verify(random(32), signature))
	}
}

func (p peer) judgesKeysAlike(t *testing.T, arc int, curve *dstu4145.Curve) {
	m := curve.Params().M
	for range 40 {
		compressed := random(m/8 + 1)
		compressed[m/8] &= 1<<(m%8) - 1
		_, err := dstu4145.ParsePublicKey(curve, compressed)
		require.Equal(t, p.ask(t, "parse %d %x", arc, compressed), strconv.FormatBool(err == nil), "key %x", compressed)
	}
}

func (p peer) hashesAlike(t *testing.T) {
	otherSBox := gost34311.SBox(random(64))
	for name, ours := range map[string]hash.Hash{
		fmt.Sprintf("gost34311 %x", gost34311.DefaultSBox): gost34311.New(gost34311.DefaultSBox),
		fmt.Sprintf("gost34311 %x", otherSBox):             gost34311.New(otherSBox),

		"kupyna 256": kupyna.New256(),
		"kupyna 384": kupyna.New384(),
		"kupyna 512": kupyna.New512(),
	} {
		for length := range 2*ours.BlockSize() + 2 {
			// All ones drive a carry through every word of a sum.
			for _, data := range [][]byte{random(length), bytes.Repeat([]byte{0xff}, length)} {
				require.Equal(t, p.ask(t, "%s %x", name, data), hashtest.Hex(ours, data), "%s of %x", name, data)
			}
		}
	}
}
