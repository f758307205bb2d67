package kep_test

import (
	"encoding/base64"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

// FuzzEnvelope covers BER, CMS, time-stamp tokens and the verifier over them.
// Whatever is accepted must be something that the samples' signers really signed.
func FuzzEnvelope(f *testing.F) {
	verifier := trusting(f, samplesTrust, offline)
	files, err := filepath.Glob(samples + "/*.p7s")
	require.NoError(f, err)
	content, genuine := readFile(f, samples, "content.json"), map[string]bool{}
	for _, file := range files {
		f.Add(readFile(f, file))
		for _, signer := range verify(f, verifier, readFile(f, file)).Signers {
			genuine[signer.Fingerprint] = true
		}
	}
	ca := newFixture(f)
	f.Add(ca.sign(ca.issue(testca.Subject{Algorithm: testca.ECDSA}), document))

	f.Fuzz(func(t *testing.T, envelope []byte) {
		result, err := verifier.Verify(t.Context(), kep.Input{Envelope: envelope})
		if err != nil || result.Err() != nil {
			return
		}
		require.Equal(t, content, result.Content)
		require.NotEmpty(t, result.Signers)
		for _, signer := range result.Signers {
			require.True(t, genuine[signer.Fingerprint])
		}
	})
}

// FuzzCertificateFile covers armour, bundles, certificates and public keys.
func FuzzCertificateFile(f *testing.F) {
	root, ca := readFile(f, samplesTrust, "root.cer"), newFixture(f)
	f.Add(root)
	f.Add(armoured("CERTIFICATE", root))
	f.Add([]byte(base64.StdEncoding.EncodeToString(root)))
	f.Add(bundle(root, readFile(f, samplesTrust, "tsa.cer")))
	for _, subject := range []testca.Subject{
		director,
		{NamedCurve: true, CodesInName: true, DRFO: "1", EDRPOU: "2", Sources: testca.Sources{OCSP: "a", CRL: "b", DeltaCRL: "c"}},
		{Algorithm: testca.ECDSA, CA: true, MaxPathLength: new(1)},
	} {
		f.Add(ca.issue(subject).Certificate.Raw)
	}

	f.Fuzz(func(t *testing.T, file []byte) {
		certificates, err := kep.ReadCertificateFile(file)
		require.Equal(t, err == nil, len(certificates) > 0)
		for _, certificate := range certificates {
			require.NotContains(t, certificate.Subject.CommonName+certificate.Subject.Surname+certificate.DRFO, "\x00")
			key, err := certificate.Key()
			require.Equal(t, err == nil, key != nil)
			_ = certificate.CheckSignature(certificate) // must not panic, whatever the key
		}
	})
}

// FuzzRevocationAnswer covers CRLs and OCSP answers and requests. Every seed
// says "revoked", so nothing made from them may prove the signer good.
func FuzzRevocationAnswer(f *testing.F) {
	ca := newFixture(f)
	key := ca.issue(director)
	verifier, in := ca.verifier(offline), kep.Input{Envelope: ca.signWith(key, testca.SignOptions{NoSignatureStamp: true})}
	revoked := pki.OCSPStatus{Period: days(0, 1), Revocation: &pki.Revocation{At: daysAgo(1), Reason: 1}}
	question, err := pki.NewOCSPRequest(key.Certificate, ca.Issuer.Certificate)
	require.NoError(f, err)
	f.Add(question)
	f.Add(ca.ocsp(ca.Issuer, key, ca.Issuer, revoked))
	f.Add(ca.ocsp(ca.issue(testca.Subject{Purposes: []ber.OID{pki.PurposeOCSPSigning}}), key, ca.Issuer, revoked))
	f.Add(ca.crl(ca.Issuer, testca.CRL{Period: days(0, 1), Number: 1, Entries: listing(key, 1)}))
	f.Add(ca.crl(ca.Issuer, testca.CRL{Period: days(0, 1), Number: 2, BaseNumber: 1, OnlyFor: "a", Entries: listing(key, pki.ReasonHold)}))

	f.Fuzz(func(t *testing.T, answer []byte) {
		if id, err := pki.ParseOCSPRequest(answer); err == nil {
			require.NotNil(t, id.Serial)
		}
		_, crlErr := pki.ParseCRL(answer)
		_, ocspErr := pki.ParseOCSPResponse(answer)
		if crlErr != nil && ocspErr != nil {
			return
		}
		result, err := verifier.Recheck(t.Context(), in, kep.Evidence{CRLs: [][]byte{answer}, OCSPResponses: [][]byte{answer}})
		require.NoError(t, err)
		require.False(t, result.Signers[0].RevocationProved)
	})
}
