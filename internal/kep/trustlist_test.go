package kep_test

import (
	"bytes"
	"encoding/base64"
	"encoding/pem"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

// bundle makes a .p7b.
func bundle(certificates ...[]byte) []byte {
	return ber.Sequence(cms.OIDSignedData.Encode(), ber.Encode(ber.Field(0), ber.Sequence(
		ber.Int(1), ber.Set(), ber.Sequence(cms.OIDData.Encode()), ber.Encode(ber.Field(0), certificates...), ber.Set(),
	)))
}

func armoured(label string, der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der})
}

func TestTrustFilesAsPeopleSaveThem(t *testing.T) {
	root, ca := readFile(t, samplesTrust, "root.cer"), readFile(t, samplesTrust, "ca.cer")
	rootPEM, caPEM := armoured("CERTIFICATE", root), armoured("CERTIFICATE", ca)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(rootPEM)
	require.NoError(t, err)

	for name, c := range map[string]struct {
		data []byte
		want int
	}{
		"binary.CER":    {root, 1},
		"text.cer":      {rootPEM, 1},
		"base64.crt":    {[]byte(base64.StdEncoding.EncodeToString(root) + "\r\n"), 1},
		"notepad.pem":   {slices.Concat([]byte("\uFEFF"), bytes.ReplaceAll(rootPEM, []byte("\n"), []byte("\r\n"))), 1},
		"utf16.pem":     {utf16, 1},
		"indented.pem":  {bytes.ReplaceAll(rootPEM, []byte("\n"), []byte("\n  ")), 1},
		"annotated.pem": {slices.Concat([]byte("subject=\xd2\xc5\xd1\xd2\n"), rootPEM, []byte("# next\n"), caPEM), 2},
		"joined.pem":    {slices.Concat(bytes.TrimSpace(rootPEM), caPEM), 2},
		"repeated.pem":  {slices.Concat(rootPEM, rootPEM), 1},
		"with-key.pem":  {slices.Concat(armoured("PRIVATE KEY", []byte("not read")), rootPEM), 1},
		"binary.p7b":    {bundle(root, ca), 2},
		"text.p7b":      {armoured("PKCS7", bundle(root, ca)), 2},
		"README.txt":    {[]byte("not a certificate"), 0},
		"._twin.cer":    {[]byte("not a certificate"), 0},
	} {
		folder := t.TempDir()
		writeFile(t, folder, name, c.data)
		list, err := kep.LoadTrustList(folder)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, list.Len(), name)
	}

	for name, data := range map[string][]byte{
		"empty.cer":      nil,
		"page.cer":       []byte("<html>404</html>"),
		"short.cer":      root[:200],
		"short.p7b":      bundle(root)[:200],
		"one-of-two.pem": slices.Concat(rootPEM, caPEM[:100], []byte("?"), caPEM[100:]),
	} {
		folder := t.TempDir()
		writeFile(t, folder, name, data)
		_, err := kep.LoadTrustList(folder)
		require.ErrorContains(t, err, name)
	}

	_, err = kep.LoadTrustList(filepath.Join(t.TempDir(), "absent"))
	require.ErrorIs(t, err, os.ErrNotExist)
}

func TestTrustListFollowsItsFolder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(25 * 365 * 24 * time.Hour) // the bubble's clock starts in 2000
		f, folder := newFixture(t), t.TempDir()
		envelope := f.sign(f.issue(director), document)
		verifier := trusting(t, folder, offline)
		verdictLater := func() error {
			time.Sleep(2 * time.Second)
			return verify(t, verifier, envelope).Err()
		}
		require.ErrorContains(t, verdictLater(), "not issued by a trusted authority")

		writeFile(t, folder, "ca.cer", f.Issuer.Certificate.Raw)
		writeFile(t, folder, "tsa.cer", f.TimeStamper.Certificate.Raw)
		require.NoError(t, verdictLater())

		writeFile(t, folder, "ca.cer", []byte("half a file"))
		require.NoError(t, verdictLater(), "the last good list stays in force")

		require.NoError(t, os.Remove(filepath.Join(folder, "ca.cer")))
		require.ErrorContains(t, verdictLater(), "not issued by a trusted authority")
	})
}

func TestEntriesComeInOrderOfExpiry(t *testing.T) {
	f, folder := newFixture(t), t.TempDir()
	writeFile(t, folder, "person.cer", f.issue(testca.Subject{Surname: "Тестенко", NotAfter: daysAgo(1)}).Certificate.Raw)
	list, err := kep.LoadTrustList(f.TrustDir(), folder)
	require.NoError(t, err)

	var kinds []string
	for _, entry := range list.Entries() {
		kinds = append(kinds, entry.Kind)
	}
	assert.ElementsMatch(t, []string{"signer", "root CA", "CA", "time-stamps"}, kinds)
	assert.Equal(t, filepath.Join(folder, "person.cer"), list.Entries()[0].File)
}
