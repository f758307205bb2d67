// Package postgres runs a private PostgreSQL cluster in a folder, as a child
// process that listens on loopback and asks for a random password.
package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

const (
	usualSuperuser = "dohovir"
	pollInterval   = 20 * time.Millisecond
	// startTimeout leaves room for crash recovery on a slow disk.
	startTimeout = 2 * time.Minute
	stopTimeout  = 20 * time.Second
)

// Options says where and how a cluster runs. Only Dir is required.
type Options struct {
	// Dir holds the data, the password and the log. The caller must be its
	// only user: a server found running there is taken for a stray and stopped.
	Dir string
	// Port is tried first; when it is busy, the next free one is taken.
	Port int
	// Superuser is the name of the first role, if that is not to be dohovir.
	Superuser string
	// Settings are server parameters, each as name=value.
	Settings []string
	// DownloadURL is the Maven repository to fetch PostgreSQL from when none is
	// installed, and DownloadDir is where that copy is kept.
	DownloadURL, DownloadDir string
}

// Cluster is a private PostgreSQL. Start, Stop and Crash must not be called
// from several goroutines at once.
type Cluster struct {
	dir       string
	binaries  string
	settings  []string
	superuser string
	password  string
	// account runs the server when we are root, whom PostgreSQL refuses.
	account *syscall.Credential
	port    *port.Port
	server  *process
}

// Open makes the cluster if there is none, and starts it.
func Open(ctx context.Context, options Options) (*Cluster, error) {
	return open(ctx, options, installedFolders())
}

func open(ctx context.Context, options Options, installed []string) (*Cluster, error) {
	dir, err := filepath.Abs(options.Dir)
	if err != nil {
		return nil, err
	}
	// The mode is set apart from the umask: the server's account must get in.
	if err := errors.Join(os.MkdirAll(dir, 0o700), os.Chmod(dir, 0o711)); err != nil {
		return nil, err
	}
	c := &Cluster{dir: dir, settings: options.Settings, superuser: cmp.Or(options.Superuser, usualSuperuser)}
	if c.account, err = serverAccount(c.path(dataFolder)); err != nil {
		return nil, err
	}
	major, err := c.majorVersion()
	if err != nil {
		return nil, err
	}
	if c.binaries, err = findBinaries(ctx, installed, major, options); err != nil {
		return nil, err
	}
	if err := c.evictStray(ctx); err != nil {
		return nil, err
	}
	if major == anyVersion {
		if err := c.initialize(ctx); err != nil {
			return nil, err
		}
	}
	password, err := os.ReadFile(c.path(passwordFile))
	if err != nil {
		return nil, err
	}
	c.password = string(password)
	if c.port, err = port.Claim(options.Port); err != nil {
		return nil, err
	}
	if err := c.Start(ctx); err != nil {
		c.port.Release()
		return nil, err
	}
	return c, nil
}

// URL connects to a database of the cluster as its superuser.
func (c *Cluster) URL(database string) string {
	address := url.URL{
		Scheme:   "postgres",
		User:     url.UserPassword(c.superuser, c.password),
		Host:     c.port.Address(),
		Path:     database,
		RawQuery: "sslmode=disable",
	}
	return address.String()
}

// EnsureDatabase makes an empty database unless there is one of that name.
func (c *Cluster) EnsureDatabase(ctx context.Context, name string) error {
	conn, err := pgx.Connect(ctx, c.URL("postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var exists bool
	err = conn.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", name).Scan(&exists)
	if err == nil && !exists {
		_, err = conn.Exec(ctx, "CREATE DATABASE "+pgx.Identifier{name}.Sanitize())
	}
	return err
}

// Start runs the server again, at the same address, after Stop or Crash. It
// returns once the server takes connections.
func (c *Cluster) Start(ctx context.Context) error {
	if c.server != nil {
		return errors.New("PostgreSQL is already running")
	}
	args := []string{
		"-D", c.childPath(dataFolder),
		"-c", "listen_addresses=" + port.Host,
		"-c", fmt.Sprint("port=", c.port.Number),
		"-c", "unix_socket_directories=",
		"-c", "timezone=UTC",
		"-c", "log_timezone=UTC",
		// The details of a failed statement quote the values in it.
		"-c", "log_error_verbosity=terse",
	}
	for _, setting := range c.settings {
		args = append(args, "-c", setting)
	}
	server, err := c.spawn(ctx, "postgres", args...)
	if err != nil {
		return err
	}
	c.server = server
	if err := c.awaitReady(ctx); err != nil {
		return errors.Join(err, c.Stop())
	}
	return nil
}

func (c *Cluster) awaitReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		conn, err := pgx.Connect(ctx, c.URL("postgres"))
		if err == nil {
			return conn.Close(ctx)
		}
		select {
		case <-c.server.exited:
			return c.failure("start PostgreSQL")
		case <-ctx.Done():
			return fmt.Errorf("wait for PostgreSQL: %w: %w", ctx.Err(), err)
		case <-time.After(pollInterval):
		}
	}
}

// Stop ends every session and shuts the server down cleanly.
func (c *Cluster) Stop() error {
	return c.shutDown(syscall.SIGINT)
}

// Crash ends the server with no checkpoint, so the next Start has to recover.
func (c *Cluster) Crash() error {
	return c.shutDown(syscall.SIGQUIT)
}

func (c *Cluster) shutDown(signal syscall.Signal) error {
	server := c.server
	if server == nil {
		return nil
	}
	c.server = nil
	if server.end(signal, stopTimeout) || server.end(syscall.SIGQUIT, stopTimeout) {
		return nil
	}
	return fmt.Errorf("PostgreSQL (process %d) does not stop; see %s", server.Pid, c.path(logFile))
}

// Close stops the server and gives up its port. The data stays.
func (c *Cluster) Close() error {
	defer c.port.Release()
	return c.Stop()
}
