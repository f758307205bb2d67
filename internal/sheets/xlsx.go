package sheets

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
)

// The workbook is read here, since excelize gives a cell's type, format and formula only by
// loading its whole worksheet. Without them a date would pass for a number.

// MaxUnpacked is the most that an XLSX may unpack to, in bytes.
const MaxUnpacked = 64 << 20

var (
	errSwells       = refusal.New(http.StatusRequestEntityTooLarge, fmt.Sprintf("The XLSX unpacks to more than the limit of %d bytes", MaxUnpacked))
	errDamaged      = refusal.Unprocessable("The XLSX is damaged. Save it again")
	errSeveralParts = refusal.Unprocessable("Several worksheets have the table's header. Leave only the one to apply")
)

type workbook struct {
	parts   map[string]*zip.File
	strings []string
	// notAmounts says of each style whether it shows a number as a date, a time or a percentage.
	notAmounts []bool
}

func openXLSX(file []byte, isHeader func(Row) bool) (found *Table, err error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return nil, errDamaged
	}
	book, room := &workbook{parts: map[string]*zip.File{}}, uint64(MaxUnpacked)
	for _, part := range archive.File {
		// archive/zip fails as soon as a part outgrows the size that it declares.
		if part.UncompressedSize64 > room {
			return nil, errSwells
		}
		room -= part.UncompressedSize64
		book.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if book.parts["xl/workbook.xml"] == nil {
		return nil, errNotASheet
	}
	worksheets, err := book.load()
	if err != nil {
		return nil, err
	}
	for _, name := range worksheets {
		table, err := tableIn(book.rows(name), isHeader)
		switch {
		case errors.Is(err, ErrNoHeader):
		case err != nil:
			return nil, err
		case found != nil:
			return nil, errSeveralParts
		default:
			found = table
		}
	}
	if found == nil {
		return nil, ErrNoHeader
	}
	return found, nil
}

// load reads what the worksheets share, and names those that a person sees.
func (b *workbook) load() (worksheets []string, err error) {
	type sheet struct {
		Relation string `xml:"id,attr"`
		State    string `xml:"state,attr"`
	}
	visible := map[string]bool{}
	for sheet, err := range elements[sheet](b, "xl/workbook.xml", "sheet") {
		if err != nil {
			return nil, err
		}
		visible[sheet.Relation] = sheet.State == "" || sheet.State == "visible"
	}
	type relation struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:",attr"`
		Target string `xml:",attr"`
	}
	loaders := map[string]func(string) error{"sharedStrings": b.loadStrings, "styles": b.loadStyles}
	for relation, err := range elements[relation](b, "xl/_rels/workbook.xml.rels", "Relationship") {
		kind := path.Base(relation.Type)
		part, absolute := strings.CutPrefix(strings.ToLower(relation.Target), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if load := loaders[kind]; load != nil {
			delete(loaders, kind)
			err = load(part)
		}
		if err != nil {
			return nil, err
		}
		if kind == "worksheet" && visible[relation.ID] && !slices.Contains(worksheets, part) {
			worksheets = append(worksheets, part)
		}
	}
	return worksheets, nil
}

func (b *workbook) loadStrings(part string) error {
	for text, err := range elements[richText](b, part, "si") {
		if err != nil {
			return err
		}
		b.strings = append(b.strings, textCell(text.String()).Text)
	}
	return nil
}

// elements decodes, one at a time, each element of the name in a part.
func elements[T any](b *workbook, part, name string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := visitElements(b.parts[part], name, func(element T) bool { return yield(element, nil) }); err != nil {
			yield(*new(T), errDamaged)
		}
	}
}

func visitElements[T any](part *zip.File, name string, visit func(T) bool) error {
	if part == nil {
		return zip.ErrFormat
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	for decoder := xml.NewDecoder(content); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, is := token.(xml.StartElement); is && start.Name.Local == name {
			var element T
			if err = decoder.DecodeElement(&element, &start); err == nil && !visit(element) {
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
}
