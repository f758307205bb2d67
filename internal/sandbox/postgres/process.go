package postgres

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const pidFile = "postmaster.pid"

// process is a running initdb or postgres. Its err is set once exited closes.
type process struct {
	*os.Process
	exited chan struct{}
	err    error
}

// end sends a signal and reports whether the process exited in time.
func (p *process) end(signal syscall.Signal, patience time.Duration) bool {
	_ = p.Signal(signal) // fails only when it has exited
	select {
	case <-p.exited:
		return true
	case <-time.After(patience):
		return false
	}
}

// spawn starts a PostgreSQL program with the locked cluster folder as its
// descriptor 3. Every process that it forks inherits the lock, so the lock is
// free exactly when nothing is left running on the data.
func (c *Cluster) spawn(ctx context.Context, program string, args ...string) (*process, error) {
	folder, err := c.lockFolder(ctx)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	log, err := os.OpenFile(c.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()

	command := exec.Command(filepath.Join(c.binaries, program), args...)
	command.Dir = "/"
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "LC_ALL=C"}
	command.Stdout, command.Stderr = log, log
	command.ExtraFiles = []*os.File{folder}
	// In a group of its own, it misses Ctrl-C and outlasts its clients.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: c.account}
	stopWithParent(command.SysProcAttr)

	p := &process{exited: make(chan struct{})}
	started := make(chan error)
	go func() {
		// To Linux the parent is a thread, so this one must not be retired.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := command.Start()
		started <- err
		if err == nil {
			p.err = command.Wait()
			close(p.exited)
		}
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("run PostgreSQL: %w", err)
	}
	p.Process = command.Process
	return p, nil
}

// evictStray stops whatever an owner that was killed left running.
func (c *Cluster) evictStray(ctx context.Context) error {
	folder, err := c.lockFolder(ctx)
	if err != nil {
		return err
	}
	return folder.Close()
}

func (c *Cluster) lockFolder(ctx context.Context) (*os.File, error) {
	folder, err := os.Open(c.dir)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for asked := false; ; {
		err := syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if err == nil {
			// Nothing runs here, so the number in this file is someone else's
			// by now or nobody's. Only the first would stop PostgreSQL.
			_ = os.Remove(c.path(dataFolder, pidFile))
			return folder, nil
		}
		if !errors.Is(err, syscall.EWOULDBLOCK) || ctx.Err() != nil {
			return nil, errors.Join(fmt.Errorf("an earlier PostgreSQL still holds %s: %w", c.dir, err), folder.Close())
		}
		asked = asked || c.askStrayToStop()
		time.Sleep(pollInterval)
	}
}

// askStrayToStop is called only while the lock shows that a server is alive.
func (c *Cluster) askStrayToStop() bool {
	text, _ := os.ReadFile(c.path(dataFolder, pidFile))
	first, _, _ := strings.Cut(string(text), "\n")
	pid, err := strconv.Atoi(first)
	if err != nil || pid <= 1 {
		return false
	}
	// Ours leads its own group; few that might have got its number since do.
	group, err := syscall.Getpgid(pid)
	return err == nil && group == pid && syscall.Kill(pid, syscall.SIGINT) == nil
}

// serverAccount is nil for an ordinary user. For root it is the owner of the
// data, or else an account that the system keeps for unprivileged work.
func serverAccount(data string) (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	info, err := os.Stat(data)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if err == nil {
		if owner, ok := info.Sys().(*syscall.Stat_t); ok && owner.Uid != 0 {
			return &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}, nil
		}
	}
	for _, name := range []string{"postgres", "nobody"} {
		account, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(account.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(account.Gid, 10, 32)
		if uidErr == nil && gidErr == nil {
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, nil
		}
	}
	return nil, errors.New("PostgreSQL does not run as root, and there is no account postgres or nobody: run this as an ordinary user")
}
