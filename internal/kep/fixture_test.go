package kep_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

var (
	document = []byte(`{"contract_number":"0000-TEST-0001"}`)
	director = testca.Subject{Surname: "Тестенко", GivenNames: "Тест", Organization: "ТЕСТ Клініка", DRFO: "1111111118", EDRPOU: "11111111"}
	offline  = kep.Options{Revocation: kep.RevocationOffline}
)

// fixture is a new CA, and helpers that fail the test rather than return errors.
type fixture struct {
	*testca.CA
	t testing.TB
}

func newFixture(tb testing.TB) *fixture {
	tb.Helper()
	return namedFixture(tb, testca.Name)
}

func namedFixture(tb testing.TB, name string) *fixture {
	tb.Helper()
	ca, err := testca.OpenNamed(tb.TempDir(), name)
	require.NoError(tb, err)
	return &fixture{ca, tb}
}

func (f *fixture) list() *kep.TrustList {
	f.t.Helper()
	list, err := kep.LoadTrustList(f.TrustDir())
	require.NoError(f.t, err)
	return list
}

func (f *fixture) issue(subject testca.Subject) *testca.Key {
	f.t.Helper()
	key, err := f.Issue(subject)
	require.NoError(f.t, err)
	return key
}

func (f *fixture) under(issuer *testca.Key, subject testca.Subject) *testca.Key {
	f.t.Helper()
	key, err := f.IssueUnder(issuer, subject)
	require.NoError(f.t, err)
	return key
}

func (f *fixture) sign(key *testca.Key, content []byte) []byte {
	f.t.Helper()
	envelope, err := key.Sign(content)
	require.NoError(f.t, err)
	return envelope
}

func (f *fixture) signWith(key *testca.Key, options testca.SignOptions) []byte {
	f.t.Helper()
	envelope, err := key.SignWith(document, options)
	require.NoError(f.t, err)
	return envelope
}

func (f *fixture) verifier(options kep.Options) *kep.Builtin {
	f.t.Helper()
	return trusting(f.t, f.TrustDir(), options)
}

// signerOf judges, offline, an envelope that has one signer.
func (f *fixture) signerOf(envelope []byte) kep.Signer {
	f.t.Helper()
	result := verify(f.t, f.verifier(offline), envelope)
	require.Len(f.t, result.Signers, 1)
	return result.Signers[0]
}

func trusting(tb testing.TB, folder string, options kep.Options) *kep.Builtin {
	tb.Helper()
	trust, err := kep.LoadTrustList(folder)
	require.NoError(tb, err)
	return kep.NewVerifier(trust, options)
}

func verify(tb testing.TB, verifier kep.Verifier, envelope []byte) *kep.Result {
	tb.Helper()
	result, err := verifier.Verify(tb.Context(), kep.Input{Envelope: envelope})
	require.NoError(tb, err)
	return result
}

func readFile(tb testing.TB, path ...string) []byte {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(tb, err)
	return data
}

func writeFile(tb testing.TB, folder, name string, data []byte) {
	tb.Helper()
	require.NoError(tb, os.WriteFile(filepath.Join(folder, name), data, 0o600))
}

func daysAgo(days int) time.Time { return time.Now().AddDate(0, 0, -days).Truncate(time.Second).UTC() }
