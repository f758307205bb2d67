package main

import (
	"cmp"
	"context"
	"log/slog"
	"runtime"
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
	if err := c.check(); err != nil {
		return err
	}
	system, err := openSystem(ctx, c.Production)
	if err != nil {
		return err
	}
	defer system.close()
	defer runtime.KeepAlive(heapFloor())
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
	return c.HTTP.Clients.serveHTTP(ctx, listener, system.withPages(routes, c.TemporalWebURL, nil))
}
