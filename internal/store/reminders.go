package store

import (
	"context"

	"github.com/dohovir/dohovir/models"
)

// InsertReminders adds, for up to limit live contracts that end between the two days, the
// reminder that is due daysBefore the end. An event's id is a version 8 UUID made from
// what it says, so each reminder is added once, and again only if the end date moves.
func (s *Store) InsertReminders(ctx context.Context, daysBefore int, from, to models.Date, change models.Change, limit int) (int, error) {
	result := s.with(ctx).Exec(`INSERT INTO events (id, event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
		SELECT reminder.id, $1, $2, c.id, c.contractor_legal_entity_id, jsonb_build_object(
			'days_before', jsonb_build_object('new_value', $3::int), 'end_date', jsonb_build_object('new_value', c.end_date)), $4, $5
		FROM contracts c,
			encode(sha256(convert_to(concat_ws(' ', 'reminder', c.id, to_char(c.end_date, 'YYYY-MM-DD'), $3::int), 'UTF8')), 'hex') digest,
			LATERAL (SELECT overlay(overlay(left(digest, 32) PLACING '8' FROM 13) PLACING '8' FROM 17)::uuid AS id) reminder
		WHERE c.status = 'VERIFIED' AND c.is_active AND c.end_date BETWEEN $6 AND $7
			AND NOT EXISTS (SELECT FROM events WHERE id = reminder.id)
		LIMIT $8
		ON CONFLICT (id) DO NOTHING`,
		models.EventReminder, models.EventOfContract, daysBefore, change.At, change.By, from, to, limit)
	return int(result.RowsAffected), result.Error
}
