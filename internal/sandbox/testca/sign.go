package testca

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/cms"
)

// timeStampPolicy is the national policy for time-stamps.
const timeStampPolicy ber.OID = "1.2.804.2.1.1.1.2.3.1"

// SignOptions make other envelopes than the usual one, faulty ones included.
type SignOptions struct {
	// At is the time of the time-stamps, and defaults to now.
	At time.Time
	// TimeStamper defaults to the CA's own.
	TimeStamper *Key
	// A signature has both kinds of time-stamp unless these say otherwise.
	NoContentStamp, NoSignatureStamp bool
	// StampOver has the time-stamps issued for these bytes instead.
	StampOver []byte
	// Detached leaves the content out.
	Detached bool
	// Attach adds the certificates of these keys to the envelope.
	Attach []*Key
	// CRLs are kept in the envelope.
	CRLs [][]byte
}

// Sign returns an envelope that holds the content, the signature and its
// time-stamps. Signing an envelope nests it.
func (k *Key) Sign(content []byte) ([]byte, error) { return k.SignWith(content, SignOptions{}) }

// SignWith is Sign with options.
func (k *Key) SignWith(content []byte, options SignOptions) ([]byte, error) {
	if len(content) == 0 {
		return nil, errors.New("there is nothing to sign: the content is empty")
	}
	signer, err := k.signerInfo(cms.OIDData, content, options)
	if err != nil {
		return nil, err
	}
	e := envelope{
		contentType: cms.OIDData, content: content,
		hashes: [][]byte{k.hash.Encode()}, certificates: [][]byte{k.Certificate.Raw}, signers: [][]byte{signer},
	}
	for _, other := range options.Attach {
		e.certificates = append(e.certificates, other.Certificate.Raw)
	}
	e.crls = options.CRLs
	if options.Detached {
		e.content = nil
	}
	return e.encode(), nil
}

// SignDetached returns a signature over the content that does not hold it.
func (k *Key) SignDetached(content []byte) ([]byte, error) {
	return k.SignWith(content, SignOptions{Detached: true})
}

// CoSign adds a parallel signer to the outermost envelope, ahead of the others.
func (k *Key) CoSign(signed []byte) ([]byte, error) {
	existing, err := cms.Parse(signed, cms.Limits{Signers: 64, Attachments: 256})
	if err != nil {
		return nil, fmt.Errorf("the envelope cannot be read: %w", err)
	}
	if existing.Content == nil {
		return nil, errors.New("the envelope does not hold the content to sign")
	}
	signer, err := k.signerInfo(existing.ContentType, existing.Content, SignOptions{})
	if err != nil {
		return nil, err
	}
	e := envelope{
		contentType: existing.ContentType, content: existing.Content,
		hashes: [][]byte{k.hash.Encode()}, certificates: append(existing.Certificates, k.Certificate.Raw), signers: [][]byte{signer},
	}
	for _, other := range existing.Signers {
		e.hashes, e.signers = append(e.hashes, other.Hash.Encode()), append(e.signers, other.Raw)
	}
	return e.encode(), nil
}

func (k *Key) signerInfo(contentType ber.OID, content []byte, options SignOptions) ([]byte, error) {
	options.At = cmp.Or(options.At, time.Now())
	c := k.Certificate
	attributes := [][]byte{
		attribute(cms.OIDContentType, contentType.Encode()),
		attribute(cms.OIDSigningTime, ber.Time(options.At)),
		attribute(cms.OIDMessageDigest, ber.Octets(k.digest(content))),
		attribute(cms.OIDSigningCertificateV2, ber.Sequence(ber.Sequence(ber.Sequence(k.hash.Encode(), ber.Octets(k.digest(c.Raw)))))),
	}
	if !options.NoContentStamp {
		token, err := k.requestStamp(content, options)
		if err != nil {
			return nil, err
		}
		attributes = append(attributes, attribute(cms.OIDContentTimeStamp, token))
	}
	signed := ber.Set(attributes...)
	signature, err := k.signature(signed)
	if err != nil {
		return nil, err
	}
	signed[0] = byte(ber.Field(0))

	var unsigned []byte
	if !options.NoSignatureStamp {
		token, err := k.requestStamp(signature, options)
		if err != nil {
			return nil, err
		}
		unsigned = ber.Encode(ber.Field(1), attribute(cms.OIDSignatureTimeStamp, token))
	}
	return ber.Sequence(
		ber.Int(1), ber.Sequence(c.Issuer.Raw, ber.Integer(c.Serial)), k.hash.Encode(),
		signed, k.algorithmID(), ber.Octets(signature), unsigned,
	), nil
}

// requestStamp returns a token that, like most real ones, lacks the authority's certificate.
func (k *Key) requestStamp(data []byte, options SignOptions) ([]byte, error) {
	if options.StampOver != nil {
		data = options.StampOver
	}
	authority := cmp.Or(options.TimeStamper, k.ca.TimeStamper)
	info := ber.Sequence(
		ber.Int(1), timeStampPolicy.Encode(), ber.Sequence(k.hash.Encode(), ber.Octets(k.digest(data))),
		ber.Integer(newSerial(nil)), ber.GeneralizedTime(options.At),
	)
	signer, err := authority.signerInfo(cms.OIDTSTInfo, info, SignOptions{At: options.At, NoContentStamp: true, NoSignatureStamp: true})
	if err != nil {
		return nil, err
	}
	return envelope{contentType: cms.OIDTSTInfo, content: info, hashes: [][]byte{authority.hash.Encode()}, signers: [][]byte{signer}}.encode(), nil
}

type envelope struct {
	contentType                         ber.OID
	content                             []byte
	hashes, certificates, crls, signers [][]byte
}

func (e envelope) encode() []byte {
	version := 1
	if e.contentType != cms.OIDData {
		version = 3
	}
	var content, certificates, crls []byte
	if e.content != nil {
		content = ber.Encode(ber.Field(0), ber.Octets(e.content))
	}
	if e.certificates != nil {
		certificates = ber.Encode(ber.Field(0), distinct(e.certificates)...)
	}
	if e.crls != nil {
		crls = ber.Encode(ber.Field(1), e.crls...)
	}
	return ber.Sequence(cms.OIDSignedData.Encode(), ber.Encode(ber.Field(0), ber.Sequence(
		ber.Int(version), ber.Set(distinct(e.hashes)...), ber.Sequence(e.contentType.Encode(), content),
		certificates, crls, ber.Encode(ber.TagSet, e.signers...),
	)))
}

func distinct(values [][]byte) [][]byte {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(values), bytes.Compare), bytes.Equal)
}
