package shape

import (
	"bytes"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Members are a JSON object's values as they were written. A request's
// details can be megabytes, most of which need only be compared or passed on.
type Members map[string]jsontext.Value

// MembersOf splits an object.
func MembersOf(object []byte) (members Members, err error) {
	err = json.Unmarshal(object, &members)
	return members, err
}

// JSON joins them again.
func (m Members) JSON() ([]byte, error) {
	return json.Marshal(m, json.Deterministic(true), jsontext.PreserveRawStrings(true))
}

// ContentBeside parses signed content and what it should be, apart from the members that are the same in both, byte for byte.
func (l Limits) ContentBeside(content []byte, model Members) (signed, wanted Document, err error) {
	if members := l.split(trim(content)); members != nil {
		differing := Members{}
		for name, value := range model {
			if bytes.Equal(value, members[name]) {
				delete(members, name)
			} else {
				differing[name] = value
			}
		}
		if content, err = members.JSON(); err != nil {
			return signed, wanted, err
		}
		model = differing
	}
	rest, err := model.JSON()
	if err != nil {
		return signed, wanted, err
	}
	if signed, err = l.Content(content); err == nil {
		wanted, err = l.Content(rest)
	}
	return signed, wanted, err
}

// split gives nil for what is not a sound object within the limit. Parsing that whole says what is wrong with it.
func (l Limits) split(object []byte) Members {
	members, tokens := Members{}, jsontext.NewDecoder(bytes.NewBuffer(object))
	if opening, err := tokens.ReadToken(); err != nil || opening.Kind() != '{' {
		return nil
	}
	for len(members) < l.Items {
		token, err := tokens.ReadToken()
		if err != nil {
			return nil
		}
		if token.Kind() == '}' && tokens.InputOffset() == int64(len(object)) {
			return members
		}
		if token.Kind() != '"' {
			return nil
		}
		name := token.String()
		value, err := tokens.ReadValue()
		if err != nil {
			return nil
		}
		members[name] = value.Clone()
	}
	return nil
}
