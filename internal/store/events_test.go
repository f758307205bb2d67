package store_test

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

func eventsTold(t *testing.T, db *store.Store, filter models.EventFilter) []string {
	t.Helper()
	list, err := db.Events(t.Context(), filter, models.Page{})
	require.NoError(t, err)
	told := []string{}
	for _, event := range slices.Backward(list.Items) {
		for attribute, property := range event.Properties {
			told = append(told, fmt.Sprintf("%s %s %s=%s", event.EntityType, event.EventType, attribute, property.NewValue))
		}
	}
	return told
}

func entitiesOf(events []models.Event) (ids models.IDs) {
	for _, event := range events {
		ids = append(ids, event.EntityID)
	}
	return ids
}

func TestEachChangeOfStatusOrSuspensionIsOneEvent(t *testing.T) {
	t.Parallel()
	db, url := storetest.New(t)
	session := storetest.Connect(t, url)
	clinic, other := session.AddContractor(), session.AddContractor()
	request := session.AddRequest(other)
	session.AddContracts(clinic, 1)
	session.Exec(`
		UPDATE contract_requests SET status = 'IN_PROCESS';
		UPDATE contract_requests SET status = 'IN_PROCESS', misc = 'no event';
		UPDATE contracts SET is_suspended = true;
		UPDATE contracts SET is_suspended = true, misc = 'no event';
		UPDATE contracts SET is_suspended = false, status = 'TERMINATED', updated_at = '2020-05-05 10:00Z', updated_by = $1`, models.SystemUser)

	every := []string{
		`Contract_request CreationEvent status="NEW"`,
		`Contract CreationEvent status="VERIFIED"`,
		`Contract_request StatusChangeEvent status="IN_PROCESS"`,
		`Contract StateChangeEvent is_suspended=true`,
		`Contract StatusChangeEvent status="TERMINATED"`,
		`Contract StateChangeEvent is_suspended=false`,
	}
	then := time.Date(2020, 5, 5, 10, 0, 0, 0, time.UTC)
	for name, test := range map[string]struct {
		filter models.EventFilter
		want   []string
	}{
		"none":          {models.EventFilter{}, every},
		"contractor":    {models.EventFilter{ContractorID: other}, []string{every[0], every[2]}},
		"entity":        {models.EventFilter{EntityID: &request}, []string{every[0], every[2]}},
		"another's":     {models.EventFilter{EntityID: &request, ContractorID: clinic}, []string{}},
		"entity type":   {models.EventFilter{EntityType: models.EventOfRequest}, []string{every[0], every[2]}},
		"event type":    {models.EventFilter{EventType: models.EventCreation}, every[:2]},
		"attribute":     {models.EventFilter{AttributeName: "is_suspended"}, []string{every[3], every[5]}},
		"boolean value": {models.EventFilter{AttributeName: "is_suspended", NewValue: "true"}, every[3:4]},
		"text value":    {models.EventFilter{AttributeName: "status", NewValue: "TERMINATED"}, every[4:5]},
		"one instant":   {models.EventFilter{From: then, To: then}, every[4:]},
		"from":          {models.EventFilter{From: then.Add(time.Second)}, every[:4]},
	} {
		assert.Equal(t, test.want, eventsTold(t, db, test.filter), name)
	}

	list, err := db.Events(t.Context(), models.EventFilter{}, models.Page{Size: 1})
	require.NoError(t, err)
	assert.Equal(t, 6, list.Paging.TotalEntries)
	assert.Equal(t, models.SystemUser, list.Items[0].ChangedBy)
	found, err := db.Event(t.Context(), list.Items[0].ID)
	require.NoError(t, err)
	assert.Equal(t, &list.Items[0], found)
}

func TestCursorWaitsForAnEarlierWriter(t *testing.T) {
	t.Parallel()
	for _, end := range []string{"COMMIT", "ROLLBACK"} {
		t.Run(end, func(t *testing.T) {
			t.Parallel()
			db, url := storetest.New(t)
			slow, quick := storetest.Connect(t, url), storetest.Connect(t, url)
			clinic := slow.AddContractor()
			before := slow.AddRequest(clinic)

			slow.Exec("BEGIN")
			quick.Exec("BEGIN")
			first := slow.AddRequest(clinic)
			second := quick.AddRequest(clinic)
			quick.Exec("COMMIT")

			streamed, err := eventsAfter(t, db, 0, uuid.Nil)
			require.NoError(t, err)
			require.Equal(t, models.IDs{before}, entitiesOf(streamed), "the stream stops at the open transaction")
			listed, err := db.Events(t.Context(), models.EventFilter{}, models.Page{})
			require.NoError(t, err)
			require.Equal(t, models.IDs{second, before}, entitiesOf(listed.Items), "a plain list does not wait")
			now, err := db.EventCursorNow(t.Context())
			require.NoError(t, err)

			slow.Exec(end)
			want := map[string]models.IDs{"COMMIT": {first, second}, "ROLLBACK": {second}}[end]
			for _, cursor := range []models.Cursor{streamed[0].Cursor, listed.Items[0].Cursor, now} {
				rest, err := eventsAfter(t, db, cursor, clinic)
				require.NoError(t, err)
				assert.Equal(t, want, entitiesOf(rest))
			}
		})
	}
}

func TestCursorIgnoresTransactionsThatWriteNoEventHere(t *testing.T) {
	t.Parallel()
	db, url := storetest.New(t)
	_, otherURL := storetest.New(t)
	elsewhere, unrelated, session := storetest.Connect(t, otherURL), storetest.Connect(t, url), storetest.Connect(t, url)
	elsewhere.Exec("BEGIN")
	elsewhere.AddRequest(elsewhere.AddContractor())
	unrelated.Exec("BEGIN; SELECT pg_advisory_xact_lock_shared(1)")
	unrelated.AddContractor()

	request := session.AddRequest(session.AddContractor())
	events, err := eventsAfter(t, db, 0, uuid.Nil)
	require.NoError(t, err)
	assert.Equal(t, models.IDs{request}, entitiesOf(events))
}

func TestCursorWaitsForAWriterThatRolledBackToASavepoint(t *testing.T) {
	t.Parallel()
	db, url := storetest.New(t)
	slow, quick := storetest.Connect(t, url), storetest.Connect(t, url)
	clinic := slow.AddContractor()
	slow.Exec("BEGIN; SAVEPOINT start")
	slow.AddRequest(clinic)
	slow.Exec("ROLLBACK TO start")
	slow.AddRequest(clinic)
	quick.AddRequest(clinic)

	events, err := eventsAfter(t, db, 0, uuid.Nil)
	require.NoError(t, err)
	assert.Empty(t, events)
}

func TestReaderAmongRacingWritersMeetsEveryEventOnce(t *testing.T) {
	t.Parallel()
	const writers, each = 5, 40
	db, url := storetest.New(t)
	var running sync.WaitGroup
	for range writers {
		session := storetest.Connect(t, url)
		running.Go(func() {
			for range each {
				_, err := session.Conn.Exec(t.Context(), `
					INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
					VALUES ('ReminderEvent', 'Contract', gen_random_uuid(), gen_random_uuid(), '{}', now(), gen_random_uuid());
					SELECT pg_sleep(random() / 200)`)
				assert.NoError(t, err)
			}
		})
	}
	finished := make(chan struct{})
	go func() { running.Wait(); close(finished) }()

	var met models.IDs
	var cursor models.Cursor
	for last := false; !last; {
		select {
		case <-finished:
			last = true
		case <-time.After(time.Millisecond):
		}
		events, err := eventsAfter(t, db, cursor, uuid.Nil)
		require.NoError(t, err)
		for _, event := range events {
			met, cursor = append(met, event.ID), event.Cursor
		}
	}
	assert.Len(t, met, writers*each)
	assert.Len(t, met.Set(), writers*each)
}

func eventsAfter(t *testing.T, db *store.Store, cursor models.Cursor, contractor uuid.UUID) ([]models.Event, error) {
	list, err := db.Events(t.Context(), models.EventFilter{After: &cursor, ContractorID: contractor}, models.Page{Size: models.MaxPageSize})
	return list.Items, err
}
