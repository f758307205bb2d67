package kep_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

func TestRecheckNeedsOnlyTheRootAndTheEvidence(t *testing.T) {
	f := newFixture(t)
	address, requests := f.serve(f.Handler().ServeHTTP)
	require.NoError(t, f.SetStatusURL(address))
	byCRL := f.issue(testca.Subject{Sources: testca.Sources{CRL: address + "/crl"}})
	in := kep.Input{Envelope: f.sign(byCRL, f.sign(f.issue(director), document))}
	first := verify(t, f.verifier(online), in.Envelope)
	require.NoError(t, first.Err())
	requests.Store(0)

	rootOnly := t.TempDir()
	writeFile(t, rootOnly, "root.cer", f.Root.Certificate.Raw)
	again, err := trusting(t, rootOnly, online).Recheck(t.Context(), in, first.Evidence)
	require.NoError(t, err)
	assert.Equal(t, first.Signers, again.Signers)
	assert.Zero(t, requests.Load())

	require.Contains(t, first.Evidence.Certificates, f.Root.Certificate.Raw)
	untrusted, err := newFixture(t).verifier(offline).Recheck(t.Context(), in, first.Evidence)
	require.NoError(t, err)
	require.ErrorContains(t, untrusted.Err(), "not issued by a trusted authority", "a kept root is no anchor")
}

func TestRecheckJudgesAsOfTheTimeStamp(t *testing.T) {
	f := newFixture(t)
	key := f.issue(testca.Subject{NotAfter: daysAgo(5)})
	in := kep.Input{Envelope: f.signWith(key, testca.SignOptions{At: daysAgo(20)})}
	crl := func(signer *testca.Key, period pki.Period, revocations ...pki.Revocation) kep.Evidence {
		list := testca.CRL{Period: period}
		for _, revocation := range revocations {
			list.Entries = append(list.Entries, testca.Revoked{Serial: key.Certificate.Serial, Revocation: revocation})
		}
		return kep.Evidence{CRLs: [][]byte{f.crl(signer, list)}}
	}
	ocsp := func(about *testca.Key) kep.Evidence {
		return kep.Evidence{OCSPResponses: [][]byte{f.ocsp(f.Issuer, about, f.Issuer, pki.OCSPStatus{Period: days(-21, -19)})}}
	}
	contradicted := ocsp(key)
	contradicted.Add(crl(f.Issuer, days(-19, -18), pki.Revocation{At: daysAgo(21)}))

	for name, c := range map[string]struct {
		kept            kep.Evidence
		proved, revoked bool
	}{
		"nothing kept":                 {},
		"an answer of the time":        {kept: ocsp(key), proved: true},
		"an answer about another":      {kept: ocsp(f.issue(director))},
		"a list of the time":           {kept: crl(f.Issuer, days(-21, -19)), proved: true},
		"a later list":                 {kept: crl(f.Issuer, days(-10, -9)), proved: true},
		"a list stale by then":         {kept: crl(f.Issuer, days(-30, -25))},
		"a list made after expiry":     {kept: crl(f.Issuer, days(-2, -1))},
		"a forged list":                {kept: crl(newFixture(t).Issuer, days(-21, -19))},
		"a damaged list":               {kept: kep.Evidence{CRLs: [][]byte{{0x30, 0}}}},
		"revoked after signing":        {kept: crl(f.Issuer, days(-10, -9), pki.Revocation{At: daysAgo(15)}), proved: true},
		"revoked before signing":       {kept: crl(f.Issuer, days(-10, -9), pki.Revocation{At: daysAgo(25)}), revoked: true},
		"revoked in a stale list":      {kept: crl(f.Issuer, days(-30, -25), pki.Revocation{At: daysAgo(31)}), revoked: true},
		"on hold in a stale list":      {kept: crl(f.Issuer, days(-30, -25), pki.Revocation{At: daysAgo(31), Reason: pki.ReasonHold})},
		"good beside proof of revoked": {kept: contradicted, revoked: true},
	} {
		t.Run(name, func(t *testing.T) {
			result, err := f.verifier(online).Recheck(t.Context(), in, c.kept)
			require.NoError(t, err)
			assert.Equal(t, c.proved, result.Signers[0].RevocationProved)
			if c.revoked {
				require.ErrorIs(t, result.Err(), kep.ErrRevoked)
			} else {
				require.NoError(t, result.Err())
			}
		})
	}
}

func TestAnEnvelopesOwnAnswersSpeakOfWhenItWasSigned(t *testing.T) {
	f := newFixture(t)
	key := f.issue(director)
	for name, c := range map[string]struct {
		list                      testca.CRL
		proved, thenOnly, revoked bool
	}{
		"current then":       {list: testca.CRL{Period: days(-21, -19)}, proved: true, thenOnly: true},
		"still current":      {list: testca.CRL{Period: days(-21, 1)}, proved: true},
		"stale even then":    {list: testca.CRL{Period: days(-30, -25)}},
		"revoked since then": {list: testca.CRL{Period: days(-2, -1), Entries: listing(key, 0)}, revoked: true},
	} {
		signer := f.signerOf(f.signWith(key, testca.SignOptions{At: daysAgo(20), CRLs: [][]byte{f.crl(f.Issuer, c.list)}}))
		assert.Equal(t, []bool{c.proved, c.thenOnly, c.revoked}, []bool{signer.RevocationProved, signer.ProvedOnlyWhenSigned, signer.Err != nil}, name)
	}
}

func TestATimeBeforeTheStampIsRefused(t *testing.T) {
	f := newFixture(t)
	signed := daysAgo(20)
	in := kep.Input{Envelope: f.signWith(f.issue(director), testca.SignOptions{At: signed})}
	for early, refused := range map[time.Duration]bool{0: false, 4 * time.Minute: false, 6 * time.Minute: true, 720 * time.Hour: true} {
		in.At = signed.Add(-early)
		result, err := f.verifier(offline).Verify(t.Context(), in)
		require.NoError(t, err)
		assert.Equal(t, refused, result.Err() != nil, early)
	}
}
