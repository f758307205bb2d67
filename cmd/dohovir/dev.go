package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"log/slog"
	"net"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/dohovir/dohovir/internal/sandbox"
	"github.com/dohovir/dohovir/internal/sandbox/demo"
	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/sandbox/mailbox"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

// caPath is where the sandbox's CA publishes revocations.
const caPath = "/sandbox/ca"

// sandboxSettings are what `dev` and `demo` share.
type sandboxSettings struct {
	HTTP                httpSettings  `embed:"" group:"HTTP"`
	Rules               ruleSettings  `embed:"" group:"Rules"`
	Watch               watchSettings `embed:"" group:"Monitoring"`
	Trust               []string      `placeholder:"DIR" help:"Folders of CA and time-stamp certificates to trust beside the test CA."`
	PostgresDownloadURL string        `placeholder:"URL" help:"The Maven repository to fetch PostgreSQL from if none is installed."`

	borrowed borrowedServers
}

// borrowedServers have settings of their own, so that a shell set up for production never hands it to a sandbox.
type borrowedServers struct {
	Database string `and:"borrowed" placeholder:"URL" help:"An empty database, in place of a private PostgreSQL."`
	Temporal string `and:"borrowed" placeholder:"HOST:PORT" help:"With it, a Temporal server, in which the namespace dohovir-sandbox is made."`
	WebURL   string `placeholder:"URL" help:"That server's Web UI."`
}

func (s sandboxSettings) startServers(ctx context.Context, dir string) (*sandbox.Servers, error) {
	if s.borrowed.Database == "" {
		return sandbox.Start(ctx, dir, sandbox.WithPostgresDownloadURL(s.PostgresDownloadURL))
	}
	return sandbox.Borrow(ctx, dir, sandbox.Addresses{DatabaseURL: s.borrowed.Database, TemporalAddress: s.borrowed.Temporal, WebUIURL: s.borrowed.WebURL})
}

type devCommand struct {
	Data    string          `default:".dohovir" placeholder:"DIR" help:"The folder that keeps the sandbox's state (default: ${default})."`
	Empty   bool            `help:"Leave out the demo data."`
	Sandbox sandboxSettings `embed:""`
	Use     borrowedServers `embed:"" prefix:"use-" group:"Servers of your own"`
}

func (c *devCommand) Run(ctx context.Context) error {
	c.Sandbox.borrowed = c.Use
	return c.Sandbox.run(ctx, c.Data, func(ctx context.Context, running demo.Sandbox) error {
		if err := demo.Welcome(ctx, os.Stdout, running, !c.Empty); err != nil {
			return err
		}
		<-ctx.Done()
		return nil
	})
}

type demoCommand struct {
	Sandbox sandboxSettings `embed:""`
}

func (c *demoCommand) Run(ctx context.Context) error {
	dir, err := os.MkdirTemp("", "dohovir-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	// Any free port will do, and the usual one may belong to `dev`.
	c.Sandbox.HTTP.Listen, c.Sandbox.HTTP.PublicURL = "127.0.0.1:0", ""
	return c.Sandbox.run(ctx, dir, func(ctx context.Context, running demo.Sandbox) error {
		_, err := demo.Play(ctx, os.Stdout, running)
		return err
	})
}

// run starts the whole system on the state in dir, and stops it when use returns.
func (s sandboxSettings) run(ctx context.Context, dir string, use func(context.Context, demo.Sandbox) error) (err error) {
	s.Watch.startLogging(slog.LevelWarn)
	if running, err := sandbox.Find(dir); err == nil {
		return errors.New("a sandbox is already running in " + dir + " (Web UI " + running.WebUIURL + "): stop it, or name another folder with --data")
	}
	listener, err := listen(s.HTTP.Listen, "--listen")
	if err != nil {
		return err
	}
	defer listener.Close()
	localURL := localURLOf(listener)
	s.HTTP.PublicURL = cmp.Or(s.HTTP.PublicURL, localURL)

	started, err := s.startServers(ctx, dir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, started.Stop()) }()
	ca, err := testca.Open(filepath.Join(dir, "ca"))
	if err != nil {
		return err
	}
	if err := ca.SetStatusURL(localURL + caPath); err != nil {
		return err
	}
	secret, err := keptSecret(filepath.Join(dir, "link-secret"))
	if err != nil {
		return err
	}
	settings := productionSettings{
		Servers: sandboxServers(started.Addresses), Rules: s.Rules, Watch: s.Watch, Media: filepath.Join(dir, "media"),
		Trust: append(s.Trust, ca.TrustDir()), AllowNoRevocationSource: true, AllowSandboxCA: true,
	}
	var mail mailbox.Box
	mailAddress, stopMail, err := mail.Listen()
	if err != nil {
		return err
	}
	defer stopMail()
	if settings.mail, err = sandboxMail(mailAddress, s.HTTP.PublicURL); err != nil {
		return err
	}
	if err := (&migrateCommand{Servers: settings.Servers, CreateNamespace: true}).run(ctx); err != nil {
		return err
	}
	system, err := openSystem(ctx, settings)
	if err != nil {
		return err
	}
	defer system.close()
	stopWorker, err := system.startWorker(ctx, func(err error) { slog.Error("restart the sandbox", "error", err) })
	if err != nil {
		return err
	}
	defer stopWorker()
	routes, err := system.api(ctx, s.HTTP, secret)
	if err != nil {
		return err
	}
	routes.Ready = system.canAct
	pages := system.withPages(routes, started.WebUIURL, &desk.Desk{Store: system.service.Store, CA: ca})
	handler := mount(mount(pages, caPath, ca.Handler()), mailbox.Path, mail.Handler(settings.mail.PublicURL))

	serving, stopServing := context.WithCancel(ctx)
	defer stopServing()
	group, serving := errgroup.WithContext(serving)
	group.Go(func() error { return s.HTTP.Clients.serveHTTP(serving, listener, handler) })
	group.Go(func() error {
		defer stopServing()
		return use(serving, demo.Sandbox{
			Dir: dir, BaseURL: localURL, Addresses: started.Addresses, Store: system.service.Store, CA: ca, Workflows: routes.Workflows,
		})
	})
	if err := group.Wait(); ctx.Err() == nil {
		return err
	}
	return nil
}

// localURLOf is how this machine reaches the listener, even one on all interfaces.
func localURLOf(listener net.Listener) string {
	address := *listener.Addr().(*net.TCPAddr)
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	return "http://" + address.String()
}

// keptSecret makes a secret on first use, so that links outlive a restart.
func keptSecret(path string) (string, error) {
	secret, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || (err == nil && len(secret) < minLinkSecret) {
		secret = []byte(rand.Text() + rand.Text())
		err = os.WriteFile(path, secret, 0o600)
	}
	return string(secret), err
}
