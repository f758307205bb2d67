package containers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

var (
	document = []byte(`{"contract_number":"0000-TEST-0001"}`)
	known    = containers.Known{Contents: [][]byte{[]byte(`{"another":1}`), document}}
)

// must is for making test files, which fails only when the test itself is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture is the three keys behind a contract, and a verifier that trusts them.
type fixture struct {
	*testca.CA
	official, stamp, owner *testca.Key
	verifier               kep.Verifier
}

func newFixture(tb testing.TB) fixture {
	ca := must(testca.Open(tb.TempDir()))
	return fixture{
		CA:       ca,
		official: must(ca.Issue(testca.Subject{CommonName: "official"})),
		stamp:    must(ca.Issue(testca.Subject{CommonName: "stamp", Stamp: true})),
		owner:    must(ca.Issue(testca.Subject{CommonName: "owner"})),
		verifier: trusting(ca.TrustDir()),
	}
}

func trusting(folder string) *kep.Builtin {
	return kep.NewVerifier(must(kep.LoadTrustList(folder)), kep.Options{Revocation: kep.RevocationOffline})
}

// accepted returns the fingerprint of each signer of a valid envelope over the document, by name.
func (f fixture) accepted(t *testing.T, envelope []byte) map[string]string {
	t.Helper()
	result, err := f.verifier.Verify(t.Context(), kep.Input{Envelope: envelope})
	require.NoError(t, err)
	require.NoError(t, result.Err())
	require.Equal(t, document, result.Content)
	signers := map[string]string{}
	for _, signer := range result.Signers {
		require.NotContains(t, signers, signer.CommonName)
		signers[signer.CommonName] = signer.Fingerprint
	}
	return signers
}

// forms are the ways in which a key can sign content.
var forms = map[containers.Form]func(*testca.Key, []byte) []byte{
	containers.Attached: func(key *testca.Key, content []byte) []byte { return must(key.Sign(content)) },
	containers.Detached: func(key *testca.Key, content []byte) []byte { return must(key.SignDetached(content)) },
	containers.ASiCS: func(key *testca.Key, content []byte) []byte {
		return must(key.SignASiC("договір.json", content))
	},
}

// sent names files by their position, from 1.
func sent(data ...[]byte) (files []containers.File) {
	for i, one := range data {
		files = append(files, containers.File{Name: fmt.Sprint("file ", i+1), Data: one})
	}
	return files
}

// zipOf takes names and contents in turn.
func zipOf(pairs ...string) []byte {
	var entries []testca.ZipEntry
	for i := 0; i < len(pairs); i += 2 {
		entries = append(entries, testca.ZipEntry{Name: pairs[i], Data: []byte(pairs[i+1])})
	}
	return must(testca.Zip(entries...))
}

func readFile(path ...string) []byte { return must(os.ReadFile(filepath.Join(path...))) }
