package postgres

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// What a cluster's folder holds.
const (
	dataFolder    = "data"
	stagingFolder = "data.new"
	passwordFile  = "password"
	logFile       = "postgres.log"
)

func (c *Cluster) path(names ...string) string {
	return filepath.Join(c.dir, filepath.Join(names...))
}

// majorVersion is the PostgreSQL that made the data, or anyVersion before that.
func (c *Cluster) majorVersion() (int, error) {
	text, err := os.ReadFile(c.path(dataFolder, "PG_VERSION"))
	if errors.Is(err, fs.ErrNotExist) {
		return anyVersion, nil
	}
	if err != nil {
		return 0, err
	}
	major, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil {
		return 0, fmt.Errorf("%s is damaged: %w", c.path(dataFolder), err)
	}
	return major, nil
}

// initialize builds the data aside and renames it into place, so that a first
// start that is killed leaves no half-made cluster.
func (c *Cluster) initialize(ctx context.Context) error {
	if err := errors.Join(
		os.RemoveAll(c.path(stagingFolder)),
		os.Mkdir(c.path(stagingFolder), 0o700),
		c.handOver(stagingFolder),
		writeSynced(c.path(passwordFile), rand.Text()),
		c.handOver(passwordFile),
	); err != nil {
		return fmt.Errorf("prepare a folder for PostgreSQL: %w", err)
	}
	initdb, err := c.spawn(ctx, "initdb",
		"--pgdata", c.childPath(stagingFolder),
		"--username", c.superuser,
		"--pwfile", c.childPath(passwordFile),
		"--auth", "scram-sha-256",
		"--encoding", "UTF8",
		"--locale", unicodeLocale(),
	)
	if err != nil {
		return err
	}
	<-initdb.exited
	if initdb.err != nil {
		return c.failure("set up PostgreSQL")
	}
	return os.Rename(c.path(stagingFolder), c.path(dataFolder))
}

// unicodeLocale is one that every machine has and that knows Cyrillic case.
func unicodeLocale() string {
	if runtime.GOOS == "darwin" {
		return "en_US.UTF-8"
	}
	return "C.UTF-8"
}

func (c *Cluster) handOver(name string) error {
	if c.account == nil {
		return nil
	}
	return os.Lchown(c.path(name), int(c.account.Uid), int(c.account.Gid))
}

func writeSynced(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Sync(), file.Close())
}

// failure quotes the last complaint in the log.
func (c *Cluster) failure(doing string) error {
	text, _ := os.ReadFile(c.path(logFile))
	for _, line := range slices.Backward(strings.Split(string(text), "\n")) {
		for _, level := range []string{"FATAL:", "PANIC:", "error:", "error while"} {
			if at := strings.Index(line, level); at >= 0 {
				return fmt.Errorf("%s: %s (see %s)", doing, line[at:], c.path(logFile))
			}
		}
	}
	return fmt.Errorf("%s: it exited; see %s", doing, c.path(logFile))
}
