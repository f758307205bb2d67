package main

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/url"
)

const minLinkSecret = 32

type serveCommand struct {
	Production productionSettings `embed:""`
	HTTP       httpSettings       `embed:"" group:"HTTP"`
	LinkSecret string             `group:"HTTP" placeholder:"TEXT" help:"At least 32 random characters that sign links, the same for every process."`

	TemporalWebURL string `group:"Temporal" placeholder:"URL" help:"The Temporal Web UI, for the console's links to a request's run."`
}

func (c *serveCommand) Run(ctx context.Context) error {
	c.Production.Watch.startLogging(slog.LevelInfo)
	if public, err := url.Parse(c.HTTP.PublicURL); err != nil || public.Host == "" {
		return errors.New("DOHOVIR_PUBLIC_URL must be the address at which clients reach this service, such as https://contracts.example.com")
	}
	if len(c.LinkSecret) < minLinkSecret {
		return errors.New("DOHOVIR_LINK_SECRET must be at least 32 random characters")
	}
	if web, err := url.Parse(c.TemporalWebURL); c.TemporalWebURL != "" && (err != nil || web.Host == "") {
		return errors.New("DOHOVIR_TEMPORAL_WEB_URL must be an address such as https://temporal.example.com")
	}
	system, err := openSystem(ctx, c.Production)
	if err != nil {
		return err
	}
	defer system.close()
	c.HTTP.Access.RateLimit = cmp.Or(c.HTTP.Access.RateLimit, new(usualRateLimit))
	routes, err := system.api(ctx, c.HTTP, c.LinkSecret)
	if err != nil {
		return err
	}
	listener, err := listen(c.HTTP.Listen, "--listen")
	if err != nil {
		return err
	}
	stopWatching, err := system.watch(ctx, routes.Ready)
	if err != nil {
		return err
	}
	defer stopWatching()
	slog.Info("serving", "address", listener.Addr().String(), "version", version)
	return serveHTTP(ctx, listener, system.withConsole(routes, c.TemporalWebURL, nil))
}
