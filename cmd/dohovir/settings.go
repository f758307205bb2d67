package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"go.temporal.io/sdk/client"
	temporallog "go.temporal.io/sdk/log"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/sandbox"
	"github.com/dohovir/dohovir/internal/store"
)

// databaseSettings say how to reach PostgreSQL.
type databaseSettings struct {
	DatabaseURL              string        `placeholder:"URL" help:"PostgreSQL, as postgres://user:password@host:5432/name."`
	DatabaseConnections      int           `default:"20" within:"2,10000" help:"The most connections that this process opens."`
	DatabaseConnectTimeout   time.Duration `default:"3s" within:"100ms,5m" help:"How long to wait for a connection."`
	DatabaseStatementTimeout time.Duration `default:"30s" within:"100ms,24h" help:"How long one statement may run."`
	DatabaseLockTimeout      time.Duration `default:"7s" within:"10ms,5m" help:"How long a write waits for its provider's lock before it gets a 503."`

	// allowStandby is for the commands that an operator may point at one to read.
	allowStandby bool
}

func (s databaseSettings) connect(ctx context.Context) (*store.Store, error) {
	if s.DatabaseURL == "" {
		return nil, errors.New("DOHOVIR_DATABASE_URL is not set")
	}
	db, err := store.Open(ctx, store.Options{
		URL: s.DatabaseURL, MaxConnections: s.DatabaseConnections, AllowStandby: s.allowStandby,
		ConnectTimeout: s.DatabaseConnectTimeout, StatementTimeout: s.DatabaseStatementTimeout, LockTimeout: s.DatabaseLockTimeout,
	})
	if err != nil {
		return nil, fmt.Errorf("DOHOVIR_DATABASE_URL: %w", err)
	}
	return db, nil
}

// open also refuses a schema that this binary was not built for.
func (s databaseSettings) open(ctx context.Context) (*store.Store, error) {
	db, err := s.connect(ctx)
	if err != nil {
		return nil, err
	}
	if err := db.CheckSchema(ctx); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	if server, err := db.Server(ctx); err == nil && server.Encoding != store.UTF8 {
		slog.Warn(store.EncodingAdvice, "encoding", server.Encoding)
	}
	return db, nil
}

// temporalSettings say how to reach Temporal.
type temporalSettings struct {
	TemporalAddress   string `placeholder:"HOST:PORT" help:"Temporal's frontend."`
	TemporalNamespace string `default:"dohovir" help:"An existing Temporal namespace."`
	TemporalTaskQueue string `default:"dohovir" help:"The task queue that the workers poll."`
	TemporalTLS       bool   `help:"Use TLS. An API key or a certificate implies it."`
	TemporalCA        string `placeholder:"FILE" help:"PEM roots for Temporal's certificate, in place of the system's."`
	TemporalCert      string `placeholder:"FILE" help:"A PEM client certificate for mutual TLS."`
	TemporalKey       string `placeholder:"FILE" help:"The client certificate's PEM key."`
	TemporalAPIKey    string `placeholder:"KEY" help:"An API key for Temporal."`
}

// reconnectSoon replaces a back-off that would refuse actions for up to 10 seconds after Temporal is back.
var reconnectSoon = grpc.WithConnectParams(grpc.ConnectParams{
	Backoff:           backoff.Config{BaseDelay: 200 * time.Millisecond, Multiplier: 1.6, Jitter: 0.2, MaxDelay: time.Second},
	MinConnectTimeout: 10 * time.Second,
})

// dial connects on first use, so that reads can be served while Temporal is away.
func (s temporalSettings) dial(edits ...func(*client.Options)) (client.Client, error) {
	if s.TemporalAddress == "" {
		return nil, errors.New("DOHOVIR_TEMPORAL_ADDRESS is not set")
	}
	if s.TemporalNamespace == "" || s.TemporalTaskQueue == "" {
		return nil, errors.New("DOHOVIR_TEMPORAL_NAMESPACE and DOHOVIR_TEMPORAL_TASK_QUEUE must not be empty")
	}
	secure, err := s.tlsConfig()
	if err != nil {
		return nil, err
	}
	options := client.Options{
		HostPort: s.TemporalAddress, Namespace: s.TemporalNamespace,
		ConnectionOptions: client.ConnectionOptions{
			TLS: secure, DialOptions: []grpc.DialOption{reconnectSoon},
			// Our messages hold a few ids, so compressing them would only cost time.
			GrpcCompression: &client.GrpcCompressionNone{},
		},
		Logger: temporallog.NewStructuredLogger(slog.Default()),
	}
	if s.TemporalAPIKey != "" {
		options.Credentials = client.NewAPIKeyStaticCredentials(s.TemporalAPIKey)
	}
	engine.PreferDirect(&options)
	for _, edit := range edits {
		edit(&options)
	}
	return client.NewLazyClient(options)
}

func (s temporalSettings) tlsConfig() (*tls.Config, error) {
	if !s.TemporalTLS && s.TemporalAPIKey+s.TemporalCA+s.TemporalCert+s.TemporalKey == "" {
		return nil, nil
	}
	roots, err := readRoots("DOHOVIR_TEMPORAL_CA", s.TemporalCA)
	if err != nil {
		return nil, err
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: roots}
	if s.TemporalCert+s.TemporalKey != "" {
		certificate, err := tls.LoadX509KeyPair(s.TemporalCert, s.TemporalKey)
		if err != nil {
			return nil, fmt.Errorf("DOHOVIR_TEMPORAL_CERT and DOHOVIR_TEMPORAL_KEY: %w", err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return config, nil
}

// servers are the two servers that every process needs.
type servers struct {
	Database databaseSettings `embed:"" group:"PostgreSQL"`
	Temporal temporalSettings `embed:"" group:"Temporal"`
}

// sandboxServers are the settings for a sandbox's own servers.
func sandboxServers(addresses sandbox.Addresses) servers {
	return servers{
		Database: databaseSettings{
			DatabaseURL: addresses.DatabaseURL, DatabaseConnections: 20,
			DatabaseConnectTimeout: 10 * time.Second, DatabaseStatementTimeout: time.Minute, DatabaseLockTimeout: 7 * time.Second,
		},
		Temporal: temporalSettings{
			TemporalAddress: addresses.TemporalAddress, TemporalNamespace: addresses.TemporalNamespace, TemporalTaskQueue: "dohovir",
		},
	}
}
