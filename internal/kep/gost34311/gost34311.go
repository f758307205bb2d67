// Package gost34311 implements the GOST 34.311-95 hash, which most Ukrainian
// qualified signatures and certificates use.
//
// Implementations disagree on the digest of empty input. This one adds no
// padding block to it, as Bouncy Castle does.
package gost34311

import (
	"encoding/binary"
	"hash"
	"math/bits"
)

// Size is the length of a digest and BlockSize of an input block, in bytes.
const (
	Size      = 32
	BlockSize = 32
)

type digest struct {
	table    *roundTable
	state    block
	checksum block
	length   uint64
	pending  [BlockSize]byte // the first length%BlockSize bytes are in use
}

// New returns a hash that uses the given S-box.
func New(sbox SBox) hash.Hash {
	if sbox == standardSBox {
		return &digest{table: standardTable()}
	}
	return &digest{table: sbox.expand()}
}

func (d *digest) Size() int      { return Size }
func (d *digest) BlockSize() int { return BlockSize }
func (d *digest) Reset()         { *d = digest{table: d.table} }

func (d *digest) Write(p []byte) (int, error) {
	written := len(p)
	used := int(d.length % BlockSize)
	d.length += uint64(written)
	if used > 0 {
		n := copy(d.pending[used:], p)
		if used+n < BlockSize {
			return written, nil
		}
		d.absorb(d.pending[:])
		p = p[n:]
	}
	for ; len(p) >= BlockSize; p = p[BlockSize:] {
		d.absorb(p)
	}
	copy(d.pending[:], p)
	return written, nil
}

func (d *digest) Sum(out []byte) []byte {
	final := *d
	if used := final.length % BlockSize; used > 0 {
		clear(final.pending[used:])
		final.absorb(final.pending[:])
	}
	final.table.step(&final.state, &block{final.length << 3, final.length >> 61})
	final.table.step(&final.state, &final.checksum)
	for _, word := range final.state {
		out = binary.LittleEndian.AppendUint64(out, word)
	}
	return out
}

func (d *digest) absorb(p []byte) {
	var message block
	var carry uint64
	for i := range message {
		message[i] = binary.LittleEndian.Uint64(p[8*i:])
		d.checksum[i], carry = bits.Add64(d.checksum[i], message[i], carry)
	}
	d.table.step(&d.state, &message)
}
