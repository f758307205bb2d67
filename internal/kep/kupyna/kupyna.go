// Package kupyna implements the Kupyna hash of DSTU 7564:2014, the successor
// of GOST 34.311-95 in Ukrainian qualified signatures.
package kupyna

import (
	"encoding/binary"
	"hash"
)

const (
	narrowColumns = 8  // digests of up to 256 bits
	wideColumns   = 16 // longer digests
	lengthBytes   = 12 // the padding ends with the message length in bits
)

type digest struct {
	size    int
	columns int
	state   state
	length  uint64
	pending [8 * wideColumns]byte // the first length%BlockSize bytes are in use
}

// New256 returns a Kupyna-256 hash.
func New256() hash.Hash { return newDigest(32, narrowColumns) }

// New384 returns a Kupyna-384 hash.
func New384() hash.Hash { return newDigest(48, wideColumns) }

// New512 returns a Kupyna-512 hash.
func New512() hash.Hash { return newDigest(64, wideColumns) }

func newDigest(size, columns int) *digest {
	d := &digest{size: size, columns: columns}
	d.Reset()
	return d
}

func (d *digest) Size() int      { return d.size }
func (d *digest) BlockSize() int { return 8 * d.columns }

func (d *digest) Reset() {
	d.state = state{uint64(d.BlockSize())}
	d.length = 0
}

func (d *digest) used() int { return int(d.length % uint64(d.BlockSize())) }

func (d *digest) Write(p []byte) (int, error) {
	written, used, blockSize := len(p), d.used(), d.BlockSize()
	d.length += uint64(written)
	if used > 0 {
		n := copy(d.pending[used:blockSize], p)
		if used+n < blockSize {
			return written, nil
		}
		d.absorb(d.pending[:])
		p = p[n:]
	}
	for ; len(p) >= blockSize; p = p[blockSize:] {
		d.absorb(p)
	}
	copy(d.pending[:], p)
	return written, nil
}

func (d *digest) Sum(out []byte) []byte {
	final := *d
	final.pad()
	permuted := final.state
	permuted.permuteP(final.columns)
	for j := final.columns - final.size/8; j < final.columns; j++ {
		out = binary.LittleEndian.AppendUint64(out, permuted[j]^final.state[j])
	}
	return out
}

func (d *digest) pad() {
	last, used := d.pending[:d.BlockSize()], d.used()
	lengthAt := len(last) - lengthBytes
	clear(last[used:])
	last[used] = 0x80
	if used >= lengthAt {
		d.absorb(last)
		clear(last)
	}
	binary.LittleEndian.PutUint64(last[lengthAt:], d.length<<3)
	last[lengthAt+8] = byte(d.length >> 61)
	d.absorb(last)
}

// absorb folds one block m into the state: h = P(h ⊕ m) ⊕ Q(m) ⊕ h.
func (d *digest) absorb(m []byte) {
	var p, q state
	for j := range d.columns {
		q[j] = binary.LittleEndian.Uint64(m[8*j:])
		p[j] = q[j] ^ d.state[j]
	}
	p.permuteP(d.columns)
	q.permuteQ(d.columns)
	for j := range d.columns {
		d.state[j] ^= p[j] ^ q[j]
	}
}
