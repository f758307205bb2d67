package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/multitracer"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

// sessions fits each new connection to what it leads to: a primary, a standby or a pooler.
type sessions struct {
	options Options
	// pooled is set for good once a connection has led to a pooler. Its mode
	// cannot be asked, so it is taken to lend a session for one transaction only.
	pooled atomic.Bool
	// noPrimary is set when Open has found only standbys, and may use one.
	noPrimary atomic.Bool
}

const (
	// readOnlyLife is how long a connection that cannot write is kept: a new one may find things mended.
	readOnlyLife = time.Second
	connectedAt  = "connected at"
)

func (s *sessions) open(config *pgx.ConnConfig) *sql.DB {
	config.ConnectTimeout, config.Tracer = s.options.ConnectTimeout, s.options.Tracer
	// PgBouncer keeps these two for each client, and refuses a connection that starts with most others.
	config.RuntimeParams["timezone"] = "UTC"
	config.RuntimeParams["application_name"] = "dohovir"
	if s.options.ConnectTimeout > 0 && s.options.StatementTimeout > 0 {
		config.DialFunc = (&silenceGuard{timeout: s.options.ConnectTimeout}).dial
	}
	// After a refusal here, the driver tries the URL's next host.
	asURLDemands := config.ValidateConnect
	config.ValidateConnect = func(ctx context.Context, conn *pgconn.PgConn) error {
		if err := s.greet(ctx, conn); err != nil || asURLDemands == nil {
			return err
		}
		return asURLDemands(ctx, conn)
	}
	return stdlib.OpenDB(*config,
		stdlib.OptionBeforeConnect(s.configure), stdlib.OptionAfterConnect(s.admit), stdlib.OptionResetSession(dropIfReadOnly))
}

func (s *sessions) configure(_ context.Context, config *pgx.ConnConfig) error {
	if !s.pooled.Load() {
		return nil
	}
	// Still one round trip a statement, but with nothing kept in the server's session.
	config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	var tracers []pgx.QueryTracer
	if s.options.StatementTimeout > 0 {
		tracers = append(tracers, statementDeadline(s.options.StatementTimeout))
	}
	if s.options.Tracer != nil {
		tracers = append(tracers, s.options.Tracer)
	}
	config.Tracer = multitracer.New(tracers...)
	return nil
}

func (s *sessions) greet(ctx context.Context, conn *pgconn.PgConn) error {
	results, err := conn.Exec(ctx, `SELECT pg_is_in_recovery(), pg_backend_pid()`).ReadAll()
	if err != nil {
		return err
	}
	standby, process := string(results[0].Rows[0][0]) == "t", string(results[0].Rows[0][1])
	if standby && !s.noPrimary.Load() {
		return fmt.Errorf("%w: the server is a standby", ErrReadOnly)
	}
	conn.CustomData()[connectedAt] = time.Now()
	// A pooler makes up the process number that it gives a client.
	if process != strconv.FormatUint(uint64(conn.PID()), 10) {
		s.pooled.Store(true)
		return nil
	}
	// By default a process whose host has vanished would hold its locks for two hours.
	const keepAlive = "; SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4"
	return conn.Exec(ctx, s.settings(false)+keepAlive).Close()
}

// settings turn compiling off because our statements are short, and it costs more than it saves.
func (s *sessions) settings(local bool) string {
	return fmt.Sprintf("SELECT set_config('statement_timeout', '%[2]d', %[1]t), set_config('jit', 'off', %[1]t)", local, s.options.StatementTimeout.Milliseconds())
}

// transactionSettings follow BEGIN, and give a pooler's session what a direct one always has.
func (s *sessions) transactionSettings() []Read {
	if !s.pooled.Load() {
		return nil
	}
	return []Read{statement(s.settings(true))}
}

// admit has the pool replace a connection that was made before the pooler was known.
func (s *sessions) admit(ctx context.Context, conn *pgx.Conn) error {
	if s.pooled.Load() && conn.Config().DefaultQueryExecMode != pgx.QueryExecModeCacheDescribe {
		return errors.Join(driver.ErrBadConn, conn.Close(ctx))
	}
	return registerTypes(ctx, conn)
}

func dropIfReadOnly(_ context.Context, conn *pgx.Conn) error {
	session := conn.PgConn()
	if session.ParameterStatus("default_transaction_read_only") == "on" && time.Since(session.CustomData()[connectedAt].(time.Time)) > readOnlyLife {
		return driver.ErrBadConn
	}
	return nil
}
