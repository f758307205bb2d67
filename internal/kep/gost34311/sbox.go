package gost34311

import (
	"math/bits"
	"sync"
)

// SBox is a packed DKE as certificates carry it: eight rows of sixteen
// nibbles, high nibble first. Row 0 replaces the lowest nibble of a word.
type SBox [64]byte

// DefaultSBox applies when a key names no DKE of its own.
var DefaultSBox = standardSBox

// standardSBox keeps the cached table right even if DefaultSBox is assigned to.
var standardSBox = SBox{
	0xa9, 0xd6, 0xeb, 0x45, 0xf1, 0x3c, 0x70, 0x82,
	0x80, 0xc4, 0x96, 0x7b, 0x23, 0x1f, 0x5e, 0xad,
	0xf6, 0x58, 0xeb, 0xa4, 0xc0, 0x37, 0x29, 0x1d,
	0x38, 0xd9, 0x6b, 0xf0, 0x25, 0xca, 0x4e, 0x17,
	0xf8, 0xe9, 0x72, 0x0d, 0xc6, 0x15, 0xb4, 0x3a,
	0x28, 0x97, 0x5f, 0x0b, 0xc1, 0xde, 0xa3, 0x64,
	0x38, 0xb5, 0x64, 0xea, 0x2c, 0x17, 0x9f, 0xd0,
	0x12, 0x3e, 0x6d, 0xb8, 0xfa, 0xc5, 0x79, 0x04,
}

var standardTable = sync.OnceValue(standardSBox.expand)

// roundTable holds the cipher's substitution and rotation, a byte at a time.
type roundTable [4][256]uint32

func (s *SBox) expand() *roundTable {
	var t roundTable
	for position := range t {
		for b := range 256 {
			replaced := s.replace(2*position, b&15) | s.replace(2*position+1, b>>4)<<4
			t[position][b] = bits.RotateLeft32(replaced<<(8*position), 11)
		}
	}
	return &t
}

func (s *SBox) replace(row, nibble int) uint32 {
	pair := uint32(s[8*row+nibble/2])
	if nibble%2 == 0 {
		return pair >> 4
	}
	return pair & 15
}

func (t *roundTable) round(x uint32) uint32 {
	return t[0][x&0xff] ^ t[1][x>>8&0xff] ^ t[2][x>>16&0xff] ^ t[3][x>>24]
}
