package registry

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/dohovir/dohovir/internal/refusal"
)

// A place is a record in the document. Its index is negative where the fault is in no one record.
type place struct {
	key   string
	index int
	id    string
}

// refuse names the record, the field and, if it is not 0, the line.
func (p place) refuse(field string, line int, problem string) *refusal.Error {
	path := p.key
	if p.index >= 0 {
		path += fmt.Sprintf("[%d]", p.index)
	}
	path = strings.Trim(path+"."+field, ".")
	var hints []string
	if p.id != "" {
		hints = append(hints, "id "+p.id)
	}
	if line > 0 {
		hints = append(hints, "line "+strconv.Itoa(line))
	}
	where := path
	if path == "" {
		where = "the document"
	}
	if len(hints) > 0 {
		where += " (" + strings.Join(hints, ", ") + ")"
	}
	return refusal.Invalid(strings.TrimSuffix("$."+strings.ReplaceAll(path, "[", ".["), "."), where+": "+problem)
}

// A fault is something wrong with a value. Its path grows as it returns through the values around it.
type fault struct {
	path    string
	line    int
	problem string
}

func (f *fault) Error() string { return f.problem }

// within puts a field's name or an "[index]" in front of a fault's path.
func within(step string, err error) error {
	if found, ok := errors.AsType[*fault](err); ok {
		if found.path != "" && found.path[0] != '[' {
			step += "."
		}
		found.path = step + found.path
	}
	return err
}

// fault is about the token just read.
func (r *reader) fault(format string, args ...any) error {
	return &fault{line: r.lineAt(r.json.InputOffset()), problem: fmt.Sprintf(format, args...)}
}

// lineAt works back from the end of what the decoder has buffered, so no earlier text need be kept.
func (r *reader) lineAt(offset int64) int {
	unread := r.json.UnreadBuffer()
	ahead := min(max(offset-r.json.InputOffset(), 0), int64(len(unread)))
	return r.text.lineBreaks - bytes.Count(unread[ahead:], []byte{'\n'}) + 1
}

// malformed rewords the decoder's error.
func (r *reader) malformed(err error) error {
	if r.text.failure != nil {
		return fmt.Errorf("read the document: %w", r.text.failure)
	}
	if errors.Is(err, io.EOF) {
		return &fault{problem: "is empty"}
	}
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok {
		return err
	}
	problem := "malformed JSON: " + syntax.Err.Error()
	switch {
	case errors.Is(err, jsontext.ErrDuplicateName):
		problem = fmt.Sprintf("the key %s is repeated", text(syntax.JSONPointer.LastToken()))
	case errors.Is(err, io.ErrUnexpectedEOF):
		problem = "malformed JSON: the document is cut short"
	case strings.Contains(problem, "invalid UTF-8"):
		problem = mixedEncodings
	}
	return &fault{line: r.lineAt(syntax.ByteOffset), problem: problem}
}

const mixedEncodings = "is not in the encoding of the rest of the file: save all of it as UTF-8"
