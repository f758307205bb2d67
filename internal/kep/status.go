package kep

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// undatedLifetime is the life of an answer that names no next update.
const undatedLifetime = 5 * time.Minute

// subject is a certificate whose status is wanted. Its path is already built.
type subject struct {
	certificate, issuer *pki.Certificate
	trust               *anchors
	pool                []*pki.Certificate
}

// status is a signed word on one certificate.
type status struct {
	// revocation is nil if the certificate is good.
	revocation *pki.Revocation
	period     pki.Period
	evidence   Evidence
}

func expiry(period pki.Period) time.Time {
	if period.NextUpdate.IsZero() {
		return period.ThisUpdate.Add(undatedLifetime)
	}
	return period.NextUpdate
}

// bindsAt reports whether a revocation still holds at the moment. A hold may
// have been lifted since an old answer; any other revocation is for good.
func (s *status) bindsAt(moment time.Time) bool {
	return s.revocation.Reason != pki.ReasonHold || !moment.After(expiry(s.period).Add(clockSkew))
}

// statusFromOCSP checks all but the answer's freshness. The responder's
// certificate must be valid at the moment.
func (s subject) statusFromOCSP(response *pki.OCSPResponse, moment time.Time) (*status, error) {
	answer, found := response.Find(s.certificate, s.issuer)
	if !found {
		return nil, errors.New("the answer is about another certificate")
	}
	responder := s.findResponder(response, moment)
	switch {
	case responder == nil:
		return nil, errors.New("the answer is not signed by the issuer or its responder")
	case answer.Unknown:
		return nil, errors.New("the responder does not know the certificate")
	}
	return &status{
		revocation: answer.Revocation,
		period:     answer.Period,
		evidence:   Evidence{OCSPResponses: [][]byte{response.Raw}, Certificates: [][]byte{responder.Raw}},
	}, nil
}

// findResponder returns who signed the answer, if that is the issuer, a responder
// that the issuer appointed, or a responder in the trust list. A test
// responder never answers for a real CA.
func (s subject) findResponder(response *pki.OCSPResponse, moment time.Time) *pki.Certificate {
	// A national list has many responders, and each wrong guess costs a signature check.
	named := slices.DeleteFunc(slices.Clone(s.trust.certificates), func(c *pki.Certificate) bool { return !response.Names(c) })
	for _, c := range slices.Concat(response.Certificates, named, []*pki.Certificate{s.issuer}, s.pool, s.trust.certificates) {
		entitled := bytes.Equal(c.Raw, s.issuer.Raw) ||
			c.HasPurpose(pki.PurposeOCSPSigning) && c.ValidAt(moment) && c.Unhandled == "" &&
				(s.trust.lists(c) && (!s.trust.isForTests(c) || s.trust.isForTests(s.issuer)) ||
					mayHaveIssued(s.issuer, c) && s.trust.checkIssued(c, s.issuer) == nil)
		if entitled && response.CheckSignature(c) == nil {
			return c
		}
	}
	return nil
}

func (s subject) checkCRLSigner(crl *pki.CRL) error {
	if !s.issuer.Allows(pki.UsageCRLSign) {
		return errors.New("the issuer may not sign revocation lists")
	}
	if err := crl.CheckSignature(s.issuer); err != nil {
		return fmt.Errorf("the list is not signed by the issuer: %w", err)
	}
	return nil
}

// deltaAddresses is where the changes since the full list are published.
func (s subject) deltaAddresses(full *pki.CRL) []string {
	if len(s.certificate.DeltaCRLAddresses) > 0 {
		return s.certificate.DeltaCRLAddresses
	}
	return full.DeltaAddresses
}

// settledBy reports whether the full list is the last word: there is no delta,
// or the certificate is revoked for good.
func (s subject) settledBy(full *pki.CRL) bool {
	entry := full.Find(s.certificate)
	return len(s.deltaAddresses(full)) == 0 || entry != nil && entry.Reason != pki.ReasonHold
}

// statusFromCRLs reads lists that are already checked. delta may be nil.
func (s subject) statusFromCRLs(full, delta *pki.CRL) *status {
	answer := &status{revocation: full.Find(s.certificate), period: full.Period, evidence: Evidence{CRLs: [][]byte{full.Raw}}}
	if delta == nil {
		return answer
	}
	answer.period = delta.Period
	answer.evidence.CRLs = append(answer.evidence.CRLs, delta.Raw)
	change, before := delta.Find(s.certificate), answer.revocation
	switch {
	case change == nil, delta.ThisUpdate.Before(full.ThisUpdate):
	case change.Reason != pki.ReasonReleased:
		answer.revocation = change
	case before != nil && before.Reason == pki.ReasonHold:
		answer.revocation = nil
	}
	return answer
}
