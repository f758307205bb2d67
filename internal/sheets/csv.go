package sheets

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/dohovir/dohovir/internal/refusal"
)

func openCSV(file []byte, isHeader func(Row) bool) (*Table, error) {
	text, err := decode(file)
	if err != nil {
		return nil, err
	}
	for _, delimiter := range ";,\t|" {
		table, err := tableIn(csvRows(text, delimiter), isHeader)
		if err == nil {
			table.Delimiter = delimiter
			return table, quotesAreClosed(text, delimiter, table.Header.Line)
		}
	}
	return nil, ErrNoHeader
}

var (
	lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	// misdecoded is what CP866, KOI8, Mac Cyrillic, Windows-1252 or a part in UTF-8 looks like when it is read as Windows-1251.
	misdecoded = regexp.MustCompile(`[ЂЃЉЊЌЋЏђѓљњќћџЎўЈјЅѕ¤¦¬†‡‰‹›\x{FFFD}]|[а-я][А-Я]{2}|\pL[©®™§¶±]\pL|[A-Za-z][А-ЯЁа-яё]|[А-ЯЁа-яё][A-HJ-Za-hj-z]|(^|[^\pL])[ЪЫЬъыь]\pL`)
)

// decode takes UTF-8, UTF-16 with or without its mark, and Windows-1251.
func decode(file []byte) (string, error) {
	var from encoding.Encoding
	switch start := file[:min(len(file), 512)]; {
	case bytes.HasPrefix(file, []byte("\xD0\xCF\x11\xE0")), bytes.HasPrefix(file, []byte("%PDF-")):
		return "", errNotASheet
	case bytes.HasPrefix(file, []byte("\xFF\xFE")), bytes.HasPrefix(file, []byte("\xFE\xFF")), bytes.IndexByte(start, 0)%2 == 1:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.IndexByte(start, 0) >= 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(file):
		from = unicode.UTF8BOM
	default:
		from = charmap.Windows1251
	}
	// NULs after text of single bytes are padding, and no sign of UTF-16.
	if padded := bytes.TrimRight(file, "\x00"); len(padded) < len(file) && bytes.IndexByte(padded, 0) < 0 {
		return decode(padded)
	}
	decoded, err := from.NewDecoder().Bytes(file)
	text := lineEnds.Replace(strings.TrimRight(string(decoded), "\x00\x1A"))
	if err != nil || strings.ContainsRune(text, 0) {
		return "", errNotASheet
	}
	if from == charmap.Windows1251 {
		if at := misdecoded.FindStringIndex(text); at != nil {
			line := 1 + strings.Count(text[:at[1]], "\n")
			return "", refusal.Unprocessable(fmt.Sprintf("Row %d: the text is in an unknown encoding. Save the file as CSV UTF-8 or as XLSX", line))
		}
	}
	return text, nil
}

func csvReader(text string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	return reader
}

// csvRows takes quotes within a cell as they stand, which is how people type them.
func csvRows(text string, delimiter rune) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		reader := csvReader(text, delimiter)
		reader.LazyQuotes = true
		for {
			record, err := reader.Read()
			if err != nil {
				if !errors.Is(err, io.EOF) {
					yield(Row{}, err)
				}
				return
			}
			var row Row
			row.Line, _ = reader.FieldPos(0)
			for _, field := range record[:min(len(record), maxColumns)] {
				row.Cells = append(row.Cells, textCell(unguarded(field)))
			}
			if !row.empty() && !yield(row, nil) {
				return
			}
		}
	}
}

// quotesAreClosed finds a cell that would swallow the cells or rows after it.
func quotesAreClosed(text string, delimiter rune, fromLine int) error {
	for reader := csvReader(text, delimiter); ; {
		_, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if broken, is := errors.AsType[*csv.ParseError](err); is && errors.Is(err, csv.ErrQuote) && broken.Line >= fromLine {
			return refusal.Unprocessable(fmt.Sprintf("Row %d: a quotation mark that opens a cell does not close it", broken.StartLine))
		}
	}
}

var (
	guard   = regexp.MustCompile(`(^|[;\n])'([\s"]*[=+\-@])`)
	literal = regexp.MustCompile(`^="([^"]*)"$`)
)

// unguarded undoes the two ways in which exports keep a spreadsheet from interpreting text: '- text and ="text".
func unguarded(text string) string {
	if !strings.ContainsAny(text, "'=") {
		return text
	}
	return guard.ReplaceAllString(literal.ReplaceAllString(text, "$1"), "$1$2")
}
