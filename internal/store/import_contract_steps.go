package store

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// CompareContracts sets apart the contracts that are new or differ from the stored ones. Call it under Lock.
func (r *Import) CompareContracts(ctx context.Context) error {
	return r.each(ctx, []importTable{contractsTable}, r.findChanges)
}

// ContractVersions is a stored contract from which the document differs. Each version has the
// columns by name, with the lists under "divisions" and "doctors".
type ContractVersions struct {
	Ordinal      int
	ID           uuid.UUID
	Stored, File models.Fields `gorm:"serializer:json"`
	// Last is nil for a contract that no file has named.
	Last                        models.Fields `gorm:"serializer:json"`
	SignedHere, SuspendedByFile bool
}

// EachChangedContract visits them a batch at a time.
func (r *Import) EachChangedContract(ctx context.Context, visit func([]ContractVersions) error) error {
	if r.Counts[contractsTable.name].Changed == 0 {
		return nil
	}
	return eachBatch(ctx, r, contractsTable, `SELECT c.ordinal, c.id,
		to_jsonb(c) - '{ordinal,is_new,inserted_at,inserted_by}'::text[] AS file,
		to_jsonb(old) || jsonb_build_object(
			'divisions', ARRAY(SELECT division_id FROM contract_divisions WHERE contract_id = c.id AND is_active),
			'doctors', ARRAY(SELECT to_jsonb(d) FROM (SELECT `+doctorColumns+` FROM contract_employees WHERE contract_id = c.id AND `+openDoctorRow+`) d)
		) AS stored,
		to_jsonb(last) || jsonb_build_object('divisions', last.contractor_divisions, 'doctors', last.contractor_employee_divisions) AS last,
		EXISTS (SELECT FROM contract_requests WHERE id = old.contract_request_id) AS signed_here,
		old.is_suspended AND (last.suspended_at = (SELECT changed_at FROM audit_entries WHERE record_id = c.id AND record_type = 'contracts'
			AND new_values::jsonb -> 'is_suspended' IS NOT NULL ORDER BY version DESC LIMIT 1)) IS TRUE AS suspended_by_file
		FROM changed_contracts c JOIN contracts old USING (id) LEFT JOIN imported_contracts last USING (id) WHERE true`, visit)
}

// CorrectContracts changes what will be written, and skips some stored contracts altogether.
func (r *Import) CorrectContracts(ctx context.Context, corrections []Correction, skipped models.IDs) error {
	return r.correct(ctx, contractsTable, ", divisions, doctors", corrections, skipped)
}

// FineSums lists the contracts whose price has more decimals than given.
func (r *Import) FineSums(ctx context.Context, decimals int) (models.IDs, error) {
	if !r.has(contractsTable.name) {
		return nil, nil
	}
	return r.tx.ids(ctx, `SELECT id FROM staged_contracts WHERE min_scale(nhs_contract_price) > ? ORDER BY ordinal`, decimals)
}

// WriteContracts checks and writes the changed contracts, and the rows of the new ones.
func (r *Import) WriteContracts(ctx context.Context) error {
	for _, step := range []func(context.Context, importTable) error{
		r.checkContracts, r.checkReferences, r.rememberContracts, r.writeContracts, r.addRowsOfNewContracts,
	} {
		if err := r.each(ctx, []importTable{contractsTable}, step); err != nil {
			return err
		}
	}
	return nil
}

func (r *Import) checkContracts(ctx context.Context, table importTable) error {
	for _, check := range contractChecks {
		if err := r.refuseFirst(ctx, table, check.field, check.query); err != nil {
			return err
		}
	}
	return nil
}

// rememberContracts keeps what the document says, whether or not it was written, for the next import to compare with.
func (r *Import) rememberContracts(ctx context.Context, table importTable) error {
	table.columns = append(slices.Clone(table.columns),
		optional("contractor_divisions", "'{}'"), optional("contractor_employee_divisions", "'[]'"))
	_, err := r.exec(ctx, table.sql(`INSERT INTO imported_contracts (id, {columns})
		SELECT s.id, {values} FROM staged_contracts s LEFT JOIN imported_contracts old USING (id)
		WHERE old.id IS NULL OR ({values}) IS DISTINCT FROM ({old.columns})
		ON CONFLICT (id) DO UPDATE SET `+table.list("%[1]s = excluded.%[1]s")))
	if err != nil {
		return err
	}
	_, err = r.exec(ctx, `UPDATE imported_contracts SET suspended_at = @at WHERE id IN (
		SELECT id FROM changed_contracts c WHERE is_suspended AND NOT EXISTS (SELECT FROM contracts WHERE id = c.id AND is_suspended))`)
	return err
}

func (r *Import) writeContracts(ctx context.Context, table importTable) error {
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

func (r *Import) addRowsOfNewContracts(ctx context.Context, table importTable) error {
	added := r.Counts[table.name].Added
	err := r.inBatches(ctx, table, "Adding contract divisions", added, `
		INSERT INTO contract_divisions (id, contract_id, division_id, is_active, inserted_at, inserted_by, updated_at, updated_by)
		SELECT gen_random_uuid(), c.id, d.id, true, @at, @by, @at, @by
		FROM changed_contracts c, LATERAL (SELECT DISTINCT unnest(c.divisions)) d (id) WHERE c.is_new AND `+inBatch)
	if err != nil {
		return err
	}
	err = r.inBatches(ctx, table, "Adding doctor rows", added, `
		INSERT INTO contract_employees (id, contract_id, `+doctorColumns+`, start_date, is_active, inserted_at, inserted_by, updated_at, updated_by)
		SELECT gen_random_uuid(), c.id, d.*, c.start_date::timestamp AT TIME ZONE 'Europe/Kiev', true, @at, @by, @at, @by
		FROM changed_contracts c, `+doctorsIn("c.doctors")+` WHERE c.is_new AND `+inBatch)
	if err != nil {
		return err
	}
	return r.analyzeIfMany(ctx, added, "contract_divisions, contract_employees")
}

// ContractRows are the divisions and doctors that a contract should have. A nil list leaves its rows alone.
type ContractRows struct {
	ID        uuid.UUID
	StartDate models.Date
	Divisions []uuid.UUID        `gorm:"serializer:json"`
	Doctors   []models.DoctorRow `gorm:"serializer:json"`
}

// EachChangedRows visits the lists of the stored contracts that change, a batch at a time.
func (r *Import) EachChangedRows(ctx context.Context, visit func([]ContractRows) error) error {
	if r.Counts[contractsTable.name].Changed == 0 {
		return nil
	}
	return eachBatch(ctx, r, contractsTable, `SELECT id, start_date, to_jsonb(divisions) AS divisions, doctors
		FROM changed_contracts c WHERE NOT is_new AND (divisions IS NOT NULL OR doctors IS NOT NULL)`, visit)
}

// EachNewEndedContract visits the new contracts that are not live and have provisions, a batch at a time.
func (r *Import) EachNewEndedContract(ctx context.Context, visit func([]uuid.UUID) error) error {
	return eachBatch(ctx, r, contractsTable, `SELECT id FROM changed_contracts c WHERE is_new AND NOT (`+liveContract+`)
		AND EXISTS (SELECT FROM medical_program_provisions WHERE upper(contract_number) = upper(c.contract_number))`, visit)
}
