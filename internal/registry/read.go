package registry

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/dohovir/dohovir/internal/rules"
)

const (
	batchBytes     = 1 << 20
	maxNamesListed = 20
)

// A stageFunc takes a JSON list of cleaned records for one table.
type stageFunc func(table string, records []byte) error

// A reader walks the document once, and holds one batch of cleaned records at a time.
type reader struct {
	text    *textReader
	json    *jsontext.Decoder
	stage   stageFunc
	options Options

	at place
	// batch is a JSON list of the records not yet staged, without its closing bracket.
	batch   []byte
	records int
	// unknown are fields that we do not know, and unread are parameters that no rule reads.
	unknown, unread names

	badEmails     int
	firstBadEmail place
}

// readDocument stages every record, and returns the warnings.
func readDocument(source io.Reader, stage stageFunc, options Options) ([]string, error) {
	decoded := newTextReader(source)
	r := &reader{text: decoded, json: jsontext.NewDecoder(decoded), stage: stage, options: options, at: place{index: -1}}
	err := r.document()
	if found, ok := errors.AsType[*fault](err); ok {
		return nil, r.at.refuse(found.path, found.line, found.problem)
	}
	return r.warnings(), err
}

func (r *reader) document() error {
	if err := r.open('{', "a JSON object with keys such as legal_entities"); err != nil {
		return err
	}
	err := r.members(func(name string) error {
		section, known := documentForm.fields[name]
		if !known {
			return r.ignore(name)
		}
		r.at.key = name
		if err := r.section(section.form); err != nil {
			return err
		}
		r.at.key = ""
		return nil
	})
	if err != nil {
		return err
	}
	_, err = r.json.ReadToken()
	switch {
	case r.text.failure != nil:
		return r.malformed(err)
	case !errors.Is(err, io.EOF):
		return r.fault("malformed JSON: more text follows the closing brace")
	}
	return nil
}

func (r *reader) section(section *form) (err error) {
	switch {
	case r.json.PeekKind() == 'n':
		_, err = r.token()
	case section.items != nil:
		err = r.list(func(index int) error { return r.record(section.items, index) })
	case r.at.key == "dictionaries" && r.json.PeekKind() == '[':
		err = r.list(r.listedDictionary)
	default:
		err = r.namedValues(section.entries)
	}
	if err != nil {
		return err
	}
	return r.flush()
}

func (r *reader) record(record *form, index int) error {
	r.at.index = index
	r.beginRecord(index)
	if err := r.fields(record, true); err != nil {
		r.findID()
		return err
	}
	r.at.index, r.at.id = -1, ""
	return r.endRecord()
}

// findID reads on through a faulty record, whose id may come after the fault.
func (r *reader) findID() {
	const recordDepth = 3
	for r.at.id == "" && r.json.StackDepth() >= recordDepth {
		token, err := r.json.ReadToken()
		if err != nil {
			return
		}
		_, tokens := r.json.StackIndex(r.json.StackDepth())
		if isName := tokens%2 == 1; isName && r.json.StackDepth() == recordDepth && token.String() == "id" {
			id, _ := r.scalar(cleanID)
			r.at.id = id.text
		}
	}
}

// namedValues reads the dictionaries or the parameters, each of which is staged as a record.
func (r *reader) namedValues(value *form) error {
	if err := r.open('{', "an object"); err != nil {
		return err
	}
	index := 0
	return r.entries(func(name scalar) (err error) {
		r.beginRecord(index)
		index++
		r.batch = name.appendTo(append(r.batch, `"name":`...))
		if value.entries != nil {
			r.batch = append(r.batch, `,"entries":`...)
			err = r.item(value)
		} else {
			r.batch = append(r.batch, `,"items":`...)
			err = r.parameter(name.text)
		}
		if err != nil {
			return err
		}
		return r.endRecord()
	})
}

func (r *reader) parameter(name string) error {
	if !slices.Contains(rules.Parameters(), name) {
		r.unread.add(name)
	}
	value := &form{clean: cleanParameter}
	if r.json.PeekKind() == '[' {
		return r.item(&form{items: value})
	}
	r.batch = append(r.batch, '[')
	_, err := r.value(value)
	r.batch = append(r.batch, ']')
	return err
}

func (r *reader) beginRecord(index int) {
	if len(r.batch) == 0 {
		r.batch = append(r.batch, '[')
	}
	r.separate()
	r.batch = append(strconv.AppendInt(append(r.batch, `{"ordinal":`...), int64(index), 10), ',')
}

func (r *reader) endRecord() error {
	r.batch = append(r.batch, '}')
	r.records++
	if len(r.batch) < batchBytes {
		return nil
	}
	return r.flush()
}

func (r *reader) flush() error {
	if len(r.batch) == 0 {
		return nil
	}
	if err := r.stage(r.at.key, append(r.batch, ']')); err != nil {
		return err
	}
	r.batch = r.batch[:0]
	if r.options.Progress != nil {
		r.options.Progress(r.records)
	}
	return nil
}

// ignore skips the value of a field that we do not know.
func (r *reader) ignore(name string) error {
	r.unknown.add(strings.TrimPrefix(r.at.key+"."+name, "."))
	return within(name, r.skip())
}

func (r *reader) warnings() []string {
	warnings := []string{}
	if r.text.windows1251 {
		warnings = append(warnings, "the document is not UTF-8, and was read as Windows-1251")
	}
	if first := r.firstBadEmail; r.badEmails > 0 {
		warnings = append(warnings, fmt.Sprintf("an email that %v was stored as none, in %d records (the first is %s[%d])",
			errNoEmail, r.badEmails, first.key, first.index))
	}
	if len(r.unknown) > 0 {
		warnings = append(warnings, "unknown fields were ignored: "+r.unknown.String())
	}
	if len(r.unread) > 0 {
		warnings = append(warnings, "nothing reads the parameters "+r.unread.String()+". Those in use are "+strings.Join(rules.Parameters(), ", "))
	}
	return warnings
}

// names are the first few of any number, for a warning.
type names []string

func (n *names) add(name string) {
	if len(*n) <= maxNamesListed && !slices.Contains(*n, name) {
		*n = append(*n, name)
	}
}

func (n names) String() string {
	const longest = 100
	listed := make([]string, len(n))
	for i, name := range n {
		listed[i] = quoted(name, longest)
	}
	if len(listed) > maxNamesListed {
		listed[maxNamesListed] = "and more"
	}
	return strings.Join(listed, ", ")
}
