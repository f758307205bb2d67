// Package pdf lays HTML out on A4 pages. It is for text that must come out whole: whatever
// styles could hide or clip is overridden, and what still does not fit is an error.
// It reads nothing but its own fonts, whatever the HTML refers to.
package pdf

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"

	"github.com/carlos7ags/folio/document"
	"github.com/carlos7ags/folio/font"
	folio "github.com/carlos7ags/folio/html"
	"github.com/carlos7ags/folio/layout"
)

// Lengths are in points.
const (
	pageWidth, pageHeight = 595.28, 841.89
	margin                = 56.7
	textWidth, textHeight = pageWidth - 2*margin, pageHeight - 2*margin
)

//go:embed override.css
var overrideCSS string

// ErrDoesNotFit is returned instead of a file from which text would be missing.
var ErrDoesNotFit = errors.New("a part of the text is taller than a page and cannot be divided")

// Document is what to lay out.
type Document struct {
	Title string
	// Footer stands on every page, beside the page's number.
	Footer string
	// Parts are HTML pages. Each starts on a new sheet, and its styles do not reach the others.
	Parts []string
}

// Render makes the file.
func Render(ctx context.Context, source Document) (file []byte, err error) {
	defer func() {
		// The library meets whatever an operator's template holds.
		if cause := recover(); cause != nil {
			file, err = nil, fmt.Errorf("lay out the PDF: %v", cause)
		}
	}()
	face, err := newTypeface()
	if err != nil {
		return nil, err
	}
	doc := document.NewDocument(document.PageSize{Width: pageWidth, Height: pageHeight})
	doc.Info.Title = source.Title
	doc.SetMargins(layout.Margins{Top: margin, Right: margin, Bottom: margin, Left: margin})
	small := font.NewEmbeddedFont(face.regular)
	doc.SetMarginBoxes(map[string]layout.MarginBox{
		"bottom-left":  {Content: face.printable(source.Footer), FontSize: 8, Embedded: small},
		"bottom-right": {Content: "Сторінка {counter(page)} з {counter(pages)}", FontSize: 8, Embedded: small},
	})

	var overflowed bool
	for i, part := range source.Parts {
		elements, err := convert(ctx, part, face)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			doc.Add(layout.NewAreaBreak())
		}
		for _, element := range elements {
			doc.Add(paged(element, &overflowed))
		}
	}
	var out bytes.Buffer
	if _, err := doc.WriteToWithContext(ctx, &out, document.WriteOptions{}); err != nil {
		return nil, fmt.Errorf("write the PDF: %w", err)
	}
	if overflowed {
		return nil, ErrDoesNotFit
	}
	return out.Bytes(), nil
}

func convert(ctx context.Context, page string, face typeface) (elements []layout.Element, err error) {
	page, err = simplify(page, face)
	if err != nil {
		return nil, err
	}
	// With these options no URL is fetched, and a path can name only a font of ours.
	result, err := folio.ConvertFullWithContext(ctx, page, &folio.Options{
		BaseFS: fonts, FallbackFontPath: regularFont, PageWidth: textWidth, PageHeight: textHeight,
	})
	if err != nil {
		return nil, fmt.Errorf("lay out the PDF: %w", err)
	}
	// The boxes at the top are the body's, which override.css leaves blank. Without them each block is put on pages by itself.
	for _, element := range result.Elements {
		if body, isBox := element.(*layout.Div); isBox {
			elements = append(elements, body.Children()...)
		} else {
			elements = append(elements, element)
		}
	}
	for _, positioned := range result.Absolutes {
		elements = append(elements, positioned.Element)
	}
	return elements, nil
}
