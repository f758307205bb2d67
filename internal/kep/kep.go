// Package kep verifies Ukrainian qualified electronic signatures: CMS envelopes
// signed with DSTU 4145, ECDSA or RSA, their time-stamps, the certificate path
// to a trust list, and revocation. It knows nothing of contracts.
package kep

import (
	"context"
	"errors"
	"time"
)

// Verifier is all that the service asks of signature checking, so that a
// state-certified service can take the place of [Builtin].
type Verifier interface {
	// Verify returns an error only when the container itself cannot be used.
	// Faults of single signers are in the result.
	Verify(ctx context.Context, in Input) (*Result, error)
}

// The faults that callers tell apart. All others differ only in their words.
var (
	// ErrNotSigned means that the input is not CMS at all, such as plain JSON.
	// Another kind of container gives the containers.Fault that names it.
	ErrNotSigned = errors.New("the document is not signed")
	// ErrTooManySigners is wrapped in an error that names the limit.
	ErrTooManySigners = errors.New("too many signers")
	// ErrRevocationUnavailable is the one fault that a later try may cure.
	// [UnavailableError] holds its causes.
	ErrRevocationUnavailable = errors.New("the certificate's revocation status cannot be obtained")
	// ErrRevoked is wrapped in an error that names the certificate and the date.
	ErrRevoked = errors.New("revoked")
	// ErrTestAuthority is wrapped in an error that names the certificate.
	ErrTestAuthority = errors.New("comes from a test authority, which certifies anyone under any name")
)

// Input is an envelope and the circumstances in which to judge it.
type Input struct {
	// Envelope is CMS SignedData in DER or BER.
	Envelope []byte
	// Detached is the content of an envelope that does not hold its own.
	Detached []byte
	// At is the moment of judgement. Zero means now.
	At time.Time
	// Settled lists the fingerprints of signers accepted earlier. Their maths
	// and digest are checked again; their trust, dates and revocation are not.
	Settled []string
}

// Result says what was signed and by whom.
type Result struct {
	// Content is the innermost content, untouched.
	Content []byte
	// Signers run from the outermost envelope inwards.
	Signers  []Signer
	Evidence Evidence
}

// Err returns the first signer's fault, or nil if every signer is accepted.
// A lasting fault goes before an unobtainable revocation status, since trying
// again would not help.
func (r *Result) Err() error {
	var passing error
	for _, signer := range r.Signers {
		switch {
		case signer.Err == nil:
		case !errors.Is(signer.Err, ErrRevocationUnavailable):
			return signer.Err
		case passing == nil:
			passing = signer.Err
		}
	}
	return passing
}

// Signer is one signature or stamp. Its names and codes are mere claims unless
// Err is nil.
type Signer struct {
	// Fingerprint is the hex SHA-256 of the certificate, the signed attributes
	// and the signature value. It stays the same when the envelope is wrapped
	// in another or gains a parallel signer.
	Fingerprint string

	DRFO         string
	EDRPOU       string
	Surname      string
	CommonName   string
	Organization string
	// Issuer is the common name of the certificate's issuer.
	Issuer string
	// Serial is the certificate's serial number in upper-case hex.
	Serial  string
	IsStamp bool
	// TestAuthority means that the certificate, or that of a time-stamp, comes
	// from an authority that certifies anyone. Such a signature proves nothing.
	TestAuthority bool

	// SignatureValid covers the maths and the message digest alone.
	SignatureValid bool
	// Trusted means that the certificate has a valid path to the trust list
	// and is not known to be revoked.
	Trusted bool
	// RevocationProved means that a signed CRL or OCSP answer showed
	// the certificate not to be revoked.
	RevocationProved bool
	// ProvedOnlyWhenSigned means that the answer is from the envelope, and was
	// current at the time-stamp but is not at the moment of judgement.
	ProvedOnlyWhenSigned bool
	// SignedAt comes from a verified time-stamp, and is zero without one.
	SignedAt time.Time
	// Err says in plain words, free of personal data, why the signer is refused.
	Err error
}

// Evidence is what a verdict relied on, in DER: the certificate paths and the
// revocation answers. With it the verdict can be reached again offline.
type Evidence struct {
	Certificates  [][]byte
	CRLs          [][]byte
	OCSPResponses [][]byte
}
