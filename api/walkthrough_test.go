package api_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// The manual's sh blocks are run as one script, which must print what its text blocks show.
func TestWalkThroughRunsAsWritten(t *testing.T) {
	t.Parallel()
	binary := testenv.Binary(t)
	for _, tool := range []string{"bash", "curl", "jq", "openssl"} {
		if _, err := exec.LookPath(tool); err != nil {
			testenv.Missing(t, tool+" is not installed")
		}
	}
	page, err := os.ReadFile("../docs/integrating.md")
	require.NoError(t, err)
	blocks := map[string]string{}
	for _, block := range regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$").FindAllStringSubmatch(string(page), -1) {
		blocks[block[1]] += block[2]
	}
	require.Contains(t, blocks["text"], "VERIFIED")

	checkout := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(checkout, "bin"), 0o755))
	require.NoError(t, os.Symlink(binary, filepath.Join(checkout, "bin", "dohovir")))
	runSandbox(t, checkout)

	var complaints strings.Builder
	script := exec.CommandContext(t.Context(), "bash", "-eu", "-o", "pipefail", "-c", blocks["sh"])
	script.Dir, script.Stderr = checkout, &complaints
	printed, err := script.Output()
	assert.NoError(t, err)
	assert.Empty(t, complaints.String())
	assert.Equal(t, blocks["text"], string(printed))
}

// runSandbox does what `make run` does, on a free port, and waits for the demo's variables.
func runSandbox(t *testing.T, checkout string) {
	var output bytes.Buffer
	dev := exec.Command("bin/dohovir", "dev", "--data", ".dohovir", "--listen", "127.0.0.1:0")
	dev.Dir, dev.Stdout, dev.Stderr = checkout, &output, &output
	require.NoError(t, dev.Start())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_ = dev.Wait()
	}()
	t.Cleanup(func() {
		_ = dev.Process.Signal(syscall.SIGTERM)
		<-ended
		if t.Failed() {
			t.Log(output.String())
		}
	})

	for deadline := time.After(5 * time.Minute); ; {
		if variables, _ := os.ReadFile(filepath.Join(checkout, ".dohovir", "demo.env")); len(variables) > 0 {
			return
		}
		select {
		case <-ended:
			t.Fatal("the sandbox stopped")
		case <-deadline:
			t.Fatal("the sandbox did not start in time")
		case <-time.After(200 * time.Millisecond):
		}
	}
}
