package dstu4145

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkVerify(b *testing.B) {
	for _, c := range []*Curve{M257(), M431()} {
		// Many signatures, so that the processor cannot learn one's branches.
		const count = 256
		var keys, signatures, bySameKey [count][]byte
		kept, _ := signed(b, c, knownDigest)
		kept.Public().Precompute()
		for i := range count {
			private, signature := signed(b, c, knownDigest)
			keys[i], signatures[i] = private.Public().Bytes(), signature
			bySameKey[i] = sign(b, kept, knownDigest)
		}

		b.Run(fmt.Sprintf("m=%d/new key", c.definition.m), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				key, err := ParsePublicKey(c, keys[i%count])
				if err != nil || !key.Verify(knownDigest, signatures[i%count]) {
					b.Fatal("refused", err)
				}
			}
		})
		b.Run(fmt.Sprintf("m=%d/kept key", c.definition.m), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				require.True(b, kept.Public().Verify(knownDigest, bySameKey[i%count]))
			}
		})
		b.Run(fmt.Sprintf("m=%d/precompute", c.definition.m), func(b *testing.B) {
			for b.Loop() {
				c.newTable(c.base(), keptKeyWindow)
			}
		})
	}
}
