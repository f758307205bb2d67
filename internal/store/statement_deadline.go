package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// statementDeadline is the statement timeout for what is sent to a pooler outside a transaction, where
// nothing can be set on the server. When it passes, the driver cancels the statement and closes the connection.
type statementDeadline time.Duration

type endDeadline struct{}

func (d statementDeadline) start(ctx context.Context, conn *pgx.Conn) context.Context {
	end := context.CancelFunc(func() {})
	if conn.PgConn().TxStatus() == noTransaction {
		ctx, end = context.WithTimeout(ctx, time.Duration(d))
	}
	return context.WithValue(ctx, endDeadline{}, end)
}

func (statementDeadline) end(ctx context.Context) { ctx.Value(endDeadline{}).(context.CancelFunc)() }

func (d statementDeadline) TraceQueryStart(ctx context.Context, conn *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	return d.start(ctx, conn)
}

func (d statementDeadline) TraceQueryEnd(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryEndData) {
	d.end(ctx)
}

func (d statementDeadline) TraceBatchStart(ctx context.Context, conn *pgx.Conn, _ pgx.TraceBatchStartData) context.Context {
	return d.start(ctx, conn)
}

func (statementDeadline) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {}

func (d statementDeadline) TraceBatchEnd(ctx context.Context, _ *pgx.Conn, _ pgx.TraceBatchEndData) {
	d.end(ctx)
}
