//go:build !purego

package gf2m

import "golang.org/x/sys/cpu"

var hasCLMUL = cpu.X86.HasPCLMULQDQ && cpu.X86.HasAVX

// Mul sets z = x·y.
func (f *Field) Mul(z, x, y *Element) {
	switch f.kernel {
	case clmul257:
		mul257(z, x, y)
	case clmul431:
		mul431(z, x, y)
	case portable:
		f.mulPortable(z, x, y)
	}
}

// Square sets z = x².
func (f *Field) Square(z, x *Element) {
	switch f.kernel {
	case clmul257:
		square257(z, x)
	case clmul431:
		square431(z, x)
	case portable:
		f.squarePortable(z, x)
	}
}

//go:noescape
func mul257(z, x, y *Element)

//go:noescape
func square257(z, x *Element)

//go:noescape
func mul431(z, x, y *Element)

//go:noescape
func square431(z, x *Element)

// add is in assembly because a 16-byte load stalls after two 8-byte stores.
//
//go:noescape
func add(z, x, y *Element)
