package testca_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

const classPath = "/usr/share/java/bcprov.jar:/usr/share/java/bcutil.jar:/usr/share/java/bcpkix.jar"

func TestBouncyCastleAcceptsWhatWeSign(t *testing.T) {
	_, noJDK := exec.LookPath("javac")
	_, noJar := os.Stat("/usr/share/java/bcpkix.jar")
	if noJDK != nil || noJar != nil {
		testenv.Missing(t, "needs a JDK and libbcpkix-java")
	}
	ca, folder := open(t, t.TempDir()), t.TempDir()
	arguments := []string{"-XX:TieredStopAtLevel=1", "-cp", classPath, "testdata/Check.java", ca.TrustDir()}
	var want []string
	add := func(name string, valid bool) func([]byte, error) {
		return func(data []byte, err error) {
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(filepath.Join(folder, name), data, 0o600))
			arguments, want = append(arguments, filepath.Join(folder, name)), append(want, fmt.Sprint(name, " ", valid))
		}
	}

	content := []byte(`{"amount":100}`)
	for _, curve := range dstu4145.Curves() {
		add(fmt.Sprintf("m%d.p7s", curve.Params().M), true)(issue(t, ca, testca.Subject{Curve: curve}).Sign(content))
		add(fmt.Sprintf("m%d-named.p7s", curve.Params().M), true)(issue(t, ca, testca.Subject{Curve: curve, NamedCurve: true}).Sign(content))
	}
	for _, hash := range []pki.Hash{pki.Kupyna256, pki.Kupyna384, pki.Kupyna512} {
		add(string(hash)+".p7s", true)(issue(t, ca, testca.Subject{Hash: hash}).Sign(content))
	}
	person := issue(t, ca, testca.Subject{Surname: "Тестенко", DRFO: "1111111118", EDRPOU: "11111111"})
	stamp := issue(t, ca, testca.Subject{Stamp: true, EDRPOU: "11111111"})
	signed, err := person.Sign(content)
	add("altered.p7s", false)(bytes.Replace(signed, []byte(":100}"), []byte(":900}"), 1), err)
	add("nested.p7s", true)(stamp.Sign(signed))
	add("parallel.p7s", true)(stamp.CoSign(signed))

	assemble := func(known containers.Known, data []byte, err error) ([]byte, error) {
		require.NoError(t, err)
		return containers.Assemble([]containers.File{{Data: data}}, known)
	}
	detached, err := issue(t, ca, testca.Subject{Hash: pki.Kupyna256}).SignDetached(content)
	add("from-detached.p7s", true)(assemble(containers.Known{Contents: [][]byte{content}}, detached, err))
	add("from-two-files.p7s", true)(assemble(containers.Known{Countersigned: signed}, detached, err))
	asic, err := stamp.SignASiC("signed.p7s", signed)
	add("from-asic-around.p7s", true)(assemble(containers.Known{Countersigned: signed}, asic, err))

	require.NoError(t, ca.Revoke(person))
	add("ca.crl", true)(ask(ca, "GET", "/crl", nil).Body.Bytes(), nil)
	question, err := pki.NewOCSPRequest(person.Certificate, ca.Issuer.Certificate)
	add("person.ocsp", true)(ask(ca, "POST", "/ocsp", question).Body.Bytes(), err)

	var complaints bytes.Buffer
	java := exec.CommandContext(t.Context(), "java", arguments...)
	java.Stderr = &complaints
	output, err := java.Output()
	require.NoError(t, err, complaints.String())
	assert.Equal(t, want, strings.Split(strings.TrimSpace(string(output)), "\n"))
}
