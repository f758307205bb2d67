package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// Constraints that a use case may turn into a refusal when it loses a race.
const (
	ConstraintNoOverlap  = "contracts_no_overlap"
	ConstraintLiveNumber = "contracts_one_live_per_number"
)

// Violates reports whether PostgreSQL refused a write because of the named constraint.
func Violates(err error, constraint string) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.ConstraintName == constraint
}

// Unavailable reports whether the error means that PostgreSQL is away or
// overloaded, so that the same call may succeed later.
func Unavailable(err error) bool {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection, rollback, resources, operator intervention, a lock not to be had, and a write to a standby during a failover.
		for _, class := range []string{"08", "40", "53", "57", "55P03", "25006"} {
			if strings.HasPrefix(failure.Code, class) {
				return true
			}
		}
	}
	var network net.Error
	var connect *pgconn.ConnectError
	return errors.As(err, &network) || errors.As(err, &connect) || pgconn.SafeToRetry(err) ||
		errors.Is(err, ErrReadOnly) ||
		errors.Is(err, driver.ErrBadConn) || errors.Is(err, sql.ErrTxDone) || errors.Is(err, sql.ErrConnDone) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded)
}

func isDeadlock(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == "40P01"
}
