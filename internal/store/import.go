package store

import (
	"context"
	"database/sql"
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// StageFunc takes a JSON list of records for one table. Their fields are named
// as its columns, with "ordinal" for the record's place in the document and
// "cleared" for the fields that lose their stored value.
type StageFunc func(table string, records []byte) error

// ProgressFunc hears how many of a table's records a step, such as "Adding contracts", has gone through.
// The total is -1 for a step that cannot be counted.
type ProgressFunc func(step string, done, total int)

// ImportCount says what became of one table's records. The rest were already as given.
type ImportCount struct {
	Read    int `json:"read"`
	Added   int `json:"added"`
	Changed int `json:"changed"`
}

// ImportKept counts records that an import left in a State which the document would have undone.
type ImportKept struct {
	Table, State string
	Count        int
	FirstID      string
}

// ImportResult is what an import did.
type ImportResult struct {
	Counts map[string]ImportCount
	Kept   []ImportKept
	Consequences
}

// ImportFault is a record that does not fit with the others or with what is stored.
type ImportFault struct {
	Table string
	// Index is negative if no one record can be named.
	Index              int
	ID, Field, Problem string
}

func (f *ImportFault) Error() string { return f.Problem }

// An importRun holds each table's records in a temporary table staged_…, and
// then those that differ from the stored ones, with every column filled, in changed_….
type importRun struct {
	tx      *Store
	change  models.Change
	writing ProgressFunc
	staged  map[string]int
	result  ImportResult
}

// Above this many rows the planner needs fresh statistics.
const manyRows = 1000

// Import upserts all that read stages, in one transaction, and makes the
// changes that follow from it. Writing may be nil.
func (s *Store) Import(ctx context.Context, change models.Change, writing ProgressFunc, read func(StageFunc) error) (ImportResult, error) {
	run := &importRun{change: change, writing: writing, staged: map[string]int{}}
	// The document can be read only once.
	transact := s.PatientTransaction
	if s.conn != nil {
		transact = func(_ context.Context, work func(*Store) error) error { return work(s) }
	}
	err := transact(ctx, func(tx *Store) error {
		run.tx = tx
		if err := run.begin(ctx); err != nil {
			return err
		}
		if err := read(func(table string, records []byte) error { return run.stage(ctx, table, records) }); err != nil {
			return err
		}
		run.progress("Comparing", 0, -1)
		// One import at a time, so that each compares with all that the last one wrote.
		if err := tx.with(ctx).Exec(`SELECT pg_advisory_xact_lock(hashtext('dohovir import'))`).Error; err != nil {
			return err
		}
		// After a deadlock this part does start again, from a savepoint.
		return run.tx.Transaction(ctx, func(*Store) error { return run.merge(ctx) })
	})
	return run.result, err
}

func (r *importRun) begin(ctx context.Context) error {
	// A pipe may pause for any time between records.
	return r.tx.with(ctx).Exec(`SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0;
		SET CONSTRAINTS contracts_parent_contract_id_fkey DEFERRED`).Error
}

func (r *importRun) stage(ctx context.Context, name string, records []byte) error {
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

// merge takes the registry first, so that what its changes set off reaches
// the contracts held until now, and new contracts come in as they are.
func (r *importRun) merge(ctx context.Context) error {
	r.result = ImportResult{Counts: map[string]ImportCount{}, Consequences: Consequences{EndedRequests: models.IDs{}}}
	for _, step := range []func(context.Context) error{
		r.eachTable(importTables, r.checkRepeats),
		r.eachTable(registryTables, r.findChanges),
		r.lockContractors,
		r.followRegistryChanges,
		r.eachTable(registryTables, r.checkReferences),
		r.eachTable(registryTables, r.write),
		r.eachTable([]importTable{contractsTable}, r.mergeContracts),
		r.eachTable([]importTable{provisionsTable}, r.mergeProvisions),
	} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// eachTable makes a step that works on those of the tables that the document has records for.
func (r *importRun) eachTable(tables []importTable, work func(context.Context, importTable) error) func(context.Context) error {
	return func(ctx context.Context) error {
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
}

func (r *importRun) progress(step string, done, total int) {
	if r.writing != nil {
		r.writing(step, done, total)
	}
}

func (r *importRun) has(table string) bool { return r.staged[table] > 0 }

// exec runs a statement in which @at and @by stand for the change, and counts its rows.
func (r *importRun) exec(ctx context.Context, statement string, args ...any) (int, error) {
	result := r.tx.with(ctx).Exec("?", r.bind(statement, args))
	return int(result.RowsAffected), result.Error
}

func (r *importRun) query(ctx context.Context, statement string, args ...any) *gorm.DB {
	return r.tx.with(ctx).Raw("?", r.bind(statement, args))
}

func (r *importRun) bind(statement string, args []any) clause.NamedExpr {
	return clause.NamedExpr{SQL: statement, Vars: append(args, sql.Named("at", r.change.At), sql.Named("by", r.change.By))}
}

func (r *importRun) analyzeIfMany(ctx context.Context, rows int, table string) error {
	if rows < manyRows {
		return nil
	}
	_, err := r.exec(ctx, "ANALYZE "+table)
	return err
}
