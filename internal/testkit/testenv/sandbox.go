package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// RunSandbox does in a folder what `make run` does, on a free port. It waits for the demo's variables, and returns what was printed.
func RunSandbox(t *testing.T, checkout string) string {
	t.Helper()
	dev := exec.Command(Binary(t), "dev", "--data", ".dohovir", "--listen", "127.0.0.1:0")
	output, err := os.Create(filepath.Join(t.TempDir(), "output"))
	require.NoError(t, err)
	defer output.Close()
	printed := func() string {
		text, _ := os.ReadFile(output.Name())
		return string(text)
	}
	dev.Dir, dev.Stdout, dev.Stderr = checkout, output, output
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
			t.Log(printed())
		}
	})

	for deadline := time.After(5 * time.Minute); ; {
		if variables, _ := os.ReadFile(filepath.Join(checkout, ".dohovir", "demo.env")); len(variables) > 0 {
			return printed()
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
