package kep_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

func fingerprint(der []byte) string { return fmt.Sprintf("%x", sha256.Sum256(der)) }

func plan(t *testing.T, folder string, source []byte, roots ...string) (*kep.TrustUpdate, error) {
	t.Helper()
	downloads := t.TempDir()
	writeFile(t, downloads, "source", source)
	published, err := kep.ReadPublished(t.Context(), filepath.Join(downloads, "source"))
	if err != nil {
		return nil, err
	}
	return kep.PlanTrustUpdate([]string{folder}, published, roots)
}

func update(t *testing.T, folder string, source []byte, roots ...string) *kep.TrustUpdate {
	t.Helper()
	planned, err := plan(t, folder, source, roots...)
	require.NoError(t, err)
	require.NoError(t, planned.Apply())
	return planned
}

func namesOf(entries []kep.TrustEntry) (names []string) {
	for _, entry := range entries {
		names = append(names, entry.Name)
	}
	return names
}

func TestAnUpdateTakesOnlyWhatLeadsToATrustedRoot(t *testing.T) {
	f, namesake, test := namedFixture(t, "Invented"), namedFixture(t, "Invented"), namedFixture(t, "ROOT TEST")
	ca := func(issuer *testca.Key, name string, until time.Time) *testca.Key {
		return f.under(issuer, testca.Subject{CommonName: name, CA: true, NotAfter: until})
	}
	var always time.Time
	retired, person, trial := ca(f.Root, "retired", daysAgo(30)), f.issue(director), ca(f.Root, "Тестовий ЦСК", always)
	planned := update(t, t.TempDir(), f.Bundle(
		retired, ca(retired, "retired too", daysAgo(20)), ca(retired, "dated back", always),
		namesake.Root, ca(namesake.Root, "under a namesake", always), test.Root, test.Issuer, trial, ca(trial, "under a trial", always),
		person, ca(person, "under a person", always), ca(f.Issuer, "too deep", always),
	), strings.ToUpper(strings.ReplaceAll(fmt.Sprintf("% x", sha256.Sum256(f.Root.Certificate.Raw)), " ", ":")))

	want := []string{"Invented root", "Invented CA", "Invented time-stamps", "Invented OCSP", "retired", "retired too"}
	assert.ElementsMatch(t, want, namesOf(planned.Added))
	list, err := kep.LoadTrustList(filepath.Dir(planned.File))
	require.NoError(t, err)
	assert.ElementsMatch(t, want, namesOf(list.Entries()))
	assert.Len(t, planned.LeftOut, 10)
	assert.Contains(t, planned.LeftOut, kep.LeftOut{Name: "under a trial", Reason: "it is a test authority"})
	assert.ElementsMatch(t, []string{"Invented root", "ROOT TEST root"}, namesOf(planned.OtherRoots))

	assert.Len(t, update(t, t.TempDir(), test.Bundle(), fingerprint(test.Root.Certificate.Raw)).Added, 4, "a test root that is named is meant")
}

func TestAFailedUpdateChangesNothing(t *testing.T) {
	f, stranger, folder := namedFixture(t, "Invented"), namedFixture(t, "Other"), t.TempDir()
	update(t, folder, f.Bundle(), fingerprint(f.Root.Certificate.Raw))
	text := readFile(t, folder, kep.PublishedFile)
	for want, source := range map[string][]byte{
		"no CA in the source leads":  stranger.Bundle(),
		"no CA in the source":        bundle(f.TimeStamper.Certificate.Raw),
		"the bundle is damaged":      f.Bundle()[:2000],
		"the certificate is damaged": text[:len(text)-200],
		"holds no certificate":       []byte("<html>Maintenance</html>"),
	} {
		_, err := plan(t, folder, source)
		require.ErrorContains(t, err, want)
	}
	for _, wrong := range []string{"00", fingerprint(stranger.Issuer.Certificate.Raw)} {
		_, err := plan(t, folder, stranger.Bundle(), wrong)
		require.ErrorContains(t, err, "no root in the source has")
	}
	address, _ := f.serve(http.NotFound)
	_, err := kep.ReadPublished(t.Context(), address+"/CACertificates.p7b")
	require.ErrorContains(t, err, "status 404")
	assert.Equal(t, text, readFile(t, folder, kep.PublishedFile))
}

func TestARunningVerifierFollowsAnUpdate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(25 * 365 * 24 * time.Hour) // the bubble's clock starts in 2000
		f, folder := namedFixture(t, "Invented"), t.TempDir()
		writeFile(t, folder, "own.cer", f.TimeStamper.Certificate.Raw)
		verifier, envelope := trusting(t, folder, offline), f.sign(f.issue(director), document)
		verdictLater := func() error {
			time.Sleep(2 * time.Second)
			return verify(t, verifier, envelope).Err()
		}
		require.Error(t, verdictLater())
		update(t, folder, f.Bundle(), fingerprint(f.Root.Certificate.Raw))
		require.NoError(t, verdictLater())

		// The next edition drops a CA, does not repeat the root, and has an odd entry.
		next := f.under(f.Root, testca.Subject{CommonName: "next", CA: true})
		planned := update(t, folder, bundle(next.Certificate.Raw, ber.Sequence(ber.Int(1))))
		assert.Equal(t, []string{"next"}, namesOf(planned.Added))
		assert.ElementsMatch(t, []string{"Invented CA", "Invented OCSP"}, namesOf(planned.Removed))
		assert.Equal(t, 2, planned.Unchanged, "the root, and the operator's own file")
		assert.Len(t, planned.LeftOut, 1)
		require.ErrorContains(t, verdictLater(), "not issued by a trusted authority")

		files, err := os.ReadDir(folder)
		require.NoError(t, err)
		assert.Len(t, files, 2, "no draft is left")
	})
}

func TestAnUpdateFromPublicCertificates(t *testing.T) {
	readManifest(t)
	paths, err := filepath.Glob(publicFiles + "/files/certs/*")
	require.NoError(t, err)
	published, err := kep.ReadPublished(t.Context(), paths...)
	require.NoError(t, err)
	read := func(name string) string { return fingerprint(readFile(t, publicFiles, "files/certs", name+".cer")) }
	planned, err := kep.PlanTrustUpdate([]string{t.TempDir()}, published, []string{read("czo-root-2012"), read("czo-root-2020")})
	require.NoError(t, err)

	want := []string{"czo-root-2012", "czo-root-2020", "dfs-ca-2015", "dfs-tsa-2015", "diia-ca-2020", "diia-tsa-2023", "privatbank-ca-2014", "privatbank-tsa-2014"}
	assert.Len(t, planned.Added, len(want))
	for _, name := range want {
		assert.True(t, slices.ContainsFunc(planned.Added, func(entry kep.TrustEntry) bool { return entry.Fingerprint == read(name) }), name)
	}
}
