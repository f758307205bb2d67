package pdf

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

const (
	// rowsInPiece keeps time and memory in step with a table's length: for each page, the library lays out all the rows that are left.
	rowsInPiece = 50
	// tableFontSize is set in override.css.
	tableFontSize = 9
	cellPadding   = 12
	// tallestRow is in lines, of which a page holds 62. It leaves room for a heading row, for margins, and for lines that wrap early.
	tallestRow   = 28
	linesInImage = 18
	mostColumns  = 100
)

type row struct {
	node  *html.Node
	cells []cell
}

type cell struct {
	node         *html.Node
	column, span int
}

// cutTable puts short tables with the same columns in a table's place. The library cannot divide a row,
// so one that might be taller than a page becomes running text, cell after cell.
func cutTable(table *html.Node, face typeface) {
	var rows []row
	for _, section := range slices.Concat(children(table, atom.Thead), children(table, atom.Tbody), children(table, atom.Tfoot)) {
		rows = append(rows, rowsOf(section)...)
	}
	widths := columnWidths(table, rows, face)
	for _, caption := range children(table, atom.Div, atom.Style) {
		table.Parent.InsertBefore(detach(caption), table)
	}

	heading := element(atom.Thead)
	for len(rows) > 1 && rows[0].node.Parent.DataAtom == atom.Thead && len(children(heading, atom.Tr)) < 2 && rows[0].lines(widths, face) <= tallestRow/4 {
		heading.AppendChild(detach(rows[0].node))
		rows = rows[1:]
	}
	var body *html.Node
	startPiece := func() {
		piece := element(atom.Table, table.Attr...)
		body = element(atom.Tbody)
		for _, part := range []*html.Node{columnGroup(widths), clone(heading), body} {
			piece.AppendChild(part)
		}
		table.Parent.InsertBefore(piece, table)
	}
	for i, row := range rows {
		tall := row.lines(widths, face) > tallestRow
		if i == 0 && heading.FirstChild != nil || !tall && (body == nil || i%rowsInPiece == 0) {
			startPiece()
		}
		if !tall {
			body.AppendChild(detach(row.node))
			continue
		}
		body = nil
		for _, cell := range row.cells {
			rename(cell.node, atom.Div)
			table.Parent.InsertBefore(detach(cell.node), table)
		}
	}
	detach(table)
}

// rowsOf puts empty cells under one that spans rows, so that the table can be cut after any row.
func rowsOf(section *html.Node) (rows []row) {
	nodes := children(section, atom.Tr)
	var coveredUntil [2 * mostColumns]int
	for i, node := range nodes {
		current, column := row{node: node}, 0
		fill := func(before *html.Node) {
			for ; column < mostColumns && coveredUntil[column] > i; column++ {
				empty := element(atom.Td)
				node.InsertBefore(empty, before)
				current.cells = append(current.cells, cell{empty, column, 1})
			}
		}
		for _, own := range children(node, atom.Td, atom.Th) {
			fill(own)
			across, _ := attribute(own, "colspan")
			span, down := min(count(across), mostColumns), count(takeAttribute(own, "rowspan"))
			current.cells = append(current.cells, cell{own, column, span})
			for range span {
				coveredUntil[min(column, len(coveredUntil)-1)] = i + down
				column++
			}
		}
		fill(nil)
		rows = append(rows, current)
	}
	return rows
}

func count(text string) int {
	number, _ := strconv.Atoi(strings.TrimSpace(text))
	return max(number, 1)
}

// lines is about how tall the row is. One that holds a table counts as endless.
func (r row) lines(widths []float64, face typeface) (most float64) {
	for _, cell := range r.cells {
		width := -float64(cellPadding)
		for _, column := range widths[cell.column : cell.column+cell.span] {
			width += column
		}
		if width < tableFontSize || len(find(cell.node, atom.Table)) > 0 {
			return math.Inf(1)
		}
		lines := float64(linesInImage * (len(find(cell.node, atom.Img)) + len(find(cell.node, atom.Svg))))
		for _, paragraph := range paragraphs(cell.node) {
			lines += math.Ceil(face.width(paragraph) / width)
		}
		most = max(most, lines)
	}
	return most
}

// paragraphs divides a cell's text wherever a line may have to end.
func paragraphs(cell *html.Node) []string {
	var text strings.Builder
	for node := range cell.Descendants() {
		switch {
		case node.Type == html.TextNode:
			text.WriteString(node.Data)
		case node.DataAtom == atom.Br:
			text.WriteString("\n")
		case isBlock(node.DataAtom):
			text.WriteString("\n.\n") // Its margins take a line too.
		}
	}
	return strings.Split(text.String(), "\n")
}

var percentWidth = regexp.MustCompile(`^(?:.*width:\s*)?([\d.]+)%`)

// columnWidths fill the page's width and never pass it. They are the table's own, if it gives each column a percentage.
func columnWidths(table *html.Node, rows []row, face typeface) []float64 {
	var least, most []float64
	for _, row := range rows {
		for _, cell := range row.cells {
			for len(least) < cell.column+cell.span {
				least, most = append(least, cellPadding+2*tableFontSize), append(most, cellPadding+2*tableFontSize)
			}
			for _, paragraph := range paragraphs(cell.node) {
				const bold = 1.12
				share := func(text string) float64 { return cellPadding + bold*face.width(text)/float64(cell.span) }
				most[cell.column] = min(max(most[cell.column], share(paragraph)), textWidth)
				for word := range strings.FieldsSeq(paragraph) {
					least[cell.column] = min(max(least[cell.column], share(word)), textWidth/3)
				}
			}
		}
	}
	var stated []float64
	for _, group := range children(table, atom.Colgroup) {
		for _, column := range children(group, atom.Col) {
			if found := percentWidth.FindStringSubmatch(takeAttribute(column, "style") + takeAttribute(column, "width")); found != nil {
				percent, _ := strconv.ParseFloat(found[1], 64)
				stated = append(stated, max(percent, 1))
			}
		}
	}
	if len(stated) == len(least) {
		return scaled(stated, textWidth)
	}
	spare := textWidth - sum(least)
	if spare <= 0 {
		return scaled(least, textWidth)
	}
	for i := range most {
		most[i] = max(most[i]-least[i], 1)
	}
	for i, extra := range scaled(most, spare) {
		least[i] += extra
	}
	return least
}

func sum(numbers []float64) (total float64) {
	for _, number := range numbers {
		total += number
	}
	return total
}

func scaled(numbers []float64, total float64) []float64 {
	factor := total / sum(numbers)
	for i := range numbers {
		numbers[i] *= factor
	}
	return numbers
}

func columnGroup(widths []float64) *html.Node {
	group := element(atom.Colgroup)
	for _, width := range widths {
		group.AppendChild(element(atom.Col, html.Attribute{Key: "style", Val: fmt.Sprintf("width:%.2f%%!important", 100*width/textWidth)}))
	}
	return group
}
