package store

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// SettledPosition is the position up to which no more events or audit entries can appear.
// It holds only for snapshots taken later, so it is of no use inside Snapshot.
func (s *Store) SettledPosition(ctx context.Context) (position int64, err error) {
	err = s.with(ctx).Raw(`SELECT settled_log_position()`).Row().Scan(&position)
	return position, err
}

// LastLogPosition is the highest position given out so far, committed or not.
func (s *Store) LastLogPosition(ctx context.Context) (position int64, err error) {
	err = s.with(ctx).Raw(`SELECT last_log_position()`).Row().Scan(&position)
	return position, err
}

// EventCursorNow is a cursor that every event not yet committed will come after.
func (s *Store) EventCursorNow(ctx context.Context) (cursor models.Cursor, err error) {
	settled, err := s.SettledPosition(ctx)
	if err != nil {
		return 0, err
	}
	// A position that was never committed may be drawn again after a crash, so only an event's will do.
	err = s.with(ctx).Raw(`SELECT coalesce(max(position), 0) FROM events WHERE position <= ?`, settled).Row().Scan(&cursor)
	return cursor, err
}

// Events lists committed events newest first or, with filter.After, those that follow the cursor, oldest
// first. That list stops short of any place at which an open transaction may yet add an event.
func (s *Store) Events(ctx context.Context, filter models.EventFilter, page models.Page) (models.List[models.Event], error) {
	settled, err := s.SettledPosition(ctx)
	if err != nil {
		return models.List[models.Event]{}, err
	}
	order := "position DESC"
	if filter.After != nil {
		order = "position"
	}
	list, err := pageOf[models.Event](s.eventsMatching(ctx, filter, settled), order, page)
	for i := range list.Items {
		holdCursorBack(&list.Items[i], settled)
	}
	return list, err
}

// Event is nil if there is none with the id.
func (s *Store) Event(ctx context.Context, id uuid.UUID) (*models.Event, error) {
	settled, err := s.SettledPosition(ctx)
	if err != nil {
		return nil, err
	}
	event, err := one[models.Event](s.with(ctx).Where("id = ?", id))
	if event != nil {
		holdCursorBack(event, settled)
	}
	return event, err
}

// holdCursorBack makes it safe to go on from an event that overtook an open
// transaction: the reader then meets this event again, but misses none.
func holdCursorBack(event *models.Event, settled int64) {
	event.Cursor = min(event.Cursor, models.Cursor(settled))
}

func (s *Store) eventsMatching(ctx context.Context, filter models.EventFilter, settled int64) *gorm.DB {
	query := whereSet(s.with(ctx), "contractor_id = ?", filter.ContractorID)
	query = whereSet(query, "entity_id = ?", filter.EntityID)
	query = whereSet(query, "event_type = ?", filter.EventType)
	query = whereSet(query, "entity_type = ?", filter.EntityType)
	query = whereSet(query, "event_time >= ?", filter.From)
	query = whereSet(query, "event_time <= ?", filter.To)
	query = whereSet(query, "properties -> ?::text IS NOT NULL", filter.AttributeName)
	if filter.AttributeName != "" && filter.NewValue != "" {
		query = query.Where("properties -> ?::text ->> 'new_value' = ?", filter.AttributeName, filter.NewValue)
	}
	if filter.After != nil {
		query = query.Where("position > ? AND position <= ?", int64(*filter.After), settled)
	}
	return query
}
