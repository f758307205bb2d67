package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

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

// CompareProvisions sets apart the provisions that are new or differ from the stored ones. Call it once the contracts are written.
func (r *Import) CompareProvisions(ctx context.Context) error {
	if !r.has(provisionsTable.name) {
		return nil
	}
	if err := r.findChanges(ctx, provisionsTable); err != nil {
		return err
	}
	return r.checkReferences(ctx, provisionsTable)
}

// ChangedProvision is a provision as the document would leave it.
type ChangedProvision struct {
	Ordinal  int
	ID       uuid.UUID
	IsActive bool
	Reason   models.DeactivateReason
	models.ProvisionFooting
	// These describe the stored one, if there is one.
	Ended, Waiting, SignedHere bool
	EndedFor                   models.DeactivateReason
}

// EachChangedProvision visits them a batch at a time.
func (r *Import) EachChangedProvision(ctx context.Context, visit func([]ChangedProvision) error) error {
	return eachBatch(ctx, r, provisionsTable, `SELECT c.ordinal, c.id, c.is_active, c.deactivate_reason AS reason, `+footing+`,
			old.is_active IS FALSE AS ended, coalesce(old.deactivate_reason, '') AS ended_for, old.document_id IS NOT NULL AS signed_here,
			EXISTS (SELECT FROM waiting_provisions WHERE id = c.id) AS waiting
		FROM changed_{table} c`+footingSources+`LEFT JOIN {table} old ON old.id = c.id WHERE true`, visit)
}

// CorrectProvisions changes what will be written, and skips some stored provisions altogether.
func (r *Import) CorrectProvisions(ctx context.Context, corrections []Correction, skipped models.IDs) error {
	return r.correct(ctx, provisionsTable, "", corrections, skipped)
}

// WriteProvisions writes those that still differ. One that the document itself calls inactive waits no longer.
func (r *Import) WriteProvisions(ctx context.Context) error {
	if !r.has(provisionsTable.name) {
		return nil
	}
	err := r.drop(ctx, provisionsTable, `DELETE FROM changed_{table} c USING {table} old
		WHERE old.id = c.id AND ({c.columns}) IS NOT DISTINCT FROM ({old.columns})`)
	if err != nil {
		return err
	}
	if _, err := r.exec(ctx, provisionsTable.sql(`DELETE FROM waiting_provisions w USING staged_{table} s WHERE s.id = w.id AND NOT s.is_active`)); err != nil {
		return err
	}
	return r.write(ctx, provisionsTable)
}

// TakeWaitingProvisions ends the wait of those whose number has a live contract, and returns them.
// It takes only those that the document names, or whose contract it does, since it holds their locks.
func (r *Import) TakeWaitingProvisions(ctx context.Context) (found []WaitingProvision, err error) {
	var named []string
	if r.has(contractsTable.name) {
		named = append(named, `EXISTS (SELECT FROM staged_contracts WHERE id = live.id)`)
	}
	if r.has(provisionsTable.name) {
		named = append(named, `EXISTS (SELECT FROM staged_medical_program_provisions WHERE id = p.id)`)
	}
	for _, condition := range named {
		var some []WaitingProvision
		err := r.query(ctx, `WITH taken AS (
				DELETE FROM waiting_provisions w USING medical_program_provisions p, LATERAL `+liveUnder("upper(p.contract_number)", "p.legal_entity_id")+` live
				WHERE p.id = w.id AND `+condition+` RETURNING p.*
			) SELECT c.id, `+footing+` FROM taken c`+footingSources).Scan(&some).Error
		if found = append(found, some...); err != nil {
			return nil, err
		}
	}
	return found, nil
}
