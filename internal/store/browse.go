package store

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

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
)

// Order sorts a list. The zero Order is newest first.
type Order struct {
	By        SortKey
	Ascending bool
}

func (o Order) sql() string {
	columns, known := map[SortKey]string{
		ByStatus: "status, inserted_at, id", ByStart: "start_date, id", ByEnd: "end_date, id", ByChange: "updated_at, id",
	}[o.By]
	if !known {
		columns = "inserted_at, id"
	}
	if o.Ascending {
		return columns
	}
	return strings.ReplaceAll(columns, ",", " DESC,") + " DESC"
}

// BrowseRequests is Requests in any order, counted up to BrowseLimit.
func (s *Store) BrowseRequests(ctx context.Context, filter RequestFilter, order Order, page models.Page) (models.List[models.ContractRequest], error) {
	return browse[models.ContractRequest](s.requestsMatching(ctx, filter), order, page)
}

// BrowseContracts is Contracts in any order, counted up to BrowseLimit.
func (s *Store) BrowseContracts(ctx context.Context, filter ContractFilter, order Order, page models.Page) (models.List[models.Contract], error) {
	return browse[models.Contract](s.contractsMatching(ctx, filter), order, page)
}

// CountRequests counts up to just over BrowseLimit.
func (s *Store) CountRequests(ctx context.Context, filter RequestFilter) (int, error) {
	return countSome(s.requestsMatching(ctx, filter))
}

func browse[T any](query *gorm.DB, order Order, page models.Page) (list models.List[T], err error) {
	page, query = page.Filled(), query.Session(&gorm.Session{})
	total, err := countSome(query)
	if err != nil {
		return list, err
	}
	// A list shrinks as people work through it, so a page past its end shows the last one.
	last := page.Of(min(total, BrowseLimit)).TotalPages
	page.Number = min(page.Number, last)
	list.Paging = page.Of(total)
	list.Paging.TotalPages = last
	if total <= BrowseLimit {
		// A key that changes no order and that no index has makes PostgreSQL sort these few.
		// It might otherwise walk a whole index in order, hoping to meet them early.
		query = query.Order("id IS NULL")
	}
	if total > 0 {
		list.Items, err = all[T](query.Order(order.sql()).Offset((page.Number - 1) * page.Size).Limit(page.Size))
	}
	return list, err
}

func countSome(query *gorm.DB) (count int, err error) {
	some := query.Session(&gorm.Session{}).Select("1").Limit(BrowseLimit + 1)
	err = query.Session(&gorm.Session{NewDB: true}).Raw("SELECT count(*) FROM (?) counted", some).Scan(&count).Error
	return count, err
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
