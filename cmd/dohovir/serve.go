package main

import (
	"context"
	"errors"
	"log/slog"
	"net/url"
	"os"

	"github.com/dohovir/dohovir/internal/telemetry"
)

const minLinkSecret = 32

type serveCommand struct {
	Production productionSettings `embed:""`
	HTTP       httpSettings       `embed:"" group:"HTTP"`
	LinkSecret string             `group:"HTTP" placeholder:"TEXT" help:"At least 32 random characters that sign links, the same for every process."`
}

func (c *serveCommand) Run(ctx context.Context) error {
	slog.SetDefault(telemetry.NewLogger(os.Stderr, slog.LevelInfo))
	if public, err := url.Parse(c.HTTP.PublicURL); err != nil || public.Host == "" {
		return errors.New("DOHOVIR_PUBLIC_URL must be the address at which clients reach this service, such as https://contracts.example.com")
	}
	if len(c.LinkSecret) < minLinkSecret {
		return errors.New("DOHOVIR_LINK_SECRET must be at least 32 random characters")
	}
	system, err := openSystem(ctx, c.Production)
	if err != nil {
		return err
	}
	defer system.close()
	routes, err := system.api(ctx, c.HTTP, c.LinkSecret)
	if err != nil {
		return err
	}
	listener, err := listen(c.HTTP.Listen, "--listen")
	if err != nil {
		return err
	}
	slog.Info("serving", "address", listener.Addr().String(), "version", version)
	return serveHTTP(ctx, listener, routes.Handler())
}
