package notices

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Feed is the events as clients read them.
type Feed struct {
	Store *store.Store
}

// Events lists the events that the caller may see.
func (s *Feed) Events(ctx context.Context, caller models.Caller, filter models.EventFilter, page models.Page) (list models.List[models.Event], err error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return list, err
	}
	switch {
	case filter.NewValue != "" && filter.AttributeName == "":
		return list, refusal.Invalid("$.attribute_name", "attribute_name is required with new_value")
	case !filter.To.IsZero() && filter.To.Before(filter.From):
		return list, refusal.Invalid("$.date_to", "date_to must not be earlier than date")
	}
	filter.ContractorID = rules.VisibleContractor(caller)
	if list, err = s.Store.Events(ctx, filter, page); err != nil || filter.After == nil || len(list.Items) > 0 {
		return list, err
	}
	// Waiting at a cursor from another database's life would silently skip every event up to it.
	last, err := s.Store.LastLogPosition(ctx)
	if err == nil && int64(*filter.After) > last {
		err = refusal.Invalid("$.after", "The cursor is beyond the last event. If the database was restored, go back to an earlier one")
	}
	return list, err
}

// Event answers for another provider's event as for one that does not exist.
func (s *Feed) Event(ctx context.Context, caller models.Caller, id uuid.UUID) (models.Event, error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return models.Event{}, err
	}
	event, err := s.Store.Event(ctx, id)
	if err != nil {
		return models.Event{}, err
	}
	if event == nil || !rules.Sees(caller, event.ContractorID) {
		return models.Event{}, refusal.NotFound(fmt.Sprintf("Event with id=%s doesn't exist", id))
	}
	return *event, nil
}
