package testenv

import (
	"log"
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// CaptureLogs replaces the default logger until the test ends, so the test must
// not be parallel. The function that it returns reads all that has been logged.
func CaptureLogs(t *testing.T) (logs func() string) {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	usual := slog.Default()
	slog.SetDefault(slog.New(slog.NewJSONHandler(file, &slog.HandlerOptions{Level: slog.LevelDebug})))
	t.Cleanup(func() {
		// Go's own default handler writes through the log package, which SetDefault has redirected.
		log.SetOutput(os.Stderr)
		slog.SetDefault(usual)
		_ = file.Close()
	})
	return func() string {
		written, err := os.ReadFile(file.Name())
		require.NoError(t, err)
		return string(written)
	}
}
