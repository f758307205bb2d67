package notices_test

import (
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
)

// hire gives the entity a post whose holder is name@example.com. The post, the party and the account share the id returned.
func (p *post) hire(entity uuid.UUID, post, role, name string) uuid.UUID {
	id := uuid.New()
	p.sql.Exec(`INSERT INTO parties (id, tax_id, last_name, first_name) VALUES ($1, '0000000002', 'Вигадана', 'Особа');
		INSERT INTO employees (id, party_id, legal_entity_id, employee_type, status, is_active) VALUES ($1, $1, $2, $3, 'APPROVED', true);
		INSERT INTO users (id, party_id, is_active, email, roles)
		VALUES ($1, $1, true, $5, jsonb_build_array(jsonb_build_object('client_id', $2::text, 'name', $4::text)))`, id, entity, post, role, name+"@example.com")
	return id
}

// told lists, by name, who the new messages went to.
func (p *post) told() (names []string) {
	for _, line := range p.settle() {
		name, _, _ := strings.Cut(line, "@")
		names = append(names, name)
	}
	return names
}

func TestWhoIsToldAtAProvider(t *testing.T) {
	p := setUpMail(t)
	// Each statement is given the named owner's id, and the provider's.
	for _, c := range []struct{ change, told string }{
		{`SELECT $1, $2`, "named head"},
		{`UPDATE employees SET email = 'post@example.com' WHERE id = $1 AND legal_entity_id = $2`, "post head"},
		{`UPDATE employees SET status = 'DISMISSED' WHERE id = $1 AND legal_entity_id = $2`, "head"},
		{`UPDATE employees SET is_active = false WHERE id = $1 AND legal_entity_id = $2`, "head"},
		{`UPDATE employees SET employee_type = 'DOCTOR' WHERE id = $1 AND legal_entity_id = $2`, "head"},
		{`UPDATE users SET is_active = false WHERE id = $1; SELECT $2`, "head"},
		{`UPDATE users SET roles = '[]' WHERE id = $1; SELECT $2`, "head"},
		{`UPDATE users SET roles = NULL WHERE id = $1; SELECT $2`, "named head"},
		{`UPDATE employees SET status = 'DISMISSED' WHERE legal_entity_id = $2 AND (id = $1 OR employee_type = 'OWNER')`, "admin"},
		{`UPDATE employees SET status = 'DISMISSED' WHERE legal_entity_id = $2; SELECT $1`, "office"},
		{`UPDATE legal_entities SET is_blocked = true WHERE id = $2; SELECT $1`, ""},
		{`UPDATE legal_entities SET status = 'CLOSED' WHERE id = $2; SELECT $1`, ""},
		{`UPDATE legal_entities SET status = 'SUSPENDED' WHERE id = $2; SELECT $1`, "named head"},
	} {
		provider := p.sql.AddContractor()
		named := p.hire(provider, "ADMIN", "ADMIN", "named")
		p.hire(provider, "OWNER", "OWNER", "head")
		p.hire(provider, "ADMIN", "ADMIN", "admin")
		p.hire(provider, "DOCTOR", "DOCTOR", "doctor")
		contract := p.sql.AddContracts(provider, 1)[0]
		p.sql.Exec(`UPDATE legal_entities SET email = 'office@example.com' WHERE id = $1;
			UPDATE contracts SET contractor_owner_id = $2 WHERE id = $3`, provider, named, contract)
		p.suspend(uuid.New(), contract)
		assert.NoError(t, p.tick(0))
		p.sql.Exec(c.change, named, provider)
		assert.ElementsMatch(t, strings.Fields(c.told), p.told(), c.change)
	}
}

func TestWhoIsToldAtTheNHS(t *testing.T) {
	p := setUpMail(t)
	nhs := p.sql.AddContractor()
	p.sql.Exec(`UPDATE legal_entities SET type = 'NHS' WHERE id = $1`, nhs)
	const role = "NHS ADMIN SIGNER"
	assignee, signer, third := p.hire(nhs, "NHS", role, "assignee"), p.hire(nhs, "NHS", role, "signer"), p.hire(nhs, "NHS", role, "third")
	p.hire(nhs, "NHS", "NHS REVIEWER", "reader")
	enter := func(status string, by uuid.UUID) []string {
		p.sql.Exec(`UPDATE contract_requests SET status = $1, updated_by = $2, nhs_legal_entity_id = $3, assignee_id = $4, nhs_signer_id = $5
			WHERE id = $6`, status, by, nhs, assignee, signer, p.sql.AddRequest(p.clinic))
		return p.told()
	}
	p.sql.AddRequest(p.clinic)
	assert.ElementsMatch(t, []string{"assignee", "signer", "third"}, p.told())
	assert.Equal(t, []string{"assignee"}, enter("IN_PROCESS", third))
	assert.Empty(t, enter("IN_PROCESS", assignee), "they took it themselves")
	assert.Equal(t, []string{"owner"}, enter("DECLINED", assignee))
	assert.Equal(t, []string{"assignee", "owner"}, enter("TERMINATED", p.clinic))
	assert.Equal(t, []string{"signer"}, enter("PENDING_NHS_SIGN", p.clinic))

	p.sql.Exec(`UPDATE users SET roles = jsonb_set(roles, '{0,name}', '"NHS REVIEWER"') WHERE id = $1`, signer)
	assert.Equal(t, []string{"assignee"}, enter("PENDING_NHS_SIGN", p.clinic))
	p.sql.Exec(`UPDATE employees SET status = 'DISMISSED' WHERE id = $1`, assignee)
	assert.Equal(t, []string{"third"}, enter("PENDING_NHS_SIGN", p.clinic))
}
