package pki

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

// maxOCSPItems bounds the statuses, and the certificates, in one answer.
const maxOCSPItems = 32

// CertID is how OCSP names a certificate.
type CertID struct {
	Raw    []byte
	Serial *big.Int

	hash                  Hash
	issuerName, issuerKey []byte
}

func readCertID(r *ber.Reader) CertID {
	value := r.Next(ber.TagSequence)
	id := value.Open()
	return CertID{
		Raw: value.Raw, hash: Hash(id.Algorithm()),
		issuerName: id.Octets(), issuerKey: id.Octets(), Serial: id.Serial(),
	}
}

func issuerHashes(hash Hash, issuer *Certificate) (name, key []byte, err error) {
	if name, err = hash.Sum(issuer.Subject.Raw); err != nil {
		return nil, nil, err
	}
	key, err = hash.Sum(issuer.keyBits)
	return name, key, err
}

// IssuedBy reports whether the identifier is of one of the issuer's certificates.
func (id CertID) IssuedBy(issuer *Certificate) bool {
	name, key, err := issuerHashes(id.hash, issuer)
	return err == nil && bytes.Equal(name, id.issuerName) && bytes.Equal(key, id.issuerKey)
}

// NewOCSPRequest encodes a question about one certificate. It has no nonce,
// because answers are cached and shared; their dates show that they are fresh.
func NewOCSPRequest(c, issuer *Certificate) ([]byte, error) {
	// National responders use the hash that their CA signs with; others, SHA-1.
	hash := SHA1
	if scheme := schemes[c.algorithm]; scheme.key == OIDDSTU4145 {
		hash = scheme.hash
	}
	name, key, err := issuerHashes(hash, issuer)
	if err != nil {
		return nil, err
	}
	id := ber.Sequence(hash.Encode(), ber.Octets(name), ber.Octets(key), c.rawSerial)
	return ber.Sequence(ber.Sequence(ber.Sequence(ber.Sequence(id)))), nil
}

// ParseOCSPRequest returns the first certificate that a request asks about.
func ParseOCSPRequest(der []byte) (CertID, error) {
	request := ber.NewReader(der).Sequence().Sequence()
	request.Optional(ber.Field(0)) // version
	request.Optional(ber.Field(1)) // requestorName
	id := readCertID(request.Sequence().Sequence())
	if err := request.Err(); err != nil {
		return CertID{}, fmt.Errorf("the OCSP request cannot be read: %w", err)
	}
	return id, nil
}

// OCSPResponse is a responder's signed answer.
type OCSPResponse struct {
	Signed
	Raw        []byte
	ProducedAt time.Time
	// Certificates may include the responder's.
	Certificates []*Certificate

	responderID []byte
	statuses    []OCSPStatus
}

// OCSPStatus is what an answer says of one certificate.
type OCSPStatus struct {
	Period
	// Unknown means that the responder does not know the certificate.
	Unknown bool
	// Revocation is nil for a good or unknown certificate.
	Revocation *Revocation

	id CertID
}

// ParseOCSPResponse reads an OCSPResponse, or the bare BasicOCSPResponse that
// CAdES embeds.
func ParseOCSPResponse(der []byte) (*OCSPResponse, error) {
	r := ber.NewReader(der)
	basic := r.Sequence()
	r.End()
	if basic.Peek(ber.TagEnumerated) {
		basic = openBasicResponse(basic)
	}
	response := &OCSPResponse{Raw: der}
	var body *ber.Reader
	response.Signed, body = readSigned(basic)

	body.Optional(ber.Field(0)) // version
	response.responderID = body.Any().Body
	response.ProducedAt = body.Time()
	for list := body.Sequence(); list.More(); {
		if response.statuses = append(response.statuses, readOCSPStatus(list.Sequence())); len(response.statuses) > maxOCSPItems {
			r.Fail(errors.New("it holds too many statuses"))
		}
	}
	skipOCSPExtensions(body)
	for list := basic.Optional(ber.Field(0)).Open().Optional(ber.TagSequence).Open(); list.More(); {
		certificate, err := ParseCertificate(list.Any().Raw)
		if err != nil {
			r.Fail(err)
		}
		if response.Certificates = append(response.Certificates, certificate); len(response.Certificates) > maxOCSPItems {
			r.Fail(errors.New("it holds too many certificates"))
		}
	}
	if err := r.Err(); err != nil {
		return nil, fmt.Errorf("the OCSP answer cannot be used: %w", err)
	}
	return response, nil
}

func openBasicResponse(r *ber.Reader) *ber.Reader {
	if status := r.Small(ber.TagEnumerated); status != 0 {
		r.Fail(fmt.Errorf("the responder refused with status %d", status))
	}
	typed := r.Next(ber.Field(0)).Open().Sequence()
	if typed.OID() != OIDOCSPBasic {
		r.Fail(errors.New("it is not a basic response"))
	}
	return r.Within(typed.Octets()).Sequence()
}

func readOCSPStatus(r *ber.Reader) OCSPStatus {
	status := OCSPStatus{id: readCertID(r)}
	switch verdict := r.Any(); verdict.Tag {
	case ber.Leaf(0): // good
	case ber.Field(1):
		details := verdict.Open()
		status.Revocation = &Revocation{At: details.Time()}
		if details.Peek(ber.Field(0)) {
			status.Revocation.Reason = Reason(details.Any().Open().Small(ber.TagEnumerated))
		}
	default:
		status.Unknown = true
	}
	status.ThisUpdate = r.Time()
	if r.Peek(ber.Field(0)) {
		status.NextUpdate = r.Any().Open().Time()
	}
	skipOCSPExtensions(r)
	return status
}

func skipOCSPExtensions(r *ber.Reader) {
	refuseUnhandled(r, readTaggedExtensions(r, 1, func(ber.OID, *ber.Reader) bool { return false }))
}

// Names reports whether the answer claims to come from the certificate's subject,
// by name or by key. That is only a hint: the signature says who answered.
func (r *OCSPResponse) Names(c *Certificate) bool {
	return bytes.Equal(r.responderID, c.Subject.Raw) || len(c.SubjectKeyID) > 0 && bytes.HasSuffix(r.responderID, c.SubjectKeyID)
}

// Find returns what the answer says of the certificate, if anything.
func (r *OCSPResponse) Find(c, issuer *Certificate) (OCSPStatus, bool) {
	for _, status := range r.statuses {
		if status.id.Serial.Cmp(c.Serial) == 0 && status.id.IssuedBy(issuer) {
			return status, true
		}
	}
	return OCSPStatus{}, false
}
