package console

import (
	"archive/zip"
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

type csvSheet struct{ writer *csv.Writer }

func openCSV(w io.Writer, headings []any) (sheet, error) {
	buffered := bufio.NewWriterSize(w, 64<<10)
	// Without the byte order mark, Excel reads the file in the system's code page.
	_, _ = buffered.WriteString("\uFEFF")
	opened := csvSheet{csv.NewWriter(buffered)}
	opened.writer.UseCRLF = true
	return opened, opened.add(headings)
}

func (s csvSheet) add(cells []any) error {
	record := make([]string, len(cells))
	for i, cell := range cells {
		switch cell := cell.(type) {
		case string:
			record[i] = defuse(cell)
		case models.Date:
			if !cell.IsZero() {
				record[i] = cell.String()
			}
		case *models.Decimal:
			if cell != nil {
				record[i] = cell.String()
			}
		}
	}
	return s.writer.Write(record)
}

// formulaStart finds where a spreadsheet would begin a formula. Excel set up for Ukraine
// splits lines at semicolons, so a cell may also begin after one, or after a line break.
var formulaStart = regexp.MustCompile(`(^|[;\r\n])([\s"]*[=+\-@])`)

// defuse puts an apostrophe wherever text could be taken for a formula.
func defuse(text string) string {
	if !strings.ContainsAny(text, "=+-@") {
		return text
	}
	return formulaStart.ReplaceAllString(text, "$1'$2")
}

func (s csvSheet) finish() error {
	s.writer.Flush()
	return s.writer.Error()
}

func (csvSheet) release() {}

// xlsxSheet gathers rows in a temporary file, and goes on to another worksheet when one is full.
type xlsxSheet struct {
	book                      *excelize.File
	stream                    *excelize.StreamWriter
	headings                  []any
	bold, date, money, filled int
}

func openXLSX(w io.Writer, headings []any) (sheet, error) {
	s := &xlsxSheet{book: excelize.NewFile(), headings: headings}
	// The library would build the whole archive in memory before sending any of it.
	s.book.SetZipWriter(func(io.Writer) excelize.ZipWriter { return zip.NewWriter(w) })
	const shortDate, twoPlaces = 14, 4
	var failures [3]error
	s.bold, failures[0] = s.book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	s.date, failures[1] = s.book.NewStyle(&excelize.Style{NumFmt: shortDate})
	s.money, failures[2] = s.book.NewStyle(&excelize.Style{NumFmt: twoPlaces})
	if err := errors.Join(failures[:]...); err != nil {
		return nil, err
	}
	return s, s.begin("Sheet1")
}

func (s *xlsxSheet) begin(name string) (err error) {
	if _, err = s.book.NewSheet(name); err != nil {
		return err
	}
	if s.stream, err = s.book.NewStreamWriter(name); err != nil {
		return err
	}
	s.filled = 1
	return errors.Join(
		s.stream.SetColWidth(1, 1, 18), s.stream.SetColWidth(2, 2, 48), s.stream.SetColWidth(3, len(s.headings), 20),
		s.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		s.stream.SetRow("A1", s.headings, excelize.RowOpts{StyleID: s.bold}),
	)
}

func (s *xlsxSheet) add(cells []any) error {
	if s.filled == excelize.TotalRows {
		if err := errors.Join(s.stream.Flush(), s.begin(fmt.Sprint("Sheet", s.book.SheetCount+1))); err != nil {
			return err
		}
	}
	row := make([]any, len(cells))
	for i, cell := range cells {
		switch cell := cell.(type) {
		case string:
			// A string cell is never a formula, whatever it begins with.
			row[i] = cell
		case models.Date:
			if !cell.IsZero() {
				row[i] = excelize.Cell{StyleID: s.date, Value: web.DaysBetween(excelEpoch, cell)}
			}
		case *models.Decimal:
			if cell != nil {
				row[i] = excelize.Cell{StyleID: s.money, Value: cell.InexactFloat64()}
			}
		}
	}
	s.filled++
	return s.stream.SetRow(fmt.Sprint("A", s.filled), row)
}

// excelEpoch is day 0 of a spreadsheet's dates.
var excelEpoch = models.NewDate(1899, 12, 30)

func (s *xlsxSheet) finish() error {
	if err := s.stream.Flush(); err != nil {
		return err
	}
	return s.book.Write(io.Discard)
}

func (s *xlsxSheet) release() { _ = s.book.Close() }
