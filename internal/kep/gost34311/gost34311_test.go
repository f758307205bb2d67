package gost34311

import (
	"hash"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/testkit/hashtest"
)

func TestKnownAnswers(t *testing.T) {
	h := New(DefaultSBox)
	assert.Equal(t, "a34a53504d8ba070cb73a583146167a0a3c226d793440d9cea24465fe02251f2", hashtest.Hex(h, []byte("abc")))
	assert.Equal(t, "0f1355130b4a820a1e4e3f6474f6bdecc718a4a73345595edc1c1809832b2333",
		hashtest.Hex(h, []byte("The quick brown fox jumps over the lazy dog")))
	hashtest.KnownAnswers(t, h, map[int]string{
		1:   "267a02fc973147e189849143b52c606cdce3392f3d614f3eb93d0e6b820e09aa",
		31:  "695e4c73aa9d4884c3b9c74c8b77d0239e84e8bce0a9117ee6368144cf388cf9",
		32:  "811cb06a8ee423182d9cc9d281f783908f4cfbaf47a68be8415d3499674a3063",
		33:  "1b2968cb9d37a2108fec6ac9f8feba278dac9cd2a11e6a4746a5b2c076714f69",
		51:  "de3e4dda0882a003181fcb8a636b06ae3f575bdf5a4596ee0f5a3e03e09a4664",
		52:  "5b7d3b825eb0437f44617d37e2cbae98b7f30007c1c3b0a4071bc36c25e8ded5",
		64:  "c03ee3bc611ae3acb822664325b3ec6e6278ddc93c9bcd7e757813d0e31fe281",
		115: "780fcadf7ad1f6c42af84685c722f4f4b8871bdd50b2b2016d791322a1b3976d",
		116: "817497696af272759241a99f831394751c38a94ed8cd1fd496ca5fc9dc363734",
		128: "d2ada517bea28b0f1d3bce39ed6a76da269c871698622be107422644b2cae920",
		256: "2b8b5ddde0b829d1296c6f239faa7493acfb8651f6a0c55f6f9b18a5ee23fa9d",
	})
}

func TestStreaming(t *testing.T) {
	hashtest.Streaming(t, func() hash.Hash { return New(DefaultSBox) })
}

func BenchmarkHash(b *testing.B) { hashtest.Throughput(b, New(DefaultSBox)) }
