package store

import (
	"context"
	"database/sql"
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// ProgressFunc hears how many of a table's records a step, such as "Adding contracts", has gone through.
// The total is -1 for a step that cannot be counted.
type ProgressFunc func(step string, done, total int)

// ImportCount says what became of one table's records. The rest were already as given.
type ImportCount struct {
	Read    int `json:"read"`
	Added   int `json:"added"`
	Changed int `json:"changed"`
}

// ImportFault is a record that does not fit with the others or with what is stored.
type ImportFault struct {
	Table string
	// Index is negative if no one record can be named.
	Index              int
	ID, Field, Problem string
}

func (f *ImportFault) Error() string { return f.Problem }

// An Import is a document's records inside one transaction. It holds each table's in a temporary
// table staged_…, and then those that differ from the stored ones, with every column filled, in changed_….
// What to do about them is for internal/registry to say.
type Import struct {
	// Counts has an entry for each table that has been compared.
	Counts map[string]ImportCount
	// Change dates what is written.
	Change models.Change

	tx      *Store
	writing ProgressFunc
	staged  map[string]int
}

// Above this many rows the planner needs fresh statistics.
const manyRows = 1000

// BeginImport is called on a transaction. Writing may be nil.
func (s *Store) BeginImport(ctx context.Context, writing ProgressFunc) (*Import, error) {
	// A pipe may pause for any time between records.
	err := s.with(ctx).Exec(`SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0;
		SET CONSTRAINTS contracts_parent_contract_id_fkey DEFERRED`).Error
	return &Import{Counts: map[string]ImportCount{}, tx: s, writing: writing, staged: map[string]int{}}, err
}

// Stage takes a JSON list of records for one table. Their fields are named as its columns, with
// "ordinal" for the record's place in the document and "cleared" for the fields that lose their stored value.
func (r *Import) Stage(ctx context.Context, name string, records []byte) error {
	if !r.has(name) {
		if _, err := r.exec(ctx, importTableNamed(name).createStaged()); err != nil {
			return err
		}
	}
	result := r.tx.with(ctx).Exec(fmt.Sprintf(
		`INSERT INTO staged_%[1]s SELECT * FROM json_populate_recordset(NULL::staged_%[1]s, ?)`, name), string(records))
	r.staged[name] += int(result.RowsAffected)
	return result.Error
}

// CompareRegistry waits for other imports, so that it compares with all that they wrote.
func (r *Import) CompareRegistry(ctx context.Context) error {
	r.progress("Comparing", 0, -1)
	if _, err := r.exec(ctx, `SELECT pg_advisory_xact_lock(hashtext('dohovir import'))`); err != nil {
		return err
	}
	if err := r.each(ctx, importTables, r.checkRepeats); err != nil {
		return err
	}
	return r.each(ctx, registryTables, r.findChanges)
}

// WriteRegistry adds and updates all but contracts and provisions.
func (r *Import) WriteRegistry(ctx context.Context) error {
	if err := r.each(ctx, registryTables, r.checkReferences); err != nil {
		return err
	}
	return r.each(ctx, registryTables, r.write)
}

// each works on those of the tables that the document has records for.
func (r *Import) each(ctx context.Context, tables []importTable, work func(context.Context, importTable) error) error {
	for _, table := range tables {
		if !r.has(table.name) {
			continue
		}
		if err := work(ctx, table); err != nil {
			return err
		}
	}
	return nil
}

func (r *Import) progress(step string, done, total int) {
	if r.writing != nil {
		r.writing(step, done, total)
	}
}

func (r *Import) has(table string) bool { return r.staged[table] > 0 }

// exec runs a statement in which @at and @by stand for the change, and counts its rows.
func (r *Import) exec(ctx context.Context, statement string, args ...any) (int, error) {
	result := r.tx.with(ctx).Exec("?", r.bind(statement, args))
	return int(result.RowsAffected), result.Error
}

func (r *Import) query(ctx context.Context, statement string, args ...any) *gorm.DB {
	return r.tx.with(ctx).Raw("?", r.bind(statement, args))
}

func (r *Import) bind(statement string, args []any) clause.NamedExpr {
	return clause.NamedExpr{SQL: statement, Vars: append(args, sql.Named("at", r.Change.At), sql.Named("by", r.Change.By))}
}

func (r *Import) analyzeIfMany(ctx context.Context, rows int, table string) error {
	if rows < manyRows {
		return nil
	}
	_, err := r.exec(ctx, "ANALYZE "+table)
	return err
}
