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

// History pages through the entries of a request, or of a contract with its divisions and doctor rows, newest first.
func (s *Store) History(ctx context.Context, kind models.RecordType, id uuid.UUID, page models.Page) (models.List[models.AuditEntry], error) {
	query := s.with(ctx).Where("record_id = ? AND record_type = ?", id, kind)
	if kind == models.RecordContract {
		query = query.Or("parent_id = ? AND record_type <> ?", id, models.RecordDocument)
	}
	return pageOf[models.AuditEntry](query, "position DESC", page)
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
