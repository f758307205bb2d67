package kupyna

import "encoding/binary"

// state holds one column in each word, row 0 in the lowest byte.
type state [wideColumns]uint64

// The two permutations differ only in how they add round constants.
type permutation bool

const (
	permutationP permutation = false
	permutationQ permutation = true
)

// ring holds the columns twice over, so that the rows can be shifted by
// reading at fixed offsets, with no wrapping round.
type ring [2 * 8 * wideColumns]byte

func (s *state) permute(columns int, kind permutation) {
	t := roundTables()
	var r ring
	if columns == narrowColumns {
		for round := range uint64(10) {
			r.fill(s[:narrowColumns], kind, round)
			t.mixNarrow(s, &r)
		}
		return
	}
	for round := range uint64(14) {
		r.fill(s[:], kind, round)
		t.mixWide(s, &r)
	}
}

// fill stores the columns with the round's constants added.
func (r *ring) fill(columns []uint64, kind permutation, round uint64) {
	for j, column := range columns {
		if kind == permutationP {
			column ^= uint64(j)<<4 ^ round
		} else {
			column += 0x00f0f0f0f0f0f0f3 ^ (uint64(len(columns)-1-j)<<4^round)<<56
		}
		binary.LittleEndian.PutUint64(r[8*j:], column)
		binary.LittleEndian.PutUint64(r[8*(j+len(columns)):], column)
	}
}

// mixNarrow takes row i of each new column from i columns back.
func (t *tables) mixNarrow(s *state, r *ring) {
	for j := range narrowColumns {
		w := (*[64]byte)(r[8*(j+1):]) // ends with column j
		s[j] = t[0][w[56]] ^ t[1][w[49]] ^ t[2][w[42]] ^ t[3][w[35]] ^
			t[4][w[28]] ^ t[5][w[21]] ^ t[6][w[14]] ^ t[7][w[7]]
	}
}

// mixWide does the same, but takes row 7 from 11 columns back.
func (t *tables) mixWide(s *state, r *ring) {
	for j := range wideColumns {
		w := (*[96]byte)(r[8*(j+5):]) // ends with column j
		s[j] = t[0][w[88]] ^ t[1][w[81]] ^ t[2][w[74]] ^ t[3][w[67]] ^
			t[4][w[60]] ^ t[5][w[53]] ^ t[6][w[46]] ^ t[7][w[7]]
	}
}
