package api_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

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
	testenv.RunSandbox(t, checkout)

	var complaints strings.Builder
	script := exec.CommandContext(t.Context(), "bash", "-eu", "-o", "pipefail", "-c", blocks["sh"])
	script.Dir, script.Stderr = checkout, &complaints
	printed, err := script.Output()
	assert.NoError(t, err)
	assert.Empty(t, complaints.String())
	assert.Equal(t, blocks["text"], string(printed))
}
