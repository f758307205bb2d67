package storetest

import (
	"context"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

// Session is one connection for plain SQL, which lets a test go round the store as an administrator could.
type Session struct {
	t    testing.TB
	Conn *pgx.Conn
}

// Connect opens a session on the database that New gave.
func Connect(t testing.TB, url string) Session {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, conn.Close(context.Background())) })
	return Session{t: t, Conn: conn}
}

// Exec runs statements that must succeed. Several at once may take parameters too.
func (s Session) Exec(statements string, arguments ...any) {
	s.t.Helper()
	_, err := s.Conn.Exec(s.t.Context(), statements, append([]any{pgx.QueryExecModeSimpleProtocol}, arguments...)...)
	require.NoError(s.t, err)
}

// Tamper runs statements with every trigger off.
func (s Session) Tamper(statements string, arguments ...any) {
	s.t.Helper()
	s.Exec(`SET session_replication_role = replica; `+statements+`; RESET session_replication_role`, arguments...)
}

// Count runs a query that gives one number.
func (s Session) Count(query string, arguments ...any) (count int) {
	s.t.Helper()
	require.NoError(s.t, s.Conn.QueryRow(s.t.Context(), query, arguments...).Scan(&count))
	return count
}

// AddContractor adds a legal entity. Its owner, their party, a division and a programme all share its id.
func (s Session) AddContractor() uuid.UUID {
	s.t.Helper()
	id := models.NewID()
	s.Exec(`
		INSERT INTO legal_entities (id, name, edrpou, type, status, is_active, nhs_verified, is_blocked)
		VALUES ($1, 'Вигадана клініка', '00000001', 'MSP', 'ACTIVE', true, true, false);
		INSERT INTO parties (id, tax_id, last_name, first_name) VALUES ($1, '0000000001', 'Вигадана', 'Особа');
		INSERT INTO employees (id, party_id, legal_entity_id, employee_type, status, is_active)
		VALUES ($1, $1, $1, 'OWNER', 'APPROVED', true);
		INSERT INTO divisions (id, legal_entity_id, name, type, status, dls_verified, mountain_group)
		VALUES ($1, $1, 'Вигадане відділення', 'CLINIC', 'ACTIVE', true, false);
		INSERT INTO medical_programs (id, name, type, funding_source, is_active)
		VALUES ($1, 'Вигадана програма', 'MEDICATION', 'NHS', true)`, id)
	return id
}

// AddContracts adds live contracts in one statement. They are of type GB_CBP, which may overlap.
func (s Session) AddContracts(contractor uuid.UUID, count int) models.IDs {
	s.t.Helper()
	ids := make(models.IDs, count)
	for i := range ids {
		ids[i] = models.NewID()
	}
	s.Exec(`
		INSERT INTO contracts (id, status, is_suspended, is_active, type, id_form, start_date, end_date, contract_number,
			contractor_legal_entity_id, contractor_owner_id, contractor_base, contractor_payment_details,
			nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, nhs_contract_price, issue_city,
			inserted_at, inserted_by, updated_at, updated_by)
		SELECT id, 'VERIFIED', false, true, 'GB_CBP', 'PMD', '2030-01-02', '2030-12-31', id,
			$1, $1, E'на підставі "статуту"\n<&>', '{"bank_name": "Вигаданий банк", "payer_account": "UA00"}',
			$1, $1, 'на підставі наказу', 'BACKWARD', 1000.50, 'Київ', now(), $1, now(), $1
		FROM unnest($2::uuid[]) id`, contractor, ids)
	return ids
}

// AddRequest adds a request in status NEW.
func (s Session) AddRequest(contractor uuid.UUID) uuid.UUID {
	s.t.Helper()
	id := models.NewID()
	s.Exec(`
		INSERT INTO contract_requests (id, status, type, id_form, start_date, end_date, contractor_legal_entity_id,
			contractor_owner_id, contractor_base, contractor_payment_details, inserted_at, inserted_by, updated_at, updated_by)
		VALUES ($2, 'NEW', 'CAPITATION', 'PMD', '2030-01-02', '2030-12-31', $1, $1, 'статут', '{}', now(), $1, now(), $1)`,
		contractor, id)
	return id
}

// AddParts gives the contract a division, a doctor row, a provision and a document, all with the id returned.
func (s Session) AddParts(contractor, contract uuid.UUID) uuid.UUID {
	s.t.Helper()
	id := models.NewID()
	s.Exec(`
		INSERT INTO contract_divisions (id, contract_id, division_id, is_active, inserted_at, inserted_by, updated_at, updated_by)
		VALUES ($3, $2, $1, true, now(), $1, now(), $1);
		INSERT INTO contract_employees (id, contract_id, employee_id, division_id, staff_units, declaration_limit,
			start_date, is_active, inserted_at, inserted_by, updated_at, updated_by)
		VALUES ($3, $2, $1, $1, 0.5, 900, now(), true, now(), $1, now(), $1);
		INSERT INTO medical_program_provisions (id, legal_entity_id, division_id, medical_program_id, contract_number,
			is_active, inserted_at, inserted_by, updated_at, updated_by)
		VALUES ($3, $1, $1, $1, $2, true, now(), $1, now(), $1);
		INSERT INTO documents (id, record_id, type, sha256, md5, size, inserted_at, inserted_by)
		VALUES ($3, $2, 'CONTRACT_EMPLOYEE_UPDATE', encode(sha256('file'), 'hex'), md5('file'), 4, now(), $1)`,
		contractor, contract, id)
	return id
}
