package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

// Read is a statement that can share a round trip with others. PostgreSQL still runs
// them one after another, so a read that follows a lock sees what its last holder left.
type Read struct {
	sql  string
	args []any
	// scan is nil if the result is of no interest.
	scan func(pgx.Row) error
}

func statement(sql string, args ...any) Read { return Read{sql: sql, args: args} }

// into is for a statement that gives exactly one row.
func (r Read) into(columns ...any) Read {
	r.scan = func(row pgx.Row) error { return row.Scan(columns...) }
	return r
}

// Read sends the reads together, after any writes that have been deferred.
func (s *Store) Read(ctx context.Context, reads ...Read) error {
	if s.pipe != nil {
		return s.pipe.send(ctx, reads...)
	}
	p, err := s.openPipe(ctx, reads...)
	if err != nil {
		return err
	}
	return p.conn.Close()
}

// DeferWrites has the transaction's further writes travel with its next read or its commit.
// Their errors come only then, and their counts of rows are zero.
func (s *Store) DeferWrites() { s.pipe.deferring = true }

// pipe is a transaction's connection, as GORM sees it.
type pipe struct {
	conn      *sql.Conn
	deferring bool
	deferred  []Read
	// failed is why deferred writes failed. Every statement after them says only that the transaction is over.
	failed error
}

// openPipe sends its first statements, passing over pooled connections that turn out to be dead, as database/sql does.
func (s *Store) openPipe(ctx context.Context, first ...Read) (*pipe, error) {
	for attempt := 1; ; attempt++ {
		conn, err := s.pool.Conn(ctx)
		if err != nil {
			return nil, err
		}
		p := &pipe{conn: conn}
		if err = p.send(ctx, first...); err == nil {
			return p, nil
		}
		p.release(ctx)
		if attempt == attempts || !pgconn.SafeToRetry(err) || ctx.Err() != nil {
			return nil, err
		}
	}
}

func (p *pipe) send(ctx context.Context, reads ...Read) error {
	var batch pgx.Batch
	for _, read := range append(p.deferred, reads...) {
		if queued := batch.Queue(read.sql, read.args...); read.scan != nil {
			queued.QueryRow(read.scan)
		}
	}
	if p.deferred = nil; batch.Len() == 0 {
		return nil
	}
	return p.conn.Raw(func(raw any) error { return raw.(*stdlib.Conn).Conn().SendBatch(ctx, &batch).Close() })
}

func (p *pipe) flush(ctx context.Context) *sql.Conn {
	if err := p.send(ctx); err != nil {
		p.failed = err
	}
	return p.conn
}

func (p *pipe) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	if !p.deferring {
		return p.conn.ExecContext(ctx, query, args...)
	}
	// GORM may use the slice again.
	p.deferred = append(p.deferred, statement(query, append([]any(nil), args...)...))
	return driver.RowsAffected(0), nil
}

func (p *pipe) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	return p.flush(ctx).QueryContext(ctx, query, args...)
}

func (p *pipe) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	return p.flush(ctx).QueryRowContext(ctx, query, args...)
}

func (p *pipe) PrepareContext(context.Context, string) (*sql.Stmt, error) {
	return nil, errors.ErrUnsupported
}

// What PostgreSQL says of a connection's transaction.
const noTransaction, failedTransaction = 'I', 'E'

func (p *pipe) status() (status byte, closed bool) {
	_ = p.conn.Raw(func(raw any) error {
		session := raw.(*stdlib.Conn).Conn().PgConn()
		status, closed = session.TxStatus(), session.IsClosed()
		return nil
	})
	return status, closed
}

// release never hands the pool a connection that is dead, or still in a transaction.
func (p *pipe) release(ctx context.Context) {
	status, spoilt := p.status()
	if status != noTransaction && !spoilt {
		_, err := p.conn.ExecContext(ctx, "ROLLBACK")
		spoilt = err != nil
	}
	if spoilt {
		_ = p.conn.Raw(func(any) error { return driver.ErrBadConn })
	}
	_ = p.conn.Close()
}
