package main

import (
	"fmt"
	"os"
	"sync"
)

// A figure taken after a failure would mean nothing, so any error ends the run, once what it started has been stopped.
var (
	cleanups []func()
	failing  sync.Mutex
)

func check(err error) {
	if err == nil {
		return
	}
	failing.Lock() // and later failures wait here for the exit
	fmt.Fprintln(os.Stderr, "bench:", err)
	cleanUpTo(0)
	os.Exit(1)
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// later runs a cleanup when the enclosing tidily ends. A cleanup must not call check.
func later(cleanup func()) { cleanups = append(cleanups, cleanup) }

// tidily runs work, and then the cleanups that it asked for.
func tidily(work func()) {
	before := len(cleanups)
	work()
	failing.Lock()
	defer failing.Unlock()
	cleanUpTo(before)
}

func cleanUpTo(keep int) {
	for len(cleanups) > keep {
		last := len(cleanups) - 1
		cleanups[last]()
		cleanups = cleanups[:last]
	}
}

func tempDir() string {
	dir := must(os.MkdirTemp("", "dohovir-bench-"))
	later(func() { _ = os.RemoveAll(dir) })
	return dir
}
