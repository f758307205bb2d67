package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

const fullName = `concat_ws(' ', last_name, first_name, nullif(second_name, ''))`

// Names finds what each id is called, be it an entity's, a division's, a programme's, an employee's or a user's.
func (s *Store) Names(ctx context.Context, ids models.IDs) (map[uuid.UUID]string, error) {
	names := map[uuid.UUID]string{}
	if len(ids) == 0 {
		return names, nil
	}
	var rows []struct {
		ID   uuid.UUID
		Name string
	}
	err := s.with(ctx).Raw(`SELECT id, name FROM (
		SELECT id, name FROM legal_entities
		UNION ALL SELECT id, name FROM divisions
		UNION ALL SELECT id, name FROM medical_programs
		UNION ALL SELECT e.id, `+fullName+` FROM employees e JOIN parties p ON p.id = e.party_id
		UNION ALL SELECT u.id, `+fullName+` FROM users u JOIN parties p ON p.id = u.party_id
	) named WHERE id = ANY(?)`, ids).Scan(&rows).Error
	for _, row := range rows {
		names[row.ID] = row.Name
	}
	return names, err
}

// Official is an active employee of the NHS.
type Official struct {
	EmployeeID, PartyID, EntityID uuid.UUID
	Name                          string
	// SignerAccount is their active user that holds the signer's role, if they have one.
	SignerAccount *uuid.UUID
}

// Officials lists the employees of one NHS entity or, for uuid.Nil, of all, by name.
func (s *Store) Officials(ctx context.Context, entity uuid.UUID) (officials []Official, err error) {
	query := s.with(ctx).Table("employees e").
		Select(`e.id AS employee_id, e.party_id, e.legal_entity_id AS entity_id, `+fullName+` AS name,
			(SELECT id FROM users WHERE party_id = e.party_id AND is_active AND roles @>
				jsonb_build_array(jsonb_build_object('client_id', e.legal_entity_id, 'name', ?::text)) LIMIT 1) AS signer_account`,
			models.RoleNHSSigner).
		Joins("JOIN parties p ON p.id = e.party_id JOIN legal_entities l ON l.id = e.legal_entity_id").
		Where("l.type = ? AND e.is_active AND e.status = ?", models.EntityNHS, models.EmployeeApproved)
	err = whereSet(query, "l.id = ?", entity).Order("name, e.id").Scan(&officials).Error
	return officials, err
}

// Programs lists the medical programmes by name.
func (s *Store) Programs(ctx context.Context) ([]models.MedicalProgram, error) {
	return all[models.MedicalProgram](s.with(ctx).Order("name, id"))
}
