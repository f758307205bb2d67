package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// ProvisionFilter narrows a list of provisions. A zero field does not narrow it.
type ProvisionFilter struct {
	// VisibleTo is the access rule: the one entity whose provisions the caller may see.
	VisibleTo uuid.UUID

	Number                         string
	Entity, MSP, Division, Program *uuid.UUID
	Active                         *bool
}

// Provisions lists provisions.
func (s *Store) Provisions(ctx context.Context, filter ProvisionFilter, page models.Page) (models.List[models.Provision], error) {
	query := whereSet(s.with(ctx), "legal_entity_id = ?", filter.VisibleTo)
	query = whereSet(query, hasNumber, filter.Number)
	query = whereSet(query, "legal_entity_id = ?", filter.Entity)
	query = whereSet(query, "msp_legal_entity_id = ?", filter.MSP)
	query = whereSet(query, "division_id = ?", filter.Division)
	query = whereSet(query, "medical_program_id = ?", filter.Program)
	return pageOf[models.Provision](whereSet(query, "is_active = ?", filter.Active), newestFirst, page)
}

// LockProvision is nil for an unknown id.
func (s *Store) LockProvision(ctx context.Context, id uuid.UUID) (*models.Provision, error) {
	return one[models.Provision](s.with(ctx).Where("id = ?", id).Clauses(forUpdate))
}

// DivisionsProviding finds which of the divisions have an active provision with the same programme, number and MSP.
func (s *Store) DivisionsProviding(ctx context.Context, like models.Provision, divisions models.IDs) (found models.IDs, err error) {
	err = s.with(ctx).Raw(`SELECT array_agg(division_id) FROM medical_program_provisions
		WHERE is_active AND division_id = ANY(?) AND medical_program_id = ?
		  AND `+hasNumber+` AND msp_legal_entity_id IS NOT DISTINCT FROM ?`,
		divisions, like.MedicalProgramID, like.ContractNumber, like.MSPLegalEntityID).Row().Scan(&found)
	return found, err
}

// AddProvisions inserts a copy of the provision for each division, in one statement however many there are.
func (s *Store) AddProvisions(ctx context.Context, like models.Provision, divisions models.IDs) ([]models.Provision, error) {
	provisions, ids := make([]models.Provision, len(divisions)), make(models.IDs, len(divisions))
	for i, division := range divisions {
		like.ID, like.DivisionID = models.NewID(), division
		provisions[i], ids[i] = like, like.ID
	}
	return provisions, s.with(ctx).Exec(`
		INSERT INTO medical_program_provisions (id, division_id, legal_entity_id, medical_program_id, contract_number,
			msp_legal_entity_id, is_active, document_id, inserted_at, inserted_by, updated_at, updated_by)
		SELECT id, division_id, ?, ?, ?, ?, ?, ?, ?, ?, ?, ? FROM unnest(CAST(? AS uuid[]), CAST(? AS uuid[])) AS listed (id, division_id)`,
		like.LegalEntityID, like.MedicalProgramID, like.ContractNumber, like.MSPLegalEntityID, like.IsActive, like.DocumentID,
		like.InsertedAt, like.InsertedBy, like.UpdatedAt, like.UpdatedBy, ids, divisions).Error
}
