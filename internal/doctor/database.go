package doctor

import (
	"context"
	"time"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/store"
)

// Database holds the checks on PostgreSQL. The others come after Answers.
type Database struct {
	Connect func(context.Context) (*store.Store, error)
	// Store is set once Answers has connected.
	Store *store.Store
}

// Close ends the connections, if any were made.
func (d *Database) Close() {
	if d.Store != nil {
		_ = d.Store.Close()
	}
}

// Answers connects.
func (d *Database) Answers(ctx context.Context) Finding {
	var server store.Server
	var err error
	if d.Store, err = d.Connect(ctx); err == nil {
		server, err = d.Store.Server(ctx)
	}
	switch {
	case err != nil:
		return Fault.Says("%v: check the address, the password, and that the server runs", err)
	case !d.Store.BehindPooler():
		return Good.Says("PostgreSQL %s", server.Version)
	case server.Compiles:
		return Warning.Says("PostgreSQL %s, behind a pooler, compiles statements, which slows lists: run ALTER ROLE CURRENT_USER SET jit = off", server.Version)
	default:
		return Good.Says("PostgreSQL %s, behind a pooler", server.Version)
	}
}

// TakesWrites also judges the encoding in which they are stored.
func (d *Database) TakesWrites(ctx context.Context) Finding {
	server, err := d.Store.Server(ctx)
	switch {
	case err != nil:
		return Fault.Says("%v", err)
	case server.Standby:
		return Fault.Says("the database is read-only, because the server is a standby: point DOHOVIR_DATABASE_URL at the primary, or promote this one")
	case server.ReadOnly:
		return Fault.Says("the database is read-only: turn default_transaction_read_only off. A managed service turns it on when its disk is full")
	case server.Encoding != store.UTF8:
		return Fault.Says("%s", store.EncodingAdvice)
	default:
		return Good.Says("taken, in UTF8")
	}
}

// Schema compares the database's with the binary's.
func (d *Database) Schema(ctx context.Context) Finding {
	if err := d.Store.CheckSchema(ctx); err != nil {
		return Fault.Says("%v", err)
	}
	return Good.Says("up to date")
}

// Clock compares this machine's, on which expiry, tokens and revocation answers depend, with the database's.
func (d *Database) Clock(now func() time.Time) func(context.Context) Finding {
	const noticeable, harmful = 2 * time.Second, time.Minute
	return func(ctx context.Context) Finding {
		asked := now()
		server, err := d.Store.Server(ctx)
		if err != nil {
			return Fault.Says("%v", err)
		}
		// The server read its clock at some time during the call.
		apart, level := max(asked.Sub(server.Now), server.Now.Sub(now())), Warning
		if apart < noticeable {
			return Good.Says("agrees with PostgreSQL's")
		}
		if apart >= harmful {
			level = Fault
		}
		return level.Says("it is %s from PostgreSQL's: run NTP on both machines", apart.Round(time.Second))
	}
}

// Registry looks for anyone who could act.
func (d *Database) Registry(ctx context.Context) Finding {
	empty, err := d.Store.RegistryIsEmpty(ctx)
	switch {
	case err != nil:
		return Fault.Says("%v", err)
	case empty:
		return Warning.Says("it is empty, so nobody can act: load it with `dohovir import`")
	default:
		return Good.Says("loaded")
	}
}

// WebhookSecrets checks that they are encrypted, and that the keys open them.
func (d *Database) WebhookSecrets(readKeys func() (notices.Keys, error)) func(context.Context) Finding {
	return func(ctx context.Context) Finding {
		service := notices.New(d.Store, time.Now)
		var secrets notices.Secrets
		var err error
		if service.Keys, err = readKeys(); err == nil {
			secrets, err = service.CheckSecrets(ctx)
		}
		switch {
		case err != nil:
			return Fault.Says("%v", err)
		case secrets.Unreadable > 0:
			return Fault.Says("%d cannot be read, so their endpoints are sent nothing: put the earlier key back in DOHOVIR_WEBHOOK_KEY", secrets.Unreadable)
		case len(service.Keys) == 0:
			return Warning.Says("they are stored in the clear: set DOHOVIR_WEBHOOK_KEY")
		case secrets.Clear > 0:
			return Warning.Says("%d are still in the clear: restart a worker with DOHOVIR_WEBHOOK_KEY", secrets.Clear)
		default:
			return Good.Says("encrypted")
		}
	}
}
