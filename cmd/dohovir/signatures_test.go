package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/verdict"
)

const sandboxTrust = "--trust=.dohovir/ca/trust"

// printed runs a command and returns its standard output.
func printed(t *testing.T, args ...string) (string, error) {
	t.Helper()
	file, err := os.CreateTemp(t.TempDir(), "stdout")
	require.NoError(t, err)
	stdout := os.Stdout
	os.Stdout = file
	fault := run(args)
	os.Stdout = stdout
	require.NoError(t, file.Close())
	output, err := os.ReadFile(file.Name())
	require.NoError(t, err)
	return string(output), fault
}

func verdictOf(t *testing.T, args ...string) verdict.JSON {
	t.Helper()
	output, err := printed(t, append([]string{"verify", "--json"}, args...)...)
	var found verdict.JSON
	require.NoError(t, json.Unmarshal([]byte(output), &found))
	require.Equal(t, found.Valid, err == nil, "the exit status follows the verdict")
	return found
}

func inFolderWithDocument(t *testing.T) (content []byte) {
	t.Helper()
	t.Chdir(t.TempDir())
	content = []byte(`{"amount":100}`)
	require.NoError(t, os.WriteFile("a.json", content, 0o600))
	return content
}

func TestSignThenVerify(t *testing.T) {
	content := inFolderWithDocument(t)
	require.NoError(t, run([]string{"sign", "a.json", "--surname=Тестенко", "--drfo=1111111118", "--body", "--out=body.json"}))
	require.NoError(t, run([]string{"sign", "body.json", "--stamp", "--edrpou=11111111", "--out=two.p7s"}))
	require.NoError(t, run([]string{"sign", "two.p7s", "--parallel", "--out=three.p7s"}))

	verdict := verdictOf(t, "three.p7s", sandboxTrust)
	require.True(t, verdict.Valid)
	assert.Equal(t, fmt.Sprintf("%x", sha256.Sum256(content)), *verdict.ContentSHA256)
	require.Len(t, verdict.Signers, 3)
	assert.True(t, verdict.Signers[1].IsStamp)
	assert.Equal(t, new("Тестенко"), verdict.Signers[2].Surname)

	for _, args := range [][]string{{"body.json"}, {"body.json", sandboxTrust, "--at=2019-01-01"}} {
		refused := verdictOf(t, args...)
		assert.False(t, refused.Valid || refused.Signers[0].Trusted, args)
		assert.True(t, refused.Signers[0].SignatureValid, args)
	}
	for _, args := range [][]string{{"a.json"}, {"absent.p7s"}, {"two.p7s", "--trust=absent"}, {"two.p7s", "--content=body.json"}} {
		unread := verdictOf(t, args...)
		assert.Empty(t, unread.Signers, args)
		assert.NotNil(t, unread.Error, args)
	}
}

func TestVerifyDetachedContent(t *testing.T) {
	content := inFolderWithDocument(t)
	ca, err := testca.Open(".dohovir/ca")
	require.NoError(t, err)
	key, err := ca.Issue(testca.Subject{})
	require.NoError(t, err)
	envelope, err := key.SignWith(content, testca.SignOptions{Detached: true})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile("a.p7s", envelope, 0o600))

	assert.True(t, verdictOf(t, "a.p7s", sandboxTrust, "--content=a.json").Valid)
	assert.Contains(t, *verdictOf(t, "a.p7s", sandboxTrust).Error, "--content")
}

func TestRevocationShowsOnlyOnline(t *testing.T) {
	inFolderWithDocument(t)
	ca, err := testca.Open(".dohovir/ca")
	require.NoError(t, err)
	server := httptest.NewServer(ca.Handler())
	defer server.Close()
	require.NoError(t, ca.SetStatusURL(server.URL))

	require.NoError(t, run([]string{"sign", "a.json", "--out=a.p7s"}))
	assert.True(t, verdictOf(t, "a.p7s", sandboxTrust, "--online").Signers[0].RevocationProved)
	_, err = printed(t, "revoke", "a.p7s")
	require.NoError(t, err)
	assert.Contains(t, *verdictOf(t, "a.p7s", sandboxTrust, "--online").Error, "was revoked")

	output, err := printed(t, "verify", "a.p7s", sandboxTrust)
	require.NoError(t, err)
	assert.Contains(t, output, "revocation not checked")
}

func TestTrustListMarksWhatExpiresSoon(t *testing.T) {
	data := t.TempDir()
	_, err := testca.Open(data + "/ca")
	require.NoError(t, err)
	output, err := printed(t, "trust", "list", "--data", data)
	require.NoError(t, err)
	assert.Contains(t, output, "Certificates: 3. Expired: 0. Expiring within 90 days: 0.")
	output, err = printed(t, "trust", "list", "--data", data, "--soon-days=20000")
	require.NoError(t, err)
	assert.Regexp(t, `EXPIRES SOON +root CA +Dohovir sandbox root`, output)
}

func writeFiles(t *testing.T, files map[string][]byte) {
	t.Helper()
	for name, data := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, data, 0o600))
	}
}

func signerOfNamedCA(t *testing.T, dir, name string) (*testca.CA, *testca.Key) {
	t.Helper()
	ca, err := testca.OpenNamed(dir, name)
	require.NoError(t, err)
	key, err := ca.Issue(testca.Subject{})
	require.NoError(t, err)
	return ca, key
}

func TestVerifyTakesASiCSAndNamesOtherZips(t *testing.T) {
	content := inFolderWithDocument(t)
	_, key := signerOfNamedCA(t, ".dohovir/ca", testca.Name)
	asic, err := key.SignASiC("a.json", content)
	require.NoError(t, err)
	plain, err := testca.Zip(testca.ZipEntry{Name: "a.json", Data: content})
	require.NoError(t, err)
	extended, err := testca.Zip(testca.ZipEntry{Name: "META-INF/ASiCManifest.xml"}, testca.ZipEntry{Name: "META-INF/signature.p7s"})
	require.NoError(t, err)
	writeFiles(t, map[string][]byte{"a.asics": asic, "a.zip": asic, "plain.zip": plain, "a.asice": extended})

	for _, file := range []string{"a.asics", "a.zip"} {
		verdict := verdictOf(t, file, sandboxTrust)
		require.True(t, verdict.Valid, file)
		assert.Equal(t, fmt.Sprintf("%x", sha256.Sum256(content)), *verdict.ContentSHA256)
	}
	assert.Contains(t, *verdictOf(t, "plain.zip", sandboxTrust).Error, "a plain zip archive")
	assert.Contains(t, *verdictOf(t, "a.asice", sandboxTrust).Error, "an ASiC-E container")
}

func TestTestAuthoritiesAreMarkedAndRefusedInProduction(t *testing.T) {
	content := inFolderWithDocument(t)
	for name, test := range map[string]bool{"Invented (CA TEST)": true, "Invented": false} {
		ca, key := signerOfNamedCA(t, t.TempDir(), name)
		envelope, err := key.Sign(content)
		require.NoError(t, err)
		writeFiles(t, map[string][]byte{"a.p7s": envelope})

		for _, command := range [][]string{{"trust", "list"}, {"verify", "a.p7s"}} {
			output, err := printed(t, append(command, "--trust", ca.TrustDir())...)
			require.NoError(t, err)
			assert.Equal(t, test, strings.Contains(output, "TEST AUTHORITY"), output)
		}
		assert.Equal(t, test, verdictOf(t, "a.p7s", "--trust", ca.TrustDir()).Signers[0].TestAuthority)

		for _, allowed := range []bool{false, true} {
			verifier, err := productionSettings{Trust: []string{ca.TrustDir()}, AllowNoRevocationSource: true, AllowSandboxCA: allowed}.verifier()
			require.NoError(t, err)
			result, err := verifier.Verify(t.Context(), kep.Input{Envelope: envelope})
			require.NoError(t, err)
			assert.Equal(t, test && !allowed, result.Err() != nil, "%s: %v", name, result.Err())
		}
	}
}

func TestVerifyHeedsTheAnswersInAPublicXLongFile(t *testing.T) {
	const files = "../../../shared/signatures/files"
	if _, err := os.Stat(files); err != nil {
		t.Skip("the public sample signatures are not beside this checkout")
	}
	verify := []string{"verify", files + "/czo-test-x-long.p7s", "--trust", files + "/certs", "--at"}
	output, err := printed(t, append(verify, "2024-03-05T09:00:00Z")...)
	require.NoError(t, err)
	assert.Contains(t, output, "not revoked when signed")
	_, err = printed(t, append(verify, "2024-03-04T08:00:00Z")...)
	require.ErrorContains(t, err, "before its time-stamp")
}
