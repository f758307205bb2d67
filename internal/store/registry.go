package store

import (
	"context"
	"strings"

	jsonv2 "github.com/go-json-experiment/json"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/models"
)

// LockContractor makes every other change to the contractor's requests,
// contracts and provisions wait for this transaction. Take it before any row lock.
func (s *Store) LockContractor(ctx context.Context, id uuid.UUID) error {
	return s.Read(ctx, statement(lockContractor("$1"), id))
}

func lockContractor(id string) string {
	return `SELECT id FROM legal_entities WHERE id = ` + id + ` FOR NO KEY UPDATE`
}

// RegistryIsEmpty holds until the first legal entity is imported.
func (s *Store) RegistryIsEmpty(ctx context.Context) (bool, error) {
	entity, err := one[models.LegalEntity](s.with(ctx).Select("id"))
	return entity == nil, err
}

// Directory loads the mentioned records.
func (s *Store) Directory(ctx context.Context, mentions models.Mentions) (directory models.Directory, err error) {
	err = s.Read(ctx, DirectoryOf(mentions, &directory))
	return directory, err
}

// DirectoryOf is one statement however many records are mentioned.
func DirectoryOf(mentions models.Mentions, into *models.Directory) Read {
	read := statement(directoryQuery, mentions.Entities, mentions.Divisions, mentions.Programs, mentions.Employees)
	read.scan = func(row pgx.Row) error {
		var parties map[uuid.UUID]models.Party
		var divisions []byte
		err := row.Scan(decoding(&into.Entities), decoding(&into.Employees), decoding(&parties), &divisions, decoding(&into.Programs))
		for id, employee := range into.Employees {
			employee.Party = parties[id]
			into.Employees[id] = employee
		}
		if into.Divisions = nil; err != nil {
			return err
		}
		// There can be thousands, and this decoder is about twice as fast.
		return jsonv2.Unmarshal(divisions, &into.Divisions)
	}
	return read
}

// directoryQuery relies on the columns being named as the models' JSON fields are.
// Its subqueries hide the lists' lengths, as amongIDs does.
const directoryQuery = `SELECT
	(SELECT coalesce(json_object_agg(id, l), '{}') FROM legal_entities l WHERE id = ANY((SELECT $1::uuid[])::uuid[])),
	coalesce(json_object_agg(e.id, e), '{}'),
	json_object_agg(e.id, (SELECT p FROM parties p WHERE p.id = e.party_id)),
	(SELECT coalesce(json_object_agg(id, d), '{}') FROM divisions d WHERE id = ANY((SELECT $2::uuid[])::uuid[])),
	(SELECT coalesce(json_object_agg(id, m), '{}') FROM medical_programs m WHERE id = ANY((SELECT $3::uuid[])::uuid[]))
	FROM employees e WHERE e.id = ANY((SELECT $4::uuid[])::uuid[])`

// EmployeeHasRole asks whether one of the active accounts of the employee's party holds the role.
func EmployeeHasRole(employee uuid.UUID, role models.Role, has *bool) Read {
	return statement(`SELECT EXISTS (
		SELECT FROM users WHERE party_id = (SELECT party_id FROM employees WHERE id = $1) AND is_active
		AND roles @> jsonb_build_array(jsonb_build_object('client_id', $2::text, 'name', $3::text)))`,
		employee, role.ClientID.String(), role.Name).into(has)
}

// Reference loads the dictionaries and parameters with these names. Others may be large.
func (s *Store) Reference(ctx context.Context, names ...string) (reference models.Reference, err error) {
	err = s.Read(ctx, ReferenceOf(&reference, names...))
	return reference, err
}

// ReferenceOf is Reference as a Read.
func ReferenceOf(into *models.Reference, names ...string) Read {
	return statement(`SELECT json_object_agg(name, entries),
			json_object_agg(name, CASE WHEN is_active THEN retired ELSE to_jsonb(ARRAY(SELECT jsonb_object_keys(entries))) END),
			json_agg(name) FILTER (WHERE jsonb_exists(labels, $2)),
			(SELECT json_object_agg(name, items) FROM parameters WHERE name = ANY(string_to_array($1, ',')))
		FROM dictionaries WHERE name = ANY(string_to_array($1, ','))`, strings.Join(names, ","), models.LabelSample).
		into(decoding(&into.Dictionaries), decoding(&into.Retired), decoding(&into.Samples), decoding(&into.Parameters))
}
