package testca_test

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

func open(t *testing.T, dir string) *testca.CA {
	t.Helper()
	ca, err := testca.Open(dir)
	require.NoError(t, err)
	return ca
}

func issue(t *testing.T, ca *testca.CA, subject testca.Subject) *testca.Key {
	t.Helper()
	key, err := ca.Issue(subject)
	require.NoError(t, err)
	return key
}

func ask(ca *testca.CA, method, path string, body []byte) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	ca.Handler().ServeHTTP(answer, httptest.NewRequest(method, path, bytes.NewReader(body)))
	return answer
}

func TestRacingOpenersGetOneCA(t *testing.T) {
	dir := t.TempDir()
	roots := make([][]byte, 8)
	var openers sync.WaitGroup
	for i := range roots {
		openers.Go(func() {
			if ca, err := testca.Open(dir); assert.NoError(t, err) {
				roots[i] = ca.Root.Certificate.Raw
			}
		})
	}
	openers.Wait()
	published, err := os.ReadFile(filepath.Join(open(t, dir).TrustDir(), "root.cer"))
	require.NoError(t, err)
	for _, root := range roots {
		assert.Equal(t, published, root)
	}
	keys, err := os.Stat(filepath.Join(dir, "keys.json"))
	require.NoError(t, err)
	assert.EqualValues(t, 0o600, keys.Mode().Perm())
}

func TestSecondOpenerSharesAddressesAndRevocations(t *testing.T) {
	dir := t.TempDir()
	server, client := open(t, dir), open(t, dir)
	assert.Empty(t, issue(t, client, testca.Subject{}).Certificate.OCSPAddresses)
	require.NoError(t, server.SetStatusURL("http://127.0.0.1:1/ca/"))
	certificate := issue(t, client, testca.Subject{}).Certificate
	assert.Equal(t, []string{"http://127.0.0.1:1/ca/ocsp"}, certificate.OCSPAddresses)
	assert.Equal(t, []string{"http://127.0.0.1:1/ca/crl"}, certificate.CRLAddresses)

	require.NoError(t, client.RevokeSerial(certificate.SerialText()))
	require.NoError(t, client.RevokeSerial(strings.ToLower(certificate.SerialText())))
	crl, err := pki.ParseCRL(ask(server, "GET", "/ca/crl", nil).Body.Bytes())
	require.NoError(t, err)
	assert.NotNil(t, crl.Find(certificate))
}

func TestOnlyOwnCertificatesAreKnown(t *testing.T) {
	ca, other := open(t, t.TempDir()), open(t, t.TempDir())
	foreign := issue(t, other, testca.Subject{}).Certificate
	for _, serial := range []string{foreign.SerialText(), "", "../keys.json", "-" + issue(t, ca, testca.Subject{}).Certificate.SerialText()} {
		require.ErrorContains(t, ca.RevokeSerial(serial), "issued no certificate", serial)
	}

	question, err := pki.NewOCSPRequest(foreign, ca.Issuer.Certificate)
	require.NoError(t, err)
	answer, err := pki.ParseOCSPResponse(ask(ca, "POST", "/ocsp", question).Body.Bytes())
	require.NoError(t, err)
	status, found := answer.Find(foreign, ca.Issuer.Certificate)
	assert.True(t, found && status.Unknown)

	_, err = pki.ParseOCSPResponse(ask(ca, "POST", "/ocsp", []byte("?")).Body.Bytes())
	require.ErrorContains(t, err, "refused with status 1")
	assert.Equal(t, http.StatusNotFound, ask(ca, "GET", "/keys.json", nil).Code)
}

func TestDamagedKeysAreReportedAndKept(t *testing.T) {
	file := filepath.Join(t.TempDir(), "keys.json")
	require.NoError(t, os.WriteFile(file, []byte("{}"), 0o600))
	_, err := testca.Open(filepath.Dir(file))
	require.ErrorContains(t, err, "keys.json is damaged")
	kept, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, "{}", string(kept))
}
