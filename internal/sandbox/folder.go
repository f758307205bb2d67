package sandbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

const (
	// lockFile is locked for as long as a sandbox's process lives.
	lockFile = "sandbox.lock"
	// addressFile is there while a sandbox is ready, and after it was killed.
	addressFile = "addresses.json"

	// lockPatience outlasts a Find, or an owner that has just been killed.
	lockPatience = time.Second
)

// Find returns the addresses of the sandbox that is running in dir.
func Find(dir string) (Addresses, error) {
	running, err := isLocked(dir)
	if err != nil {
		return Addresses{}, fmt.Errorf("look for a sandbox: %w", err)
	}
	if !running {
		return Addresses{}, fmt.Errorf("no sandbox is running in %s: start one with `dohovir dev --data %[1]s`", dir)
	}
	text, err := os.ReadFile(filepath.Join(dir, addressFile))
	if errors.Is(err, fs.ErrNotExist) {
		return Addresses{}, fmt.Errorf("the sandbox in %s is starting or stopping: try again in a moment", dir)
	}
	var addresses Addresses
	if err == nil {
		err = json.Unmarshal(text, &addresses)
	}
	if err != nil {
		return Addresses{}, fmt.Errorf("read the addresses of the sandbox in %s: %w", dir, err)
	}
	return addresses, nil
}

func isLocked(dir string) (bool, error) {
	lock, err := os.Open(filepath.Join(dir, lockFile))
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	defer lock.Close()
	err = syscall.Flock(int(lock.Fd()), syscall.LOCK_SH|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return true, nil
	}
	return false, err
}

// lockFolder makes this process the only sandbox in dir, until the file closes.
func lockFolder(dir string) (*os.File, error) {
	lock, err := os.OpenFile(filepath.Join(dir, lockFile), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, fmt.Errorf("use the sandbox's folder: %w", err)
	}
	for deadline := time.Now().Add(lockPatience); ; time.Sleep(lockPatience / 50) {
		err = syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if !errors.Is(err, syscall.EWOULDBLOCK) {
			break
		}
		if time.Now().After(deadline) {
			err = fmt.Errorf("a sandbox is already running in %s: stop it, or give this one another folder with --data", dir)
			break
		}
	}
	if err == nil {
		err = withdraw(dir)
	}
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return lock, nil
}

func publish(dir string, addresses Addresses) error {
	text, err := json.MarshalIndent(addresses, "", "  ")
	if err != nil {
		return err
	}
	path := filepath.Join(dir, addressFile)
	if err := os.WriteFile(path+".new", text, 0o600); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}

func withdraw(dir string) error {
	return os.RemoveAll(filepath.Join(dir, addressFile))
}
