package batches

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Report is a batch with its rows counted.
type Report struct {
	models.Batch
	models.BatchCounts
}

// Row is a row with its cause, if it was refused.
type Row struct {
	models.BatchRow
	Provider store.Provider
	Cause    *refusal.Error
}

// readable lets colleagues read a batch, since its sender may have left. A preview is its sender's alone.
func (s *Service) readable(ctx context.Context, caller models.Caller, id uuid.UUID) (*models.Batch, error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	batch, err := s.Store.Batch(ctx, id)
	if batch == nil || batch.ClientID != caller.Client.ID || (batch.Status == models.BatchPreview && batch.InsertedBy != caller.User.ID) {
		return nil, refusal.First(err, refusal.NotFound(fmt.Sprintf("Batch with id=%s doesn't exist", id)))
	}
	return batch, rules.HasScope(caller, batch.Action.Scope())
}

// Report reads how far a batch has come.
func (s *Service) Report(ctx context.Context, caller models.Caller, id uuid.UUID) (Report, error) {
	batch, err := s.readable(ctx, caller, id)
	if err != nil {
		return Report{}, err
	}
	// Counted after the status was read, so that a finished batch never has rows to go.
	counts, err := s.Store.BatchCounts(ctx, id)
	return Report{*batch, counts}, err
}

// List gives the batches of the caller's entity whose scope the caller has, newest first.
func (s *Service) List(ctx context.Context, caller models.Caller, page models.Page) (reports []Report, err error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	list, err := s.Store.Batches(ctx, caller.Client.ID, caller.User.ID, page)
	for _, batch := range list.Items {
		if err == nil && caller.HasScope(batch.Action.Scope()) {
			report := Report{Batch: batch}
			report.BatchCounts, err = s.Store.BatchCounts(ctx, batch.ID)
			reports = append(reports, report)
		}
	}
	return reports, err
}

// Totals sums up a preview.
func (s *Service) Totals(ctx context.Context, caller models.Caller, id uuid.UUID) (store.PreviewTotals, error) {
	if _, err := s.readable(ctx, caller, id); err != nil {
		return store.PreviewTotals{}, err
	}
	return s.Store.PreviewTotals(ctx, id)
}

// Rows lists a batch's rows in order. An empty outcome is any.
func (s *Service) Rows(ctx context.Context, caller models.Caller, id uuid.UUID, outcome models.Outcome, page models.Page) (models.List[Row], error) {
	if _, err := s.readable(ctx, caller, id); err != nil {
		return models.List[Row]{}, err
	}
	stored, err := s.Store.BatchRows(ctx, id, outcome, page)
	if err != nil {
		return models.List[Row]{}, err
	}
	var ids models.IDs
	for _, row := range stored.Items {
		if row.RequestID != nil {
			ids = append(ids, *row.RequestID)
		}
	}
	providers, err := s.Store.Providers(ctx, ids)
	rows := models.MapList(stored, func(stored models.BatchRow) Row {
		row := Row{BatchRow: stored}
		if stored.RequestID != nil {
			row.Provider = providers[*stored.RequestID]
		}
		if stored.Outcome == models.OutcomeRefused && err == nil {
			err = json.Unmarshal(stored.Refusal, &row.Cause)
		}
		return row
	})
	return rows, err
}

// EachRefused hands over the refused rows in order.
func (s *Service) EachRefused(ctx context.Context, caller models.Caller, id uuid.UUID, visit func(Row) error) error {
	for page := (models.Page{Number: 1, Size: models.MaxPageSize}); ; page.Number++ {
		rows, err := s.Rows(ctx, caller, id, models.OutcomeRefused, page)
		for i := 0; err == nil && i < len(rows.Items); i++ {
			err = visit(rows.Items[i])
		}
		if err != nil || page.Number >= rows.Paging.TotalPages {
			return err
		}
	}
}

// RefusedFilesToSign is [Service.FilesToSign] for just the requests whose rows were refused, as they are now.
func (s *Service) RefusedFilesToSign(ctx context.Context, caller models.Caller, id uuid.UUID, w io.Writer) error {
	batch, err := s.readable(ctx, caller, id)
	if err == nil {
		err = MaySend(caller, batch.Action)
	}
	if err != nil || batch.Action == models.BatchTerms {
		return err
	}
	return s.zipOffers(ctx, caller, batch.Action, w, func(add func([]models.ContractRequest) error) error {
		return s.Store.RequestBatches(ctx, store.RequestFilter{RefusedIn: &id}, add)
	})
}
