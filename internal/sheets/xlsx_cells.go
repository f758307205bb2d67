package sheets

import (
	"cmp"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

type xlsxRow struct {
	Number int        `xml:"r,attr"`
	Cells  []xlsxCell `xml:"c"`
}

type xlsxCell struct {
	Name    string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   int       `xml:"s,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  *richText `xml:"is"`
}

func (b *workbook) rows(worksheet string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		line := 0
		for stored, err := range elements[xlsxRow](b, worksheet, "row") {
			line = cmp.Or(stored.Number, line+1)
			row := Row{Line: line}
			if err == nil {
				row.Cells, err = b.cells(stored.Cells)
			}
			if (err != nil || !row.empty()) && !yield(row, err) {
				return
			}
		}
	}
}

// cells puts each cell in its column. A file leaves out the empty ones.
func (b *workbook) cells(stored []xlsxCell) (cells []Cell, err error) {
	for _, cell := range stored {
		column := len(cells) + 1
		if cell.Name != "" {
			if column, _, err = excelize.CellNameToCoordinates(cell.Name); err != nil || column <= len(cells) {
				return nil, errDamaged
			}
		}
		if column > maxColumns {
			break
		}
		cells = append(append(cells, make([]Cell, column-1-len(cells))...), b.read(cell))
	}
	return cells, nil
}

func (b *workbook) read(cell xlsxCell) Cell {
	switch {
	case cell.Inline != nil:
		return textCell(cell.Inline.String())
	case cell.Formula != nil && cell.Value == nil:
	case cell.Value == nil:
		return Cell{}
	case cell.Type == "str":
		return textCell(unescaped(*cell.Value))
	case *cell.Value == "" && cell.Formula == nil:
		return Cell{}
	case cell.Type == "s":
		if at, err := strconv.Atoi(*cell.Value); err == nil && at >= 0 && at < len(b.strings) {
			return Cell{Text: b.strings[at]}
		}
	case cell.Type == "" || cell.Type == "n":
		number, err := strconv.ParseFloat(strings.TrimSpace(*cell.Value), 64)
		shownOtherwise := cell.Style >= 0 && cell.Style < len(b.notAmounts) && b.notAmounts[cell.Style]
		if err == nil && !shownOtherwise && !math.IsNaN(number) && !math.IsInf(number, 0) {
			// A spreadsheet shows 15 digits. The file has 17, of which the last are noise.
			number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
			return Cell{Text: strconv.FormatFloat(number, 'f', -1, 64), Kind: Number}
		}
	}
	return Cell{Kind: Unusable}
}

// richText is a string, which formatting may have cut into runs.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescaped(t.Plain + strings.Join(t.Runs, "")) }

var escape = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescaped reads _x000D_, which is how the format writes a character that XML cannot.
func unescaped(text string) string {
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		character, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern has matched
		return string(rune(character))
	})
}

var (
	// formatLiterals are the parts of a number format that say nothing of the value: "грн", \x, _x, *x, [Red].
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^]]*]`)
	notAnAmount    = regexp.MustCompile(`(?i)[dmyhs%]`)
)

func (b *workbook) loadStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	type styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	for styles, err := range elements[styles](b, part, "styleSheet") {
		if err != nil {
			return err
		}
		// The built-in formats of percentages, dates and times (ECMA-376 part 1, 18.8.30).
		notAmounts := map[int]bool{}
		for _, id := range []int{9, 10, 14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47} {
			notAmounts[id] = true
		}
		for _, format := range styles.Formats {
			notAmounts[format.ID] = notAnAmount.MatchString(formatLiterals.ReplaceAllString(format.Code, ""))
		}
		for _, style := range styles.Cells {
			b.notAmounts = append(b.notAmounts, notAmounts[style.ID])
		}
	}
	return nil
}
