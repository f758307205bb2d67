package pki

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

// Reason is why a certificate was revoked.
type Reason int

// The reasons that differ from a lasting revocation.
const (
	// ReasonHold suspends a certificate.
	ReasonHold Reason = 6
	// ReasonReleased, in a delta CRL, ends a suspension.
	ReasonReleased Reason = 8
)

// Revocation is what a CRL or an OCSP answer says of a revoked certificate.
type Revocation struct {
	At     time.Time
	Reason Reason
}

// Period is when a CRL or an OCSP answer was made and when the next is due.
// NextUpdate is zero if the issuer does not say.
type Period struct {
	ThisUpdate, NextUpdate time.Time
}

// CRL is a full or delta certificate revocation list.
type CRL struct {
	Signed
	Period
	Raw    []byte
	Issuer Name
	// Number is nil if the list has none.
	Number *big.Int
	// BaseNumber is the oldest full list that a delta completes. A full list has none.
	BaseNumber     *big.Int
	DeltaAddresses []string

	onlyAddresses      []string
	onlyUsers, onlyCAs bool
	entries            map[string]Revocation
}

// ParseCRL reads a revocation list, and refuses one that it cannot fully understand.
func ParseCRL(der []byte) (*CRL, error) {
	l := &CRL{Raw: der, entries: map[string]Revocation{}}
	r := ber.NewReader(der)
	var body *ber.Reader
	l.Signed, body = readSigned(r.Sequence())
	r.End()

	body.Optional(ber.TagInteger) // version
	l.readInnerAlgorithm(body)
	l.Issuer = readName(body)
	l.ThisUpdate = body.Time()
	if body.PeekTime() {
		l.NextUpdate = body.Time()
	}
	for entries := body.Optional(ber.TagSequence).Open(); entries.More(); {
		l.readEntry(entries.Sequence())
	}
	refuseUnhandled(body, readTaggedExtensions(body, 0, l.readExtension))
	body.End()
	if err := r.Err(); err != nil {
		return nil, fmt.Errorf("the CRL cannot be read: %w", err)
	}
	return l, nil
}

func (l *CRL) readEntry(r *ber.Reader) {
	serial, entry := r.Serial(), Revocation{At: r.Time()}
	refuseUnhandled(r, readExtensions(r.Optional(ber.TagSequence).Open(), func(id ber.OID, value *ber.Reader) bool {
		if id == OIDReasonCode {
			entry.Reason = Reason(value.Small(ber.TagEnumerated))
		}
		return id == OIDReasonCode
	}))
	l.entries[entryKey(serial)] = entry
}

func entryKey(serial *big.Int) string { return string(append(serial.Bytes(), byte(serial.Sign()))) }

func (l *CRL) readExtension(id ber.OID, r *ber.Reader) bool {
	switch id {
	case OIDCRLNumber:
		l.Number = r.Unsigned()
	case OIDDeltaCRLIndicator:
		l.BaseNumber = r.Unsigned()
	case OIDDeltaCRLAddresses:
		l.DeltaAddresses = readDistributionPoints(r.Sequence())
	case OIDCRLScope:
		scope := r.Sequence()
		named := scope.Peek(ber.Field(0))
		l.onlyAddresses = readPointName(scope)
		l.onlyUsers, l.onlyCAs = scope.Flag(ber.Leaf(1)), scope.Flag(ber.Leaf(2))
		if scope.More() || named && len(l.onlyAddresses) == 0 {
			r.Fail(errors.New("it is indirect, or partial in a way that is not supported"))
		}
	case OIDAuthorityKeyID:
	default:
		return false
	}
	return true
}

func refuseUnhandled(r *ber.Reader, unhandled ber.OID) {
	if unhandled != "" {
		r.Fail(fmt.Errorf("it has the unknown critical extension %s", unhandled))
	}
}

// Covers reports whether the list's silence about the certificate means anything.
func (l *CRL) Covers(c *Certificate) bool {
	if !l.Issuer.Equal(c.Issuer) || l.onlyUsers && c.IsCA || l.onlyCAs && !c.IsCA {
		return false
	}
	return len(l.onlyAddresses) == 0 || slices.ContainsFunc(l.onlyAddresses, func(address string) bool {
		return slices.Contains(c.CRLAddresses, address) || slices.Contains(c.DeltaCRLAddresses, address)
	})
}

// Completes reports whether l is a delta that, with full, leaves no gap.
func (l *CRL) Completes(full *CRL) bool {
	return l.BaseNumber != nil && full.Number != nil && l.BaseNumber.Cmp(full.Number) <= 0
}

// Find returns the list's entry for the certificate, or nil.
func (l *CRL) Find(c *Certificate) *Revocation {
	if entry, listed := l.entries[entryKey(c.Serial)]; listed {
		return &entry
	}
	return nil
}
