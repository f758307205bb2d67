// Package sheets reads a table from a CSV or XLSX file as people really save one.
// The content says which it is. What cannot be read for certain is refused.
package sheets

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
)

// Kind is what a cell holds. Every cell of a CSV is Text.
type Kind int

// The kinds of cell.
const (
	Text Kind = iota
	// Number has its digits in plain decimal notation, to a spreadsheet's precision.
	Number
	// Unusable is a date, a percentage, a truth value, an error, or a formula with no saved result.
	Unusable
)

// Cell has its text without white space at the ends.
type Cell struct {
	Text string
	Kind Kind
}

// Empty reports whether nothing was put in the cell.
func (c Cell) Empty() bool { return c == Cell{} }

// Row is a row that is not empty.
type Row struct {
	// Line is counted from 1.
	Line  int
	Cells []Cell
}

// Cell is empty past the row's end.
func (r Row) Cell(column int) Cell {
	if column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

func (r Row) empty() bool {
	return !slices.ContainsFunc(r.Cells, func(cell Cell) bool { return !cell.Empty() })
}

// Table is a header and what follows it.
type Table struct {
	Header Row
	Rows   iter.Seq2[Row, error]
	// Delimiter is zero for an XLSX.
	Delimiter rune
}

const (
	// titleRows is how many filled rows may stand above the header.
	titleRows = 50
	// maxColumns is how far to the right a row is read.
	maxColumns = 512
)

// ErrNoHeader means that the file is a sheet, in which no row passed for the header.
var ErrNoHeader = refusal.Unprocessable("The sheet has no header row")

var errNotASheet = refusal.Unprocessable("The file is neither a CSV nor an XLSX. Save it as one of them, without a password")

// Open finds the table whose header isHeader accepts.
func Open(file []byte, isHeader func(Row) bool) (*Table, error) {
	if bytes.HasPrefix(file, []byte("PK\x03\x04")) {
		return openXLSX(file, isHeader)
	}
	return openCSV(file, isHeader)
}

// tableIn passes over a title. It needs rows that can be read more than once.
func tableIn(rows iter.Seq2[Row, error], isHeader func(Row) bool) (*Table, error) {
	passed := 0
	for row, err := range rows {
		if err != nil {
			return nil, err
		}
		if isHeader(row) {
			return &Table{Header: row, Rows: below(row.Line, rows)}, nil
		}
		if passed++; passed > titleRows {
			break
		}
	}
	return nil, ErrNoHeader
}

func below(line int, rows iter.Seq2[Row, error]) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for row, err := range rows {
			if (err != nil || row.Line > line) && !yield(row, err) {
				return
			}
		}
	}
}

// invisible characters come with text that is pasted from a page or a document.
var invisible = strings.NewReplacer("\uFEFF", "", "\u200B", "", "\u200E", "", "\u200F", "", "\u2060", "", "\u00AD", "", "\r\n", "\n")

func textCell(text string) Cell { return Cell{Text: strings.TrimSpace(invisible.Replace(text))} }
