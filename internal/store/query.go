package store

import (
	"context"
	"fmt"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

const newestFirst = "inserted_at DESC, id DESC"

// amongIDs is `= ANY(?)` for a statement that runs often. The subquery hides the
// list's length, seeing which PostgreSQL would plan again for every call.
const amongIDs = " = ANY((SELECT CAST(? AS uuid[]))::uuid[])"

// forUpdate locks the rows read until the transaction ends. It does not block foreign keys that point at them.
var forUpdate = clause.Locking{Strength: "NO KEY UPDATE"}

// one reads the query's first row, or nil if there is none.
func one[T any](query *gorm.DB) (*T, error) {
	var row T
	result := query.Limit(1).Find(&row)
	if result.Error != nil || result.RowsAffected == 0 {
		return nil, result.Error
	}
	return &row, nil
}

// existing reads a row whose absence would be a fault of ours.
func existing[T any](query *gorm.DB) (*T, error) {
	row, err := one[T](query)
	if err == nil && row == nil {
		return nil, fmt.Errorf("%T: %w", row, gorm.ErrRecordNotFound)
	}
	return row, err
}

// all reads every row of the query.
func all[T any](query *gorm.DB) ([]T, error) {
	var rows []T
	err := query.Find(&rows).Error
	return rows, err
}

// pageOf reads one page of the query, and counts the rest only if the page does not show where the list ends.
func pageOf[T any](query *gorm.DB, order string, page models.Page) (models.List[T], error) {
	page = page.Filled()
	query = query.Model(new(T)).Session(&gorm.Session{})
	skipped := (page.Number - 1) * page.Size
	rows := []T{}
	if err := query.Order(order).Offset(skipped).Limit(page.Size).Find(&rows).Error; err != nil {
		return models.List[T]{}, err
	}
	total := int64(skipped + len(rows))
	if len(rows) == page.Size || (len(rows) == 0 && skipped > 0) {
		if err := query.Count(&total).Error; err != nil {
			return models.List[T]{}, err
		}
	}
	return models.List[T]{Items: rows, Paging: page.Of(int(total))}, nil
}

// whereSet adds the condition unless its value is the zero value, which means "not filtered".
func whereSet[T comparable](query *gorm.DB, condition string, value T) *gorm.DB {
	var unset T
	if value == unset {
		return query
	}
	return query.Where(condition, value)
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// containing is a LIKE pattern in which all of the text is literal. It is empty for empty text.
func containing(text string) string {
	if text == "" {
		return ""
	}
	return "%" + likeEscaper.Replace(text) + "%"
}

// ids runs a statement that gives a column named id.
func (s *Store) ids(ctx context.Context, statement string, args ...any) (ids models.IDs, err error) {
	err = s.with(ctx).Raw(`WITH found AS (`+statement+`) SELECT array_agg(id) FROM found`, args...).Row().Scan(&ids)
	return ids, err
}

// exec runs a statement with numbered parameters, for which GORM has nothing to build.
func (s *Store) exec(ctx context.Context, query string, args ...any) error {
	_, err := s.db.Statement.ConnPool.ExecContext(ctx, query, args...)
	return err
}
