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

// RequestHistory is open to whoever may read the request. With a version, it has only what came after that.
func (s *Service) RequestHistory(ctx context.Context, caller models.Caller, ref models.Ref, since models.Version, page models.Page) (History, error) {
	request, err := s.Store.Request(ctx, ref)
	if err != nil {
		return History{}, err
	}
	if err := rules.MayReadRequest(caller, ref.ID, request); err != nil {
		return History{}, err
	}
	return s.history(ctx, ref.ID, since.Position(), models.AuditEntry{}, page)
}

// ContractHistory includes the contract's divisions and doctor rows.
func (s *Service) ContractHistory(ctx context.Context, caller models.Caller, ref models.Ref, since models.Version, page models.Page) (History, error) {
	_, past, err := ReadableContract(ctx, s.Store, caller, ref)
	if err != nil {
		return History{}, err
	}
	return s.history(ctx, ref.ID, since.Position(), past, page)
}

func (s *Service) history(ctx context.Context, id uuid.UUID, after int64, past models.AuditEntry, page models.Page) (History, error) {
	entries, err := s.Store.History(ctx, id, max(after, past.Position-1), page)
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
		if entry.RecordID == id && entry.Position == past.Position {
			// What the move replaced was the former contractor's.
			entry.OldValues = "{}"
		}
		if history.Items[i], err = views.NewHistoryEntry(entry, authors[entry.ChangedBy]); err != nil {
			return History{}, err
		}
	}
	return history, nil
}
