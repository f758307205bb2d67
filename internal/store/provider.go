package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// These read one provider's part of the registry.

// DivisionsOf lists an entity's divisions, working or not.
func (s *Store) DivisionsOf(ctx context.Context, entity uuid.UUID) ([]models.Division, error) {
	return all[models.Division](s.with(ctx).Omit("phones", "working_hours").Where("legal_entity_id = ?", entity))
}

// StaffOf lists the posts that are held at an entity.
func (s *Store) StaffOf(ctx context.Context, entity uuid.UUID) (models.IDs, error) {
	return s.ids(ctx, `SELECT id FROM employees WHERE legal_entity_id = ? AND is_active AND status = ?`, entity, models.EmployeeApproved)
}

// EntitiesWithCodes finds the entities that have any of the EDRPOU codes.
func (s *Store) EntitiesWithCodes(ctx context.Context, codes []string) ([]models.LegalEntity, error) {
	return all[models.LegalEntity](s.with(ctx).Where("edrpou IN ?", codes).Order("id"))
}

// KnownTo keeps the ids of programmes, and of what belongs to the entity or to the NHS.
func (s *Store) KnownTo(ctx context.Context, entity uuid.UUID, ids models.IDs) (models.IDs, error) {
	return s.ids(ctx, `SELECT id FROM medical_programs WHERE id = ANY(?) UNION SELECT owned.id FROM (
			SELECT id, id AS owner FROM legal_entities
			UNION ALL SELECT id, legal_entity_id FROM divisions
			UNION ALL SELECT id, legal_entity_id FROM employees
			UNION ALL SELECT u.id, e.legal_entity_id FROM users u JOIN employees e USING (party_id)
		) owned JOIN legal_entities l ON l.id = owned.owner WHERE owned.id = ANY(?) AND (l.id = ? OR l.type = ?)`, ids, ids, entity, models.EntityNHS)
}

// ActiveProvisions lists those under a contract's number, with only their ids, divisions and programmes.
func (s *Store) ActiveProvisions(ctx context.Context, contract models.Terms) ([]models.Provision, error) {
	return all[models.Provision](s.with(ctx).Select("id", "division_id", "medical_program_id").
		Where(hasNumber+" AND legal_entity_id = ? AND is_active", contract.ContractNumber, contract.ContractorLegalEntityID))
}

// LockProvisions leaves out unknown ids.
func (s *Store) LockProvisions(ctx context.Context, ids models.IDs) ([]models.Provision, error) {
	return all[models.Provision](s.with(ctx).Where("id = ANY(?)", ids).Order("id").Clauses(forUpdate))
}

// Owners lists some providers' owners who have an account, each under their entity's name.
func (s *Store) Owners(ctx context.Context, limit int) (owners []Official, err error) {
	err = s.with(ctx).Raw(`SELECT DISTINCT ON (l.name, e.id) e.id AS employee_id, e.party_id, l.id AS entity_id, l.name, u.id AS signer_account
		FROM legal_entities l JOIN employees e ON e.legal_entity_id = l.id JOIN users u ON u.party_id = e.party_id
		WHERE l.type <> ? AND l.is_active AND e.employee_type IN ? AND e.is_active AND e.status = ? AND u.is_active
		ORDER BY l.name, e.id LIMIT ?`,
		models.EntityNHS, []models.EmployeeType{models.EmployeeOwner, models.EmployeePharmacyOwner}, models.EmployeeApproved, limit).Scan(&owners).Error
	return owners, err
}
