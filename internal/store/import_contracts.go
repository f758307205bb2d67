package store

import "fmt"

// A staged contract's lists. NULL means that the record left one out, and its stored rows stay.
const (
	stagedDivisions = `CASE WHEN 'contractor_divisions' = ANY(s.cleared) THEN '{}' ELSE s.contractor_divisions END`
	stagedDoctors   = `CASE WHEN 'contractor_employee_divisions' = ANY(s.cleared) THEN '[]' ELSE s.contractor_employee_divisions END`
	doctorColumns   = `employee_id, division_id, staff_units, declaration_limit`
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
	{"contract_request_id", `SELECT c.ordinal, c.id, 'names a request made here, which only its signing can give a contract'
		FROM changed_contracts c JOIN contract_requests r ON r.id = c.contract_request_id`},
	{"end_date", `SELECT ordinal, id, 'is before start_date' FROM changed_contracts WHERE end_date < start_date`},
	{"parent_contract_id", `SELECT ordinal, id, 'names the contract itself' FROM changed_contracts WHERE parent_contract_id = id`},
	{"contractor_employee_divisions", `SELECT ordinal, id, 'has employee ' || employee_id || ' twice in one division'
		FROM changed_contracts, ` + doctorsIn("doctors") + ` WHERE jsonb_array_length(doctors) > 1
		GROUP BY ordinal, id, employee_id, division_id HAVING count(*) > 1`},
	{"contract_request_id", clashes("is also that of contract", "contract_request_id", "contract_request_id IS NOT NULL", "", "true")},
	{"contract_number", clashes("is also that of the live contract", "upper(contract_number)", liveContract, "", "true")},
	{"start_date", clashes("the period overlaps that of the contractor''s live contract", "contractor_legal_entity_id",
		liveContract+" AND type <> 'GB_CBP'", ", type, CASE type WHEN 'REIMBURSEMENT' THEN id_form END", "start_date <= other_end")},
}

// clashes finds two contracts, as they will be after the import, that share a key and meet a condition.
// It compares neighbours in order of start: if any two periods overlap, two neighbours do.
func clashes(problem, key, among, alsoBy, when string) string {
	return fmt.Sprintf(`
		WITH coming AS (
			SELECT ordinal, id, %[2]s AS key, type, id_form, start_date, end_date FROM changed_contracts WHERE %[3]s
		), pairs AS (
			SELECT ordinal, id, start_date,
				lag(ordinal) OVER w AS other_ordinal, lag(id) OVER w AS other_id, lag(end_date) OVER w AS other_end
			FROM (
				SELECT * FROM coming
				UNION ALL
				SELECT NULL, id, %[2]s AS key, type, id_form, start_date, end_date FROM contracts old
				WHERE %[3]s AND %[2]s IN (SELECT key FROM coming) AND NOT EXISTS (SELECT FROM changed_contracts WHERE id = old.id)
			) future WINDOW w AS (PARTITION BY key %[4]s ORDER BY start_date, ordinal)
		)
		SELECT coalesce(ordinal, other_ordinal), CASE WHEN ordinal IS NULL THEN other_id ELSE id END,
			'%[1]s ' || CASE WHEN ordinal IS NULL THEN id ELSE other_id END
		FROM pairs WHERE other_id IS NOT NULL AND %[5]s`, problem, key, among, alsoBy, when)
}
