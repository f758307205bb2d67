package kep_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

// online is patient, so that a loaded machine fails no test.
var online = kep.Options{Revocation: kep.RevocationRequired, FetchTimeout: time.Minute}

// serve starts a revocation source on loopback, and counts its requests.
func (f *fixture) serve(handler http.HandlerFunc) (address string, requests *atomic.Int64) {
	requests = new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handler(w, r)
	}))
	f.t.Cleanup(server.Close)
	return server.URL, requests
}

// serveFile serves whatever the pointer holds at the time.
func (f *fixture) serveFile() (address string, file *atomic.Value) {
	file = new(atomic.Value)
	address, _ = f.serve(func(w http.ResponseWriter, _ *http.Request) {
		data, _ := file.Load().([]byte)
		_, _ = w.Write(data)
	})
	return address, file
}

func (f *fixture) crl(signer *testca.Key, list testca.CRL) []byte {
	f.t.Helper()
	der, err := signer.SignCRL(list)
	require.NoError(f.t, err)
	return der
}

func (f *fixture) ocsp(signer *testca.Key, about, issuer *testca.Key, status pki.OCSPStatus) []byte {
	f.t.Helper()
	question, err := pki.NewOCSPRequest(about.Certificate, issuer.Certificate)
	require.NoError(f.t, err)
	id, err := pki.ParseOCSPRequest(question)
	require.NoError(f.t, err)
	der, err := signer.SignOCSP(id, status)
	require.NoError(f.t, err)
	return der
}

func days(from, until int) pki.Period {
	return pki.Period{ThisUpdate: daysAgo(-from), NextUpdate: daysAgo(-until)}
}

func listing(key *testca.Key, reason pki.Reason) []testca.Revoked {
	return []testca.Revoked{{Serial: key.Certificate.Serial, Revocation: pki.Revocation{At: daysAgo(2), Reason: reason}}}
}

// requireStatus takes "good", "revoked", or the words of why the status is unobtainable.
func requireStatus(t *testing.T, want string, result *kep.Result) {
	t.Helper()
	switch want {
	case "good":
		require.NoError(t, result.Err())
	case "revoked":
		require.ErrorIs(t, result.Err(), kep.ErrRevoked)
		require.NotErrorIs(t, result.Err(), kep.ErrRevocationUnavailable)
	default:
		require.ErrorIs(t, result.Err(), kep.ErrRevocationUnavailable)
		require.ErrorContains(t, result.Err(), want)
	}
	assert.Equal(t, want == "good", result.Signers[0].RevocationProved)
	assert.Equal(t, want == "good", result.Signers[0].Trusted)
}

func TestSandboxCARevokes(t *testing.T) {
	f := newFixture(t)
	address, _ := f.serve(f.Handler().ServeHTTP)
	require.NoError(t, f.SetStatusURL(address+"/ca/"))
	verifier := f.verifier(online)
	for name, c := range map[string]struct {
		sources    testca.Sources
		ocsp, crls int
	}{
		"as issued":         {testca.Sources{}, 1, 0},
		"CRL only":          {testca.Sources{CRL: address + "/crl"}, 0, 1},
		"CRL when OCSP 404": {testca.Sources{OCSP: address + "/gone", CRL: address + "/crl"}, 0, 1},
	} {
		t.Run(name, func(t *testing.T) {
			key := f.issue(testca.Subject{Sources: c.sources})
			envelope := f.sign(key, document)
			result := verify(t, verifier, envelope)
			requireStatus(t, "good", result)
			assert.Len(t, result.Evidence.OCSPResponses, c.ocsp)
			assert.Len(t, result.Evidence.CRLs, c.crls)
			assert.ElementsMatch(t, [][]byte{key.Certificate.Raw, f.Issuer.Certificate.Raw, f.Root.Certificate.Raw, f.TimeStamper.Certificate.Raw}, result.Evidence.Certificates)

			require.NoError(t, f.Revoke(key))
			requireStatus(t, "revoked", verify(t, verifier, envelope))
		})
	}
}

func TestCertificateThatNamesNoSource(t *testing.T) {
	f := newFixture(t)
	envelope := f.sign(f.issue(director), document)
	require.EqualError(t, verify(t, f.verifier(kep.Options{}), envelope).Err(), "the signer's certificate names no source of revocation status")
	lenient := verify(t, f.verifier(kep.Options{Revocation: kep.RevocationIfNamed}), envelope)
	require.NoError(t, lenient.Err())
	assert.False(t, lenient.Signers[0].RevocationProved)
}

func TestOCSPAnswers(t *testing.T) {
	for _, algorithm := range []testca.Algorithm{testca.DSTU4145, testca.ECDSA} {
		f := newFixture(t)
		issuer := f.under(f.Root, testca.Subject{CommonName: "Issuer", CA: true, Algorithm: algorithm})
		writeFile(t, f.TrustDir(), "issuer.cer", issuer.Certificate.Raw)
		address, answer := f.serveFile()
		key := f.under(issuer, testca.Subject{Sources: testca.Sources{OCSP: address}})
		envelope := f.sign(key, document)

		responder := testca.Subject{Purposes: []ber.OID{pki.PurposeOCSPSigning}, Algorithm: algorithm}
		expired := responder
		expired.NotAfter = daysAgo(1)
		listed := f.under(nil, responder)
		writeFile(t, f.TrustDir(), "responder.cer", listed.Certificate.Raw)
		good := pki.OCSPStatus{Period: days(0, 1)}
		saying := func(status pki.OCSPStatus) []byte { return f.ocsp(issuer, key, issuer, status) }

		for name, c := range map[string]struct {
			answer []byte
			want   string
		}{
			"good":                          {saying(good), "good"},
			"no next update":                {saying(pki.OCSPStatus{Period: pki.Period{ThisUpdate: time.Now()}}), "good"},
			"revoked":                       {saying(pki.OCSPStatus{Period: good.Period, Revocation: &pki.Revocation{At: daysAgo(1)}}), "revoked"},
			"revoked by a clock that leads": {saying(pki.OCSPStatus{Period: good.Period, Revocation: &pki.Revocation{At: time.Now().Add(4 * time.Minute)}}), "revoked"},
			"unknown":                       {saying(pki.OCSPStatus{Period: good.Period, Unknown: true}), "does not know the certificate"},
			"stale":                         {saying(pki.OCSPStatus{Period: days(-2, -1)}), "stale"},
			"old, with no next update":      {saying(pki.OCSPStatus{Period: pki.Period{ThisUpdate: daysAgo(1)}}), "stale"},
			"from the future":               {saying(pki.OCSPStatus{Period: days(1, 2)}), "dated in the future"},
			"about another certificate":     {f.ocsp(issuer, f.under(issuer, director), issuer, good), "about another certificate"},
			"about another issuer's serial": {f.ocsp(issuer, key, f.Issuer, good), "about another certificate"},
			"by the issuer's responder":     {f.ocsp(f.under(issuer, responder), key, issuer, good), "good"},
			"by a listed responder":         {f.ocsp(listed, key, issuer, good), "good"},
			"by an expired responder":       {f.ocsp(f.under(issuer, expired), key, issuer, good), "not signed by the issuer"},
			"by another CA's responder":     {f.ocsp(f.issue(responder), key, issuer, good), "not signed by the issuer"},
			"by the subject":                {f.ocsp(key, key, issuer, good), "not signed by the issuer"},
			"try later":                     {[]byte{0x30, 3, 0x0a, 1, 3}, "refused with status 3"},
			"a web page":                    {[]byte("<html>"), "cannot be used"},
			"too large":                     {make([]byte, 1<<20), "larger than"},
		} {
			t.Run(name, func(t *testing.T) {
				answer.Store(c.answer)
				requireStatus(t, c.want, verify(t, f.verifier(online), envelope))
			})
		}
	}
}

func TestCRLs(t *testing.T) {
	for _, algorithm := range []testca.Algorithm{testca.DSTU4145, testca.ECDSA} {
		f := newFixture(t)
		ca := testca.Subject{CommonName: "Issuer", CA: true, Algorithm: algorithm}
		issuer, namesake := f.under(f.Root, ca), f.under(nil, ca)
		writeFile(t, f.TrustDir(), "issuer.cer", issuer.Certificate.Raw)
		fullAddress, fullFile := f.serveFile()
		deltaAddress, deltaFile := f.serveFile()
		key := f.under(issuer, testca.Subject{Sources: testca.Sources{CRL: fullAddress, DeltaCRL: deltaAddress}})
		envelope := f.sign(key, document)

		full := func(entries []testca.Revoked) []byte {
			return f.crl(issuer, testca.CRL{Period: days(-3, 4), Number: 5, Entries: entries})
		}
		delta := func(entries []testca.Revoked) []byte {
			return f.crl(issuer, testca.CRL{Period: days(0, 1), Number: 6, BaseNumber: 5, Entries: entries})
		}
		for name, c := range map[string]struct {
			full, delta []byte
			want        string
		}{
			"clean":                   {full(nil), delta(nil), "good"},
			"in PEM":                  {armoured("X509 CRL", full(nil)), delta(nil), "good"},
			"lists another":           {full(listing(issuer, 0)), delta(nil), "good"},
			"in the full list":        {full(listing(key, 0)), nil, "revoked"},
			"in the delta":            {full(nil), delta(listing(key, 1)), "revoked"},
			"on hold":                 {full(listing(key, pki.ReasonHold)), delta(nil), "revoked"},
			"released":                {full(listing(key, pki.ReasonHold)), delta(listing(key, pki.ReasonReleased)), "good"},
			"revoked is not released": {full(listing(key, 1)), delta(listing(key, pki.ReasonReleased)), "revoked"},
			"stale":                   {f.crl(issuer, testca.CRL{Period: days(-8, -1), Number: 5}), delta(nil), "stale"},
			"stale delta":             {full(nil), f.crl(issuer, testca.CRL{Period: days(-2, -1), Number: 6, BaseNumber: 5}), "its delta: it has been stale"},
			"no delta":                {full(nil), nil, "its delta: the CRL cannot be read"},
			"a gap before the delta":  {full(nil), f.crl(issuer, testca.CRL{Period: days(0, 1), Number: 9, BaseNumber: 8}), "belongs to another full list"},
			"a delta as the full":     {delta(nil), delta(nil), "a delta where a full list belongs"},
			"the full as the delta":   {full(nil), full(nil), "belongs to another full list"},
			"by a namesake":           {f.crl(namesake, testca.CRL{Period: days(0, 1), Number: 5}), delta(nil), "not signed by the issuer"},
			"its own partition":       {f.crl(issuer, testca.CRL{Period: days(0, 1), Number: 5, OnlyFor: fullAddress}), delta(nil), "good"},
			"another partition":       {f.crl(issuer, testca.CRL{Period: days(0, 1), Number: 5, OnlyFor: fullAddress + "/2"}), delta(nil), "does not cover"},
		} {
			t.Run(name, func(t *testing.T) {
				fullFile.Store(c.full)
				deltaFile.Store(c.delta)
				requireStatus(t, c.want, verify(t, f.verifier(online), envelope))
			})
		}
	}
}

func TestCachedFullListGivesWayToANewBase(t *testing.T) {
	f := newFixture(t)
	fullAddress, full := f.serveFile()
	deltaAddress, delta := f.serveFile()
	key := f.issue(testca.Subject{Sources: testca.Sources{CRL: fullAddress, DeltaCRL: deltaAddress}})
	verifier, envelope := f.verifier(online), f.sign(key, document)
	publish := func(number int, entries []testca.Revoked) {
		full.Store(f.crl(f.Issuer, testca.CRL{Period: days(0, 7), Number: number, Entries: entries}))
		delta.Store(f.crl(f.Issuer, testca.CRL{Period: days(0, 0), Number: number + 1, BaseNumber: number}))
	}
	publish(1, nil)
	requireStatus(t, "good", verify(t, verifier, envelope))
	publish(3, listing(key, 0))
	requireStatus(t, "revoked", verify(t, verifier, envelope))
}

func TestRevokedAuthorities(t *testing.T) {
	f := newFixture(t)
	rootAddress, rootCRL := f.serveFile()
	named := testca.Sources{CRL: rootAddress}
	issuer := f.under(f.Root, testca.Subject{CommonName: "Issuer", CA: true, Sources: named})
	stamper := f.under(f.Root, testca.Subject{Purposes: []ber.OID{pki.PurposeTimeStamping}, Sources: named})
	writeFile(t, f.TrustDir(), "more.p7b", bundle(issuer.Certificate.Raw, stamper.Certificate.Raw))
	address, crl := f.serveFile()
	crl.Store(f.crl(issuer, testca.CRL{Period: days(0, 1)}))
	envelope := f.signWith(f.under(issuer, testca.Subject{Sources: testca.Sources{CRL: address}}), testca.SignOptions{TimeStamper: stamper})

	for want, key := range map[string]*testca.Key{
		"a CA certificate above the signer's certificate was revoked": issuer,
		"the time-stamp authority's certificate was revoked":          stamper,
	} {
		rootCRL.Store(f.crl(f.Root, testca.CRL{Period: days(0, 1), Entries: listing(key, 0)}))
		require.ErrorContains(t, verify(t, f.verifier(online), envelope).Err(), want)
	}
}

func TestCallersShareOneFetchUntilTheNextUpdate(t *testing.T) {
	f := newFixture(t)
	f.SetStatusLifetime(time.Hour)
	address, requests := f.serve(f.Handler().ServeHTTP)
	for _, sources := range []testca.Sources{{OCSP: address + "/ocsp"}, {CRL: address + "/crl"}} {
		requests.Store(0)
		verifier, envelope := f.verifier(online), f.sign(f.issue(testca.Subject{Sources: sources}), document)
		var callers sync.WaitGroup
		for range 16 {
			callers.Go(func() {
				if result, err := verifier.Verify(t.Context(), kep.Input{Envelope: envelope}); assert.NoError(t, err) {
					assert.NoError(t, result.Err())
				}
			})
		}
		callers.Wait()
		requireStatus(t, "good", verify(t, verifier, envelope))
		assert.EqualValues(t, 1, requests.Load())
	}
}

func TestFetchOutlivesACallerWhoGivesUp(t *testing.T) {
	f := newFixture(t)
	f.SetStatusLifetime(time.Hour)
	ctx, giveUp := context.WithCancel(t.Context())
	release := make(chan struct{})
	address, requests := f.serve(func(w http.ResponseWriter, r *http.Request) {
		giveUp()
		<-release
		f.Handler().ServeHTTP(w, r)
	})
	verifier, envelope := f.verifier(online), f.sign(f.issue(testca.Subject{Sources: testca.Sources{CRL: address + "/crl"}}), document)
	result, err := verifier.Verify(ctx, kep.Input{Envelope: envelope})
	close(release)
	require.NoError(t, err)
	requireStatus(t, "no answer came in time", result)
	requireStatus(t, "good", verify(t, verifier, envelope))
	assert.EqualValues(t, 1, requests.Load())
}

func TestOnlyATrustedSignerCausesAFetch(t *testing.T) {
	f := newFixture(t)
	address, requests := f.serve(http.NotFound)
	subject := testca.Subject{Sources: testca.Sources{OCSP: address, CRL: address}}
	stranger, trusted := newFixture(t), f.issue(subject)

	require.Error(t, verify(t, f.verifier(online), f.signWith(stranger.issue(subject), testca.SignOptions{Attach: []*testca.Key{stranger.Issuer, stranger.Root}, TimeStamper: f.TimeStamper})).Err())
	require.Error(t, verify(t, f.verifier(online), f.signWith(trusted, testca.SignOptions{StampOver: []byte("other")})).Err())
	require.NoError(t, verify(t, f.verifier(offline), f.sign(trusted, document)).Err())
	assert.Zero(t, requests.Load())
}

func TestFetchLimits(t *testing.T) {
	f := newFixture(t)
	elsewhere, strayed := f.serve(f.Handler().ServeHTTP)
	address, _ := f.serve(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/moved":
			http.Redirect(w, r, "/crl", http.StatusFound)
		case "/loop":
			http.Redirect(w, r, "/loop", http.StatusFound)
		case "/away":
			http.Redirect(w, r, elsewhere+"/crl", http.StatusFound)
		case "/endless":
			for err := error(nil); err == nil; {
				_, err = io.WriteString(w, "endless")
			}
		case "/silent":
			<-r.Context().Done()
		case "/dropped":
			panic(http.ErrAbortHandler)
		default:
			f.Handler().ServeHTTP(w, r)
		}
	})
	for source, want := range map[string]string{
		address + "/moved":       "good",
		address + "/loop":        "more than 3 times",
		address + "/away":        "redirects to another host",
		address + "/endless":     "larger than 4096 bytes",
		address + "/silent":      "no answer came in time",
		address + "/dropped":     "the connection failed",
		address + "/absent":      "status 404",
		"file://" + f.TrustDir(): "not an HTTP address",
	} {
		options := kep.Options{FetchTimeout: time.Minute, MaxCRLSize: 4096}
		if source == address+"/silent" {
			options.FetchTimeout = 20 * time.Millisecond
		}
		requireStatus(t, want, verify(t, f.verifier(options), f.sign(f.issue(testca.Subject{Sources: testca.Sources{CRL: source}}), document)))
	}
	assert.Zero(t, strayed.Load())
}

func TestLastingFaultGoesBeforeAnUnobtainableStatus(t *testing.T) {
	f := newFixture(t)
	address, _ := f.serve(http.NotFound)
	inner := f.sign(f.issue(testca.Subject{NotAfter: daysAgo(1)}), document)
	result := verify(t, f.verifier(online), f.sign(f.issue(testca.Subject{Sources: testca.Sources{CRL: address}}), inner))
	require.ErrorIs(t, result.Signers[0].Err, kep.ErrRevocationUnavailable)
	require.ErrorContains(t, result.Err(), "expired")
}

func TestAnUnobtainableStatusNamesItsCauses(t *testing.T) {
	f := newFixture(t)
	address, _ := f.serve(http.NotFound)
	closed := httptest.NewServer(nil)
	closed.Close()
	subject := director
	subject.Sources = testca.Sources{OCSP: address + "/ocsp?holder=1111111118", CRL: closed.URL + "/crl"}
	err := verify(t, f.verifier(online), f.sign(f.issue(subject), document)).Err()

	unavailable, ok := errors.AsType[*kep.UnavailableError](err)
	require.True(t, ok, err)
	assert.Equal(t, "Dohovir sandbox CA", unavailable.Issuer)
	require.Len(t, unavailable.Failures, 2)
	assert.Equal(t, kep.SourceFailure{Kind: "OCSP", Address: address + "/ocsp", Reason: "the server answered with status 404"}, unavailable.Failures[0])
	assert.Equal(t, closed.URL+"/crl", unavailable.Failures[1].Address)
	assert.Contains(t, unavailable.Failures[1].Reason, "refused")
	assert.NotRegexp(t, "1111111118|Тестенко", err.Error())
}

func TestTheSignOfASerialNumberCounts(t *testing.T) {
	f := newFixture(t)
	// The same twenty bytes, with and without a leading zero.
	long := new(big.Int).Lsh(big.NewInt(0xEA), 152)
	longTwin := new(big.Int).Sub(long, new(big.Int).Lsh(big.NewInt(1), 160))
	for _, c := range []struct {
		issued, listed *big.Int
		want           string
	}{
		{big.NewInt(255), big.NewInt(-1), "good"},
		{big.NewInt(-1), big.NewInt(255), "good"},
		{big.NewInt(1), big.NewInt(-1), "good"},
		{big.NewInt(-1), big.NewInt(-1), "revoked"},
		{big.NewInt(255), big.NewInt(255), "revoked"},
		{longTwin, longTwin, "revoked"},
		{longTwin, long, "revoked"},
	} {
		t.Run(fmt.Sprint(c.issued, " in a list of ", c.listed), func(t *testing.T) {
			address, crl := f.serveFile()
			crl.Store(f.crl(f.Issuer, testca.CRL{Period: days(0, 1), Entries: []testca.Revoked{{Serial: c.listed, Revocation: pki.Revocation{At: daysAgo(1)}}}}))
			key := f.issue(testca.Subject{Serial: c.issued, Sources: testca.Sources{CRL: address}})
			requireStatus(t, c.want, verify(t, f.verifier(online), f.sign(key, document)))
		})
	}
}

func TestAnAnswerNamesItsResponder(t *testing.T) {
	f := namedFixture(t, "Invented")
	response, err := pki.ParseOCSPResponse(f.ocsp(f.Responder, f.issue(director), f.Issuer, pki.OCSPStatus{Period: days(0, 1)}))
	require.NoError(t, err)
	assert.True(t, response.Names(f.Responder.Certificate))
	assert.False(t, response.Names(f.Issuer.Certificate))
}
