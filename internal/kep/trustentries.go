package kep

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// ErrEmptyTrustList means that the list holds no CA, so it accepts nobody.
var ErrEmptyTrustList = errors.New("the trust list holds no CA certificate")

// TrustEntry describes one listed certificate.
type TrustEntry struct {
	Name, Issuer, Serial string
	// Fingerprint is the certificate's SHA-256 in hex.
	Fingerprint string
	// Kind is "root CA", "CA", "time-stamps", "OCSP" or "signer". A signer's
	// certificate is not trusted for being listed.
	Kind string
	// Test means that it is, or stands under, a test authority.
	Test                bool
	NotBefore, NotAfter time.Time
	File                string
}

// Entries lists the certificates, the first to expire first.
func (t *TrustList) Entries() []TrustEntry {
	return t.entries(func(*anchors, *pki.Certificate) bool { return true })
}

// TestAuthorities lists what is, or stands under, an authority that certifies anyone.
func (t *TrustList) TestAuthorities() []TrustEntry { return t.entries((*anchors).isForTests) }

// CAsWithoutResponder lists the current CAs for which no current OCSP responder
// is listed. Some providers' answers can be checked in no other way.
func (t *TrustList) CAsWithoutResponder() []TrustEntry { return t.entries((*anchors).lacksResponder) }

// Skipped lists the paths in the folders that were not read: folders, and
// files whose extension is not a certificate's.
func (t *TrustList) Skipped() []string { return slices.Clone(t.current().skipped) }

// CheckNotEmpty returns [ErrEmptyTrustList], with the paths that were skipped,
// unless the list holds a CA.
func (t *TrustList) CheckNotEmpty() error {
	anchors := t.current()
	switch {
	case slices.ContainsFunc(anchors.certificates, func(c *pki.Certificate) bool { return c.IsCA }):
		return nil
	case len(anchors.skipped) == 0:
		return ErrEmptyTrustList
	}
	return fmt.Errorf("%w; only %s files are read, so these were skipped: %s",
		ErrEmptyTrustList, strings.Join(certificateExtensions, " "), strings.Join(anchors.skipped, ", "))
}

func (t *TrustList) entries(wanted func(*anchors, *pki.Certificate) bool) (entries []TrustEntry) {
	anchors := t.current()
	for _, c := range anchors.certificates {
		if wanted(anchors, c) {
			entries = append(entries, anchors.entry(c))
		}
	}
	slices.SortStableFunc(entries, func(a, b TrustEntry) int { return a.NotAfter.Compare(b.NotAfter) })
	return entries
}

func (a *anchors) entry(c *pki.Certificate) TrustEntry {
	return TrustEntry{
		Name: displayName(c.Subject), Issuer: displayName(c.Issuer), Serial: c.SerialText(), Fingerprint: fingerprintOf(c),
		Kind: kindOf(c), Test: a.isForTests(c), NotBefore: c.NotBefore, NotAfter: c.NotAfter, File: a.fileOf[string(c.Raw)],
	}
}

func displayName(name pki.Name) string { return cmp.Or(name.CommonName, name.Organization) }

func fingerprintOf(c *pki.Certificate) string { return fmt.Sprintf("%x", sha256.Sum256(c.Raw)) }

func kindOf(c *pki.Certificate) string {
	switch {
	case c.IsCA && c.Subject.Equal(c.Issuer):
		return "root CA"
	case c.IsCA:
		return "CA"
	case c.HasPurpose(pki.PurposeTimeStamping):
		return "time-stamps"
	case c.HasPurpose(pki.PurposeOCSPSigning):
		return "OCSP"
	}
	return "signer"
}

// lacksResponder takes a responder of the same organisation for the CA's own,
// since after a key change another of its keys appoints one. A CA that certifies
// other CAs needs none unless a certificate from it names an OCSP address.
func (a *anchors) lacksResponder(ca *pki.Certificate) bool {
	now := time.Now()
	if !ca.IsCA || !ca.ValidAt(now) {
		return false
	}
	var certifiesCAs, asked bool
	for _, c := range a.certificates {
		if c == ca || !c.ValidAt(now) {
			continue
		}
		issued := c.Issuer.Equal(ca.Subject)
		colleague := c.Subject.Organization != "" && c.Subject.Organization == ca.Subject.Organization
		if c.HasPurpose(pki.PurposeOCSPSigning) && (issued || colleague) {
			return false
		}
		certifiesCAs = certifiesCAs || issued && c.IsCA && !c.Subject.Equal(ca.Subject)
		asked = asked || issued && len(c.OCSPAddresses) > 0
	}
	return asked || !certifiesCAs
}
