package registry

import (
	"errors"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// maxKeptDepth bounds the forms that contain themselves.
const maxKeptDepth = 64

// value copies the next value to the batch, cleaned. It writes nothing for one that is null or blank.
func (r *reader) value(expected *form) (set bool, err error) {
	switch next := r.json.PeekKind(); {
	case next == 'n':
		_, err = r.token()
		return false, err
	case r.json.StackDepth() > maxKeptDepth:
		return false, r.fault("is nested deeper than the limit of %d", maxKeptDepth)
	case expected.clean != nil && (expected.items == nil || (next != '[' && next != '{')):
		value, err := r.scalar(expected.clean)
		if value.text != "" {
			r.batch = value.appendTo(r.batch)
		}
		return value.text != "", err
	case expected.items != nil && (expected.entries == nil || next == '['):
		return true, r.items(expected)
	case expected.entries != nil && next == '[':
		// PHP writes an empty map as [].
		r.batch = append(r.batch, "{}"...)
		return true, r.list(func(int) error { return r.fault("must be an object") })
	}
	r.batch = append(r.batch, '{')
	if expected.fields != nil {
		err = r.fields(expected, false)
	} else if err = r.open('{', "an object"); err == nil {
		err = r.entries(func(name scalar) error {
			_, err := r.member(name.text, expected.entries)
			return err
		})
	}
	r.batch = append(r.batch, '}')
	return true, err
}

func (r *reader) items(list *form) error {
	r.batch = append(r.batch, '[')
	err := r.list(func(index int) error {
		before := len(r.batch)
		r.separate()
		set, err := r.value(list.items)
		switch {
		case err != nil || set:
		case list.sparse:
			r.batch = r.batch[:before]
		default:
			err = r.fault("must not be empty")
		}
		if err != nil {
			return within(fmt.Sprintf("[%d]", index), err)
		}
		return nil
	})
	r.batch = append(r.batch, ']')
	return err
}

// item is a value that cannot be left unset.
func (r *reader) item(expected *form) error {
	set, err := r.value(expected)
	if err == nil && !set {
		return r.fault("must not be empty")
	}
	return err
}

// member copies a name and its value, or neither.
func (r *reader) member(name string, expected *form) (set bool, err error) {
	before := len(r.batch)
	r.separate()
	r.batch = append(text(name).appendTo(r.batch), ':')
	if set, err = r.value(expected); !set {
		r.batch = r.batch[:before]
	}
	return set, err
}

// fields copies an object's known fields. For a whole record it also lists, under
// "cleared", those given as null or blank, since a field left out keeps its stored value.
func (r *reader) fields(expected *form, isRecord bool) error {
	if err := r.open('{', "an object"); err != nil {
		return err
	}
	var named, given uint64
	var cleared []string
	err := r.members(func(name string) error {
		next, known := expected.fields[strings.ToLower(name)]
		if !known {
			return r.ignore(name)
		}
		if named&next.bit != 0 {
			return r.fault("the key %s is repeated", text(name))
		}
		named |= next.bit
		set, err := r.member(next.name, next.form)
		if err != nil {
			return within(name, err)
		}
		if !set {
			cleared = append(cleared, next.name)
			return nil
		}
		given |= next.bit
		if isRecord && next.name == "id" {
			const quotedID = 38
			r.at.id = string(r.batch[len(r.batch)-quotedID+1 : len(r.batch)-1])
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, required := range expected.required {
		if given&required.bit == 0 {
			return within(required.name, r.fault("is required"))
		}
	}
	if isRecord && len(cleared) > 0 {
		r.batch = fmt.Appendf(r.batch, `,"cleared":"{%s}"`, strings.Join(cleared, ","))
	}
	return nil
}

// entries visits an open object whose names are data, such as a dictionary's codes.
func (r *reader) entries(visit func(name scalar) error) error {
	return r.members(func(raw string) error {
		name, err := r.cleaned(text(raw), cleanShortText)
		if err == nil && name.text == "" {
			return r.fault("a name must not be empty")
		}
		if err != nil {
			return err
		}
		return within(name.text, visit(name))
	})
}

func (r *reader) scalar(clean cleaner) (scalar, error) {
	token, err := r.token()
	if err != nil {
		return scalar{}, err
	}
	if token.Kind() == '{' || token.Kind() == '[' {
		return scalar{}, r.fault("must be a single value, not a list or an object")
	}
	return r.cleaned(scalar{text: token.String(), quoted: token.Kind() == '"'}, clean)
}

func (r *reader) cleaned(value scalar, clean cleaner) (_ scalar, err error) {
	if r.text.garbled(value.text) {
		return scalar{}, r.fault(mixedEncodings)
	}
	if value.text, err = tidy(value.text); value.text != "" {
		value, err = clean(value)
	}
	if errors.Is(err, errNoEmail) {
		if r.badEmails++; r.badEmails == 1 {
			r.firstBadEmail = r.at
		}
		return scalar{}, nil
	}
	if err != nil {
		return scalar{}, r.fault("%v", err)
	}
	return value, nil
}

// separate writes a comma where the batch needs one.
func (r *reader) separate() {
	if last := r.batch[len(r.batch)-1]; last != '{' && last != '[' && last != ',' {
		r.batch = append(r.batch, ',')
	}
}

func (r *reader) token() (jsontext.Token, error) {
	token, err := r.json.ReadToken()
	if err != nil {
		return token, r.malformed(err)
	}
	return token, nil
}

func (r *reader) open(bracket jsontext.Kind, expected string) error {
	token, err := r.token()
	if err == nil && token.Kind() != bracket {
		return r.fault("must be %s", expected)
	}
	return err
}

// members visits each name of an open object, and closes it. Visit must read the value.
func (r *reader) members(visit func(name string) error) error {
	for {
		token, err := r.token()
		if err != nil || token.Kind() == '}' {
			return err
		}
		if err := visit(token.String()); err != nil {
			return err
		}
	}
}

// list visits each item of a list. Visit must read it.
func (r *reader) list(visit func(index int) error) error {
	if err := r.open('[', "a list"); err != nil {
		return err
	}
	for index := 0; r.json.PeekKind() != ']'; index++ {
		if limit := r.options.MaxItems; limit > 0 && index == limit {
			return r.fault("has more items than the limit of %d", limit)
		}
		if err := visit(index); err != nil {
			return err
		}
	}
	_, err := r.token()
	return err
}

func (r *reader) skip() error {
	for depth := r.json.StackDepth(); ; {
		if _, err := r.token(); err != nil || r.json.StackDepth() == depth {
			return err
		}
		if limit := r.options.MaxDepth; limit > 0 && r.json.StackDepth() > limit {
			return r.fault("is nested deeper than the limit of %d", limit)
		}
	}
}
