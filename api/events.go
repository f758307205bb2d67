package api

import (
	"strings"
	"time"

	"github.com/dohovir/dohovir/models"
)

func (a *API) listEvents(c *call) (reply, error) {
	q := c.query
	filter, page := models.EventFilter{
		EventType:     oneOf(q, "event_type", models.EventCreation, models.EventStatusChange, models.EventStateChange, models.EventReminder),
		EntityType:    oneOf(q, "entity_type", models.EventOfContract, models.EventOfRequest),
		EntityID:      q.id("entity_id"),
		From:          q.span("date").first,
		To:            q.span("date_to").last,
		AttributeName: q.text("attribute_name"),
		NewValue:      q.text("new_value"),
		After: parsed(q, "after", "the cursor of an event, or 0", func(text string) (cursor models.Cursor, ok bool) {
			err := cursor.UnmarshalText([]byte(text))
			return cursor, err == nil
		}),
	}, q.page()
	if err := q.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Feed.Events(c.ctx, c.Caller, filter, page))
}

func (a *API) getEvent(c *call) (reply, error) {
	event, err := a.Service.Feed.Event(c.ctx, c.Caller, c.ref.ID)
	return reply{data: event}, err
}

// span is the first and last instant that a filter's value covers.
type span struct{ first, last time.Time }

// span reads a whole day in Kyiv or a time, which is in UTC unless it names a zone.
func (q *query) span(key string) span {
	return orZero(parsed(q, key, "an ISO 8601 date, or a time such as 2027-01-31T09:00:00Z", func(text string) (span, bool) {
		if day, err := models.ParseDate(text); err == nil {
			return span{day.Start(), day.AddDays(1).Start().Add(-time.Microsecond)}, true
		}
		for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02+15:04:05"} {
			// An unescaped + arrives as a space.
			if instant, err := time.Parse(layout, strings.ReplaceAll(text, " ", "+")); err == nil {
				return span{instant, instant}, instant.After(time.Time{})
			}
		}
		return span{}, false
	}))
}
