package faults

import (
	"encoding/json"
	"io"
	"maps"
	"slices"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// evidence is what the clients were told, beside what the servers hold afterwards.
type evidence struct {
	Calls []call
	Heard heard
	// Initialized is how many request ids the clients were given, and Drafts how many are still unused.
	Initialized, Drafts int

	Requests map[uuid.UUID]*storedRequest
	// Imported are the contracts that imports said they added. StoredImports has one's id for each of its audit entries.
	Imported, StoredImports models.IDs
	// Files are the SHA-256 of the bytes in storage, as read back under that name.
	Files             []string
	Events, Delivered models.IDs
	// Runs are the requests that have an open run after a reconciliation.
	Runs models.IDs
}

type storedRequest struct {
	ID     uuid.UUID
	Status models.RequestStatus
	Note   string
	// Audit has, for each entry, the new status or else the new note. Events has the statuses.
	Audit, Events, Files []string
	Contracts            []storedContract
}

type storedContract struct {
	ID            uuid.UUID
	Audit, Events int
}

const requestsQuery = `SELECT json_build_object('ID', r.id, 'Status', r.status, 'Note', r.misc,
	'Audit', (SELECT json_agg(coalesce(new_values::json ->> 'status', new_values::json ->> 'misc', '?') ORDER BY version)
	          FROM audit_entries WHERE record_id = r.id AND record_type = 'contract_requests'),
	'Events', (SELECT json_agg(properties -> 'status' ->> 'new_value' ORDER BY position) FROM events WHERE entity_id = r.id),
	'Files', (SELECT json_agg(sha256) FROM documents WHERE record_id = r.id),
	'Contracts', (SELECT json_agg(json_build_object('ID', c.id,
	                  'Audit', (SELECT count(*) FROM audit_entries WHERE record_id = c.id),
	                  'Events', (SELECT count(*) FROM events WHERE entity_id = c.id AND event_type IN ('CreationEvent', 'StatusChangeEvent'))))
	              FROM contracts c WHERE contract_request_id = r.id))::text
	FROM contract_requests r`

// gather gives webhooks and runs time to catch up. What has not by then is for the checks to name.
func (r *round) gather() evidence {
	found := evidence{
		Calls: r.load.calls, Heard: r.load.retrier.summary(), Initialized: int(r.load.drafts.Load()),
		Drafts:   column[int](r.deployment, `SELECT count(*) FROM drafts`)[0],
		Events:   column[uuid.UUID](r.deployment, `SELECT id FROM events`),
		Requests: map[uuid.UUID]*storedRequest{}, Imported: r.load.office.imported,
		StoredImports: column[uuid.UUID](r.deployment, `SELECT c.id FROM contracts c JOIN audit_entries ON record_id = c.id WHERE contract_request_id IS NULL`),
	}
	for _, row := range column[[]byte](r.deployment, requestsQuery) {
		request := &storedRequest{}
		require.NoError(r.t, json.Unmarshal(row, request))
		found.Requests[request.ID] = request
	}
	r.t.Log(r.run("reconcile"))
	holdsWithin(patience, func() bool {
		found.Delivered, found.Runs = nil, r.openRuns()
		for _, message := range r.receiver.Messages() {
			found.Delivered = append(found.Delivered, message.Data.ID)
		}
		return len(found.everyWebhookArrived())+len(found.openRequestsHaveRuns()) == 0
	})
	for _, name := range column[string](r.deployment, `SELECT DISTINCT sha256 FROM documents`) {
		if object, err := r.objects.GetObject(bucket, name[:2]+"/"+name, nil); err == nil {
			content, err := io.ReadAll(object.Contents)
			require.NoError(r.t, err)
			if hashOf(content) == name {
				found.Files = append(found.Files, name)
			}
		}
	}
	return found
}

func (r *round) openRuns() (requests models.IDs) {
	runs := workflows.RequestRuns{Temporal: r.operator, TaskQueue: "dohovir"}
	for page, more := []byte(nil), true; more; more = len(page) > 0 {
		shown, next, err := runs.Open(r.t.Context(), page, 500)
		require.NoError(r.t, err)
		requests, page = slices.AppendSeq(requests, maps.Keys(shown)), next
	}
	return requests
}
