// Package cms reads CMS SignedData (RFC 5652) with its CAdES attributes, and
// time-stamp tokens (RFC 3161). It checks their form and no signature. It also
// merges envelopes.
package cms

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

// Content types.
const (
	OIDData       ber.OID = "1.2.840.113549.1.7.1"
	OIDSignedData ber.OID = "1.2.840.113549.1.7.2"
	OIDTSTInfo            = pkcs9 + ".16.1.4"
)

// MaxAttachments bounds the certificates, CRLs and OCSP answers of a signed document.
const MaxAttachments = 64

// Limits bound what a stranger's file can make us hold.
type Limits struct {
	Signers int
	// Attachments bounds the certificates, the CRLs and the OCSP answers, each.
	Attachments int
}

// ErrTooManySigners means that Limits.Signers is exceeded.
var ErrTooManySigners = errors.New("it has too many signers")

// SignedData is one envelope. Its slices point into the input.
type SignedData struct {
	ContentType ber.OID
	// Content is nil when it is detached.
	Content []byte
	Signers []SignerInfo

	// These come from the envelope itself and from its signers' CAdES-X Long
	// attributes. No signature covers them.
	Certificates, CRLs, OCSPResponses [][]byte

	limits Limits
	// Kept as received, for [Merge].
	version                  int
	ownCertificates, ownCRLs [][]byte
}

var signedDataType = OIDSignedData.Encode()

// Sniff reports whether data begins like SignedData, whole or not.
func Sniff(data []byte) bool {
	if len(data) < 2 || ber.Tag(data[0]) != ber.TagSequence {
		return false
	}
	header := 2
	if data[1] > 0x80 {
		header += int(data[1] & 0x7f)
	}
	return len(data) > header && bytes.HasPrefix(data[header:], signedDataType)
}

// Parse reads a ContentInfo that holds SignedData.
func Parse(data []byte, limits Limits) (*SignedData, error) {
	r := ber.NewReader(data)
	info := r.Sequence()
	// Some tools pad a file with NULs or end it with a line break.
	if len(bytes.Trim(r.Rest(), "\x00 \t\r\n")) > 0 {
		r.End()
	}
	if info.OID() != OIDSignedData {
		r.Fail(errors.New("it is not CMS signed data"))
	}
	wrapper := info.Next(ber.Field(0)).Open()
	body := wrapper.Sequence()
	wrapper.End()
	info.End()

	d := &SignedData{limits: limits}
	if version := body.Next(ber.TagInteger).Body; len(version) == 1 {
		d.version = int(version[0])
	}
	body.Next(ber.TagSet) // digestAlgorithms: each signer repeats its own
	d.readContent(body.Sequence())
	d.ownCertificates = d.attach(&d.Certificates, body.Optional(ber.Field(0)).Open())
	d.ownCRLs = d.attach(&d.CRLs, body.Optional(ber.Field(1)).Open())
	for list := body.Next(ber.TagSet).Open(); list.More(); {
		if len(d.Signers) >= limits.Signers {
			return nil, ErrTooManySigners
		}
		d.Signers = append(d.Signers, d.readSigner(list.Next(ber.TagSequence)))
	}
	body.End()
	if err := r.Err(); err != nil {
		return nil, err
	}
	return d, nil
}

func (d *SignedData) readContent(r *ber.Reader) {
	d.ContentType = r.OID()
	if r.More() {
		wrapper := r.Next(ber.Field(0)).Open()
		d.Content = wrapper.Octets()
		wrapper.End()
	}
	r.End()
}

// attach keeps the SEQUENCEs in a list. The other choices, such as attribute
// certificates, are of no use to us, and are only among the values returned.
func (d *SignedData) attach(kept *[][]byte, list *ber.Reader) (all [][]byte) {
	for list.More() {
		value := list.Any()
		if all = append(all, value.Raw); value.Tag == ber.TagSequence {
			*kept = append(*kept, value.Raw)
		}
		if max(len(*kept), len(all)) > d.limits.Attachments {
			list.Fail(fmt.Errorf("it holds more than %d certificates or revocation answers", d.limits.Attachments))
		}
	}
	return all
}
