package kupyna

import "encoding/binary"

// state holds one column in each word, row 0 in the lowest byte.
type state [wideColumns]uint64

// stateBytes is a state indexed by column and row.
type stateBytes [wideColumns][8]byte

// permuteP is the permutation that adds its round constants without carries.
func (s *state) permuteP(columns int) {
	t := roundTables()
	var keyed stateBytes
	for round := range roundCount(columns) {
		constant := round
		for j, column := range s[:columns] {
			binary.LittleEndian.PutUint64(keyed[j][:], column^constant)
			constant += 0x10
		}
		t.mix(s, &keyed, columns)
	}
}

// permuteQ is the permutation that adds its round constants modulo 2⁶⁴.
func (s *state) permuteQ(columns int) {
	t := roundTables()
	var keyed stateBytes
	for round := range roundCount(columns) {
		constant := uint64(columns-1)<<60 | round<<56 | 0x00f0f0f0f0f0f0f3
		for j, column := range s[:columns] {
			binary.LittleEndian.PutUint64(keyed[j][:], column+constant)
			constant -= 1 << 60
		}
		t.mix(s, &keyed, columns)
	}
}

func roundCount(columns int) uint64 {
	if columns == narrowColumns {
		return 10
	}
	return 14
}

// mix is the rest of a round: substitute bytes, shift rows and mix columns.
// The shifts are written out so that every byte is read at a fixed offset.
func (t *tables) mix(out *state, in *stateBytes, columns int) {
	if columns == narrowColumns {
		t.mixNarrow(out, in)
	} else {
		t.mixWide(out, in)
	}
}

func (t *tables) column(b0, b1, b2, b3, b4, b5, b6, b7 byte) uint64 {
	return t[0][b0] ^ t[1][b1] ^ t[2][b2] ^ t[3][b3] ^ t[4][b4] ^ t[5][b5] ^ t[6][b6] ^ t[7][b7]
}

// mixNarrow takes row i of each new column from i columns back.
func (t *tables) mixNarrow(out *state, in *stateBytes) {
	out[0] = t.column(in[0][0], in[7][1], in[6][2], in[5][3], in[4][4], in[3][5], in[2][6], in[1][7])
	out[1] = t.column(in[1][0], in[0][1], in[7][2], in[6][3], in[5][4], in[4][5], in[3][6], in[2][7])
	out[2] = t.column(in[2][0], in[1][1], in[0][2], in[7][3], in[6][4], in[5][5], in[4][6], in[3][7])
	out[3] = t.column(in[3][0], in[2][1], in[1][2], in[0][3], in[7][4], in[6][5], in[5][6], in[4][7])
	out[4] = t.column(in[4][0], in[3][1], in[2][2], in[1][3], in[0][4], in[7][5], in[6][6], in[5][7])
	out[5] = t.column(in[5][0], in[4][1], in[3][2], in[2][3], in[1][4], in[0][5], in[7][6], in[6][7])
	out[6] = t.column(in[6][0], in[5][1], in[4][2], in[3][3], in[2][4], in[1][5], in[0][6], in[7][7])
	out[7] = t.column(in[7][0], in[6][1], in[5][2], in[4][3], in[3][4], in[2][5], in[1][6], in[0][7])
}

// mixWide does the same, but takes row 7 from 11 columns back.
func (t *tables) mixWide(out *state, in *stateBytes) {
	out[0] = t.column(in[0][0], in[15][1], in[14][2], in[13][3], in[12][4], in[11][5], in[10][6], in[5][7])
	out[1] = t.column(in[1][0], in[0][1], in[15][2], in[14][3], in[13][4], in[12][5], in[11][6], in[6][7])
	out[2] = t.column(in[2][0], in[1][1], in[0][2], in[15][3], in[14][4], in[13][5], in[12][6], in[7][7])
	out[3] = t.column(in[3][0], in[2][1], in[1][2], in[0][3], in[15][4], in[14][5], in[13][6], in[8][7])
	out[4] = t.column(in[4][0], in[3][1], in[2][2], in[1][3], in[0][4], in[15][5], in[14][6], in[9][7])
	out[5] = t.column(in[5][0], in[4][1], in[3][2], in[2][3], in[1][4], in[0][5], in[15][6], in[10][7])
	out[6] = t.column(in[6][0], in[5][1], in[4][2], in[3][3], in[2][4], in[1][5], in[0][6], in[11][7])
	out[7] = t.column(in[7][0], in[6][1], in[5][2], in[4][3], in[3][4], in[2][5], in[1][6], in[12][7])
	out[8] = t.column(in[8][0], in[7][1], in[6][2], in[5][3], in[4][4], in[3][5], in[2][6], in[13][7])
	out[9] = t.column(in[9][0], in[8][1], in[7][2], in[6][3], in[5][4], in[4][5], in[3][6], in[14][7])
	out[10] = t.column(in[10][0], in[9][1], in[8][2], in[7][3], in[6][4], in[5][5], in[4][6], in[15][7])
	out[11] = t.column(in[11][0], in[10][1], in[9][2], in[8][3], in[7][4], in[6][5], in[5][6], in[0][7])
	out[12] = t.column(in[12][0], in[11][1], in[10][2], in[9][3], in[8][4], in[7][5], in[6][6], in[1][7])
	out[13] = t.column(in[13][0], in[12][1], in[11][2], in[10][3], in[9][4], in[8][5], in[7][6], in[2][7])
	out[14] = t.column(in[14][0], in[13][1], in[12][2], in[11][3], in[10][4], in[9][5], in[8][6], in[3][7])
	out[15] = t.column(in[15][0], in[14][1], in[13][2], in[12][3], in[11][4], in[10][5], in[9][6], in[4][7])
}
