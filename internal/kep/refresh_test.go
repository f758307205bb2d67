package kep_test

import (
	"bytes"
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

// rootSite publishes like the national root: full lists for 7 days and deltas
// for 2 hours. Its responder never answers. It is a transport and not a server,
// since the clock is made up.
type rootSite struct {
	*fixture
	issuer   *testca.Key
	envelope []byte
	verifier *kep.Builtin

	mu      sync.Mutex
	down    bool
	lag     time.Duration
	revoked []testca.Revoked
	asked   map[string]int
}

func (s *rootSite) RoundTrip(r *http.Request) (*http.Response, error) {
	s.mu.Lock()
	s.asked[r.URL.Path]++
	down, made, revoked := s.down, time.Now().Add(-s.lag), s.revoked
	s.mu.Unlock()
	reply := httptest.NewRecorder()
	list := testca.CRL{Period: pki.Period{ThisUpdate: made, NextUpdate: made.AddDate(0, 0, 7)}, Number: 1, Entries: revoked}
	switch {
	case r.URL.Path == "/person":
		_, _ = reply.Write(s.crl(s.issuer, testca.CRL{Period: days(0, 0)}))
		return reply.Result(), nil
	case down || r.URL.Path == "/ocsp":
		<-r.Context().Done()
		return nil, r.Context().Err()
	case r.URL.Path == "/delta":
		list.NextUpdate, list.Number, list.BaseNumber = made.Add(2*time.Hour), 2, 1
	}
	_, _ = reply.Write(s.crl(s.Root, list))
	return reply.Result(), nil
}

func (s *rootSite) change(edit func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	edit()
}

func withRootSite(t *testing.T, name string, test func(*testing.T, *rootSite)) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(25 * 365 * 24 * time.Hour) // the bubble's clock starts in 2000
		f := namedFixture(t, name)
		sources := testca.Sources{OCSP: "http://127.0.0.1/ocsp", CRL: "http://127.0.0.1/full", DeltaCRL: "http://127.0.0.1/delta"}
		s := &rootSite{fixture: f, issuer: f.under(f.Root, testca.Subject{CommonName: "Issuer", CA: true, Sources: sources}), asked: map[string]int{}}
		stamper := f.under(f.Root, testca.Subject{Purposes: []ber.OID{pki.PurposeTimeStamping}, Sources: sources})
		never := testca.Sources{CRL: "http://127.0.0.1/never"}
		expired := f.under(f.Root, testca.Subject{CA: true, NotAfter: daysAgo(1), Sources: never})
		forged := f.under(namedFixture(t, name).Root, testca.Subject{CA: true, Sources: never})
		writeFile(t, f.TrustDir(), "more.p7b", f.Bundle(s.issuer, stamper, expired, forged))

		s.envelope = document
		for range 3 {
			var err error
			key := f.under(s.issuer, testca.Subject{Sources: testca.Sources{CRL: "http://127.0.0.1/person"}})
			s.envelope, err = key.SignWith(s.envelope, testca.SignOptions{TimeStamper: stamper})
			require.NoError(t, err)
		}
		s.verifier = f.verifier(kep.Options{RefuseTestAuthorities: true})
		s.verifier.UseTransport(s)
		ctx, stop := context.WithCancel(t.Context())
		go s.verifier.KeepCRLsFresh(ctx)
		test(t, s)
		stop()
		time.Sleep(2 * time.Minute) // for the fetches that outlive their callers
		s.change(func() { assert.Zero(t, s.asked["/never"]) })
	})
}

func TestSigningOutlastsAnOutageAtTheRoot(t *testing.T) {
	var log bytes.Buffer
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewJSONHandler(&log, nil)))

	withRootSite(t, "Invented", func(t *testing.T, s *rootSite) {
		time.Sleep(24*time.Hour - time.Second)
		s.change(func() {
			assert.Equal(t, map[string]int{"/full": 24, "/delta": 24}, s.asked, "hourly, and once for all who share a list")
			s.down = true
		})
		time.Sleep(55 * time.Minute)
		began := time.Now()
		requireStatus(t, "good", verify(t, s.verifier, s.envelope))
		assert.Equal(t, time.Second, time.Since(began), "by the made-up clock, one brief wait for the responder")

		time.Sleep(10 * time.Minute)
		requireStatus(t, "no answer came in time", verify(t, s.verifier, s.envelope))
		s.change(func() { s.down = false })
		time.Sleep(3 * time.Minute)
		requireStatus(t, "good", verify(t, s.verifier, s.envelope))
	})
	assert.Equal(t, 1, strings.Count(log.String(), "\n"), log.String())
	assert.Contains(t, log.String(), `"issuer":"Invented root","sources":[{"kind":"CRL","address":"http://127.0.0.1/full"`)
}

func TestARevokedCAShowsWithinTheHourAndStaysRevoked(t *testing.T) {
	withRootSite(t, "Invented", func(t *testing.T, s *rootSite) {
		time.Sleep(time.Minute)
		s.change(func() { s.revoked = listing(s.issuer, 0) })
		time.Sleep(time.Hour)
		requireStatus(t, "revoked", verify(t, s.verifier, s.envelope))

		s.change(func() { s.revoked, s.lag = nil, 90*time.Minute })
		time.Sleep(time.Hour)
		requireStatus(t, "revoked", verify(t, s.verifier, s.envelope))
	})
}

func TestARefusedTestAuthorityIsNotContacted(t *testing.T) {
	withRootSite(t, "ROOT TEST", func(t *testing.T, s *rootSite) {
		time.Sleep(time.Hour)
		require.ErrorIs(t, verify(t, s.verifier, s.envelope).Err(), kep.ErrTestAuthority)
		s.change(func() { assert.Empty(t, s.asked) })
	})
}
