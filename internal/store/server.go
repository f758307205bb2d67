package store

import (
	"context"
	"time"
)

// UTF8 is the only encoding in which all text is stored, searched and hashed as it was given.
const UTF8 = "UTF8"

// EncodingAdvice is for a database in another encoding that is already in use.
// Its text is UTF-8 under a wrong label, so the dump must not convert it.
const EncodingAdvice = "the database is not in UTF8, so search misses Ukrainian words and `audit verify` may report changes that nobody made: " +
	"dump it with pg_dump --encoding=SQL_ASCII, and restore that into a UTF8 database; entries written until then may still be reported"

// Server is how PostgreSQL is set up for us.
type Server struct {
	Version, Encoding string
	Standby, ReadOnly bool
	// Migrated is false for a database in which no migration has begun.
	Migrated bool
	// Compiles says that statements outside a transaction may be compiled, which slows ours.
	Compiles bool
	Now      time.Time
}

// Server needs no schema.
func (s *Store) Server(ctx context.Context) (server Server, err error) {
	err = s.with(ctx).Raw(`SELECT split_part(current_setting('server_version'), ' ', 1) AS version, current_setting('server_encoding') AS encoding,
		pg_is_in_recovery() AS standby, current_setting('transaction_read_only')::bool AS read_only,
		to_regclass('goose_db_version') IS NOT NULL AS migrated, current_setting('jit')::bool AS compiles, clock_timestamp() AS now`).Scan(&server).Error
	return server, err
}
