package store

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// BrowseLimit is how far a list that a person browses is counted. A total above it means "more".
// An exact count would read every row of a list that nobody will page through.
const BrowseLimit = 10_000

// SortKey is what a browsed list is sorted by.
type SortKey string

// The sort keys. ByChange has no index, and is for lists of open requests.
const (
	ByCreation SortKey = "created"
	ByStatus   SortKey = "status"
	ByStart    SortKey = "start"
	ByEnd      SortKey = "end"
	ByChange   SortKey = "changed"
	ByNumber   SortKey = "number"
)

// Order sorts a list. The zero Order is newest first.
type Order struct {
	By        SortKey
	Ascending bool
}

func (o Order) columns() string {
	columns, known := map[SortKey]string{
		ByStatus: "status, inserted_at, id", ByStart: "start_date, id", ByEnd: "end_date, id", ByChange: "updated_at, id",
		ByNumber: "upper(contract_number), id",
	}[o.By]
	if !known {
		return "inserted_at, id"
	}
	return columns
}

// OwnOrder is that of the index that serves the filter. In another order, PostgreSQL may pass
// most of the table before it meets a row of a broad range, such as one year's contracts.
func (f Filter) OwnOrder() Order {
	switch {
	case isOnlyANumbersStart(f.Search):
		return Order{By: ByNumber, Ascending: true}
	case !f.EndsFrom.IsZero() || !f.EndsBy.IsZero():
		return Order{By: ByEnd}
	case !f.StartsFrom.IsZero() || !f.StartsBy.IsZero():
		return Order{By: ByStart}
	}
	return Order{By: ByCreation}
}

func (o Order) sql() string {
	if o.By == ByNumber {
		return numberOrder + ", " + newestFirst
	}
	if o.Ascending {
		return o.columns()
	}
	return strings.ReplaceAll(o.columns(), ",", " DESC,") + " DESC"
}

// BrowseRequests is Requests in any order, counted up to BrowseLimit.
func (s *Store) BrowseRequests(ctx context.Context, filter RequestFilter, order Order, page models.Page) (models.List[models.ContractRequest], error) {
	return browse[models.ContractRequest](s.requestsMatching(ctx, filter), filter.Filter, order, page)
}

// BrowseContracts is Contracts in any order, counted up to BrowseLimit.
func (s *Store) BrowseContracts(ctx context.Context, filter ContractFilter, order Order, page models.Page) (models.List[models.Contract], error) {
	return browse[models.Contract](s.contractsMatching(ctx, filter), filter.Filter, order, page)
}

// NextRequest is the matching request that follows another in the order, or else the first. It sorts them all, so it is for open requests.
func (s *Store) NextRequest(ctx context.Context, filter RequestFilter, order Order, after uuid.UUID) (*uuid.UUID, error) {
	passed := ">"
	if order.Ascending {
		passed = "<"
	}
	sorting := fmt.Sprintf("(%[1]s) %[2]s (SELECT %[1]s FROM contract_requests WHERE id = ?), %[3]s", order.columns(), passed, order.sql())
	var ids []uuid.UUID
	err := s.requestsMatching(ctx, filter).Where("id <> ?", after).Order(clause.OrderBy{Expression: gorm.Expr(sorting, after)}).Limit(1).Pluck("id", &ids).Error
	if len(ids) == 0 {
		return nil, err
	}
	return &ids[0], err
}

// TerminatedAt finds when each of the requests or contracts became TERMINATED. One that was imported so has no time.
func (s *Store) TerminatedAt(ctx context.Context, ids models.IDs) (map[uuid.UUID]time.Time, error) {
	moments := map[uuid.UUID]time.Time{}
	if len(ids) == 0 {
		return moments, nil
	}
	var entries []models.AuditEntry
	err := s.with(ctx).Raw(`SELECT record_id, max(changed_at) AS changed_at FROM audit_entries
		WHERE record_id = ANY(?) AND version > 1 AND CAST(new_values AS jsonb) ->> 'status' = 'TERMINATED'
		GROUP BY record_id`, ids).Scan(&entries).Error
	for _, entry := range entries {
		moments[entry.RecordID] = entry.ChangedAt
	}
	return moments, err
}

// CountRequests counts up to just over BrowseLimit.
func (s *Store) CountRequests(ctx context.Context, filter RequestFilter) (int, error) {
	return count(firstRows(s.requestsMatching(ctx, filter), filter.OwnOrder(), BrowseLimit+1))
}

func browse[T any](query *gorm.DB, filter Filter, order Order, page models.Page) (list models.List[T], err error) {
	page, query = page.Filled(), query.Session(&gorm.Session{})
	own, few := filter.OwnOrder(), BrowseLimit
	if mayBeANumbersEnd(filter.Search) {
		// No order serves its alternatives, and as a number's start it matches a whole group where numbers were given in turn.
		few *= 2
	}
	first := firstRows(query, own, few+1)
	found, err := count(first)
	if err != nil {
		return list, err
	}
	// A list shrinks as people work through it, so a page past its end shows the last one.
	last := page.Of(min(found, BrowseLimit)).TotalPages
	page.Number = min(page.Number, last)
	list.Paging = page.Of(min(found, BrowseLimit+1))
	list.Paging.TotalPages = last
	if found == 0 {
		return list, nil
	}
	fresh, matching := query.Session(&gorm.Session{NewDB: true}), query
	if found <= few && (order != own || own.By == ByCreation) {
		// PostgreSQL must sort these few. It might otherwise walk a whole index in order, hoping to meet them early.
		matching = fresh.Table("(?) few", first)
	}
	// Ids are sorted several times as fast as whole rows.
	ids := matching.Select("id").Order(order.sql()).Offset((page.Number - 1) * page.Size).Limit(page.Size)
	list.Items, err = all[T](fresh.Omit(query.Statement.Omits...).Where("id = ANY(ARRAY(?))", ids).Order(order.sql()))
	return list, err
}

// firstRows are those that are quickest to find. PostgreSQL reads only the columns that an outer query uses.
func firstRows(query *gorm.DB, own Order, limit int) *gorm.DB {
	query = query.Select("id, status, inserted_at, updated_at, start_date, end_date, contract_number").Limit(limit)
	if own.By == ByCreation {
		return query
	}
	// Ordering has it read the filter's index, and not the table from its start.
	column, _, _ := strings.Cut(own.sql(), ",")
	return query.Order(column)
}

func count(query *gorm.DB) (rows int, err error) {
	err = query.Session(&gorm.Session{NewDB: true}).Raw("SELECT count(*) FROM (?) counted", query).Scan(&rows).Error
	return rows, err
}

// RequestBatches hands over every matching request, newest first, a batch at a time.
func (s *Store) RequestBatches(ctx context.Context, filter RequestFilter, visit func([]models.ContractRequest) error) error {
	return inBatches(s.requestsMatching(ctx, filter), func(r models.ContractRequest) (time.Time, uuid.UUID) { return r.InsertedAt, r.ID }, visit)
}

// ContractBatches hands over every matching contract, newest first, a batch at a time.
func (s *Store) ContractBatches(ctx context.Context, filter ContractFilter, visit func([]models.Contract) error) error {
	return inBatches(s.contractsMatching(ctx, filter), func(c models.Contract) (time.Time, uuid.UUID) { return c.InsertedAt, c.ID }, visit)
}

// inBatches holds no connection between batches, so a slow reader costs nothing.
// It pages by a key that never changes, so a row that is edited meanwhile still comes at most once.
func inBatches[T any](query *gorm.DB, keyOf func(T) (time.Time, uuid.UUID), visit func([]T) error) error {
	const size = 2000
	query = query.Order(newestFirst).Limit(size).Session(&gorm.Session{})
	for next := query; ; {
		rows, err := all[T](next)
		if err == nil {
			err = visit(rows)
		}
		if err != nil || len(rows) < size {
			return err
		}
		created, id := keyOf(rows[size-1])
		next = query.Where("(inserted_at, id) < (?, ?)", created, id)
	}
}
