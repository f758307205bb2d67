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

	Number                    string
	Entity, Division, Program *uuid.UUID
	Active                    *bool
}

// Provisions lists provisions.
func (s *Store) Provisions(ctx context.Context, filter ProvisionFilter, page models.Page) (models.List[models.Provision], error) {
	query := whereSet(s.with(ctx), "legal_entity_id = ?", filter.VisibleTo)
	query = whereSet(query, "contract_number = ?", filter.Number)
	query = whereSet(query, "legal_entity_id = ?", filter.Entity)
	query = whereSet(query, "division_id = ?", filter.Division)
	query = whereSet(query, "medical_program_id = ?", filter.Program)
	return pageOf[models.Provision](whereSet(query, "is_active = ?", filter.Active), newestFirst, page)
}
