package pgtest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/port"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// PoolModes are those of PgBouncer in which Dohovir works.
var PoolModes = []string{"session", "transaction"}

// PgBouncer runs one before the database until the test ends, and returns the URL that leads through it.
// Its settings are the defaults, except that it takes turns with its connections, so that what a session keeps is soon missed.
func PgBouncer(t testing.TB, databaseURL, mode string) string {
	program, database := testenv.Program(t, "pgbouncer"), parse(t, databaseURL)
	claimed, err := port.Claim(port.Any)
	require.NoError(t, err)
	t.Cleanup(claimed.Release)

	// Not t.TempDir, which the account that root must hand PgBouncer to could not enter.
	dir, err := os.MkdirTemp("", "dohovir-pgbouncer-")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	require.NoError(t, os.Chmod(dir, 0o755))
	password, _ := database.User.Password()
	users, config := filepath.Join(dir, "users.txt"), filepath.Join(dir, "pgbouncer.ini")
	require.NoError(t, os.WriteFile(users, fmt.Appendf(nil, "%q %q\n", database.User.Username(), password), 0o644))
	require.NoError(t, os.WriteFile(config, fmt.Appendf(nil, `[databases]
* = host=%s port=%s
[pgbouncer]
listen_addr = %s
listen_port = %d
unix_socket_dir =
auth_type = scram-sha-256
auth_file = %s
pool_mode = %s
server_round_robin = 1
`, database.Hostname(), database.Port(), port.Host, claimed.Number, users, mode), 0o644))

	command := exec.CommandContext(t.Context(), program, config)
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--user", "nobody")
	}
	var log strings.Builder
	command.Stderr = &log
	require.NoError(t, command.Start())
	t.Cleanup(func() {
		_ = command.Wait()
		if text := log.String(); t.Failed() {
			t.Logf("PgBouncer's log ends:\n%s", text[max(0, len(text)-3000):])
		}
	})
	require.Eventually(t, func() bool {
		conn, err := net.Dial("tcp", claimed.Address())
		return err == nil && conn.Close() == nil
	}, patience, 20*time.Millisecond)
	return At(t, databaseURL, claimed.Address())
}
