package pdf

import (
	"embed"
	"fmt"
	"strings"
	"unicode"

	"github.com/carlos7ags/folio/font"
	"golang.org/x/text/unicode/norm"
)

//go:embed fonts/*.ttf
var fonts embed.FS

const regularFont = "fonts/NotoSerif-Regular.ttf"

// typeface measures text, and knows which characters can be drawn. It is not for concurrent use.
type typeface struct {
	regular font.Face
}

func newTypeface() (typeface, error) {
	data, err := fonts.ReadFile(regularFont)
	if err != nil {
		return typeface{}, err
	}
	regular, err := font.ParseTTF(data)
	return typeface{regular}, err
}

// width is that of a line of text in a table.
func (t typeface) width(text string) float64 {
	units := 0
	for _, r := range text {
		units += t.regular.GlyphAdvance(t.regular.GlyphIndex(r))
	}
	return float64(units) / float64(t.regular.UnitsPerEm()) * tableFontSize
}

// printable gives the code of a character that the font lacks, where there would be an empty box.
func (t typeface) printable(text string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		switch {
		case r == '\u00ad': // A soft hyphen shows only at the end of a line.
		case unicode.IsSpace(r), t.regular.GlyphIndex(r) != 0 && !unicode.In(r, unicode.Bidi_Control):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "[%U]", r)
		}
	}
	// The library would put a page's number in place of these words; a joiner of no width hides them from it.
	return strings.ReplaceAll(out.String(), "{counter(", "{\u2060counter(")
}
