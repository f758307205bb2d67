package store

import (
	"context"
	"strings"

	"github.com/google/uuid"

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

// Directory loads the mentioned records, in one statement however many there are.
func (s *Store) Directory(ctx context.Context, mentions models.Mentions) (directory models.Directory, err error) {
	directory = models.Directory{
		Entities: map[uuid.UUID]models.LegalEntity{}, Employees: map[uuid.UUID]models.Employee{},
		Divisions: map[uuid.UUID]models.Division{}, Programs: map[uuid.UUID]models.MedicalProgram{},
	}
	var parties map[uuid.UUID]models.Party
	err = s.with(ctx).Raw(directoryQuery, mentions.Entities, mentions.Divisions, mentions.Programs, mentions.Employees).Row().
		Scan(decoding(&directory.Entities), decoding(&directory.Employees), decoding(&parties), decoding(&directory.Divisions), decoding(&directory.Programs))
	for id, employee := range directory.Employees {
		employee.Party = parties[id]
		directory.Employees[id] = employee
	}
	return directory, err
}

// directoryQuery relies on the columns being named as the models' JSON fields are.
const directoryQuery = `SELECT
	(SELECT json_object_agg(id, l) FROM legal_entities l WHERE id` + amongIDs + `),
	json_object_agg(e.id, e),
	json_object_agg(e.id, (SELECT p FROM parties p WHERE p.id = e.party_id)),
	(SELECT json_object_agg(id, d) FROM divisions d WHERE id` + amongIDs + `),
	(SELECT json_object_agg(id, m) FROM medical_programs m WHERE id` + amongIDs + `)
	FROM employees e WHERE e.id` + amongIDs

// PartyHasRole reports whether one of the party's active accounts holds the role.
func (s *Store) PartyHasRole(ctx context.Context, party uuid.UUID, role models.Role) (has bool, err error) {
	err = s.with(ctx).Raw(`SELECT EXISTS (
		SELECT FROM users WHERE party_id = ? AND is_active
		AND roles @> jsonb_build_array(jsonb_build_object('client_id', ?::text, 'name', ?::text)))`,
		party, role.ClientID, role.Name).Scan(&has).Error
	return has, err
}

// Reference loads the dictionaries and parameters with these names. Others may be large.
func (s *Store) Reference(ctx context.Context, names ...string) (reference models.Reference, err error) {
	err = s.with(ctx).Raw(`SELECT json_object_agg(name, entries),
			json_object_agg(name, CASE WHEN is_active THEN retired ELSE to_jsonb(ARRAY(SELECT jsonb_object_keys(entries))) END),
			json_agg(name) FILTER (WHERE jsonb_exists(labels, $2)),
			(SELECT json_object_agg(name, items) FROM parameters WHERE name = ANY(string_to_array($1, ',')))
		FROM dictionaries WHERE name = ANY(string_to_array($1, ','))`, strings.Join(names, ","), models.LabelSample).
		Row().Scan(decoding(&reference.Dictionaries), decoding(&reference.Retired), decoding(&reference.Samples), decoding(&reference.Parameters))
	return reference, err
}
