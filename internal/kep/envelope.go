package kep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/armour"
	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// ErrDetached means that the content is in another file and was not given.
var ErrDetached = errors.New("the envelope does not hold the signed content: choose CAdES with the data and the signature in one file")

// DecodeEnvelope returns the binary envelope in a file saved as binary, base64
// or PEM. ok is false if the file holds none.
func DecodeEnvelope(file []byte) (envelope []byte, ok bool) {
	for _, block := range armour.Blocks(file) {
		if cms.Sniff(block) {
			return block, true
		}
	}
	return nil, false
}

// unwrap opens envelopes until the content is not one, and returns them
// outermost first. Each has a signer, so maxSigners also bounds the nesting.
func unwrap(in Input, maxSigners int) ([]*cms.SignedData, error) {
	if !cms.Sniff(in.Envelope) {
		return nil, cmp.Or(containers.NameOther(in.Envelope), ErrNotSigned)
	}
	var layers []*cms.SignedData
	detached, room := in.Detached, maxSigners
	for data := in.Envelope; cms.Sniff(data); {
		envelope, err := cms.Parse(data, cms.Limits{Signers: room, Attachments: cms.MaxAttachments})
		switch {
		case errors.Is(err, cms.ErrTooManySigners):
			return nil, fmt.Errorf("%w: the limit is %d", ErrTooManySigners, maxSigners)
		case err != nil:
			return nil, fmt.Errorf("the envelope is damaged: %w", err)
		case len(envelope.Signers) == 0:
			return nil, errors.New("the envelope has no signers")
		case envelope.ContentType != cms.OIDData:
			return nil, fmt.Errorf("the envelope holds content of type %s, not a document", envelope.ContentType)
		case envelope.Content == nil && detached == nil:
			return nil, ErrDetached
		case envelope.Content == nil || bytes.Equal(envelope.Content, detached):
			envelope.Content, detached = detached, nil
		}
		// Implementations of GOST 34.311 disagree on the hash of nothing.
		if len(envelope.Content) == 0 {
			return nil, errors.New("the signed content is empty")
		}
		layers = append(layers, envelope)
		data, room = envelope.Content, room-len(envelope.Signers)
	}
	if detached != nil {
		return nil, errors.New("the envelope holds other content than the one given")
	}
	return layers, nil
}

// layer is an envelope or a time-stamp token under examination.
type layer struct {
	*cms.SignedData
	content *hashed
	// pool holds certificates that may help to build a path. None is trusted
	// for being here.
	pool []*pki.Certificate
}

func newLayer(envelope *cms.SignedData, more []*pki.Certificate) *layer {
	return &layer{
		SignedData: envelope,
		content:    &hashed{data: envelope.Content},
		pool:       slices.Concat(parseCertificates(envelope.Certificates), more),
	}
}

// parseCertificates drops what it cannot read: a certificate that nobody needs
// should not spoil an envelope, and one that is needed will be missed.
func parseCertificates(encoded [][]byte) []*pki.Certificate {
	return parseReadable(encoded, pki.ParseCertificate)
}

func parseReadable[T any](encoded [][]byte, parse func([]byte) (T, error)) (parsed []T) {
	for _, der := range encoded {
		if item, err := parse(der); err == nil {
			parsed = append(parsed, item)
		}
	}
	return parsed
}

// hashed remembers the digests of data, which a signature, its time-stamp and
// parallel signers would otherwise each compute anew.
type hashed struct {
	data    []byte
	digests map[hashing][]byte
}

type hashing struct {
	hash pki.Hash
	sbox gost34311.SBox
}

func (h *hashed) matches(hash pki.Hash, sbox gost34311.SBox, digest []byte) (bool, error) {
	key := hashing{hash, sbox}
	if h.digests[key] == nil {
		sum, err := hash.SumWith(sbox, h.data)
		if err != nil {
			return false, err
		}
		if h.digests == nil {
			h.digests = map[hashing][]byte{}
		}
		h.digests[key] = sum
	}
	return bytes.Equal(h.digests[key], digest), nil
}
