package gf2m

import (
	"math/bits"
	"sync"
)

// linearMap is a function that preserves sums, as squaring does in a binary
// field. Entry i is the image of tⁱ. Applying one costs about as much as
// fifteen squarings, however many it stands for.
type linearMap []Element

// lazyMap tabulates a linear function on first use, since most fields are never used.
func (f *Field) lazyMap(function func(x *Element)) func() linearMap {
	return sync.OnceValue(func() linearMap {
		images := make(linearMap, f.m)
		for i := range images {
			images[i][i/64] = 1 << (i % 64)
			function(&images[i])
		}
		return images
	})
}

func (l linearMap) apply(z, x *Element) {
	var s0, s1, s2, s3, s4, s5, s6 uint64 // separate, so that they stay in registers
	for i, word := range x {
		for ; word != 0; word &= word - 1 {
			image := &l[64*i+bits.TrailingZeros64(word)]
			s0, s1, s2, s3 = s0^image[0], s1^image[1], s2^image[2], s3^image[3]
			s4, s5, s6 = s4^image[4], s5^image[5], s6^image[6]
		}
	}
	*z = Element{s0, s1, s2, s3, s4, s5, s6}
}
