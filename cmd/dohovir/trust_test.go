package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
)

func TestAFirstTrustListFromNothing(t *testing.T) {
	content := inFolderWithDocument(t)
	ca, key := signerOfNamedCA(t, "ca", "Invented")
	envelope, err := key.Sign(content)
	require.NoError(t, err)
	writeFiles(t, map[string][]byte{"a.p7s": envelope})
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(ca.Bundle()) }))
	defer site.Close()
	update := []string{"trust", "update", "--from", site.URL + "/CACertificates.p7b", "--trust", "list"}
	fingerprint := fmt.Sprintf("%x", sha256.Sum256(ca.Root.Certificate.Raw))

	output, err := printed(t, update...)
	require.ErrorContains(t, err, "--root")
	assert.Contains(t, output, fingerprint)
	output, err = printed(t, append(update, "--root", fingerprint, "--dry-run")...)
	require.NoError(t, err)
	assert.Contains(t, output, "+ CA Invented CA")
	assert.NoDirExists(t, "list")

	_, err = printed(t, append(update, "--root", fingerprint)...)
	require.NoError(t, err)
	assert.True(t, verdictOf(t, "a.p7s", "--trust=list").Valid)
	output, err = printed(t, update...)
	require.NoError(t, err)
	assert.Contains(t, output, "Added: 0. Removed: 0. Unchanged: 4. Left out: 0.")
	assert.NotContains(t, output, "Warning")
}

func TestTrustListNamesWhatIsAmiss(t *testing.T) {
	inFolderWithDocument(t)
	writeFiles(t, map[string][]byte{"list/TL-UA.xml": []byte("<TrustServiceStatusList/>")})
	output, err := printed(t, "trust", "list", "--trust=list")
	require.ErrorContains(t, err, "holds no CA certificate")
	assert.Contains(t, output, "TL-UA.xml")
	_, err = productionSettings{Trust: []string{"list"}}.verifier()
	require.ErrorContains(t, err, "TL-UA.xml")
	require.NoError(t, run([]string{"sign", "a.json", "--out=a.p7s"}))
	_, err = printed(t, "verify", "a.p7s", "--trust=list")
	require.ErrorContains(t, err, "TL-UA.xml")

	signerOfNamedCA(t, "ca", "Invented")
	require.NoError(t, os.Remove("ca/trust/ocsp.cer"))
	output, err = printed(t, "trust", "list", "--trust=list", "--trust=ca/trust")
	require.NoError(t, err)
	assert.Contains(t, output, "TL-UA.xml")
	assert.Contains(t, output, "no OCSP responder is listed for Invented CA")
}

func TestARunningSystemFetchesCRLsBeforeAnyoneSigns(t *testing.T) {
	_, url := storetest.New(t)
	soundSettings(t)
	asked, fetched := context.WithTimeout(t.Context(), time.Minute)
	defer fetched()
	site := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { fetched() }))
	defer site.Close()
	ca, _ := signerOfNamedCA(t, t.TempDir(), "Invented")
	provider, err := ca.IssueUnder(ca.Root, testca.Subject{CA: true, Sources: testca.Sources{CRL: site.URL}})
	require.NoError(t, err)
	writeFiles(t, map[string][]byte{ca.TrustDir() + "/provider.cer": provider.Certificate.Raw})

	parser, err := newParser(t.Context())
	require.NoError(t, err)
	command, err := parser.Parse([]string{"worker", "--trust", ca.TrustDir(), "--database-url", url})
	require.NoError(t, err)
	system, err := openSystem(t.Context(), command.Selected().Target.Interface().(workerCommand).Production)
	require.NoError(t, err)
	defer system.close()
	<-asked.Done()
	require.ErrorIs(t, asked.Err(), context.Canceled)
}
