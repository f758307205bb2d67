package main

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// process is a running dohovir command. Its output goes to a file, as an operator's would.
type process struct {
	*exec.Cmd
	log    string
	exited chan struct{}
}

func (b *bench) start(env []string, args ...string) *process {
	p := &process{Cmd: exec.Command(b.Binary, args...), log: filepath.Join(tempDir(), "log"), exited: make(chan struct{})}
	log := must(os.Create(p.log))
	defer log.Close()
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), env...), log, log
	check(p.Start())
	go func() {
		_ = p.Wait()
		close(p.exited)
	}()
	later(p.stop)
	return p
}

func (p *process) stop() {
	_ = p.Process.Signal(syscall.SIGTERM)
	<-p.exited
}

// until asks again and again whether it is done, and reports false if the process exits first.
func (p *process) until(done func() bool) bool {
	for !done() {
		select {
		case <-p.exited:
			return false
		case <-time.After(10 * time.Millisecond):
		}
	}
	return true
}

func (p *process) failure() error {
	return fmt.Errorf("dohovir %s ended with %s: %s", p.Args[1], p.ProcessState, must(os.ReadFile(p.log)))
}

func (p *process) await(ready func() bool) {
	if !p.until(ready) {
		check(p.failure())
	}
}

func (p *process) awaitReady(baseURL string) {
	p.await(func() bool {
		response, err := http.Get(baseURL + "/readyz")
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
	})
}

// finish waits for the command to succeed, and returns its peak memory. The
// figure that the kernel keeps after an exit would include this program's own.
func (p *process) finish() (peakMB float64) {
	p.until(func() bool {
		sofar, _ := megabytes(p.Process.Pid, "status", "VmHWM")
		peakMB = max(peakMB, sofar)
		return false
	})
	if !p.ProcessState.Success() {
		check(p.failure())
	}
	return peakMB
}

// peakMB is the most resident memory that the process has had, the binary's own pages included.
func (p *process) peakMB() float64 { return must(megabytes(p.Process.Pid, "status", "VmHWM")) }

// megabytes reads a size from one of a process's files under /proc.
func megabytes(pid int, file, field string) (float64, error) {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", pid, file))
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(string(text), "\n"+field+":")
	var kibibytes float64
	_, err = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024 / 1e6, err
}

// family is a process and all its descendants.
func family(pid int) []int {
	members := []int{pid}
	for _, path := range must(filepath.Glob("/proc/[0-9]*/status")) {
		if status, _ := os.ReadFile(path); strings.Contains(string(status), fmt.Sprintf("\nPPid:\t%d\n", pid)) {
			members = append(members, family(must(strconv.Atoi(filepath.Base(filepath.Dir(path)))))...)
		}
	}
	return members
}

// cpuTime is what all of a process's threads have used, or zero if it has ended.
func cpuTime(pid int) time.Duration {
	// This is how clock_getcpuclockid names a process's clock.
	clock := int32(^pid<<3 | 2)
	var used unix.Timespec
	_ = unix.ClockGettime(clock, &used)
	return time.Duration(used.Nano())
}
