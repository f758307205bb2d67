package testca

import (
	"math/big"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// Revoked is an entry of a revocation list.
type Revoked struct {
	Serial *big.Int
	pki.Revocation
}

// CRL is what a revocation list should say.
type CRL struct {
	pki.Period
	Number int
	// BaseNumber, if not zero, makes the list a delta on that full list.
	BaseNumber int
	// OnlyFor limits the list to certificates that name this address.
	OnlyFor string
	Entries []Revoked
}

// SignCRL issues a revocation list in the key's name.
func (k *Key) SignCRL(list CRL) ([]byte, error) {
	var entries [][]byte
	for _, entry := range list.Entries {
		var details []byte
		if entry.Reason != 0 {
			details = ber.Sequence(extension(pki.OIDReasonCode, enumerated(int(entry.Reason))))
		}
		entries = append(entries, ber.Sequence(ber.Integer(entry.Serial), ber.Time(entry.At), details))
	}
	var revoked []byte
	if entries != nil {
		revoked = ber.Sequence(entries...)
	}
	extensions := [][]byte{
		extension(pki.OIDAuthorityKeyID, ber.Sequence(ber.Encode(ber.Leaf(0), k.Certificate.SubjectKeyID))),
		extension(pki.OIDCRLNumber, ber.Int(list.Number)),
	}
	if list.BaseNumber != 0 {
		extensions = append(extensions, criticalExtension(pki.OIDDeltaCRLIndicator, ber.Int(list.BaseNumber)))
	}
	if list.OnlyFor != "" {
		extensions = append(extensions, criticalExtension(pki.OIDCRLScope, ber.Sequence(pointName(list.OnlyFor))))
	}
	return k.seal(ber.Sequence(
		ber.Int(1), k.algorithmID(), k.Certificate.Subject.Raw, ber.Time(list.ThisUpdate), ber.Time(list.NextUpdate),
		revoked, ber.Encode(ber.Field(0), ber.Sequence(extensions...)),
	), nil)
}

// SignOCSP answers, as the key's subject, a question about one certificate.
func (k *Key) SignOCSP(about pki.CertID, status pki.OCSPStatus) ([]byte, error) {
	return k.signOCSP(about, status, ber.Encode(ber.Field(0), ber.Sequence(k.Certificate.Raw)))
}

func (k *Key) signOCSP(about pki.CertID, status pki.OCSPStatus, certificates []byte) ([]byte, error) {
	verdict := ber.Encode(ber.Leaf(0))
	switch {
	case status.Unknown:
		verdict = ber.Encode(ber.Leaf(2))
	case status.Revocation != nil:
		reason := ber.Encode(ber.Field(0), enumerated(int(status.Revocation.Reason)))
		verdict = ber.Encode(ber.Field(1), ber.GeneralizedTime(status.Revocation.At), reason)
	}
	var nextUpdate []byte
	if !status.NextUpdate.IsZero() {
		nextUpdate = ber.Encode(ber.Field(0), ber.GeneralizedTime(status.NextUpdate))
	}
	made := ber.GeneralizedTime(status.ThisUpdate)
	basic, err := k.seal(
		ber.Sequence(ber.Encode(ber.Field(1), k.Certificate.Subject.Raw), made, ber.Sequence(ber.Sequence(about.Raw, verdict, made, nextUpdate))),
		certificates,
	)
	if err != nil {
		return nil, err
	}
	return ber.Sequence(enumerated(0), ber.Encode(ber.Field(0), ber.Sequence(pki.OIDOCSPBasic.Encode(), ber.Octets(basic)))), nil
}

func enumerated(n int) []byte {
	encoded := ber.Int(n)
	encoded[0] = byte(ber.TagEnumerated)
	return encoded
}
