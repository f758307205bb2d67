package dossiers

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// History is one page of a record's changes, newest first.
type History = models.List[views.HistoryEntry]

// RequestHistory is open to whoever may read the request.
func (s *Service) RequestHistory(ctx context.Context, caller models.Caller, ref models.Ref, page models.Page) (History, error) {
	request, err := s.Store.Request(ctx, ref)
	if err != nil {
		return History{}, err
	}
	if err := rules.MayReadRequest(caller, ref.ID, request); err != nil {
		return History{}, err
	}
	return s.history(ctx, models.RecordRequest, ref.ID, page)
}

// ContractHistory includes the contract's divisions and doctor rows.
func (s *Service) ContractHistory(ctx context.Context, caller models.Caller, ref models.Ref, page models.Page) (History, error) {
	if _, err := s.readableContract(ctx, caller, ref); err != nil {
		return History{}, err
	}
	return s.history(ctx, models.RecordContract, ref.ID, page)
}

func (s *Service) history(ctx context.Context, kind models.RecordType, id uuid.UUID, page models.Page) (History, error) {
	entries, err := s.Store.History(ctx, kind, id, page)
	if err != nil {
		return History{}, err
	}
	var users models.IDs
	for _, entry := range entries.Items {
		users = append(users, entry.ChangedBy)
	}
	authors, err := s.Store.Authors(ctx, users)
	if err != nil {
		return History{}, err
	}
	history := History{Items: make([]views.HistoryEntry, len(entries.Items)), Paging: entries.Paging}
	for i, entry := range entries.Items {
		if history.Items[i], err = views.NewHistoryEntry(entry, authors[entry.ChangedBy]); err != nil {
			return History{}, err
		}
	}
	return history, nil
}
