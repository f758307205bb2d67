package kep

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// checkRevocation checks the signer's path and those of its time-stamps, and
// reports whether the signer's own status was proved. A revocation later than
// the moment does not count.
func (q *inquiry) checkRevocation(ctx context.Context, l *layer, signer path, stamps []timeStamp, moment time.Time) (bool, error) {
	source := statusSource(func(s subject) (*status, []SourceFailure) { return q.online.status(ctx, s) })
	if q.mode == RevocationOffline {
		source = keptStatus{
			crls:      parseReadable(slices.Concat(q.kept.CRLs, l.CRLs), pki.ParseCRL),
			responses: parseReadable(slices.Concat(q.kept.OCSPResponses, l.OCSPResponses), pki.ParseOCSPResponse),
			moment:    moment,
		}.status
	} else {
		// An issuer whose clock runs ahead of ours has still revoked.
		moment = moment.Add(clockSkew)
	}
	proved, err := q.checkPath(source, signer, l.pool, roleSigner, moment)
	if err != nil {
		return false, err
	}
	for _, stamp := range stamps {
		if _, err := q.checkPath(source, stamp.path, l.pool, roleTimeStamper, moment); err != nil {
			return false, err
		}
	}
	return proved, nil
}

// statusSource returns neither a status nor failures when it has nothing to go by.
type statusSource func(subject) (*status, []SourceFailure)

// checkPath works downwards, so that no address is taken from a certificate
// whose issuer is revoked. The top of the path has nobody to answer for it.
func (q *inquiry) checkPath(source statusSource, p path, pool []*pki.Certificate, role role, moment time.Time) (proved bool, err error) {
	for i := len(p) - 2; i >= 0; i-- {
		status, failures := source(subject{certificate: p[i], issuer: p[i+1], trust: q.trust, pool: pool})
		if len(failures) > 0 {
			return false, &UnavailableError{Certificate: string(role.at(i)), Issuer: displayName(p[i].Issuer), Failures: failures}
		}
		if proved = status != nil; !proved {
			if q.mode == RevocationRequired && !q.trust.isAnchor(p[i]) {
				return false, fmt.Errorf("%s names no source of revocation status", role.at(i))
			}
			continue
		}
		q.evidence.Add(status.evidence)
		if revocation := status.revocation; revocation != nil && !revocation.At.After(moment) {
			return false, revokedError(role.at(i), revocation)
		}
	}
	return proved, nil
}

func revokedError(role role, revocation *pki.Revocation) error {
	if revocation.Reason == pki.ReasonHold {
		return fmt.Errorf("%s was %w for the time being (put on hold) at %s", role, ErrRevoked, inWords(revocation.At))
	}
	return fmt.Errorf("%s was %w at %s", role, ErrRevoked, inWords(revocation.At))
}

// keptStatus answers from CRLs and OCSP answers that were saved earlier.
type keptStatus struct {
	crls      []*pki.CRL
	responses []*pki.OCSPResponse
	moment    time.Time
}

// status prefers an answer that shows a revocation, since whoever assembled
// the evidence may have added an older, kinder one.
func (k keptStatus) status(s subject) (*status, []SourceFailure) {
	var found *status
	for _, answer := range slices.Concat(k.fromOCSP(s), k.fromCRLs(s)) {
		if answer.revocation != nil && !answer.revocation.At.After(k.moment) && answer.bindsAt(k.moment) {
			return answer, nil
		}
		if found == nil && k.speaksOfMoment(answer.period, s.certificate) {
			found = answer
		}
	}
	return found, nil
}

// speaksOfMoment accepts an answer that was current at the moment or made after
// it, but not one made after the certificate's end: those forget revocations.
func (k keptStatus) speaksOfMoment(period pki.Period, c *pki.Certificate) bool {
	return !k.moment.After(expiry(period).Add(clockSkew)) && !period.ThisUpdate.After(c.NotAfter)
}

func (k keptStatus) fromOCSP(s subject) (answers []*status) {
	for _, response := range k.responses {
		if answer, err := s.statusFromOCSP(response, response.ProducedAt); err == nil {
			answers = append(answers, answer)
		}
	}
	return answers
}

func (k keptStatus) fromCRLs(s subject) (answers []*status) {
	var fulls, deltas []*pki.CRL
	for _, crl := range k.crls {
		switch {
		case !crl.Covers(s.certificate) || s.checkCRLSigner(crl) != nil:
		case crl.BaseNumber == nil:
			fulls = append(fulls, crl)
		default:
			deltas = append(deltas, crl)
		}
	}
	for _, full := range fulls {
		if s.settledBy(full) {
			answers = append(answers, s.statusFromCRLs(full, nil))
		}
		for _, delta := range deltas {
			if delta.Completes(full) {
				answers = append(answers, s.statusFromCRLs(full, delta))
			}
		}
	}
	return answers
}
