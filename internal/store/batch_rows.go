package store

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// AddBatchRows inserts rows of a batch that is being received.
func (s *Store) AddBatchRows(ctx context.Context, rows []models.BatchRow) error {
	if len(rows) == 0 {
		return nil
	}
	return s.with(ctx).Create(&rows).Error
}

func (s *Store) rowsOf(ctx context.Context, batch uuid.UUID) *gorm.DB {
	return s.with(ctx).Model(&models.BatchRow{}).Where("batch_id = ?", batch)
}

// BatchRow reads a row with its files.
func (s *Store) BatchRow(ctx context.Context, batch uuid.UUID, number int) (*models.BatchRow, error) {
	return existing[models.BatchRow](s.rowsOf(ctx, batch).Where("number = ?", number))
}

// BatchRows lists rows without their files. An empty outcome is any.
func (s *Store) BatchRows(ctx context.Context, batch uuid.UUID, outcome models.Outcome, page models.Page) (models.List[models.BatchRow], error) {
	return pageOf[models.BatchRow](whereSet(s.rowsOf(ctx, batch).Omit("envelope", "sent"), "outcome = ?", outcome), "number", page)
}

// PendingBatchRows are the numbers of the rows that have no outcome.
func (s *Store) PendingBatchRows(ctx context.Context, batch uuid.UUID) (numbers []int, err error) {
	err = s.rowsOf(ctx, batch).Where("outcome = 'pending'").Order("number").Pluck("number", &numbers).Error
	return numbers, err
}

// SettleBatchRow gives a pending row its outcome, and drops its files.
func (s *Store) SettleBatchRow(ctx context.Context, row models.BatchRow) error {
	return s.with(ctx).Exec(`UPDATE batch_rows SET outcome = $3, unchanged = $4, refusal = $5, envelope = NULL, sent = NULL
		WHERE batch_id = $1 AND number = $2 AND outcome = 'pending'`, row.BatchID, row.Number, row.Outcome, row.Unchanged, row.Refusal).Error
}

// BatchCounts counts a batch's rows.
func (s *Store) BatchCounts(ctx context.Context, batch uuid.UUID) (counts models.BatchCounts, err error) {
	err = s.rowsOf(ctx, batch).Select(`count(*) AS total, count(*) FILTER (WHERE outcome = 'done') AS done,
		count(*) FILTER (WHERE outcome = 'refused') AS refused, count(*) FILTER (WHERE unchanged) AS unchanged`).Scan(&counts).Error
	return counts, err
}

// PreviewTotals sum up the previewed rows that are not refused.
type PreviewTotals struct {
	Changing                int
	PriceBefore, PriceAfter *models.Decimal
}

// PreviewTotals are zero for a batch that had no preview.
func (s *Store) PreviewTotals(ctx context.Context, batch uuid.UUID) (totals PreviewTotals, err error) {
	err = s.rowsOf(ctx, batch).Where("outcome <> 'refused'").Select(`count(preview->'changes') AS changing,
		coalesce(sum((preview->>'price_before')::numeric), 0) AS price_before,
		coalesce(sum((preview->>'price_after')::numeric), 0) AS price_after`).Scan(&totals).Error
	return totals, err
}

// KeyIsUsed reports whether the client has an operation under the idempotency key.
func (s *Store) KeyIsUsed(ctx context.Context, client uuid.UUID, key string) (used bool, err error) {
	err = s.with(ctx).Raw(`SELECT EXISTS (SELECT FROM operations WHERE client_id = ? AND idempotency_key = ? AND idempotency_key <> '')`,
		client, key).Scan(&used).Error
	return used, err
}

// ActionIsUnderWay looks for an operation of the last second that has no outcome, and whose key does not begin with the prefix.
func (s *Store) ActionIsUnderWay(ctx context.Context, exceptKeyPrefix string) (found bool, err error) {
	// The order keeps the plan on the index by age, whatever the statistics say.
	err = s.with(ctx).Raw(`SELECT count(*) > 0 FROM (SELECT FROM operations WHERE inserted_at > now() - interval '1 second'
		AND outcome = 'pending' AND NOT starts_with(idempotency_key, ?) ORDER BY inserted_at DESC LIMIT 1) latest`, exceptKeyPrefix).Scan(&found).Error
	return found, err
}

// RequestTotals count some requests and add up their prices.
type RequestTotals struct {
	Count int
	Price *models.Decimal
}

// RequestTotals has no limit, and so is for a filter of open requests.
func (s *Store) RequestTotals(ctx context.Context, filter RequestFilter) (totals RequestTotals, err error) {
	err = s.requestsMatching(ctx, filter).Select("count(*) AS count, coalesce(sum(nhs_contract_price), 0) AS price").Scan(&totals).Error
	return totals, err
}

// Provider is a request's contractor as a list names it.
type Provider struct {
	RequestID uuid.UUID
	Name      string
	EDRPOU    string `gorm:"column:edrpou"`
}

// Providers finds each request's contractor.
func (s *Store) Providers(ctx context.Context, requests models.IDs) (map[uuid.UUID]Provider, error) {
	var found []Provider
	err := s.with(ctx).Raw(`SELECT r.id AS request_id, e.name, e.edrpou FROM contract_requests r
		JOIN legal_entities e ON e.id = r.contractor_legal_entity_id WHERE r.id = ANY(?)`, requests).Scan(&found).Error
	providers := make(map[uuid.UUID]Provider, len(found))
	for _, provider := range found {
		providers[provider.RequestID] = provider
	}
	return providers, err
}
