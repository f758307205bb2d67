package kep_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

var strict = kep.Options{Revocation: kep.RevocationOffline, RefuseTestAuthorities: true}

func TestAuthoritiesAreKnownForTestsByName(t *testing.T) {
	for name, test := range map[string]bool{
		"Вигаданий надавач (CA TEST)": true,
		"Тестовий ЦСК":                true,
		"ДП «Вигадка» (ТЕСТ)":         true,
		"invented-test-2":             true,
		testca.Name:                   true,
		"Вигаданий надавач":           false,
		"Атестований центр Тестенка":  false,
		"Latest Attestation":          false,
	} {
		f := namedFixture(t, name)
		// The director's own organisation has the word too, which means nothing.
		envelope := f.sign(f.issue(director), document)
		marked := f.signerOf(envelope)
		require.NoError(t, marked.Err, name)
		assert.Equal(t, test, marked.TestAuthority, name)
		assert.Equal(t, test, len(f.list().TestAuthorities()) == f.list().Len(), name)

		if refused := verify(t, f.verifier(strict), envelope); test {
			require.ErrorIs(t, refused.Err(), kep.ErrTestAuthority, name)
			assert.False(t, refused.Signers[0].Trusted, name)
		} else {
			require.NoError(t, refused.Err(), name)
			assert.Empty(t, f.list().TestAuthorities(), name)
		}
	}
}

func TestAPlainNameDoesNotHideATestRoot(t *testing.T) {
	for name, root := range map[string]testca.Subject{"current": {}, "expired": {NotAfter: daysAgo(1)}} {
		f := namedFixture(t, "Invented")
		root.CommonName, root.CA = "ROOT TEST", true
		upper := f.under(f.under(nil, root), testca.Subject{CommonName: "Upper", CA: true})
		middle := f.under(upper, testca.Subject{CommonName: "Middle", CA: true, NotAfter: root.NotAfter})
		lower := f.under(middle, testca.Subject{CommonName: "Lower", CA: true})
		writeFile(t, f.TrustDir(), "more.p7b", bundle(upper.Certificate.Raw, middle.Certificate.Raw, lower.Certificate.Raw))
		require.ErrorIs(t, verify(t, f.verifier(strict), f.sign(f.under(lower, director), document)).Err(), kep.ErrTestAuthority, name)
	}
}

func TestATestAuthorityVouchesForNoRealSigner(t *testing.T) {
	f, test := namedFixture(t, "Invented"), namedFixture(t, "CA TEST")
	writeFile(t, f.TrustDir(), "test.p7b", bundle(test.TimeStamper.Certificate.Raw, test.Responder.Certificate.Raw))
	address, answer := f.serveFile()
	key := f.issue(testca.Subject{Sources: testca.Sources{OCSP: address}})

	stamped := verify(t, f.verifier(strict), f.signWith(key, testca.SignOptions{TimeStamper: test.TimeStamper}))
	require.ErrorContains(t, stamped.Err(), "the time-stamp authority's certificate comes from a test authority")

	answer.Store(f.ocsp(test.Responder, key, f.Issuer, pki.OCSPStatus{Period: days(0, 1)}))
	requireStatus(t, "not signed by the issuer", verify(t, f.verifier(online), f.sign(key, document)))
}

func TestAnEarlierSignatureUnderATestAuthorityStands(t *testing.T) {
	f := newFixture(t)
	in := kep.Input{Envelope: f.sign(f.issue(director), document)}
	rechecked, err := f.verifier(strict).Recheck(t.Context(), in, kep.Evidence{})
	require.NoError(t, err)
	require.NoError(t, rechecked.Err())

	in.Settled = []string{rechecked.Signers[0].Fingerprint}
	settled, err := f.verifier(strict).Verify(t.Context(), in)
	require.NoError(t, err)
	require.NoError(t, settled.Err())
	assert.True(t, settled.Signers[0].TestAuthority)
}

func TestPublicTestAuthoritiesAreMarked(t *testing.T) {
	readManifest(t)
	folder := filepath.Join(publicFiles, "files/certs")
	list, err := kep.LoadTrustList(folder)
	require.NoError(t, err)
	var files []string
	for _, entry := range list.TestAuthorities() {
		files = append(files, filepath.Base(entry.File))
	}
	assert.ElementsMatch(t, []string{"czo-test-root.cer", "czo-test-ca.cer", "czo-test-tsa.cer"}, files)

	for file, test := range map[string]bool{"czo-test-t.p7s": true, "diia-stamp-t.p7s": false} {
		result, err := trusting(t, folder, offline).Recheck(t.Context(), kep.Input{Envelope: readFile(t, publicFiles, "files", file)}, kep.Evidence{})
		require.NoError(t, err)
		require.NoError(t, result.Err())
		assert.Equal(t, test, result.Signers[0].TestAuthority, file)
	}
}

func TestAnAnswerWithoutItsCertificateNeedsAListedResponder(t *testing.T) {
	f := namedFixture(t, "Invented")
	address, _ := f.serve(f.Handler().ServeHTTP)
	envelope := f.sign(f.issue(testca.Subject{Sources: testca.Sources{OCSP: address + "/ocsp"}}), document)
	requireStatus(t, "good", verify(t, f.verifier(online), envelope))
	assert.Empty(t, f.list().CAsWithoutResponder())

	require.NoError(t, os.Remove(filepath.Join(f.TrustDir(), "ocsp.cer")))
	requireStatus(t, "not signed by the issuer", verify(t, f.verifier(online), envelope))
	lacking := func() (names []string) {
		for _, entry := range f.list().CAsWithoutResponder() {
			names = append(names, entry.Name)
		}
		return names
	}
	assert.Equal(t, []string{"Invented CA"}, lacking())

	// After a key change the responder is one that the provider's newer key appointed.
	newer := f.under(f.Root, testca.Subject{CommonName: "Invented CA 2", Organization: "Invented", CA: true})
	responder := testca.Subject{Organization: "Invented", Purposes: []ber.OID{pki.PurposeOCSPSigning}, NotAfter: daysAgo(1)}
	writeFile(t, f.TrustDir(), "ocsp.cer", f.under(newer, responder).Certificate.Raw)
	assert.Equal(t, []string{"Invented CA"}, lacking(), "an expired responder is none")
	responder.NotAfter = daysAgo(-1)
	writeFile(t, f.TrustDir(), "ocsp.cer", f.under(newer, responder).Certificate.Raw)
	assert.Empty(t, lacking())
}

func TestAListWithoutACANamesWhatItSkipped(t *testing.T) {
	f, folder := newFixture(t), t.TempDir()
	writeFile(t, folder, "TL-UA.xml", []byte("<TrustServiceStatusList/>"))
	writeFile(t, folder, "tsa.cer", f.TimeStamper.Certificate.Raw)
	require.NoError(t, os.Mkdir(filepath.Join(folder, "old.cer"), 0o700))
	list, err := kep.LoadTrustList(folder)
	require.NoError(t, err)
	assert.Equal(t, []string{filepath.Join(folder, "TL-UA.xml"), filepath.Join(folder, "old.cer")}, list.Skipped())
	require.ErrorIs(t, list.CheckNotEmpty(), kep.ErrEmptyTrustList)
	require.ErrorContains(t, list.CheckNotEmpty(), "TL-UA.xml")
	require.NoError(t, f.list().CheckNotEmpty())
}
