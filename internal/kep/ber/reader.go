// Package ber reads the BER and writes the DER that signatures are made of.
//
// The standard library and cryptobyte read DER alone, but signing tools also
// write indefinite lengths and chunked strings. Reading here never copies or
// re-encodes, since a signature covers the bytes as they were received.
package ber

import (
	"errors"
	"fmt"
)

// MaxDepth bounds the nesting of values of indefinite length. Values of
// definite length are stepped over, so their depth costs nothing.
const MaxDepth = 64

var (
	errTruncated = errors.New("a value is longer than the data that holds it")
	errTooDeep   = fmt.Errorf("values are nested more than %d deep", MaxDepth)
	errHeader    = errors.New("a value has a malformed tag or length")
	errMissing   = errors.New("a required value is missing")
	errSurplus   = errors.New("unexpected data follows a value")
)

// Tag is a whole identifier octet: class, form and number.
type Tag byte

// The universal tags in use.
const (
	TagBoolean         Tag = 0x01
	TagInteger         Tag = 0x02
	TagBitString       Tag = 0x03
	TagOctetString     Tag = 0x04
	TagOID             Tag = 0x06
	TagEnumerated      Tag = 0x0a
	TagUTF8String      Tag = 0x0c
	TagPrintableString Tag = 0x13
	TagUTCTime         Tag = 0x17
	TagGeneralizedTime Tag = 0x18
	TagBMPString       Tag = 0x1e
	TagSequence        Tag = 0x30
	TagSet             Tag = 0x31

	constructed Tag = 0x20
	longTag     Tag = 0x1f
)

// Field is the tag [n] of a constructed value.
func Field(n byte) Tag { return Leaf(n) | constructed }

// Leaf is the tag [n] of a primitive value.
func Leaf(n byte) Tag { return Tag(0x80 | n) }

// Value is one encoded value. Its slices point into the input.
type Value struct {
	Tag Tag
	// Raw is the whole encoding and Body the part inside the header.
	Raw, Body []byte
	fault     *error
}

// Open reads the values inside v.
func (v Value) Open() *Reader { return &Reader{rest: v.Body, fault: v.fault} }

// Reader takes values one after another. The first fault sticks, is shared with
// every reader opened from this one, and makes later reads return zero values.
// A parser therefore reads a whole structure and checks Err once.
type Reader struct {
	rest  []byte
	fault *error
}

// NewReader reads from data.
func NewReader(data []byte) *Reader { return &Reader{rest: data, fault: new(error)} }

// Within reads data, such as the inside of a string, sharing r's fault.
func (r *Reader) Within(data []byte) *Reader { return &Reader{rest: data, fault: r.fault} }

// Err returns the first fault.
func (r *Reader) Err() error { return *r.fault }

// Fail records a fault, unless there is one already.
func (r *Reader) Fail(err error) {
	if *r.fault == nil {
		*r.fault = err
	}
}

// More reports whether another value can be read.
func (r *Reader) More() bool { return len(r.rest) > 0 && r.Err() == nil }

// Rest returns the unread bytes.
func (r *Reader) Rest() []byte { return r.rest }

// End fails if anything is left unread.
func (r *Reader) End() {
	if r.More() {
		r.Fail(errSurplus)
	}
}

// Peek reports whether the next value has the tag.
func (r *Reader) Peek(tag Tag) bool { return r.More() && Tag(r.rest[0]) == tag }

// Any takes the next value, whatever its tag.
func (r *Reader) Any() Value {
	if !r.More() {
		r.Fail(errMissing)
		return Value{fault: r.fault}
	}
	body, size, err := measure(r.rest, 1)
	if err != nil {
		r.Fail(err)
		return Value{fault: r.fault}
	}
	value := Value{Tag: Tag(r.rest[0]), Raw: r.rest[:size:size], Body: body, fault: r.fault}
	r.rest = r.rest[size:]
	return value
}

// Next takes the next value, which must have the tag.
func (r *Reader) Next(tag Tag) Value {
	if r.More() && !r.Peek(tag) {
		r.Fail(fmt.Errorf("found tag %#02x where %#02x belongs", r.rest[0], byte(tag)))
	}
	return r.Any()
}

// Optional takes the next value if it has the tag. Otherwise it returns an
// empty value, whose Raw is nil and which opens to nothing.
func (r *Reader) Optional(tag Tag) Value {
	if !r.Peek(tag) {
		return Value{fault: r.fault}
	}
	return r.Any()
}

// Sequence opens the next value, which must be a SEQUENCE.
func (r *Reader) Sequence() *Reader { return r.Next(TagSequence).Open() }

// measure finds the body and the whole size of the value that starts data.
func measure(data []byte, depth int) (body []byte, size int, err error) {
	if len(data) < 2 {
		return nil, 0, errTruncated
	}
	tag, first := Tag(data[0]), data[1]
	switch {
	case tag == 0 || tag&longTag == longTag || first > 0x84:
		return nil, 0, errHeader
	case first == 0x80 && tag&constructed == 0:
		return nil, 0, errHeader
	case first == 0x80:
		return measureIndefinite(data, depth)
	}
	start, length := 2, uint64(first)
	if first > 0x80 {
		start, length = 2+int(first&0x7f), 0
		if len(data) < start {
			return nil, 0, errTruncated
		}
		for _, b := range data[2:start] {
			length = length<<8 | uint64(b)
		}
	}
	if length > uint64(len(data[start:])) {
		return nil, 0, errTruncated
	}
	size = start + int(length)
	return data[start:size:size], size, nil
}

func measureIndefinite(data []byte, depth int) (body []byte, size int, err error) {
	if depth > MaxDepth {
		return nil, 0, errTooDeep
	}
	for end := 2; ; end += size {
		if len(data) >= end+2 && data[end] == 0 && data[end+1] == 0 {
			return data[2:end:end], end + 2, nil
		}
		if _, size, err = measure(data[end:], depth+1); err != nil {
			return nil, 0, err
		}
	}
}
