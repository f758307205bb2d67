package kep

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// SandboxName begins the name of every authority that a sandbox makes.
const SandboxName = "Dohovir sandbox"

// testWords are how test authorities name themselves. Only whole words count,
// so that "Attestation" and "Атестований" do not.
var testWords = []string{"test", "тест", "тестовий", "тестова", "тестове", "тестового"}

func namesATest(name pki.Name) bool {
	text := strings.ToLower(name.CommonName + " " + name.Organization + " " + name.Unit)
	words := strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) })
	return strings.HasPrefix(name.CommonName, SandboxName) ||
		slices.ContainsFunc(words, func(word string) bool { return slices.Contains(testWords, word) })
}

// isForTests reports whether the certificate is, or stands under, a test
// authority. A person's own name plays no part.
func (a *anchors) isForTests(c *pki.Certificate) bool {
	if known, ok := a.forTests.Load(c); ok {
		return known == true
	}
	test := a.climbsToATest(c)
	if slices.Contains(a.bySubject[string(c.Subject.Raw)], c) {
		a.forTests.Store(c, test)
	}
	return test
}

// climbsToATest goes by names alone, so that a root still counts when it has expired.
func (a *anchors) climbsToATest(c *pki.Certificate) bool {
	above := path{c}
	for i := 0; i < len(above); i++ {
		c := above[i]
		if namesATest(c.Issuer) || c.IsAuthority() && namesATest(c.Subject) {
			return true
		}
		for _, issuer := range a.bySubject[string(c.Issuer.Raw)] {
			if mayHaveIssued(issuer, c) && !above.has(issuer) {
				above = append(above, issuer)
			}
		}
	}
	return false
}

// checkNotForTests covers the time-stamps too, since a signer who can have any
// time stamped can choose when they signed. The path may be nil.
func (a *anchors) checkNotForTests(signer *pki.Certificate, p path, stamps []timeStamp) error {
	if len(p) == 0 && namesATest(signer.Issuer) || len(p) > 1 && slices.ContainsFunc(p[1:], a.isForTests) {
		return fmt.Errorf("%s %w", roleSigner, ErrTestAuthority)
	}
	for _, stamp := range stamps {
		if slices.ContainsFunc(stamp.path, a.isForTests) {
			return fmt.Errorf("%s %w", roleTimeStamper, ErrTestAuthority)
		}
	}
	return nil
}
