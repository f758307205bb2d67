package store

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// refuseFirst turns the earliest row of a query for ordinal, id and problem into a fault.
func (r *Import) refuseFirst(ctx context.Context, table importTable, field, query string) error {
	var found []struct {
		Ordinal     int
		ID, Problem string
	}
	// Materialised, so that the planner does not count on finding a fault early.
	err := r.query(ctx, table.sql(`WITH faults (ordinal, id, problem) AS MATERIALIZED (`+query+`)
		SELECT ordinal, id::text, problem FROM faults ORDER BY ordinal LIMIT 1`)).Scan(&found).Error
	if err != nil || len(found) == 0 {
		return err
	}
	return &ImportFault{Table: table.name, Index: found[0].Ordinal, ID: found[0].ID, Field: field, Problem: found[0].Problem}
}

func (r *Import) checkRepeats(ctx context.Context, table importTable) error {
	if err := r.analyzeIfMany(ctx, r.staged[table.name], "staged_"+table.name); err != nil {
		return err
	}
	return r.refuseFirst(ctx, table, table.keyColumn(), `
		SELECT max(ordinal), {key}, 'is also the {key} of {table}[' || min(ordinal) || ']'
		FROM staged_{table} GROUP BY {key} HAVING count(*) > 1`)
}

// findChanges sets apart the records that are new or differ. The others are never written.
func (r *Import) findChanges(ctx context.Context, table importTable) error {
	changes, err := r.exec(ctx, table.sql(`
		CREATE TEMP TABLE changed_{table} ON COMMIT DROP AS
		SELECT s.ordinal, s.{key}, old.{key} IS NULL AS is_new, {values AS columns}`+table.changedAlso+`
		FROM staged_{table} s LEFT JOIN {table} old USING ({key})
		WHERE old.{key} IS NULL OR ({values}) IS DISTINCT FROM ({old.columns})`+table.differsAlso))
	if err != nil {
		return err
	}
	var added int
	if err := r.query(ctx, table.sql(`SELECT count(*) FROM changed_{table} WHERE is_new`)).Scan(&added).Error; err != nil {
		return err
	}
	r.Counts[table.name] = ImportCount{Read: r.staged[table.name], Added: added, Changed: changes - added}
	if changes > writeBatch {
		if _, err := r.exec(ctx, table.sql(`CREATE INDEX ON changed_{table} (ordinal)`)); err != nil {
			return err
		}
	}
	if table.authored && changes-added > writeBatch {
		if _, err := r.exec(ctx, table.sql(`CREATE INDEX ON changed_{table} (id)`)); err != nil {
			return err
		}
	}
	return r.analyzeIfMany(ctx, changes, "changed_"+table.name)
}

func (r *Import) checkReferences(ctx context.Context, table importTable) error {
	for _, reference := range table.references {
		query := fmt.Sprintf(`
			SELECT ordinal, id, target || ' is not among the %[2]s, in this document or stored'
			FROM (SELECT c.ordinal, c.id, %[1]s AS target FROM changed_{table} c) named
			WHERE target IS NOT NULL AND NOT EXISTS (SELECT FROM %[2]s WHERE id = target)`, reference.ids, reference.target)
		if r.has(reference.target) {
			query += fmt.Sprintf(` AND NOT EXISTS (SELECT FROM changed_%s WHERE id = target)`, reference.target)
		}
		if err := r.refuseFirst(ctx, table, reference.field, query); err != nil {
			return err
		}
	}
	return nil
}

// PostgreSQL holds a statement's pending foreign-key checks in memory, so no statement writes more records than this.
const writeBatch = 5000

// inBatch limits a statement to the records of the current batch.
const inBatch = `c.ordinal BETWEEN @first AND @last`

func (r *Import) write(ctx context.Context, table importTable) error {
	if err := r.update(ctx, table, "true"); err != nil {
		return err
	}
	return r.insert(ctx, table)
}

// update writes those changed records that meet the condition.
func (r *Import) update(ctx context.Context, table importTable, condition string) error {
	assignments := table.list("%[1]s = c.%[1]s")
	if table.authored {
		assignments += ", updated_at = @at, updated_by = @by"
	}
	return r.inBatches(ctx, table, "Updating "+table.name, r.Counts[table.name].Changed, `
		UPDATE {table} old SET `+assignments+` FROM changed_{table} c
		WHERE `+inBatch+` AND c.{key} = old.{key} AND ({c.columns}) IS DISTINCT FROM ({old.columns}) AND `+condition)
}

func (r *Import) insert(ctx context.Context, table importTable) error {
	columns, values := "{key}, {columns}", "{key}, {columns}"
	if table.authored {
		columns += ", inserted_at, inserted_by, updated_at, updated_by"
		values += ", coalesce(inserted_at, @at), coalesce(inserted_by, @by), @at, @by"
	}
	count := r.Counts[table.name]
	err := r.inBatches(ctx, table, "Adding "+table.name, count.Added,
		`INSERT INTO {table} (`+columns+`) SELECT `+values+` FROM changed_{table} c WHERE is_new AND `+inBatch)
	if err != nil {
		return err
	}
	return r.analyzeIfMany(ctx, count.Added+count.Changed, table.name)
}

// inBatches runs the statement over all of the table's records, unless it can concern none.
func (r *Import) inBatches(ctx context.Context, table importTable, step string, concerned int, statement string) error {
	if concerned == 0 {
		return nil
	}
	total := r.staged[table.name]
	for first := 0; first < total; first += writeBatch {
		r.progress(step, first, total)
		if _, err := r.exec(ctx, table.sql(statement), batchFrom(first)...); err != nil {
			return err
		}
	}
	r.progress(step, total, total)
	return nil
}

func batchFrom(first int) []any {
	return []any{sql.Named("first", first), sql.Named("last", first+writeBatch-1)}
}

// eachBatch hands over what a query finds in each batch of the table's changed records c.
func eachBatch[T any](ctx context.Context, r *Import, table importTable, query string, visit func([]T) error) error {
	for first := 0; first < r.staged[table.name]; first += writeBatch {
		var rows []T
		err := r.query(ctx, table.sql(query+` AND `+inBatch+` ORDER BY c.ordinal`), batchFrom(first)...).Scan(&rows).Error
		if err == nil && len(rows) > 0 {
			err = visit(rows)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Correction replaces some of a changed record's values before it is written.
type Correction struct {
	ID     uuid.UUID     `json:"id"`
	Fields models.Fields `json:"fields"`
}

// correct applies the corrections, and then drops the stored records that are skipped.
func (r *Import) correct(ctx context.Context, table importTable, also string, corrections []Correction, skipped models.IDs) error {
	if len(corrections) > 0 {
		_, err := r.exec(ctx, table.sql(`UPDATE changed_{table} c SET ({columns}`+also+`) = (SELECT {columns}`+also+` FROM jsonb_populate_record(c, fix.fields))
			FROM jsonb_to_recordset(@fixes) fix (id uuid, fields jsonb) WHERE c.id = fix.id`), sql.Named("fixes", encoding(corrections)))
		if err != nil {
			return err
		}
	}
	if len(skipped) == 0 {
		return nil
	}
	return r.drop(ctx, table, `DELETE FROM changed_{table} WHERE id = ANY(@ids)`, sql.Named("ids", skipped))
}

// drop runs a statement that takes stored records out of the changed ones.
func (r *Import) drop(ctx context.Context, table importTable, statement string, args ...any) error {
	dropped, err := r.exec(ctx, table.sql(statement), args...)
	count := r.Counts[table.name]
	count.Changed -= dropped
	r.Counts[table.name] = count
	return err
}
