//go:build !amd64 || purego

package gf2m

const hasCLMUL = false

// Mul sets z = x·y.
func (f *Field) Mul(z, x, y *Element) { f.mulPortable(z, x, y) }

// Square sets z = x².
func (f *Field) Square(z, x *Element) { f.squarePortable(z, x) }

func add(z, x, y *Element) {
	for i := range z {
		z[i] = x[i] ^ y[i]
	}
}
