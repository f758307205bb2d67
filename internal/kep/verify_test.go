package kep_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

// everyAlgorithm names a subject for each curve, hash and kind of key.
func everyAlgorithm() map[string]testca.Subject {
	subjects := map[string]testca.Subject{
		"Kupyna-256": {Hash: pki.Kupyna256},
		"Kupyna-384": {Hash: pki.Kupyna384},
		"Kupyna-512": {Hash: pki.Kupyna512, Curve: dstu4145.M431()},
		"ECDSA":      {Algorithm: testca.ECDSA},
		"RSA":        {Algorithm: testca.RSA},
	}
	for _, curve := range dstu4145.Curves() {
		subjects[fmt.Sprintf("m=%d explicit", curve.Params().M)] = testca.Subject{Curve: curve}
		subjects[fmt.Sprintf("m=%d named", curve.Params().M)] = testca.Subject{Curve: curve, NamedCurve: true}
	}
	return subjects
}

func TestEveryAlgorithm(t *testing.T) {
	f := newFixture(t)
	verifier := f.verifier(offline)
	for name, subject := range everyAlgorithm() {
		envelope := f.sign(f.issue(subject), document)
		require.NoError(t, verify(t, verifier, envelope).Err(), name)

		altered := verify(t, verifier, bytes.Replace(envelope, []byte("0001"), []byte("0002"), 1))
		require.EqualError(t, altered.Err(), "the content is not what was signed", name)
		assert.False(t, altered.Signers[0].SignatureValid, name)
	}
}

func TestSignerIsDescribed(t *testing.T) {
	f := newFixture(t)
	for _, codesInName := range []bool{false, true} {
		subject, at := director, daysAgo(3)
		subject.CodesInName = codesInName
		key := f.issue(subject)
		got := f.signerOf(f.signWith(key, testca.SignOptions{At: at}))
		assert.Len(t, got.Fingerprint, 64)
		assert.Equal(t, kep.Signer{
			Fingerprint: got.Fingerprint, DRFO: "1111111118", EDRPOU: "11111111", Surname: "Тестенко",
			CommonName: "Тестенко Тест", Organization: "ТЕСТ Клініка", Issuer: "Dohovir sandbox CA",
			Serial: fmt.Sprintf("%X", key.Certificate.Serial), SignatureValid: true, Trusted: true, SignedAt: at,
			TestAuthority: true,
		}, got)
	}
}

func TestControlCharactersInNamesAreReplaced(t *testing.T) {
	f := newFixture(t)
	signer := f.signerOf(f.sign(f.issue(testca.Subject{Surname: "A\x00B\x1b[2J\xff"}), document))
	assert.Equal(t, "A\uFFFDB\uFFFD[2J\uFFFD", signer.Surname)
}

func TestFingerprintSurvivesFurtherSigners(t *testing.T) {
	f := newFixture(t)
	first, second := f.issue(director), f.issue(testca.Subject{Stamp: true})
	envelope := f.sign(first, document)
	fingerprint := f.signerOf(envelope).Fingerprint
	parallel, err := second.CoSign(envelope)
	require.NoError(t, err)

	for _, both := range [][]byte{f.sign(second, envelope), parallel} {
		result := verify(t, f.verifier(offline), both)
		require.NoError(t, result.Err())
		require.Len(t, result.Signers, 2)
		assert.Equal(t, document, result.Content)
		assert.True(t, result.Signers[0].IsStamp)
		assert.Equal(t, fingerprint, result.Signers[1].Fingerprint)
	}
	assert.NotEqual(t, fingerprint, f.signerOf(f.sign(first, document)).Fingerprint)
}

func TestSettledSignerIsNotJudgedAgain(t *testing.T) {
	f := newFixture(t)
	expired := f.issue(testca.Subject{NotAfter: daysAgo(1)})
	signedAt := daysAgo(2)
	inner := f.signWith(expired, testca.SignOptions{At: signedAt})
	settled := []string{f.signerOf(inner).Fingerprint}
	judge := func(envelope []byte, settled []string) *kep.Result {
		result, err := f.verifier(offline).Verify(t.Context(), kep.Input{Envelope: f.sign(f.issue(director), envelope), Settled: settled})
		require.NoError(t, err)
		return result
	}

	require.ErrorContains(t, judge(inner, nil).Err(), "expired")
	accepted := judge(inner, settled)
	require.NoError(t, accepted.Err())
	assert.Equal(t, signedAt, accepted.Signers[1].SignedAt)
	assert.Contains(t, accepted.Evidence.Certificates, expired.Certificate.Raw)

	require.ErrorContains(t, judge(f.signWith(expired, testca.SignOptions{At: signedAt}), settled).Err(), "expired", "another signature by the same key")
	require.EqualError(t, judge(bytes.Replace(inner, []byte("0001"), []byte("0002"), 1), settled).Err(), "the content is not what was signed")
}

func TestCertificateMustBeValidAtTheTimeStampAndNow(t *testing.T) {
	f := newFixture(t)
	from, until := daysAgo(20), daysAgo(10)
	key := f.issue(testca.Subject{NotBefore: from, NotAfter: until})
	for name, c := range map[string]struct {
		signed, judged time.Time
		fault          string
	}{
		"both on the edges":   {from, until, ""},
		"signed too early":    {from.Add(-time.Second), until, "the signer's certificate was not yet valid at"},
		"signed too late":     {until.Add(time.Second), from, "the signer's certificate expired at"},
		"judged after expiry": {from, until.Add(time.Second), "the signer's certificate expired at"},
		"judged now":          {from, time.Time{}, "the signer's certificate expired at"},
	} {
		result, err := f.verifier(offline).Verify(t.Context(), kep.Input{Envelope: f.signWith(key, testca.SignOptions{At: c.signed}), At: c.judged})
		require.NoError(t, err)
		if c.fault == "" {
			require.NoError(t, result.Err(), name)
		} else {
			require.ErrorContains(t, result.Err(), c.fault, name)
		}
	}
}

func TestEitherKindOfTimeStampSuffices(t *testing.T) {
	f := newFixture(t)
	key := f.issue(director)
	require.NoError(t, f.signerOf(f.signWith(key, testca.SignOptions{NoContentStamp: true})).Err)
	require.NoError(t, f.signerOf(f.signWith(key, testca.SignOptions{NoSignatureStamp: true})).Err)
}

func TestContainerFaults(t *testing.T) {
	f := newFixture(t)
	key := f.issue(director)
	attached, detached := f.sign(key, document), f.signWith(key, testca.SignOptions{Detached: true})
	for name, c := range map[string]struct {
		in    kep.Input
		fault string
	}{
		"detached":             {kep.Input{Envelope: detached, Detached: document}, ""},
		"content given twice":  {kep.Input{Envelope: attached, Detached: document}, ""},
		"padded":               {kep.Input{Envelope: slices.Concat(attached, []byte("\x00\x00\r\n"))}, ""},
		"plain JSON":           {kep.Input{Envelope: document}, kep.ErrNotSigned.Error()},
		"nothing":              {kep.Input{}, kep.ErrNotSigned.Error()},
		"a certificate":        {kep.Input{Envelope: key.Certificate.Raw}, kep.ErrNotSigned.Error()},
		"content missing":      {kep.Input{Envelope: detached}, kep.ErrDetached.Error()},
		"empty content":        {kep.Input{Envelope: detached, Detached: []byte{}}, "the signed content is empty"},
		"other content given":  {kep.Input{Envelope: attached, Detached: []byte("{}")}, "holds other content"},
		"cut short":            {kep.Input{Envelope: attached[:len(attached)-1]}, "the envelope is damaged"},
		"inner one cut short":  {kep.Input{Envelope: f.sign(key, attached[:100])}, "the envelope is damaged"},
		"followed by a second": {kep.Input{Envelope: slices.Concat(attached, attached)}, "the envelope is damaged"},
		"no signers":           {kep.Input{Envelope: bundle(key.Certificate.Raw)}, "the envelope has no signers"},
	} {
		result, err := f.verifier(offline).Verify(t.Context(), c.in)
		if c.fault != "" {
			require.ErrorContains(t, err, c.fault, name)
			continue
		}
		require.NoError(t, err, name)
		require.NoError(t, result.Err(), name)
		assert.Equal(t, document, result.Content, name)
	}
}

func TestSignerLimitCountsNestedAndParallel(t *testing.T) {
	f := newFixture(t)
	key := f.issue(director)
	verifier := f.verifier(kep.Options{MaxSigners: 3, Revocation: kep.RevocationOffline})
	two, err := key.CoSign(f.sign(key, document))
	require.NoError(t, err)
	three := f.sign(key, two)
	require.NoError(t, verify(t, verifier, three).Err())

	parallel, err := key.CoSign(three)
	require.NoError(t, err)
	for _, four := range [][]byte{parallel, f.sign(key, three)} {
		_, err = verifier.Verify(t.Context(), kep.Input{Envelope: four})
		require.ErrorIs(t, err, kep.ErrTooManySigners)
		require.ErrorContains(t, err, "the limit is 3")
	}
}

func BenchmarkVerifyEnvelope(b *testing.B) {
	verifier := trusting(b, samplesTrust, offline)
	for _, file := range []string{"1-signature.p7s", "3-signature-stamp-signature.p7s"} {
		envelope := readFile(b, samples, file)
		b.Run(file, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				require.NoError(b, verify(b, verifier, envelope).Err())
			}
		})
	}
}

func TestDRFOInTheName(t *testing.T) {
	f := newFixture(t)
	for want, subject := range map[string]testca.Subject{
		"1111111118": {NumbersInName: []string{"TINUA-1111111118"}},
		"001234567":  {NumbersInName: []string{"IDCUA-001234567"}},
		"СН123456":   {NumbersInName: []string{"PASUA-СН123456", "42"}},
		"2222222225": {NumbersInName: []string{"PASUA-AB123456", "TINUA-2222222225", "IDCUA-001234567"}},
		"3333333332": {DRFO: "3333333332", NumbersInName: []string{"IDCUA-001234567"}},
		"":           {NumbersInName: []string{"1111111118", "PASPL-AB123456", "UA-11111111"}},
	} {
		assert.Equal(t, want, f.signerOf(f.sign(f.issue(subject), document)).DRFO)
	}
}
