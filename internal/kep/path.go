package kep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

const (
	maxPathLength = 8
	// maxLinkChecks bounds the signatures checked in search of one path, which
	// a maze of look-alike certificates could otherwise make endless.
	maxLinkChecks = 32
)

var errPathTooLong = errors.New("stands under more CAs than their issuer allows")

// path runs from a certificate through its issuers into the trust list.
type path []*pki.Certificate

// role names a certificate in messages, which never quote its subject.
type role string

const (
	roleSigner      role = "the signer's certificate"
	roleTimeStamper role = "the time-stamp authority's certificate"
	roleListed      role = "an authority's certificate"
	rolePublished   role = "it"
)

// at names the certificate at a position in the path.
func (r role) at(position int) role {
	if position == 0 {
		return r
	}
	return "a CA certificate above " + r
}

// buildPath finds a path on which every certificate is valid at all the moments.
//
// Every authority in the trust list is an anchor. Where the list also holds an
// anchor's issuer the path goes on to it, so that the anchor's revocation shows
// and its issuer's path length binds.
func (a *anchors) buildPath(c *pki.Certificate, pool []*pki.Certificate, moments []time.Time, role role) (path, error) {
	if err := checkUsable(c, moments, role); err != nil {
		return nil, err
	}
	search := pathSearch{anchors: a, pool: pool, moments: moments, role: role}
	return search.extend(path{c})
}

type pathSearch struct {
	*anchors
	pool    []*pki.Certificate
	moments []time.Time
	role    role
	checks  int
}

func (s *pathSearch) extend(p path) (path, error) {
	top := p[len(p)-1]
	anchored := s.isAnchor(top)
	candidates := s.bySubject[string(top.Issuer.Raw)]
	if !anchored {
		candidates = slices.Concat(candidates, s.pool)
	}
	var fault error
	for _, issuer := range candidates {
		// The limits are for strangers' certificates. Were they to end the climb
		// through the list, padding a path would hide a revoked CA.
		if !anchored && (len(p) >= maxPathLength || s.checks >= maxLinkChecks) {
			break
		}
		if !mayHaveIssued(issuer, top) || p.has(issuer) {
			continue
		}
		longer, err := s.link(p, issuer)
		if err == nil {
			return longer, nil
		}
		fault = cmp.Or(fault, err)
	}
	switch {
	case anchored && !errors.Is(fault, errPathTooLong):
		return p, nil
	case fault != nil:
		return nil, fault
	}
	return nil, fmt.Errorf("%s was not issued by a trusted authority", s.role)
}

func (s *pathSearch) link(p path, issuer *pki.Certificate) (path, error) {
	s.checks++
	role := s.role.at(len(p) - 1)
	if err := s.checkIssued(p[len(p)-1], issuer); err != nil {
		return nil, fmt.Errorf("%s was not signed by the authority it names: %w", role, err)
	}
	if !issuer.IsCA || !issuer.Allows(pki.UsageCertSign) {
		return nil, fmt.Errorf("%s was issued by someone who may not issue certificates", role)
	}
	if issuer.MaxPathLength >= 0 && p.intermediates() > issuer.MaxPathLength {
		return nil, fmt.Errorf("%s %w", s.role, errPathTooLong)
	}
	if err := checkUsable(issuer, s.moments, s.role.at(len(p))); err != nil {
		return nil, err
	}
	return s.extend(append(slices.Clip(p), issuer))
}

func mayHaveIssued(issuer, c *pki.Certificate) bool {
	sameKey := len(c.AuthorityKeyID) == 0 || len(issuer.SubjectKeyID) == 0 || bytes.Equal(c.AuthorityKeyID, issuer.SubjectKeyID)
	return sameKey && issuer.Subject.Equal(c.Issuer)
}

func checkUsable(c *pki.Certificate, moments []time.Time, role role) error {
	if c.Unhandled != "" {
		return fmt.Errorf("%s has the unknown critical extension %s", role, c.Unhandled)
	}
	for _, moment := range moments {
		switch {
		case moment.Before(c.NotBefore):
			return fmt.Errorf("%s was not yet valid at %s", role, inWords(moment))
		case moment.After(c.NotAfter):
			return fmt.Errorf("%s expired at %s", role, inWords(c.NotAfter))
		}
	}
	return nil
}

func (p path) has(c *pki.Certificate) bool {
	return slices.ContainsFunc(p, func(have *pki.Certificate) bool { return bytes.Equal(have.Raw, c.Raw) })
}

// intermediates counts the CAs on the path. One that certifies its own new key
// does not count (RFC 5280, 6.1.4).
func (p path) intermediates() (count int) {
	for _, c := range p[1:] {
		if !c.Subject.Equal(c.Issuer) {
			count++
		}
	}
	return count
}

// leavesRoomForACA reports whether the path's first certificate may itself issue.
func (p path) leavesRoomForACA() bool {
	for i, issuer := range p[1:] {
		if issuer.MaxPathLength >= 0 && slices.Concat(p[:1], p[:i+1]).intermediates() > issuer.MaxPathLength {
			return false
		}
	}
	return true
}
