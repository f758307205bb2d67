// Package bouncycastle runs Bouncy Castle, an independent implementation of
// the Ukrainian standards, for tests and benchmarks to compare with. It needs a
// JDK of version 17 or later, and Debian's libbcprov-java or a jar named by BCPROV.
package bouncycastle

import (
	"bufio"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed testdata/Peer.java
var source []byte

// ErrNotInstalled means that Java or the jar is missing.
var ErrNotInstalled = errors.New("cannot run Bouncy Castle")

// Peer is a running Java process. Peer.java lists the requests it answers.
type Peer struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	folder   string
}

// Start runs the peer with the given options for the Java machine. Its errors
// go to standard error.
func Start(ctx context.Context, javaOptions ...string) (*Peer, error) {
	jar := cmp.Or(os.Getenv("BCPROV"), "/usr/share/java/bcprov.jar")
	if _, err := os.Stat(jar); err != nil {
		return nil, fmt.Errorf("%w: install libbcprov-java or set BCPROV: %w", ErrNotInstalled, err)
	}
	// Running a source file takes the compiler, which a bare runtime lacks.
	if _, err := exec.LookPath("javac"); err != nil {
		return nil, fmt.Errorf("%w: install a JDK: %w", ErrNotInstalled, err)
	}
	folder, err := os.MkdirTemp("", "bouncycastle")
	if err != nil {
		return nil, err
	}
	p := &Peer{folder: folder}
	if err := p.start(ctx, append([]string{"-cp", jar}, javaOptions...)); err != nil {
		return nil, errors.Join(fmt.Errorf("start Bouncy Castle: %w", err), os.RemoveAll(folder))
	}
	return p, nil
}

func (p *Peer) start(ctx context.Context, options []string) error {
	program := filepath.Join(p.folder, "Peer.java")
	if err := os.WriteFile(program, source, 0o600); err != nil {
		return err
	}
	p.process = exec.CommandContext(ctx, "java", append(options, program)...)
	p.process.Stderr = os.Stderr
	answers, err := p.process.StdoutPipe()
	if err != nil {
		return err
	}
	p.answers = bufio.NewReader(answers)
	if p.requests, err = p.process.StdinPipe(); err != nil {
		return err
	}
	return p.process.Start()
}

// Ask sends one request and returns its answer.
func (p *Peer) Ask(request string) (string, error) {
	if _, err := fmt.Fprintln(p.requests, request); err != nil {
		return "", fmt.Errorf("ask Bouncy Castle: %w", err)
	}
	answer, err := p.answers.ReadString('\n')
	if err != nil {
		return "", fmt.Errorf("read Bouncy Castle's answer: %w", err)
	}
	return strings.TrimSpace(answer), nil
}

// Close ends the process and removes its files.
func (p *Peer) Close() error {
	return errors.Join(p.requests.Close(), p.process.Wait(), os.RemoveAll(p.folder))
}
