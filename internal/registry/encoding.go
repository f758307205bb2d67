package registry

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A textReader gives a file as UTF-8, whichever usual encoding it was saved in, and counts its lines.
type textReader struct {
	source *bufio.Reader
	// decoded is nil while the file has been ASCII, which says nothing of its encoding.
	decoded     io.Reader
	windows1251 bool
	lineBreaks  int
	// failure is the source's own error, which is no fault of the document.
	failure error
}

// The encoding is judged by this many bytes, from the first that is not ASCII.
const sampleSize = 4096

func newTextReader(source io.Reader) *textReader {
	reader := &textReader{source: bufio.NewReaderSize(source, 64<<10)}
	start := reader.peek(3)
	switch {
	case len(start) < 2:
	case string(start) == "\ufeff":
		_, _ = reader.source.Discard(len(start))
		reader.decoded = reader.source
	// JSON begins with an ASCII character, so a zero byte beside it shows UTF-16 without a mark.
	case start[0] == 0xFF && start[1] == 0xFE, start[0] != 0 && start[1] == 0:
		reader.decoded = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(reader.source)
	case start[0] == 0xFE && start[1] == 0xFF, start[0] == 0 && start[1] != 0:
		reader.decoded = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(reader.source)
	}
	return reader
}

func (r *textReader) Read(into []byte) (int, error) {
	count, err := r.read(into)
	r.lineBreaks += bytes.Count(into[:count], []byte{'\n'})
	r.note(err)
	return count, err
}

func (r *textReader) read(into []byte) (int, error) {
	if r.decoded != nil {
		return r.decoded.Read(into)
	}
	sample := r.peek(sampleSize)
	if r.failure != nil {
		return 0, r.failure
	}
	switch plain := slices.IndexFunc(sample, func(b byte) bool { return b >= utf8.RuneSelf }); {
	case len(sample) == 0:
		return 0, io.EOF
	case plain < 0:
		return r.source.Read(into[:min(len(sample), len(into))])
	case plain > 0:
		return r.source.Read(into[:min(plain, len(into))])
	}
	r.decoded = r.source
	if valid, invalid := countUTF8(sample); invalid > valid {
		r.decoded, r.windows1251 = charmap.Windows1251.NewDecoder().Reader(r.source), true
	}
	return r.decoded.Read(into)
}

func (r *textReader) peek(size int) []byte {
	sample, err := r.source.Peek(size)
	r.note(err)
	return sample
}

func (r *textReader) note(err error) {
	if err != nil && !errors.Is(err, io.EOF) {
		r.failure = err
	}
}

// garbled reports whether the text is a UTF-8 part of a file that began in Windows-1251.
func (r *textReader) garbled(value string) bool {
	if !r.windows1251 {
		return false
	}
	original, err := charmap.Windows1251.NewEncoder().Bytes([]byte(value))
	valid, invalid := countUTF8(original)
	// Two Cyrillic letters, such as "Рі", can be one valid UTF-8 character by chance.
	return err != nil || (valid > 1 && invalid == 0)
}

// countUTF8 counts the well-formed characters beyond ASCII, and the bytes that belong to none.
func countUTF8(sample []byte) (valid, invalid int) {
	for len(sample) > 0 {
		character, size := utf8.DecodeRune(sample)
		if size > 1 {
			valid++
		} else if character == utf8.RuneError {
			invalid++
		}
		sample = sample[size:]
	}
	return valid, invalid
}
