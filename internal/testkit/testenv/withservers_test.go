package testenv

import (
	"bufio"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

// CI's verdict is this exit status.
func TestWithServersPassesOnFailureAndCleansUp(t *testing.T) {
	t.Parallel()
	scratch := t.TempDir()
	command := exec.Command(WithServers(t), "--no-fsync", "sh", "-c", `printf %s "$`+DatabaseVariable+`"; exit 3`)
	command.Env = append(os.Environ(), "TMPDIR="+scratch)
	command.Stderr = os.Stderr
	url, err := command.Output()
	require.EqualError(t, err, "exit status 3")
	assert.Regexp(t, `^postgres://`, string(url))
	assert.NotEqual(t, os.Getenv(DatabaseVariable), string(url))

	left, err := os.ReadDir(scratch)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestTemporalAloneComesBackAfterAKill(t *testing.T) {
	t.Parallel()
	database := Database(t)
	frontend, err := port.Claim(port.Any)
	require.NoError(t, err)
	defer frontend.Release()
	for range 2 {
		server := exec.CommandContext(t.Context(), WithServers(t),
			"--temporal-only", "--database-url", database, "--port", strconv.Itoa(frontend.Number))
		output, err := server.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, server.Start())
		line, _ := bufio.NewReader(output).ReadString('\n')
		require.Equal(t, "ready\n", line)
		require.Error(t, port.Free(frontend.Number))
		require.NoError(t, server.Process.Kill())
		require.Error(t, server.Wait())
	}
}
