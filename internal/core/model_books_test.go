package core_test

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

// row is a row of any audited table. It is read with SQL of its own, so that no fault of the store can hide.
type row struct {
	ID         uuid.UUID
	Status     string
	Type       string
	Form       string     `json:"id_form"`
	Number     string     `json:"contract_number"`
	Active     bool       `json:"is_active"`
	Suspended  bool       `json:"is_suspended"`
	Start      string     `json:"start_date"`
	End        string     `json:"end_date"`
	Contractor uuid.UUID  `json:"contractor_legal_entity_id"`
	Owner      uuid.UUID  `json:"contractor_owner_id"`
	Entity     uuid.UUID  `json:"legal_entity_id"`
	Contract   uuid.UUID  `json:"contract_id"`
	Parent     uuid.UUID  `json:"parent_contract_id"`
	Division   uuid.UUID  `json:"division_id"`
	Program    uuid.UUID  `json:"medical_program_id"`
	Programs   models.IDs `json:"medical_programs"`
	SHA256     string
	UpdatedAt  time.Time `json:"updated_at"`

	columns map[string]json.RawMessage
}

func (r row) live() bool { return r.Status == "VERIFIED" && r.Active }

func (r row) open() bool { return models.RequestStatus(r.Status).Open() }

func (r row) under(contract row) bool {
	return r.Entity == contract.Contractor && strings.EqualFold(r.Number, contract.Number)
}

const (
	requestsTable   = "contract_requests"
	contractsTable  = "contracts"
	divisionsTable  = "contract_divisions"
	doctorsTable    = "contract_employees"
	provisionsTable = "medical_program_provisions"
	documentsTable  = "documents"
)

// change is what one step did to one row. Before is zero for a new row.
type change struct {
	table         string
	before, after row
	columns       []string
}

func (c change) created() bool { return c.before.ID == uuid.Nil }

func (c change) touches(columns ...string) bool {
	return !c.created() && slices.ContainsFunc(columns, func(column string) bool { return slices.Contains(c.columns, column) })
}

type auditEntry struct {
	Record uuid.UUID                  `json:"record_id"`
	Values map[string]json.RawMessage `json:"new_values"`
}

type event struct {
	Record     uuid.UUID `json:"entity_id"`
	Type       string    `json:"event_type"`
	Properties map[string]json.RawMessage
}

// writes are all that one step left in the database.
type writes struct {
	changes []change
	audit   []auditEntry
	events  []event
}

// books are the episode's rows as of the last step, in the order in which they appeared.
type books struct {
	rows  map[uuid.UUID]row
	order map[string]models.IDs
	// These say from where the next reading starts.
	transaction, position int64
}

func (b *books) all(table string, keep func(row) bool) (rows []row) {
	for _, id := range b.order[table] {
		if keep(b.rows[id]) {
			rows = append(rows, b.rows[id])
		}
	}
	return rows
}

const readingQuery = `
	WITH c AS (SELECT id FROM contracts WHERE contractor_legal_entity_id = ANY ($1)),
	r AS (SELECT id FROM contract_requests WHERE contractor_legal_entity_id = ANY ($1)),
	recent AS (SELECT * FROM (
		SELECT 'contracts' AS name, t.xmin, t.inserted_at, to_json(t) AS fields FROM contracts t WHERE contractor_legal_entity_id = ANY ($1)
		UNION ALL SELECT 'contract_requests', t.xmin, t.inserted_at, to_json(t) FROM contract_requests t WHERE contractor_legal_entity_id = ANY ($1)
		UNION ALL SELECT 'contract_divisions', t.xmin, t.inserted_at, to_json(t) FROM contract_divisions t WHERE contract_id = ANY (ARRAY(TABLE c))
		UNION ALL SELECT 'contract_employees', t.xmin, t.inserted_at, to_json(t) FROM contract_employees t WHERE contract_id = ANY (ARRAY(TABLE c))
		UNION ALL SELECT 'medical_program_provisions', t.xmin, t.inserted_at, to_json(t) FROM medical_program_provisions t WHERE legal_entity_id = ANY ($1)
		UNION ALL SELECT 'documents', t.xmin, t.inserted_at, json_build_object('id', id, 'sha256', sha256) FROM documents t
			WHERE record_id = ANY (ARRAY(TABLE c) || ARRAY(TABLE r) || $1)
	) every WHERE xmin::text::bigint >= $2)
	SELECT pg_snapshot_xmin(pg_current_snapshot())::text::bigint, last_log_position(), json_build_object(
		'rows', ARRAY(SELECT json_build_object('table', name, 'fields', fields) FROM recent ORDER BY inserted_at),
		'audit', ARRAY(SELECT json_build_object('record_id', record_id, 'new_values', new_values::json) FROM audit_entries WHERE position > $3),
		'events', ARRAY(SELECT to_json(e) FROM events e WHERE position > $3))`

// readWrites brings the books up to date.
func (e *episode) readWrites() writes {
	var entities models.IDs
	for _, p := range e.providers {
		entities = append(entities, p.ID)
	}
	var text []byte
	require.NoError(e.t, e.SQL.QueryRow(readingQuery, entities, e.transaction, e.position).Scan(&e.transaction, &e.position, &text))
	var reading struct {
		Rows []struct {
			Table  string
			Fields json.RawMessage
		}
		Audit  []auditEntry
		Events []event
	}
	require.NoError(e.t, json.Unmarshal(text, &reading))

	var w writes
	for _, read := range reading.Rows {
		c := change{table: read.Table}
		require.NoError(e.t, json.Unmarshal(read.Fields, &c.after))
		require.NoError(e.t, json.Unmarshal(read.Fields, &c.after.columns))
		c.before = e.rows[c.after.ID]
		for _, column := range slices.Sorted(maps.Keys(c.after.columns)) {
			if !strings.HasPrefix(column, "updated_") && string(c.after.columns[column]) != string(c.before.columns[column]) {
				c.columns = append(c.columns, column)
			}
		}
		if e.rows[c.after.ID] = c.after; c.created() {
			e.order[c.table] = append(e.order[c.table], c.after.ID)
		}
		if len(c.columns) > 0 {
			w.changes = append(w.changes, c)
		}
	}
	// Expiry also ends the contracts of earlier episodes.
	w.audit = slices.DeleteFunc(reading.Audit, func(entry auditEntry) bool { return e.rows[entry.Record].ID == uuid.Nil })
	w.events = slices.DeleteFunc(reading.Events, func(event event) bool { return e.rows[event.Record].ID == uuid.Nil })
	return w
}
