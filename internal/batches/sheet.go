package batches

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"
	"golang.org/x/text/unicode/norm"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sheets"
	"github.com/dohovir/dohovir/models"
)

var (
	errSheetTooLarge = tooLarge("The sheet is larger than the limit of %d bytes", MaxSheet)
	errNoRows        = refusal.Unprocessable("The sheet has no rows under its header")
)

// termsLine is the terms that are asked for one request. An empty cell leaves its term as it is.
type termsLine struct {
	line    int
	request *uuid.UUID
	terms   rules.NHSTerms
	fault   error
}

// sheetReader reads the lines of one sheet.
type sheetReader struct {
	*sheets.Table
	columns []column
	// methods and signers are by their folded words. A name that two people share has both.
	methods map[string]string
	signers map[string]models.IDs
}

func (s *Service) readSheet(ctx context.Context, caller models.Caller, sheet Upload) (lines []termsLine, ignored []string, err error) {
	if sheet.Size > MaxSheet {
		return nil, nil, errSheetTooLarge
	}
	file, err := io.ReadAll(sheet.reader())
	if err != nil {
		return nil, nil, err
	}
	reader := sheetReader{methods: map[string]string{}, signers: map[string]models.IDs{}}
	if reader.Table, err = sheets.Open(file, isHeader); errors.Is(err, sheets.ErrNoHeader) {
		err = errNoHeader
	}
	if err == nil {
		reader.columns, ignored, err = columnsOf(reader.Header)
	}
	if err == nil {
		err = s.learnWords(ctx, caller, reader)
	}
	if err == nil {
		lines, err = reader.lines()
	}
	return lines, ignored, err
}

// learnWords lets a sheet give a payment method and a signer as pages show them.
func (s *Service) learnWords(ctx context.Context, caller models.Caller, reader sheetReader) error {
	methods, err := s.PaymentMethods(ctx)
	if err != nil {
		return err
	}
	reader.methods[folded("In arrears")], reader.methods[folded("In advance")] = "BACKWARD", "FORWARD"
	for code, words := range methods {
		reader.methods[folded(code)], reader.methods[folded(words)] = code, code
	}
	officials, err := s.Store.Officials(ctx, caller.Client.ID)
	for _, official := range officials {
		name := folded(official.Name)
		reader.signers[name] = append(reader.signers[name], official.EmployeeID)
	}
	return err
}

// lines gives each request once, at its first line.
func (r sheetReader) lines() (lines []termsLine, err error) {
	places, read := map[uuid.UUID]int{}, 0
	for row, err := range r.Rows {
		switch {
		case err != nil:
			return nil, err
		case !slices.ContainsFunc(r.columns, func(c column) bool { return !row.Cell(c.at).Empty() }):
			continue
		case FieldHeaded(row.Cell(r.columns[0].at).Text) == fieldID:
			// The header again, as on each printed page, or where two sheets were joined.
			if !slices.ContainsFunc(r.columns, func(c column) bool { return FieldHeaded(row.Cell(c.at).Text) != c.field }) {
				continue
			}
			return nil, refusal.Unprocessable(fmt.Sprintf("Row %d: a second header differs from the first. Send each table by itself", row.Line))
		}
		if read++; read > MaxRows {
			return nil, errTooManyRows
		}
		line := r.line(row)
		if line.request != nil {
			if at, seen := places[*line.request]; seen {
				lines[at].fault = refusal.First(lines[at].fault, line.fault, r.repeats(lines[at], line))
				continue
			}
			places[*line.request] = len(lines)
		}
		lines = append(lines, line)
	}
	if len(lines) == 0 {
		return nil, errNoRows
	}
	return lines, nil
}

func (r sheetReader) repeats(first, again termsLine) error {
	if len(first.terms.Differing(again.terms)) == 0 {
		return nil
	}
	return r.columns[0].refuse(first.line, fmt.Sprintf("row %d gives other terms for the same request", again.line))
}

func (r sheetReader) line(row sheets.Row) termsLine {
	line := termsLine{line: row.Line}
	id, err := uuid.Parse(strings.TrimPrefix(row.Cell(r.columns[0].at).Text, "'"))
	if err != nil {
		line.fault = r.columns[0].refuse(row.Line, "this is not the id of a contract request")
		return line
	}
	line.request, line.fault = &id, r.fits(row)
	for _, column := range r.columns[1:] {
		if cell := row.Cell(column.at); !cell.Empty() {
			if cause := r.set(&line.terms, column.field, cell); cause != "" {
				line.fault = refusal.First(line.fault, column.refuse(row.Line, cause))
			}
		}
	}
	return line
}

var digitsAfterAComma = regexp.MustCompile(`^\d{1,3}(\.\d+)?$`)

// fits refuses a CSV row in which a delimiter inside a value has moved the cells after it.
func (r sheetReader) fits(row sheets.Row) error {
	if r.Delimiter == 0 {
		return nil
	}
	width := len(r.Header.Cells)
	for _, column := range r.columns {
		next := column.at + 1
		unexpected := len(row.Cells) > width || r.Header.Cell(next).Empty() || FieldHeaded(r.Header.Cell(next).Text) != ""
		if r.Delimiter == ',' && column.field == fieldPrice && unexpected && digitsAfterAComma.MatchString(row.Cell(next).Text) {
			return column.refuse(row.Line, "a comma seems to have split the sum. Put the value in quotation marks")
		}
	}
	if len(row.Cells) > width && slices.ContainsFunc(row.Cells[width:], func(cell sheets.Cell) bool { return !cell.Empty() }) {
		return r.columns[len(r.columns)-1].refuse(row.Line, "the row has more cells than the header. Put a value that holds the separator in quotation marks")
	}
	return nil
}

// set returns the cause if the cell cannot be taken.
func (r sheetReader) set(terms *rules.NHSTerms, field string, cell sheets.Cell) (cause string) {
	if cell.Kind == sheets.Unusable {
		return "the cell holds a date, a percentage, an error or a formula with no result"
	}
	text := norm.NFC.String(cell.Text)
	switch field {
	case fieldPrice:
		price, sure := cell.Amount()
		if !sure {
			return fmt.Sprintf("%.40q is not a sum, or is ambiguous. Write it as 1200000.50", text)
		}
		terms.Price = &price
	case fieldSigner:
		id, err := uuid.Parse(text)
		if named := r.signers[folded(text)]; len(named) == 1 {
			id, err = named[0], nil
		}
		if err != nil {
			return "give the signer's employee id, or a full name that only one employee has"
		}
		terms.SignerID = &id
	case fieldMethod:
		if terms.PaymentMethod = r.methods[folded(text)]; terms.PaymentMethod == "" {
			// The rules know what is allowed, and say so.
			terms.PaymentMethod = text
		}
	case fieldBase:
		terms.SignerBase = text
	case fieldCity:
		terms.IssueCity = text
	case fieldMisc:
		terms.Misc = text
	}
	return ""
}

func (l termsLine) row() (row models.BatchRow, err error) {
	row = models.BatchRow{Line: l.line, RequestID: l.request}
	if strings.ContainsRune(l.terms.SignerBase+l.terms.PaymentMethod+l.terms.IssueCity+l.terms.Misc, 0) {
		return row, refusal.Unprocessable(fmt.Sprintf("Row %d: a cell holds a NUL character", l.line))
	}
	row.Terms, err = json.Marshal(l.terms)
	return row, refusal.First(err, l.fault)
}
