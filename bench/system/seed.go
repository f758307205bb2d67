package main

import (
	"fmt"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/internal/sandbox/world"
)

// contractsEach is how many contracts a seeded provider has: one for each of five forms in each of twenty years.
const contractsEach = 100

// The kinds of seeded record. The statements below use the same numbers.
const (
	kindProvider = 1
	kindOwner    = 2
	kindContract = 4
	kindRequest  = 7
)

// seededID is the id of the nth record of a kind. Ids grow with age, as Dohovir's own do.
func seededID(kind, n int) uuid.UUID { return uuid.MustParse(fmt.Sprintf("%08x%024x", kind, n)) }

const (
	defineSeededID = `CREATE OR REPLACE FUNCTION seeded(kind int, n int) RETURNS uuid LANGUAGE sql IMMUTABLE
		RETURN (lpad(to_hex(kind), 8, '0') || lpad(to_hex(n), 24, '0'))::uuid`

	// Each pharmacy has an owner with an account, and two divisions.
	seedProviders = `
		WITH numbers AS (SELECT generate_series(0, @providers::int - 1) AS n),
		entities AS (
			INSERT INTO legal_entities (id, name, edrpou, type, status, is_active, nhs_verified, is_blocked)
			SELECT seeded(1, n), 'Аптека ' || (ARRAY['Калина', 'Барвінок', 'Ромашка', 'Мальва'])[1 + n % 4] || ' ' || 100000 + n,
			       10000000 + n, 'PHARMACY', 'ACTIVE', true, true, false FROM numbers),
		people AS (
			INSERT INTO parties (id, tax_id, last_name, first_name) SELECT seeded(2, n), 8000000000 + n, 'Прикладенко', 'Тест' FROM numbers),
		posts AS (
			INSERT INTO employees (id, party_id, legal_entity_id, employee_type, status, is_active)
			SELECT seeded(2, n), seeded(2, n), seeded(1, n), 'OWNER', 'APPROVED', true FROM numbers),
		accounts AS (
			INSERT INTO users (id, party_id, is_active) SELECT seeded(2, n), seeded(2, n), true FROM numbers)
		INSERT INTO divisions (id, legal_entity_id, name, type, status, dls_verified, mountain_group)
		SELECT seeded(3, 2 * n + k), seeded(1, n), 'Відділення № ' || k + 1, 'DRUGSTORE', 'ACTIVE', true, false FROM numbers, generate_series(0, 1) k`

	// Providers take turns, so one provider's contracts lie all over the table. Those from @live_from on are VERIFIED.
	seedContracts = `
		INSERT INTO contracts (
			id, status, is_suspended, is_active, type, id_form, start_date, end_date, contract_number, medical_programs,
			contractor_legal_entity_id, contractor_owner_id, contractor_base, contractor_payment_details,
			nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, nhs_signed_date, issue_city,
			inserted_at, inserted_by, updated_at, updated_by)
		SELECT seeded(4, n), CASE WHEN year >= @live_from::int THEN 'VERIFIED' ELSE 'TERMINATED' END, year >= @live_from AND n % 97 = 0, true,
		       'REIMBURSEMENT', (ARRAY['PMD_1', 'INSULIN_1', 'ND_1', 'PSYCHIATRY', 'GENERAL'])[1 + turn % 5],
		       make_date(year, 1, 1), make_date(year, 12, 31), to_char(n, 'FM"0000-"0000"-"0000'), ARRAY[@program::uuid],
		       seeded(1, n % @providers), seeded(2, n % @providers), 'на підставі статуту', @payment::jsonb,
		       @nhs::uuid, @official::uuid, 'на підставі наказу', 'BACKWARD', make_date(year - 1, 12, 1), 'Київ',
		       at, @official, at, @official
		FROM generate_series(0, @contracts::int - 1) n,
		     LATERAL (SELECT n / @providers::int AS turn) t, LATERAL (SELECT @last_year::int - 19 + turn / 5 AS year) y,
		     LATERAL (SELECT make_date(year - 1, 11, 1)::timestamptz + n * interval '1 second' AS at) a`

	seedContractDivisions = `
		INSERT INTO contract_divisions (id, contract_id, division_id, is_active, inserted_at, inserted_by, updated_at, updated_by)
		SELECT seeded(5, n), seeded(4, n), seeded(3, 2 * (n % @providers::int)), true, now(), @official::uuid, now(), @official
		FROM generate_series(0, @contracts::int - 1) n`

	seedProvisions = `
		INSERT INTO medical_program_provisions (
			id, legal_entity_id, division_id, medical_program_id, contract_number, is_active, inserted_at, inserted_by, updated_at, updated_by)
		SELECT seeded(6, n), seeded(1, n / 2 % @providers::int), seeded(3, 2 * (n / 2 % @providers) + n % 2), @program::uuid,
		       to_char(n / 2, 'FM"0000-"0000"-"0000'), true, now(), @official::uuid, now(), @official
		FROM generate_series(0, 2 * @contracts::int - 1) n`

	seedSignedRequests = `
		INSERT INTO contract_requests (
			id, status, contract_id, assignee_id, contractor_divisions, type, id_form, start_date, end_date, contract_number, medical_programs,
			contractor_legal_entity_id, contractor_owner_id, contractor_base, contractor_payment_details,
			nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, nhs_signed_date, issue_city,
			inserted_at, inserted_by, updated_at, updated_by)
		SELECT overlay(id::text PLACING '00000010' FROM 1)::uuid, 'SIGNED', id, nhs_signer_id, '{}', type, id_form, start_date, end_date, contract_number, medical_programs,
		       contractor_legal_entity_id, contractor_owner_id, contractor_base, contractor_payment_details,
		       nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, nhs_signed_date, issue_city,
		       inserted_at, inserted_by, updated_at, updated_by
		FROM contracts`

	// Each pharmacy has one new request for next year.
	seedRequests = `
		INSERT INTO contract_requests (
			id, status, contractor_divisions, type, id_form, start_date, end_date, medical_programs, contractor_legal_entity_id,
			contractor_owner_id, contractor_base, contractor_payment_details, inserted_at, inserted_by, updated_at, updated_by)
		SELECT seeded(7, n), 'NEW', ARRAY[seeded(3, 2 * n), seeded(3, 2 * n + 1)], 'REIMBURSEMENT', 'PMD_1',
		       make_date(@last_year::int + 1, 1, 1), make_date(@last_year + 1, 12, 31), ARRAY[@program::uuid], seeded(1, n),
		       seeded(2, n), 'на підставі статуту', @payment::jsonb, now(), seeded(2, n), now(), seeded(2, n)
		FROM generate_series(0, @providers::int - 1) n`
)

// population is how much the seeding statements write.
type population struct {
	providers, contracts int
	// overdue makes every contract live and past its end. Otherwise this year's are live, and the rest terminated.
	overdue bool
}

func withContracts(count int) population {
	return population{providers: (count + contractsEach - 1) / contractsEach, contracts: count}
}

// seed runs the statements with the triggers off, and leaves PostgreSQL with nothing to catch up on.
func (s *site) seed(p population, statements ...string) {
	lastYear, liveFrom := world.Today().Year(), world.Today().Year()
	if p.overdue {
		lastYear, liveFrom = lastYear-1, 0
	}
	args := pgx.NamedArgs{
		"providers": p.providers, "contracts": p.contracts, "last_year": lastYear, "live_from": liveFrom,
		"nhs": s.NHS.ID, "official": s.Official.Employee.ID, "program": s.Programs["PMD_1"][0], "payment": world.Payment,
	}
	s.exec(defineSeededID)
	check(pgx.BeginFunc(s.ctx, s.sql, func(tx pgx.Tx) error {
		_, err := tx.Exec(s.ctx, "SET LOCAL session_replication_role = replica")
		for i := 0; err == nil && i < len(statements); i++ {
			_, err = tx.Exec(s.ctx, statements[i], args)
		}
		return err
	}))
	s.exec("VACUUM ANALYZE")
	s.exec("CHECKPOINT")
}
