package store

import "context"

var provisionsTable = importTable{
	name: "medical_program_provisions", authored: true,
	columns: []importColumn{
		required("division_id"), required("medical_program_id"),
		{"legal_entity_id", `CASE WHEN s.division_id = old.division_id THEN old.legal_entity_id
			ELSE (SELECT legal_entity_id FROM divisions WHERE id = s.division_id) END`},
		optional("contract_number", "''"), optional("msp_legal_entity_id", "NULL"),
		state("is_active", "true"), optional("deactivate_reason", "''"),
	},
	stagedAlso:  `, inserted_at, inserted_by`,
	changedAlso: `, s.inserted_at, s.inserted_by`,
	references: []importReference{
		refers("division_id", "divisions"), refers("medical_program_id", "medical_programs"), refers("msp_legal_entity_id", "legal_entities"),
	},
}

func (r *importRun) mergeProvisions(ctx context.Context, table importTable) error {
	for _, step := range []func(context.Context, importTable) error{
		r.keepEndedProvisions, r.findChanges, r.checkProvisions, r.checkReferences, r.write,
	} {
		if err := step(ctx, table); err != nil {
			return err
		}
	}
	return nil
}

func (r *importRun) keepEndedProvisions(ctx context.Context, table importTable) error {
	return r.keep(ctx, table, "inactive", `
		DELETE FROM staged_{table} s USING {table} old WHERE old.id = s.id AND NOT old.is_active AND s.is_active
		RETURNING s.ordinal, s.id`)
}

func (r *importRun) checkProvisions(ctx context.Context, table importTable) error {
	return r.refuseFirst(ctx, table, "", `
		SELECT c.ordinal, c.id, 'differs from the provision that was signed here, which an import cannot change'
		FROM changed_{table} c JOIN {table} old USING (id) WHERE old.document_id IS NOT NULL`)
}
