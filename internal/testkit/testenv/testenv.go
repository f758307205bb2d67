// Package testenv gives each test a database and a Temporal namespace of its
// own, on real servers that `make test` starts once for the whole run.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// The variables that `make test` sets.
const (
	// DatabaseVariable holds the URL of a user who may create databases.
	DatabaseVariable = "DOHOVIR_TEST_DATABASE_URL"
	// TemporalVariable holds host:port.
	TemporalVariable = "DOHOVIR_TEST_TEMPORAL_ADDRESS"
	// BinaryVariable holds the path of a fresh build of dohovir.
	BinaryVariable = "DOHOVIR_TEST_BINARY"
	// WithServersVariable holds the path of the withservers program.
	WithServersVariable = "DOHOVIR_TEST_WITHSERVERS"
)

// The variables that .ci/run sets. Without them a test that lacks something is skipped with its reason.
const (
	// needProgramsVariable demands the servers and the programs that .ci/run installs.
	needProgramsVariable = "DOHOVIR_TEST_NEED_PROGRAMS"
	// needSharedVariable demands the reference material, which no public CI service has.
	needSharedVariable = "DOHOVIR_TEST_NEED_SHARED"
)

// patience bounds set-up and clean-up on a heavily loaded machine.
const patience = 3 * time.Minute

// Binary returns the path of the built dohovir.
func Binary(t testing.TB) string {
	t.Helper()
	return setting(t, BinaryVariable)
}

// WithServers returns the path of the withservers program, for a test that
// needs a Temporal server of its own to kill.
func WithServers(t testing.TB) string {
	t.Helper()
	return setting(t, WithServersVariable)
}

// SharedPath returns the path of reference material that is kept beside the
// repository, because it is not ours to publish.
func SharedPath(t testing.TB, rel string) string {
	t.Helper()
	path := filepath.Join(ModuleRoot(t), "..", "shared", rel)
	if _, err := os.Stat(path); err != nil {
		skipUnless(t, needSharedVariable, "no reference material at "+path)
	}
	return path
}

// Program returns the path of a program that the test runs. Debian keeps servers off a user's PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		path, err = exec.LookPath(filepath.Join("/usr/sbin", name))
	}
	if err != nil {
		Missing(t, name+" is not installed")
	}
	return path
}

// Missing skips a test for want of a program or a server. Under .ci/run, where
// none should be missing, it fails the test instead.
func Missing(t testing.TB, reason string) {
	t.Helper()
	skipUnless(t, needProgramsVariable, reason)
}

func skipUnless(t testing.TB, variable, reason string) {
	t.Helper()
	if os.Getenv(variable) == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// NeedServers skips a test that starts servers of its own unless make has built what servers need.
func NeedServers(t testing.TB) {
	t.Helper()
	setting(t, WithServersVariable)
}

func setting(t testing.TB, variable string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("needs servers, which -short leaves out")
	}
	value := os.Getenv(variable)
	if value == "" {
		Missing(t, variable+" is not set: run make test")
	}
	return value
}

// ModuleRoot is the top of the checkout.
func ModuleRoot(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	require.NoError(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		require.NotEqual(t, dir, filepath.Dir(dir), "the test runs outside the module")
		dir = filepath.Dir(dir)
	}
}
