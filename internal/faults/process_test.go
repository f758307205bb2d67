package faults

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

// patience bounds every wait. It is far more than any of them needs, even on a loaded machine.
const patience = 3 * time.Minute

var childAttributes syscall.SysProcAttr

// process is a server that a test can stop and start again. All its lives write to one log.
type process struct {
	t         *testing.T
	name      string
	args, env []string
	// readyText is what it prints once it serves.
	readyText string
	logFile   string

	command *exec.Cmd
	exited  chan struct{}
	logFrom int
}

func newProcess(t *testing.T, name, readyText string, env []string, args ...string) *process {
	p := &process{t: t, name: name, args: args, env: env, readyText: readyText, logFile: filepath.Join(t.TempDir(), name+".log")}
	t.Cleanup(func() {
		p.kill()
		if log := p.log(); t.Failed() {
			t.Logf("the log of %s ends:\n%s", name, log[max(0, len(log)-3000):])
		}
	})
	return p
}

func (p *process) launch() {
	log, err := os.OpenFile(p.logFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	require.NoError(p.t, err)
	defer log.Close()
	command, exited := exec.Command(p.args[0], p.args[1:]...), make(chan struct{})
	command.Env, command.Stdout, command.Stderr, command.SysProcAttr = p.env, log, log, new(childAttributes)
	p.logFrom = len(p.log())
	require.NoError(p.t, command.Start())
	p.command, p.exited = command, exited
	go func() {
		_ = command.Wait()
		close(exited)
	}()
}

// start runs the processes side by side, and returns once each serves.
func start(processes ...*process) {
	for _, p := range processes {
		p.launch()
	}
	for _, p := range processes {
		await(p.t, p.name+" starts", func() bool {
			require.True(p.t, p.running(), "%s ended as it started", p.name)
			return bytes.Contains(p.log()[p.logFrom:], []byte(p.readyText))
		})
	}
}

func (p *process) running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return p.command != nil
	}
}

func (p *process) kill() {
	if p.running() {
		_ = p.command.Process.Kill()
		<-p.exited
	}
}

func (p *process) terminate() { require.NoError(p.t, p.command.Process.Signal(syscall.SIGTERM)) }

func (p *process) awaitCleanExit() {
	await(p.t, p.name+" exits", func() bool { return !p.running() })
	require.Zero(p.t, p.command.ProcessState.ExitCode(), "%s's exit code", p.name)
}

func (p *process) log() []byte {
	log, _ := os.ReadFile(p.logFile)
	return log
}

// await polls on the test's own goroutine, so the condition may fail the test.
func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	require.True(t, holdsWithin(patience, holds), "waited in vain until %s", what)
}

func holdsWithin(limit time.Duration, holds func() bool) bool {
	for deadline := time.Now().Add(limit); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func claimPort(t *testing.T) *port.Port {
	claimed, err := port.Claim(port.Any)
	require.NoError(t, err)
	t.Cleanup(claimed.Release)
	return claimed
}
