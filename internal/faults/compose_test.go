package faults

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

func (h *composeHost) requireOneSignedContract() {
	sql := storetest.Connect(h.t, h.postgres.URL("dohovir"))
	defer sql.Conn.Close(h.t.Context())
	assert.Equal(h.t, 1, sql.Count(`SELECT count(*) FROM contracts c JOIN contract_requests r ON r.id = c.contract_request_id
		WHERE c.status = 'VERIFIED' AND r.status = 'SIGNED'`))
	assert.Zero(h.t, sql.Count(`SELECT count(*) FROM pg_roles WHERE rolname IN ('dohovir', 'temporal') AND (rolsuper OR rolcreatedb)`))
}

func TestComposeTryOut(t *testing.T) {
	t.Parallel()
	h, clone := newComposeHost(t)
	require.NoError(t, h.load(clone))
	h.up()
	dev := h.servers[len(h.servers)-1]
	tryIt := regexp.MustCompile(`curl -H 'Authorization: Bearer (\S+)' (\S+)\n`)
	welcomed := func() {
		await(t, "it says how to use it", func() bool {
			require.True(t, dev.running())
			return tryIt.Match(dev.log()[dev.logFrom:])
		})
		printed := tryIt.FindStringSubmatch(string(dev.log()[dev.logFrom:]))
		reply := world.Join(t.Context(), world.System{}).Call(printed[1], http.MethodGet, printed[2], nil)
		assert.Contains(t, string(reply.Body), `"SIGNED"`)
	}
	welcomed()
	h.requireOneSignedContract()

	drain(dev)
	dev.launch()
	welcomed()

	stranger := exec.CommandContext(t.Context(), dev.args[0], "dev", "--data", t.TempDir(), "--listen", "127.0.0.1:0")
	stranger.Env = dev.env
	refusal, _ := stranger.CombinedOutput()
	assert.Contains(t, string(refusal), "is in use, and a sandbox lets anyone sign in")
}

func TestComposeInProductionIsStrictAndPassesSettingsOn(t *testing.T) {
	h, clone := newComposeHost(t)
	dir := filepath.Join(clone, "deploy")
	require.ErrorContains(t, h.load(dir), "set it in .env")

	require.NoError(t, os.WriteFile(filepath.Join(dir, ".env"), []byte(strings.Join([]string{
		"POSTGRES_PASSWORD=not-ours", "TEMPORAL_DB_PASSWORD=not-ours", "DOHOVIR_DB_PASSWORD=a", "DOHOVIR_LINK_SECRET=b", "DOHOVIR_PUBLIC_URL=c",
		"DOHOVIR_API_KEYS=keys", "DOHOVIR_OIDC_ISSUER=issuer", "DOHOVIR_MEDIA=s3://bucket", "DOHOVIR_ALLOW_SANDBOX_CA=true",
	}, "\n")), 0o600))
	require.NoError(t, h.load(dir))
	for _, name := range []string{"migrate", "serve", "worker", "dohovir"} {
		env := h.environment(h.project.Services[name]).Values()
		assert.Subset(t, env, []string{"DOHOVIR_API_KEYS=keys", "DOHOVIR_OIDC_ISSUER=issuer", "DOHOVIR_MEDIA=s3://bucket", "DOHOVIR_ALLOW_SANDBOX_CA=false"})
		assert.NotContains(t, strings.Join(env, " "), "not-ours")
	}
}

// The page's sh blocks run as one script. The test answers for docker, and for the people who sign.
func TestTheOperationsPageRunsAsWritten(t *testing.T) {
	t.Parallel()
	for _, program := range []string{"bash", "curl", "jq", "openssl", "tar", "pg_dump", "pg_restore"} {
		testenv.Program(t, program)
	}
	h, clone := newComposeHost(t)
	ca, bundle := standInAuthority(t)
	statute := filepath.Join(t.TempDir(), "Статут клініки.pdf")
	require.NoError(t, os.WriteFile(statute, world.PDF, 0o600))

	page, err := os.ReadFile("../../docs/operations.md")
	require.NoError(t, err)
	script := `exec 3>&1 4<&0; docker() { (IFS=$'\t'; echo "docker$IFS$PWD$IFS$*" >&3); read -r answer <&4; eval "$answer"; }` + "\n"
	for _, block := range regexp.MustCompile("(?ms)^```sh\n(.*?)^```$").FindAllSubmatch(page, -1) {
		script += string(block[1])
	}
	var transcript, complaints bytes.Buffer
	shell := exec.CommandContext(t.Context(), "bash", "-eu", "-o", "pipefail", "-c", script)
	shell.Dir, shell.Stderr = clone, &complaints
	shell.Env = []string{
		"PATH=" + os.Getenv("PATH"), "TMPDIR=" + t.TempDir(), "PUBLIC_URL=http://" + h.api, "STATUTE=" + statute, "DOCUMENT=" + statute,
		"BUNDLE=" + bundle, fmt.Sprintf("ROOT=%x", sha256.Sum256(ca.Root.Certificate.Raw)),
	}
	keyboard, err := shell.StdinPipe()
	require.NoError(t, err)
	screen, err := shell.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, shell.Start())
	for lines := bufio.NewScanner(screen); lines.Scan(); {
		fmt.Fprintln(&transcript, lines.Text())
		if words := strings.Split(lines.Text(), "\t"); words[0] == "docker" {
			fmt.Fprintln(keyboard, h.docker(words[1], words[2:]))
		} else if asked := signaturePrompt.FindStringSubmatch(lines.Text()); asked != nil {
			signFile(t, ca, exampleSigners[asked[1]], asked[2], asked[3])
			fmt.Fprintln(keyboard)
		}
	}
	err = shell.Wait()
	t.Log(transcript.String(), complaints.String())
	require.NoError(t, err)
	assert.Empty(t, complaints.String())
	assert.Equal(t, []string{"warning  programmes"}, regexp.MustCompile(`(?i)warning\W+\w+`).FindAllString(transcript.String(), -1), "the page foretells this one")
	assert.Regexp(t, `Contract \S+ is VERIFIED\.`, transcript.String())

	// By now all was deleted and restored.
	h.requireOneSignedContract()
	documents, err := filepath.Glob(filepath.Join(h.volumes, "media", "*", "*"))
	require.NoError(t, err)
	assert.NotEmpty(t, documents)
}

var signaturePrompt = regexp.MustCompile(`^Have (.+) sign (.+), with .* as (.+)\. Then press Enter\.$`)

// exampleSigners are the people of deploy/example/registry.json.
var exampleSigners = map[string]testca.Subject{
	"the NHS's signer":   {Surname: "Службовенко", DRFO: "0000000001", EDRPOU: "00000001"},
	"the NHS's stamp":    {Stamp: true, EDRPOU: "00000001"},
	"the clinic's owner": {Surname: "Прикладенко", DRFO: "0000000002", EDRPOU: "00000002"},
}

// standInAuthority is a throw-away CA that production cannot tell from a real one.
func standInAuthority(t *testing.T) (ca *testca.CA, bundleURL string) {
	ca, err := testca.OpenNamed(t.TempDir(), "Вигаданий надавач")
	require.NoError(t, err)
	site := http.NewServeMux()
	site.Handle("/", ca.Handler())
	site.HandleFunc("/CACertificates.p7b", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(ca.Bundle()) })
	server := httptest.NewServer(site)
	t.Cleanup(server.Close)
	require.NoError(t, ca.SetStatusURL(server.URL))
	return ca, server.URL + "/CACertificates.p7b"
}

func signFile(t *testing.T, ca *testca.CA, signer testca.Subject, file, signed string) {
	content, err := os.ReadFile(file)
	require.NoError(t, err)
	key, err := ca.Issue(signer)
	require.NoError(t, err)
	envelope, err := key.Sign(content)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(signed, envelope, 0o600))
}
