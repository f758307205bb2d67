package store

import (
	"context"
	"fmt"

	"github.com/dohovir/dohovir/models"
)

// A staged contract's lists. NULL means that the record left one out, and its stored rows stay.
const (
	stagedDivisions = `CASE WHEN 'contractor_divisions' = ANY(s.cleared) THEN '{}' ELSE s.contractor_divisions END`
	stagedDoctors   = `CASE WHEN 'contractor_employee_divisions' = ANY(s.cleared) THEN '[]' ELSE s.contractor_employee_divisions END`
	doctorColumns   = `employee_id, division_id, staff_units, declaration_limit`
	openDoctorRow   = `is_active AND end_date IS NULL`
)

// doctorsIn is a table d of the doctor rows in a JSON list.
func doctorsIn(list string) string {
	return `jsonb_to_recordset(` + list + `) d (employee_id uuid, division_id uuid, staff_units numeric, declaration_limit numeric)`
}

var contractsTable = importTable{
	name: "contracts", authored: true,
	columns: []importColumn{
		required("type"), required("status"), required("id_form"), required("contract_number"),
		required("start_date"), required("end_date"), required("contractor_legal_entity_id"), required("contractor_owner_id"),
		required("nhs_legal_entity_id"), required("nhs_signer_id"),
		state("is_active", "true"), state("is_suspended", "false"), state("external_contractor_flag", "false"),
		optional("status_reason", "''"), optional("reason", "''"), optional("misc", "''"), optional("issue_city", "''"),
		optional("contract_request_id", "NULL"), optional("parent_contract_id", "NULL"), optional("signed_content_location", "''"),
		optional("medical_programs", "'{}'"), optional("contractor_base", "''"), optional("contractor_payment_details", "'{}'"),
		optional("contractor_rmsp_amount", "NULL"), optional("nhs_signer_base", "''"), optional("nhs_payment_method", "''"),
		optional("nhs_contract_price", "NULL"), optional("nhs_signed_date", "NULL"),
		// An empty list and no list say the same.
		{"external_contractors", `CASE WHEN s.external_contractors = '[]' AND old.external_contractors IS NULL THEN NULL
			ELSE ` + optional("external_contractors", "NULL").value + ` END`},
	},
	stagedAlso:  `, inserted_at, inserted_by, NULL::uuid[] AS contractor_divisions, NULL::jsonb AS contractor_employee_divisions`,
	changedAlso: `, s.inserted_at, s.inserted_by, ` + stagedDivisions + ` AS divisions, ` + stagedDoctors + ` AS doctors`,
	differsAlso: `
		OR ` + stagedDivisions + ` IS NOT NULL AND ARRAY(SELECT DISTINCT unnest(` + stagedDivisions + `) ORDER BY 1)
			<> ARRAY(SELECT division_id FROM contract_divisions WHERE contract_id = s.id AND is_active ORDER BY 1)
		OR ` + stagedDoctors + ` IS NOT NULL AND ARRAY(SELECT (` + doctorColumns + `) FROM ` + doctorsIn(stagedDoctors) + ` ORDER BY 1)
			<> ARRAY(SELECT (` + doctorColumns + `) FROM contract_employees WHERE contract_id = s.id AND ` + openDoctorRow + ` ORDER BY 1)`,
	references: []importReference{
		refers("contractor_legal_entity_id", "legal_entities"), refers("contractor_owner_id", "employees"),
		refers("nhs_legal_entity_id", "legal_entities"), refers("nhs_signer_id", "employees"), refers("parent_contract_id", "contracts"),
		{"medical_programs", "unnest(c.medical_programs)", "medical_programs"},
		{"contractor_divisions", "unnest(c.divisions)", "divisions"},
		{"contractor_employee_divisions", idsAt("c.doctors", "$[*].employee_id"), "employees"},
		{"contractor_employee_divisions", idsAt("c.doctors", "$[*].division_id"), "divisions"},
		{"external_contractors", idsAt("c.external_contractors", "$[*].legal_entity_id"), "legal_entities"},
		{"external_contractors", idsAt("c.external_contractors", "$[*].divisions[*].id"), "divisions"},
	},
}

func idsAt(column, path string) string {
	return fmt.Sprintf(`(jsonb_path_query(%s, '%s') #>> '{}')::uuid`, column, path)
}

// contractChecks select the ordinal, id and problem of each changed contract that is at fault in a field.
var contractChecks = []struct{ field, query string }{
	{"", `SELECT c.ordinal, c.id, 'differs from the contract that was signed here, which an import cannot change'
		FROM changed_contracts c JOIN contracts old USING (id) JOIN contract_requests r ON r.id = old.contract_request_id`},
	{"contract_request_id", `SELECT c.ordinal, c.id, 'names a request made here, which only its signing can give a contract'
		FROM changed_contracts c JOIN contract_requests r ON r.id = c.contract_request_id`},
	{"end_date", `SELECT ordinal, id, 'is before start_date' FROM changed_contracts WHERE end_date < start_date`},
	{"parent_contract_id", `SELECT ordinal, id, 'names the contract itself' FROM changed_contracts WHERE parent_contract_id = id`},
	{"contractor_employee_divisions", `SELECT ordinal, id, 'has employee ' || employee_id || ' twice in one division'
		FROM changed_contracts, ` + doctorsIn("doctors") + ` WHERE jsonb_array_length(doctors) > 1
		GROUP BY ordinal, id, employee_id, division_id HAVING count(*) > 1`},
	{"contract_request_id", clashes("is also that of contract", "contract_request_id", "contract_request_id IS NOT NULL", "", "true")},
	{"contract_number", clashes("is also that of the live contract", "contract_number", liveContract, "", "true")},
	{"start_date", clashes("the period overlaps that of the contractor''s live contract", "contractor_legal_entity_id",
		liveContract+" AND type <> 'GB_CBP'", ", type, CASE type WHEN 'REIMBURSEMENT' THEN id_form END", "start_date <= other_end")},
}

const liveContract = `status = 'VERIFIED' AND is_active`

// clashes finds two contracts, as they will be after the import, that share a key and meet a condition.
// It compares neighbours in order of start: if any two periods overlap, two neighbours do.
func clashes(problem, key, among, alsoBy, when string) string {
	return fmt.Sprintf(`
		WITH coming AS (
			SELECT ordinal, id, %[2]s, type, id_form, start_date, end_date FROM changed_contracts WHERE %[3]s
		), pairs AS (
			SELECT ordinal, id, start_date,
				lag(ordinal) OVER w AS other_ordinal, lag(id) OVER w AS other_id, lag(end_date) OVER w AS other_end
			FROM (
				SELECT * FROM coming
				UNION ALL
				SELECT NULL, id, %[2]s, type, id_form, start_date, end_date FROM contracts old
				WHERE %[3]s AND %[2]s IN (SELECT %[2]s FROM coming) AND NOT EXISTS (SELECT FROM changed_contracts WHERE id = old.id)
			) future WINDOW w AS (PARTITION BY %[2]s %[4]s ORDER BY start_date, ordinal)
		)
		SELECT coalesce(ordinal, other_ordinal), CASE WHEN ordinal IS NULL THEN other_id ELSE id END,
			'%[1]s ' || CASE WHEN ordinal IS NULL THEN id ELSE other_id END
		FROM pairs WHERE other_id IS NOT NULL AND %[5]s`, problem, key, among, alsoBy, when)
}

func (r *importRun) mergeContracts(ctx context.Context, table importTable) error {
	for _, step := range []func(context.Context, importTable) error{
		r.keepContractStates, r.findChanges, r.checkContracts, r.checkReferences, r.writeContracts, r.writeContractRows,
	} {
		if err := step(ctx, table); err != nil {
			return err
		}
	}
	return nil
}

// keepContractStates stops an old file, loaded again, from undoing what has happened since.
func (r *importRun) keepContractStates(ctx context.Context, table importTable) error {
	err := r.keep(ctx, table, "terminated or deleted", `
		DELETE FROM staged_contracts s USING contracts old
		WHERE old.id = s.id AND (old.status = 'TERMINATED' AND s.status = 'VERIFIED' OR NOT old.is_active AND s.is_active)
		RETURNING s.ordinal, s.id`)
	if err != nil {
		return err
	}
	// Every suspension made here has a reason. One without came from a file, and a file may lift it.
	return r.keep(ctx, table, "suspended", `
		UPDATE staged_contracts s SET is_suspended = true, reason = old.reason, cleared = array_remove(cleared, 'reason')
		FROM contracts old WHERE old.id = s.id AND old.is_suspended AND old.reason <> '' AND NOT s.is_suspended
		RETURNING s.ordinal, s.id`)
}

func (r *importRun) checkContracts(ctx context.Context, table importTable) error {
	for _, check := range contractChecks {
		if err := r.refuseFirst(ctx, table, check.field, check.query); err != nil {
			return err
		}
	}
	return nil
}

func (r *importRun) writeContracts(ctx context.Context, table importTable) error {
	if err := r.endProvisionsOfEndedContracts(ctx); err != nil {
		return err
	}
	// The constraints are checked row by row, so contracts that give up days go before those that take them.
	err := r.update(ctx, table, `(c.status <> 'VERIFIED' OR NOT c.is_active OR c.start_date > old.start_date AND c.end_date <= old.end_date
		OR c.start_date = old.start_date AND c.end_date < old.end_date)`)
	if err == nil {
		err = r.write(ctx, table)
	}
	if Violates(err, ConstraintNoOverlap) || Violates(err, ConstraintLiveNumber) || Violates(err, "contracts_one_per_request") {
		return &ImportFault{Table: table.name, Index: -1,
			Problem: "a contract takes over a period, number or request that another gives up: import that other one first"}
	}
	return err
}

// endProvisionsOfEndedContracts spares a number that the document hands on to another live contract, as an amendment does.
func (r *importRun) endProvisionsOfEndedContracts(ctx context.Context) error {
	return r.endProvisions(ctx, models.DeactivatedWithContract, `(legal_entity_id, contract_number) IN (
		SELECT contractor_legal_entity_id, contract_number FROM contracts WHERE `+liveContract+`
			AND id IN (SELECT id FROM changed_contracts WHERE NOT is_new AND NOT (`+liveContract+`))
		EXCEPT
		SELECT contractor_legal_entity_id, contract_number FROM changed_contracts WHERE `+liveContract+`)`)
}

// writeContractRows closes the division and doctor rows that a record no longer lists, and opens those it adds.
func (r *importRun) writeContractRows(ctx context.Context, table importTable) error {
	count := r.result.Counts[table.name]
	for _, step := range []struct {
		name      string
		concerned int
		statement string
	}{
		{"Closing contract divisions", count.Changed, `
			UPDATE contract_divisions old SET is_active = false, updated_at = @at, updated_by = @by FROM changed_contracts c
			WHERE ` + inBatch + ` AND old.contract_id = c.id AND old.is_active AND old.division_id <> ALL(c.divisions)`},
		{"Closing doctor rows", count.Changed, `
			UPDATE contract_employees old SET end_date = @at, updated_at = @at, updated_by = @by FROM changed_contracts c
			WHERE ` + inBatch + ` AND old.contract_id = c.id AND old.is_active AND old.end_date IS NULL AND NOT c.doctors @> jsonb_build_array(
				jsonb_build_object('employee_id', employee_id, 'division_id', division_id,
					'staff_units', staff_units, 'declaration_limit', declaration_limit))`},
		{"Adding contract divisions", count.Changed + count.Added, `
			INSERT INTO contract_divisions (id, contract_id, division_id, is_active, inserted_at, inserted_by, updated_at, updated_by)
			SELECT gen_random_uuid(), c.id, d.id, true, @at, @by, @at, @by
			FROM changed_contracts c, LATERAL (SELECT DISTINCT unnest(c.divisions)) d (id)
			WHERE ` + inBatch + ` AND (c.is_new OR d.id <> ALL(ARRAY(
				SELECT division_id FROM contract_divisions WHERE contract_id = c.id AND is_active)))`},
		{"Adding doctor rows", count.Changed + count.Added, `
			INSERT INTO contract_employees (id, contract_id, ` + doctorColumns + `, start_date, is_active,
				inserted_at, inserted_by, updated_at, updated_by)
			SELECT gen_random_uuid(), c.id, d.*,
				CASE WHEN c.is_new THEN c.start_date::timestamp AT TIME ZONE 'Europe/Kiev' ELSE @at END, true, @at, @by, @at, @by
			FROM changed_contracts c, ` + doctorsIn("c.doctors") + `
			WHERE ` + inBatch + ` AND (c.is_new OR (d.employee_id, d.division_id) NOT IN (
				SELECT employee_id, division_id FROM contract_employees WHERE contract_id = c.id AND ` + openDoctorRow + `))`},
	} {
		if err := r.inBatches(ctx, table, step.name, step.concerned, step.statement); err != nil {
			return err
		}
	}
	return r.analyzeIfMany(ctx, count.Changed+count.Added, "contract_divisions, contract_employees")
}
