package cms

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

const pkcs9 ber.OID = "1.2.840.113549.1.9"

// Attributes of a signer.
const (
	OIDContentType          = pkcs9 + ".3"
	OIDMessageDigest        = pkcs9 + ".4"
	OIDSigningTime          = pkcs9 + ".5"
	OIDSignatureTimeStamp   = pkcs9 + ".16.2.14"
	OIDContentTimeStamp     = pkcs9 + ".16.2.20"
	OIDSigningCertificateV2 = pkcs9 + ".16.2.47"
	oidSigningCertificate   = pkcs9 + ".16.2.12"
	oidCertificateValues    = pkcs9 + ".16.2.23"
	oidRevocationValues     = pkcs9 + ".16.2.24"
)

// maxTimeStamps bounds each kind of time-stamp on one signer.
const maxTimeStamps = 4

// SignerInfo is one signature in an envelope.
type SignerInfo struct {
	Raw       []byte
	Hash      pki.Hash
	Algorithm ber.OID
	Signature []byte
	// SignedAttributes is what the signature covers: the attributes as
	// received, which need not be in DER order, under the tag of a SET.
	SignedAttributes []byte

	ContentType   ber.OID
	MessageDigest []byte
	// CertificateDigest, if present, pins the signer's certificate.
	CertificateDigest []byte
	CertificateHash   pki.Hash

	// ContentStamps are tokens over the content, and are signed attributes.
	ContentStamps [][]byte
	// SignatureStamps are tokens over Signature. Anyone can add or drop them.
	SignatureStamps [][]byte

	rawHash, issuer, keyID []byte
	serial                 *big.Int
}

// Names reports whether the signer is identified as the certificate's subject.
func (s *SignerInfo) Names(c *pki.Certificate) bool {
	if s.serial == nil {
		return len(s.keyID) > 0 && bytes.Equal(s.keyID, c.SubjectKeyID)
	}
	return s.serial.Cmp(c.Serial) == 0 && bytes.Equal(s.issuer, c.Issuer.Raw)
}

func (d *SignedData) readSigner(value ber.Value) SignerInfo {
	s := SignerInfo{Raw: value.Raw}
	r := value.Open()
	r.Next(ber.TagInteger) // version
	switch {
	case r.Peek(ber.Leaf(0)):
		s.keyID = r.Any().Body
	case r.Peek(ber.Field(0)): // the same, tagged explicitly by some producers
		s.keyID = r.Any().Open().Octets()
	default:
		id := r.Sequence()
		s.issuer, s.serial = id.Next(ber.TagSequence).Raw, id.Serial()
	}
	s.rawHash = r.Next(ber.TagSequence).Raw
	s.Hash = pki.Hash(r.Within(s.rawHash).Algorithm())
	if signed := r.Optional(ber.Field(0)); signed.Raw != nil {
		s.SignedAttributes = append([]byte{byte(ber.TagSet)}, signed.Raw[1:]...)
		eachAttribute(signed.Open(), s.readSignedAttribute)
	}
	s.Algorithm, s.Signature = r.Algorithm(), r.Octets()
	eachAttribute(r.Optional(ber.Field(1)).Open(), func(id ber.OID, values *ber.Reader) {
		switch id {
		case OIDSignatureTimeStamp:
			s.SignatureStamps = appendTokens(s.SignatureStamps, values)
		case oidCertificateValues:
			d.attach(&d.Certificates, values.Sequence())
		case oidRevocationValues:
			kinds := values.Sequence()
			d.attach(&d.CRLs, kinds.Optional(ber.Field(0)).Open().Optional(ber.TagSequence).Open())
			d.attach(&d.OCSPResponses, kinds.Optional(ber.Field(1)).Open().Optional(ber.TagSequence).Open())
		}
	})
	r.End()
	return s
}

func eachAttribute(list *ber.Reader, read func(id ber.OID, values *ber.Reader)) {
	for list.More() {
		attribute := list.Sequence()
		read(attribute.OID(), attribute.Next(ber.TagSet).Open())
	}
}

func (s *SignerInfo) readSignedAttribute(id ber.OID, values *ber.Reader) {
	var repeated bool
	switch id {
	case OIDContentType:
		repeated = s.ContentType != ""
		s.ContentType = values.OID()
	case OIDMessageDigest:
		repeated = s.MessageDigest != nil
		s.MessageDigest = values.Octets()
	case OIDSigningCertificateV2:
		repeated = s.CertificateHash != "" && s.CertificateHash != pki.SHA1
		first := values.Sequence().Sequence().Sequence()
		s.CertificateHash = pki.SHA256
		if first.Peek(ber.TagSequence) {
			s.CertificateHash = pki.Hash(first.Algorithm())
		}
		s.CertificateDigest = first.Octets()
	case oidSigningCertificate:
		// Some authorities send both versions; the newer one wins.
		if first := values.Sequence().Sequence().Sequence(); s.CertificateHash == "" {
			s.CertificateHash, s.CertificateDigest = pki.SHA1, first.Octets()
		}
	case OIDContentTimeStamp:
		s.ContentStamps = appendTokens(s.ContentStamps, values)
	default:
		return
	}
	if repeated || values.More() {
		values.Fail(fmt.Errorf("the attribute %s has more than one value", id))
	}
}

func appendTokens(tokens [][]byte, values *ber.Reader) [][]byte {
	for values.More() {
		if tokens = append(tokens, values.Any().Raw); len(tokens) > maxTimeStamps {
			values.Fail(errors.New("a signer has too many time-stamps"))
		}
	}
	return tokens
}
