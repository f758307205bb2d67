package store

import (
	"context"
	"database/sql"
	"strings"

	"github.com/dohovir/dohovir/models"
)

// Consequences are what changes in the registry did to the records held here.
type Consequences struct {
	SuspendedContracts  int        `json:"suspended_contracts"`
	TerminatedContracts int        `json:"terminated_contracts"`
	EndedProvisions     int        `json:"ended_provisions"`
	EndedRequests       models.IDs `json:"ended_requests"`
}

// These queries compare a changed record c with the stored one, old, before it is overwritten.
const (
	closedEntities = `SELECT id FROM changed_legal_entities c JOIN legal_entities old USING (id)
		WHERE c.status = 'CLOSED' AND old.status <> 'CLOSED' OR old.is_active AND NOT c.is_active`
	suspendedEntities = `SELECT id FROM changed_legal_entities c JOIN legal_entities old USING (id)
		WHERE c.status = 'SUSPENDED' AND old.status <> 'SUSPENDED'`

	ownerPosts        = `('OWNER', 'PHARMACY_OWNER')`
	departedEmployees = `SELECT id FROM changed_employees c JOIN employees old USING (id)
		WHERE c.status NOT IN ('APPROVED', old.status) OR old.is_active AND NOT c.is_active
		   OR (c.party_id, c.legal_entity_id) <> (old.party_id, old.legal_entity_id)
		   OR c.employee_type <> old.employee_type AND c.employee_type NOT IN ` + ownerPosts
	replacedOwners = `SELECT owner.id FROM changed_employees c LEFT JOIN employees old USING (id)
		JOIN employees owner ON owner.legal_entity_id = c.legal_entity_id AND owner.party_id <> c.party_id
		WHERE owner.employee_type IN ` + ownerPosts + `
		  AND c.is_active AND c.status = 'APPROVED' AND c.employee_type IN ` + ownerPosts + `
		  AND (old.is_active AND old.status = 'APPROVED' AND old.employee_type IN ` + ownerPosts + `
		       AND old.legal_entity_id = c.legal_entity_id) IS NOT TRUE`
	renamedEmployees = `SELECT e.id FROM changed_parties c JOIN parties old USING (id) JOIN employees e ON e.party_id = c.id
		WHERE (c.last_name, c.first_name, c.second_name) <> (old.last_name, old.first_name, old.second_name)`

	closedDivisions = `SELECT id FROM changed_divisions c JOIN divisions old USING (id)
		WHERE old.status = 'ACTIVE' AND c.status <> 'ACTIVE' OR c.legal_entity_id <> old.legal_entity_id`
	unlicensedDivisions = `SELECT id FROM changed_divisions c JOIN divisions old USING (id) WHERE old.dls_verified AND NOT c.dls_verified`
	closedPrograms      = `SELECT id FROM changed_medical_programs c JOIN medical_programs old USING (id) WHERE old.is_active AND NOT c.is_active`
)

// suspensions say which live contracts a change to a table suspends. The first that applies gives the reason.
var suspensions = []struct{ table, reason, contracts string }{
	{"legal_entities", "auto_suspend_legal_entity", `contractor_legal_entity_id IN (` + suspendedEntities + `)`},
	{"employees", "auto_owner_dismissed", signedBy(departedEmployees)},
	{"employees", "auto_owner_replaced", signedBy(replacedOwners)},
	{"parties", "auto_owner_renamed", signedBy(renamedEmployees)},
}

// signedBy goes through the employees' entities, because contracts are indexed by contractor and not by owner.
func signedBy(employees string) string {
	return `(contractor_legal_entity_id, contractor_owner_id) IN (SELECT legal_entity_id, id FROM employees WHERE id IN (` + employees + `))`
}

// deactivations say which active provisions a change to a table ends. The first that applies gives the reason.
var deactivations = []struct {
	table      string
	reason     models.DeactivateReason
	provisions string
}{
	{"legal_entities", models.DeactivatedWithEntity, `legal_entity_id IN (` + closedEntities + `)`},
	{"divisions", models.DeactivatedWithDivision, `division_id IN (` + closedDivisions + `)`},
	{"divisions", models.DeactivatedWithLicence, `division_id IN (` + unlicensedDivisions + `)`},
	{"medical_programs", models.DeactivatedWithProgramme, `medical_program_id IN (` + closedPrograms + `)`},
}

// contractorsTouched select the entities whose actions must not run beside an import of a table.
var contractorsTouched = []struct{ table, entities string }{
	{"legal_entities", `SELECT id FROM changed_legal_entities`},
	{"divisions", `SELECT old.legal_entity_id FROM changed_divisions JOIN divisions old USING (id)`},
	{"parties", `SELECT e.legal_entity_id FROM changed_parties c JOIN employees e ON e.party_id = c.id`},
	{"employees", `SELECT legal_entity_id FROM changed_employees`},
	{"employees", `SELECT old.legal_entity_id FROM changed_employees JOIN employees old USING (id)`},
	// Anyone may be about to add a provision under a programme that closes.
	{"medical_programs", `SELECT id FROM legal_entities WHERE EXISTS (` + closedPrograms + `)`},
	{"contracts", `SELECT contractor_legal_entity_id FROM staged_contracts`},
	{"contracts", `SELECT old.contractor_legal_entity_id FROM staged_contracts JOIN contracts old USING (id)`},
	{provisionsTable.name, `SELECT d.legal_entity_id FROM staged_medical_program_provisions s JOIN divisions d ON d.id = s.division_id`},
	{provisionsTable.name, `SELECT old.legal_entity_id FROM staged_medical_program_provisions JOIN medical_program_provisions old USING (id)`},
}

// lockContractors takes LockContractor's lock for many. An action that holds it ends
// first, and the import then sees what it wrote; a later one sees the new registry.
func (r *importRun) lockContractors(ctx context.Context) error {
	var touched []string
	for _, source := range contractorsTouched {
		if r.has(source.table) {
			touched = append(touched, source.entities)
		}
	}
	if len(touched) == 0 {
		return nil
	}
	_, err := r.exec(ctx, `SELECT count(*) FROM (
		SELECT FROM legal_entities WHERE id IN (`+strings.Join(touched, " UNION ")+`) ORDER BY id FOR NO KEY UPDATE) locked`)
	return err
}

// followRegistryChanges ends and suspends what the changed records call for.
func (r *importRun) followRegistryChanges(ctx context.Context) error {
	if r.result.Counts["legal_entities"].Changed > 0 {
		if err := r.terminateForClosedEntities(ctx); err != nil {
			return err
		}
	}
	for _, suspension := range suspensions {
		if !r.has(suspension.table) {
			continue
		}
		suspended, err := r.exec(ctx, `
			UPDATE contracts SET is_suspended = true, reason = @reason, updated_at = @at, updated_by = @by
			WHERE `+liveContract+` AND NOT is_suspended AND `+suspension.contracts, sql.Named("reason", suspension.reason))
		if err != nil {
			return err
		}
		r.result.SuspendedContracts += suspended
	}
	for _, deactivation := range deactivations {
		if r.result.Counts[deactivation.table].Changed == 0 {
			continue
		}
		if err := r.endProvisions(ctx, deactivation.reason, deactivation.provisions); err != nil {
			return err
		}
	}
	return nil
}

func (r *importRun) terminateForClosedEntities(ctx context.Context) error {
	var contracts models.IDs
	err := r.query(ctx, `SELECT array_agg(id) FROM contracts
		WHERE `+liveContract+` AND contractor_legal_entity_id IN (`+closedEntities+`)`).Row().Scan(&contracts)
	if err != nil {
		return err
	}
	// The protocol writes this reason in capitals on a contract, and in small letters on a request.
	ended, err := r.tx.TerminateContracts(ctx, contracts, strings.ToUpper(models.ReasonEntityDeactivated), r.change)
	if err != nil {
		return err
	}
	r.result.TerminatedContracts += ended.Contracts
	r.result.EndedProvisions += ended.Provisions

	var requests models.IDs
	err = r.query(ctx, `
		WITH ended AS (
			UPDATE contract_requests SET status = 'TERMINATED', status_reason = @reason, updated_at = @at, updated_by = @by
			WHERE status IN @open AND contractor_legal_entity_id IN (`+closedEntities+`)
			RETURNING id
		)
		SELECT array_agg(id) FROM ended`,
		sql.Named("reason", models.ReasonEntityDeactivated), sql.Named("open", models.OpenStatuses)).Row().Scan(&requests)
	r.result.EndedRequests = append(r.result.EndedRequests, requests...)
	return err
}

func (r *importRun) endProvisions(ctx context.Context, reason models.DeactivateReason, condition string) error {
	ended, err := r.exec(ctx, `
		UPDATE medical_program_provisions SET is_active = false, deactivate_reason = @reason, updated_at = @at, updated_by = @by
		WHERE is_active AND `+condition, sql.Named("reason", reason))
	r.result.EndedProvisions += ended
	return err
}
