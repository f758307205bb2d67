package store

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// LockContractor makes every other change to the contractor's requests,
// contracts and provisions wait for this transaction. Take it before any row lock.
func (s *Store) LockContractor(ctx context.Context, id uuid.UUID) error {
	return s.with(ctx).Exec(`SELECT FROM legal_entities WHERE id = ? FOR NO KEY UPDATE`, id).Error
}

// RegistryIsEmpty holds until the first legal entity is imported.
func (s *Store) RegistryIsEmpty(ctx context.Context) (bool, error) {
	entity, err := one[models.LegalEntity](s.with(ctx).Select("id"))
	return entity == nil, err
}

// Directory loads the mentioned records, with one query for each kind however many there are.
func (s *Store) Directory(ctx context.Context, mentions models.Mentions) (directory models.Directory, err error) {
	db := s.with(ctx)
	directory.Entities, err = byID(db, "id", mentions.Entities, func(e models.LegalEntity) uuid.UUID { return e.ID })
	if err != nil {
		return directory, err
	}
	directory.Employees, err = byID(db.Joins("Party"), "employees.id", mentions.Employees, func(e models.Employee) uuid.UUID { return e.ID })
	if err != nil {
		return directory, err
	}
	directory.Divisions, err = byID(db, "id", mentions.Divisions, func(d models.Division) uuid.UUID { return d.ID })
	if err != nil {
		return directory, err
	}
	directory.Programs, err = byID(db, "id", mentions.Programs, func(p models.MedicalProgram) uuid.UUID { return p.ID })
	return directory, err
}

func byID[T any](query *gorm.DB, column string, ids models.IDs, idOf func(T) uuid.UUID) (map[uuid.UUID]T, error) {
	found := make(map[uuid.UUID]T, len(ids))
	if len(ids) == 0 {
		return found, nil
	}
	rows, err := all[T](query.Where(column+" = ANY(?)", ids))
	for _, row := range rows {
		found[idOf(row)] = row
	}
	return found, err
}

// PartyHasRole reports whether one of the party's active accounts holds the role.
func (s *Store) PartyHasRole(ctx context.Context, party uuid.UUID, role models.Role) (has bool, err error) {
	err = s.with(ctx).Raw(`SELECT EXISTS (
		SELECT FROM users WHERE party_id = ? AND is_active
		AND roles @> jsonb_build_array(jsonb_build_object('client_id', ?::text, 'name', ?::text)))`,
		party, role.ClientID, role.Name).Scan(&has).Error
	return has, err
}

// Dictionaries lists the dictionaries in force, by name.
func (s *Store) Dictionaries(ctx context.Context) ([]models.Dictionary, error) {
	return all[models.Dictionary](s.with(ctx).Order("name"))
}

// Reference loads every dictionary and parameter.
func (s *Store) Reference(ctx context.Context) (models.Reference, error) {
	reference := models.Reference{Dictionaries: map[string]map[string]string{}, Parameters: map[string][]string{}}
	dictionaries, err := s.Dictionaries(ctx)
	if err != nil {
		return reference, err
	}
	for _, dictionary := range dictionaries {
		reference.Dictionaries[dictionary.Name] = dictionary.Entries
	}
	parameters, err := all[models.Parameter](s.with(ctx))
	for _, parameter := range parameters {
		reference.Parameters[parameter.Name] = parameter.Items
	}
	return reference, err
}
