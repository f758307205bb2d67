// Package hashtest holds the checks that the tests of both hashes share.
package hashtest

import (
	"encoding/hex"
	"hash"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// KnownAnswers checks digests of the bytes 00 01 02 ..., given in hex by input length.
func KnownAnswers(t *testing.T, h hash.Hash, answers map[int]string) {
	t.Helper()
	for length, want := range answers {
		input := make([]byte, length)
		for i := range input {
			input[i] = byte(i)
		}
		assert.Equal(t, want, Hex(h, input), "%d bytes", length)
		assert.Len(t, want, 2*h.Size())
	}
}

// Hex resets h and returns the digest of input.
func Hex(h hash.Hash, input []byte) string {
	h.Reset()
	h.Write(input)
	return hex.EncodeToString(h.Sum(nil))
}

// Streaming checks that neither how input is split nor a Sum midway changes a digest.
func Streaming(t *testing.T, newHash func() hash.Hash) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		h := newHash()
		var whole []byte
		for range rapid.IntRange(1, 8).Draw(t, "writes") {
			length := rapid.IntRange(0, 3*h.BlockSize()).Draw(t, "length")
			piece := rapid.SliceOfN(rapid.Byte(), length, length).Draw(t, "piece")
			written, err := h.Write(piece)
			require.NoError(t, err)
			require.Equal(t, length, written)
			whole = append(whole, piece...)
			require.Equal(t, "ff"+Hex(newHash(), whole), hex.EncodeToString(h.Sum([]byte{0xff})))
		}
	})
}

// Throughput measures hashing of 16 KiB messages.
func Throughput(b *testing.B, h hash.Hash) {
	b.Helper()
	input := make([]byte, 16<<10)
	sum := make([]byte, 0, h.Size())
	b.SetBytes(int64(len(input)))
	for b.Loop() {
		h.Reset()
		h.Write(input)
		h.Sum(sum)
	}
}
