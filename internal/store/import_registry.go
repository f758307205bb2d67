package store

import (
	"context"
	"strings"
)

// Revision is a registry record as it is stored and as the document would leave it. Old is nil for a new one.
type Revision[T any] struct {
	Old *T `gorm:"serializer:json"`
	New T  `gorm:"serializer:json"`
}

// EachRevision visits the stored records of a registry table that the document changes. Call it before WriteRegistry.
// Of new records it visits only employees of entities that have contracts.
func EachRevision[T any](ctx context.Context, r *Import, name string, visit func(old *T, changed T)) error {
	wanted := "NOT c.is_new"
	if name == "employees" {
		wanted += " OR EXISTS (SELECT FROM contracts WHERE contractor_legal_entity_id = c.legal_entity_id)"
	} else if r.Counts[name].Changed == 0 {
		return nil
	}
	query := `SELECT to_jsonb(old) AS old, to_jsonb(c) AS new FROM changed_{table} c LEFT JOIN {table} old USING (id) WHERE (` + wanted + `)`
	return eachBatch(ctx, r, importTableNamed(name), query, func(revisions []Revision[T]) error {
		for _, revision := range revisions {
			visit(revision.Old, revision.New)
		}
		return nil
	})
}

// touched selects ids if the document has records for the table.
type touched struct{ table, ids string }

// contractorsTouched select the entities whose records an import of a table may read or change.
var contractorsTouched = []touched{
	{"legal_entities", `SELECT id FROM changed_legal_entities`},
	{"divisions", `SELECT old.legal_entity_id FROM changed_divisions JOIN divisions old USING (id)`},
	{"parties", `SELECT e.legal_entity_id FROM changed_parties c JOIN employees e ON e.party_id = c.id`},
	{"employees", `SELECT legal_entity_id FROM changed_employees`},
	{"employees", `SELECT old.legal_entity_id FROM changed_employees JOIN employees old USING (id)`},
	// Anyone may be about to add a provision under a programme that closes.
	{"medical_programs", `SELECT id FROM legal_entities WHERE EXISTS (
		SELECT FROM changed_medical_programs c JOIN medical_programs old USING (id) WHERE old.is_active AND NOT c.is_active)`},
	{"contracts", `SELECT contractor_legal_entity_id FROM staged_contracts`},
	{"contracts", `SELECT old.contractor_legal_entity_id FROM staged_contracts JOIN contracts old USING (id)`},
	{provisionsTable.name, `SELECT d.legal_entity_id FROM staged_medical_program_provisions s JOIN divisions d ON d.id = s.division_id`},
	{provisionsTable.name, `SELECT old.legal_entity_id FROM staged_medical_program_provisions JOIN medical_program_provisions old USING (id)`},
}

// contractsTouched select the contracts that must not expire meanwhile.
var contractsTouched = []touched{
	{"contracts", `SELECT id FROM staged_contracts`},
	{provisionsTable.name, `SELECT c.id FROM staged_medical_program_provisions s LEFT JOIN medical_program_provisions old USING (id)
		JOIN contracts c ON upper(c.contract_number) = upper(coalesce(s.contract_number, old.contract_number))`},
}

// Lock takes LockContract's two locks for many. An action that holds one ends first,
// and the import then sees what it wrote; a later one sees the new registry.
func (r *Import) Lock(ctx context.Context) error {
	if err := r.lock(ctx, "legal_entities", contractorsTouched); err != nil {
		return err
	}
	return r.lock(ctx, "contracts", contractsTouched)
}

func (r *Import) lock(ctx context.Context, table string, sources []touched) error {
	var queries []string
	for _, source := range sources {
		if r.has(source.table) {
			queries = append(queries, source.ids)
		}
	}
	if len(queries) == 0 {
		return nil
	}
	_, err := r.exec(ctx, `SELECT count(*) FROM (
		SELECT FROM `+table+` WHERE id IN (`+strings.Join(queries, " UNION ")+`) ORDER BY id FOR NO KEY UPDATE) locked`)
	return err
}
