package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// inHistory picks the entries of a record and, for a contract, of its divisions and doctor rows.
const inHistory = `(record_id = @record OR parent_id = @record) AND record_type <> 'documents'`

// History pages through a record's entries after a position, newest first.
func (s *Store) History(ctx context.Context, id uuid.UUID, after int64, page models.Page) (models.List[models.AuditEntry], error) {
	return pageOf[models.AuditEntry](s.with(ctx).Where(inHistory, sql.Named("record", id)).Where("position > ?", after), "position DESC", page)
}

// Version reads a record's version. To show it beside the record, read it first or under the record's lock.
func (s *Store) Version(ctx context.Context, id uuid.UUID) (models.Version, error) {
	heads, err := s.LastEntries(ctx, models.IDs{id})
	return heads[id].Tag(), err
}

// LastEntries reads the position, time and hash of the entry that ends each record's history.
func (s *Store) LastEntries(ctx context.Context, ids models.IDs) (map[uuid.UUID]models.AuditEntry, error) {
	var entries []models.AuditEntry
	err := s.with(ctx).Raw(`SELECT wanted.id AS record_id, head.* FROM unnest((SELECT CAST(? AS uuid[]))) wanted (id), LATERAL (`+lastEntry("wanted.id")+`) head`, ids).Scan(&entries).Error
	heads := make(map[uuid.UUID]models.AuditEntry, len(entries))
	for _, entry := range entries {
		heads[entry.RecordID] = entry
	}
	return heads, err
}

// HistorySinceRequest reads what has happened to a contract since a request was made.
func (s *Store) HistorySinceRequest(ctx context.Context, contract, request uuid.UUID) ([]models.AuditEntry, error) {
	return all[models.AuditEntry](s.with(ctx).Where(inHistory, sql.Named("record", contract)).
		Where("position > (SELECT min(position) FROM audit_entries WHERE record_id = ?)", request))
}

// LastMove is the entry that gave a contract its present contractor, or nil if it has had no other.
func (s *Store) LastMove(ctx context.Context, contract uuid.UUID) (*models.AuditEntry, error) {
	return one[models.AuditEntry](s.with(ctx).Order("version DESC").Where(
		"record_id = ? AND record_type = 'contracts' AND nullif(old_values, '')::jsonb -> 'contractor_legal_entity_id' IS NOT NULL", contract))
}

// AuditChains reads the whole chains of the records, and of every row or document that has belonged to one, oldest first.
func (s *Store) AuditChains(ctx context.Context, records models.IDs) ([]models.AuditEntry, error) {
	return all[models.AuditEntry](s.with(ctx).Order("position").Where(
		"record_id = ANY(?::uuid[] || ARRAY(SELECT record_id FROM audit_entries WHERE parent_id = ANY(?)))", records, records))
}

// AuditedRow is an audit entry or, when Live is set, a record's row as it is now, in NewValues.
type AuditedRow struct {
	models.AuditEntry
	Live bool
}

// EachAuditedRow streams every record's entries in order, each chain followed by its live row.
func (s *Store) EachAuditedRow(ctx context.Context, visit func(AuditedRow)) error {
	var query strings.Builder
	query.WriteString(`SELECT record_id, record_type, version, false AS live,
		position, parent_id, changed_at, changed_by, old_values, new_values, hash FROM audit_entries`)
	for _, table := range models.RecordTypes {
		fmt.Fprintf(&query, ` UNION ALL SELECT id, '%[1]s', 0, true,
			0, NULL, inserted_at, inserted_by, '', to_jsonb(t)::text, '' FROM %[1]s t`, table)
	}
	query.WriteString(` ORDER BY record_id, record_type, live, version`)

	return s.stream(ctx, query.String(), nil, func(rows *sql.Rows) error {
		var row AuditedRow
		err := rows.Scan(&row.RecordID, &row.RecordType, &row.Version, &row.Live,
			&row.Position, &row.ParentID, &row.ChangedAt, &row.ChangedBy, &row.OldValues, &row.NewValues, (*[]byte)(&row.Hash))
		if err == nil {
			visit(row)
		}
		return err
	})
}

// EachAuditHash streams, in order, the hashes of the entries after one position and up to another.
func (s *Store) EachAuditHash(ctx context.Context, after, through int64, visit func(position int64, hash models.Hash)) error {
	const query = `SELECT position, hash FROM audit_entries WHERE position > ? AND position <= ? ORDER BY position`
	return s.stream(ctx, query, []any{after, through}, func(rows *sql.Rows) error {
		var position int64
		var hash []byte
		err := rows.Scan(&position, &hash)
		if err == nil {
			visit(position, hash)
		}
		return err
	})
}

// stream reads a result too large to hold, for as long as that takes. Call it inside Snapshot.
func (s *Store) stream(ctx context.Context, query string, arguments []any, scan func(*sql.Rows) error) (err error) {
	if err := s.with(ctx).Exec(`SET LOCAL statement_timeout = 0`).Error; err != nil {
		return err
	}
	rows, err := s.with(ctx).Raw(query, arguments...).Rows()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// AuditDigests lists every digest, oldest first.
func (s *Store) AuditDigests(ctx context.Context) ([]models.AuditDigest, error) {
	return all[models.AuditDigest](s.with(ctx).Order("number"))
}

// LastAuditDigest is nil until one has been taken.
func (s *Store) LastAuditDigest(ctx context.Context) (*models.AuditDigest, error) {
	return one[models.AuditDigest](s.with(ctx).Order("number DESC"))
}

// AddAuditDigest reports false if someone else has meanwhile added a digest with the same number.
func (s *Store) AddAuditDigest(ctx context.Context, digest models.AuditDigest) (bool, error) {
	result := s.with(ctx).Clauses(clause.OnConflict{DoNothing: true}).Create(&digest)
	return result.RowsAffected == 1, result.Error
}

func lastEntry(record string) string {
	return `SELECT position, changed_at, hash FROM audit_entries WHERE (record_id = ` + record + ` OR parent_id = ` + record + `)
		AND record_type <> 'documents' ORDER BY position DESC LIMIT 1`
}
