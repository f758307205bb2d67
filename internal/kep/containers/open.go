// Package containers takes signed files as signing tools save them, and makes
// of them the one attached envelope that the verifier reads and that the next
// person can countersign.
//
// It verifies nothing. Whatever it reports is a claim until the envelope that
// [Assemble] returns has been verified.
package containers

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/armour"
	"github.com/dohovir/dohovir/internal/kep/cms"
)

// maxSigners is the most that any verifier may be set to take, and so bounds nesting.
const maxSigners = 100

// File is a file as it was sent. Its name is only for errors: the content
// alone says what it is.
type File struct {
	Name string
	Data []byte
}

// Form is the kind of a file that can be used.
type Form string

// The forms.
const (
	// Original is a JSON document that nobody has signed.
	Original Form = "original"
	Attached Form = "attached"
	Detached Form = "detached"
	ASiCS    Form = "asic_s"
)

// Opened is what a file says of itself. Its slices may point into the file.
type Opened struct {
	Form Form
	// Content is the innermost content, or an original itself. It is nil for a
	// detached signature.
	Content []byte
	// Digest is set only for a detached signature, and names what it is over:
	// the document, or a file that holds earlier signatures.
	Digest Digest

	file File
	// envelope is the binary form of an attached file.
	envelope []byte
	// outer are the envelopes over signed, which is nil while it is unknown.
	outer  []*cms.SignedData
	signed []byte
	// inner are the envelopes within signed, outermost first.
	inner []*cms.SignedData
}

// Open tells what a file is, without any arithmetic on keys and without hashing.
// Its error is a [*FileError].
func Open(file File) (*Opened, error) {
	opened := &Opened{file: file}
	if err := opened.read(); err != nil {
		return nil, opened.fault(err)
	}
	return opened, nil
}

func (o *Opened) fault(err error) error { return &FileError{File: o.file.Name, Err: err} }

func (o *Opened) read() error {
	data := o.file.Data
	if isJSON(data) {
		o.Form, o.Content = Original, data
		return nil
	}
	if isZip(data) {
		return o.readASiC(data)
	}
	blocks := binaries(data)
	switch {
	case len(blocks) == 0 && slices.ContainsFunc(armour.Blocks(data), func(block []byte) bool { return len(block) == 0 }):
		return damaged(errors.New("its PEM text is not base64"))
	case len(blocks) == 0:
		return cmp.Or[error](NameOther(data), ErrNotSigned)
	case isZip(blocks[0]):
		return o.readASiC(blocks[0])
	}
	return o.readEnvelopes(blocks)
}

// binaries returns the envelopes, or the zip, that a file holds as binary or as text.
func binaries(data []byte) (found [][]byte) {
	for _, block := range armour.Blocks(data) {
		if cms.Sniff(block) || isZip(block) {
			found = append(found, block)
		}
	}
	return found
}

func (o *Opened) readEnvelopes(blocks [][]byte) error {
	if len(blocks) > 1 {
		return damaged(errors.New("it holds several envelopes: save each as a file of its own"))
	}
	envelope, err := parse(blocks[0], maxSigners)
	if err != nil {
		return err
	}
	o.outer = []*cms.SignedData{envelope}
	if envelope.Content != nil {
		o.Form, o.envelope = Attached, blocks[0]
		return o.setSigned(envelope.Content)
	}
	signer := envelope.Signers[0]
	o.Form, o.Digest = Detached, Digest{Algorithm(signer.Hash), hex.EncodeToString(signer.MessageDigest)}
	switch {
	case o.Digest.Hex == "":
		return damaged(errors.New("the signature has no signed digest of the content"))
	case !o.Digest.Algorithm.supported():
		return ErrUnsupportedHash
	}
	return nil
}

// setSigned takes what the outer signers signed, and opens the envelopes in it.
func (o *Opened) setSigned(content []byte) error {
	o.signed = content
	for room := maxSigners; cms.Sniff(content); {
		envelope, err := parse(content, room)
		switch {
		case err != nil:
			return err
		case envelope.Content == nil:
			return ErrOverContainer
		}
		o.inner = append(o.inner, envelope)
		content, room = envelope.Content, room-len(envelope.Signers)
	}
	switch {
	case len(content) == 0:
		return damaged(errors.New("the signed content is empty"))
	case isContainer(content):
		return ErrOverContainer
	}
	o.Content = content
	return nil
}

// isContainer is for content that is no binary envelope.
func isContainer(content []byte) bool {
	if isZip(content) {
		return errors.Is(NameOther(content), ErrASiCS)
	}
	return !opensAsJSON(content) && len(binaries(content)) > 0
}

func parse(data []byte, signers int) (*cms.SignedData, error) {
	envelope, err := cms.Parse(data, cms.Limits{Signers: signers, Attachments: cms.MaxAttachments})
	switch {
	case err != nil:
		return nil, damaged(err)
	case len(envelope.Signers) == 0, envelope.ContentType != cms.OIDData:
		return nil, ErrNotSigned // a bundle of certificates, or a time-stamp
	}
	return envelope, nil
}

func isJSON(data []byte) bool {
	return opensAsJSON(data) && json.Valid(bytes.TrimRight(armour.Text(data), "\x00 \t\r\n"))
}

func opensAsJSON(data []byte) bool {
	text := bytes.TrimSpace(armour.Text(data))
	return bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(text, []byte("["))
}
