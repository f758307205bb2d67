package main

import (
	"context"
	"log/slog"
	"os"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/doctor"
	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/printout"
)

// doctorCommand takes the settings of `serve` and `worker`.
type doctorCommand struct {
	Serve serveCommand `embed:""`
	SMTP  smtpSettings `embed:"" prefix:"smtp-" group:"Notices"`
}

func (c *doctorCommand) Run(ctx context.Context) error {
	settings := c.Serve.Production
	settings.Watch.startLogging(slog.LevelError)
	settings.Servers.Database.allowStandby = true
	database := &doctor.Database{Connect: settings.Servers.Database.connect}
	defer database.Close()
	temporal := &doctor.Temporal{
		Dial:      func() (client.Client, error) { return settings.Servers.Temporal.dial() },
		Namespace: settings.Servers.Temporal.TemporalNamespace, TaskQueue: settings.Servers.Temporal.TemporalTaskQueue,
	}
	defer temporal.Close()

	return doctor.Run(ctx, os.Stdout, []doctor.Check{
		{Part: "settings", Try: c.trySettings},
		{Part: "database", Try: database.Answers},
		{Part: "writes", Try: database.TakesWrites, After: "database"},
		{Part: "clock", Try: database.Clock(time.Now), After: "database"},
		{Part: "schema", Try: database.Schema, After: "database"},
		{Part: "registry", Try: database.Registry, After: "schema"},
		{Part: "programmes", Try: database.Programs, After: "schema"},
		{Part: "webhook secrets", Try: database.WebhookSecrets(settings.Webhooks.keys), After: "schema"},
		{Part: "Temporal", Try: temporal.Answers},
		{Part: "search attributes", Try: temporal.SearchAttributes, After: "Temporal"},
		{Part: "Schedules", Try: temporal.Schedules, After: "Temporal"},
		{Part: "workers", Try: temporal.Workers, After: "Temporal"},
		{Part: "media", Try: doctor.Media(settings.Media)},
		{Part: "trust list", Try: doctor.TrustList(settings.Trust, settings.AllowSandboxCA)},
		{Part: "OIDC", Try: doctor.OIDC(c.Serve.HTTP.Access.OIDC.Issuer)},
		{Part: "SMTP", Try: doctor.Mail(func() (*notices.MailOptions, error) { return c.SMTP.options(c.Serve.HTTP.PublicURL) })},
	})
}

// trySettings makes the checks of a start that need no server.
func (c *doctorCommand) trySettings(ctx context.Context) doctor.Finding {
	err := c.Serve.check()
	if err == nil {
		err = c.Serve.HTTP.Access.guard(ctx, &api.API{Service: &core.Service{}})
	}
	if err != nil {
		return doctor.Fault.Says("%v", err)
	}
	if _, err := printout.Load(c.Serve.Production.Rules.Templates); err != nil {
		return doctor.Fault.Says("DOHOVIR_TEMPLATES: %v", err)
	}
	return doctor.Good.Says("in range and safe")
}
