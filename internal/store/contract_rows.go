package store

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// ConstraintDivisionOnce keeps a division from being in one contract twice.
const ConstraintDivisionOnce = "contract_divisions_once"

// RowFilter narrows a list of contracts' division or employee rows. A zero field does not narrow it.
type RowFilter struct {
	// Type is that of the rows' contract, which must then not be deleted.
	Type               models.ContractType
	Contract, Division *uuid.UUID
	// Employee and Open are for employee rows only.
	Employee *uuid.UUID
	Open     *bool
	// OpenAfter leaves out employee rows that had been closed by then.
	OpenAfter time.Time
}

func (f RowFilter) narrow(query *gorm.DB) *gorm.DB {
	query = whereSet(query.Where("is_active"), "EXISTS (SELECT FROM contracts c WHERE c.id = contract_id AND c.is_active AND c.type = ?)", f.Type)
	return whereSet(whereSet(query, "contract_id = ?", f.Contract), "division_id = ?", f.Division)
}

// ContractDivisions lists the rows that are not deleted.
func (s *Store) ContractDivisions(ctx context.Context, filter RowFilter, page models.Page) (models.List[models.ContractDivision], error) {
	return pageOf[models.ContractDivision](filter.narrow(s.with(ctx)), newestFirst, page)
}

// ContractDivision is nil for an unknown id, a deleted row or a contract of another type.
func (s *Store) ContractDivision(ctx context.Context, ref models.Ref) (*models.ContractDivision, error) {
	return one[models.ContractDivision](RowFilter{Type: ref.Type}.narrow(s.with(ctx)).Where("id = ?", ref.ID))
}

// AddContractDivisions inserts the rows, in one statement however many there are.
func (s *Store) AddContractDivisions(ctx context.Context, rows []models.ContractDivision, change models.Change) error {
	if len(rows) == 0 {
		return nil
	}
	var ids, contracts, divisions models.IDs
	for _, row := range rows {
		ids, contracts, divisions = append(ids, row.ID), append(contracts, row.ContractID), append(divisions, row.DivisionID)
	}
	return s.with(ctx).Exec(`
		INSERT INTO contract_divisions (id, contract_id, division_id, is_active, inserted_at, inserted_by, updated_at, updated_by)
		SELECT *, true, ?, ?, ?, ? FROM unnest(CAST(? AS uuid[]), CAST(? AS uuid[]), CAST(? AS uuid[]))`,
		change.At, change.By, change.At, change.By, ids, contracts, divisions).Error
}

// UpdateContractDivision needs the lock of the row's contract.
func (s *Store) UpdateContractDivision(ctx context.Context, row *models.ContractDivision) error {
	return s.with(ctx).Select("division_id", "is_active", "updated_at", "updated_by").Updates(row).Error
}

// CloseContractDivisions deletes rows whose contracts are locked.
func (s *Store) CloseContractDivisions(ctx context.Context, rows models.IDs, change models.Change) error {
	if len(rows) == 0 {
		return nil
	}
	return s.with(ctx).Exec(`UPDATE contract_divisions SET is_active = false, updated_at = ?, updated_by = ? WHERE id = ANY(?)`,
		change.At, change.By, rows).Error
}

// ActiveDivisionRows lists the rows of the contracts that are not deleted.
func (s *Store) ActiveDivisionRows(ctx context.Context, contracts models.IDs) ([]models.ContractDivision, error) {
	return all[models.ContractDivision](s.with(ctx).Where("contract_id = ANY(?) AND is_active", contracts))
}

// ContractEmployees lists the rows that are not deleted.
func (s *Store) ContractEmployees(ctx context.Context, filter RowFilter, now time.Time, page models.Page) (models.List[models.ContractEmployee], error) {
	query := whereSet(filter.narrow(s.with(ctx)), "employee_id = ?", filter.Employee)
	query = whereSet(query, "(end_date IS NULL OR updated_at > ?)", filter.OpenAfter)
	if filter.Open != nil {
		query = query.Where("("+doctorRowOpenAt+") = ?", now, *filter.Open)
	}
	return pageOf[models.ContractEmployee](query, newestFirst, page)
}

// ContractEmployee is nil for an unknown id, a deleted row or a contract of another type.
func (s *Store) ContractEmployee(ctx context.Context, ref models.Ref) (*models.ContractEmployee, error) {
	return one[models.ContractEmployee](RowFilter{Type: ref.Type}.narrow(s.with(ctx)).Where("id = ?", ref.ID))
}

// AddContractEmployees inserts the rows.
func (s *Store) AddContractEmployees(ctx context.Context, rows ...models.ContractEmployee) error {
	if len(rows) == 0 {
		return nil
	}
	return s.with(ctx).Create(&rows).Error
}

// UpdateContractEmployee needs the lock of the row's contract.
func (s *Store) UpdateContractEmployee(ctx context.Context, row *models.ContractEmployee) error {
	return s.with(ctx).Select("staff_units", "declaration_limit", "start_date", "end_date", "is_active", "updated_at", "updated_by").Updates(row).Error
}

// OpenDoctorRows lists the contracts' rows that have no end.
func (s *Store) OpenDoctorRows(ctx context.Context, contracts models.IDs) ([]models.ContractEmployee, error) {
	return all[models.ContractEmployee](s.with(ctx).Where("contract_id = ANY(?) AND "+openDoctorRow, contracts))
}

// CloseDoctorRows ends rows whose contracts are locked: now or, for one that has not begun, at its start.
func (s *Store) CloseDoctorRows(ctx context.Context, rows models.IDs, change models.Change) error {
	if len(rows) == 0 {
		return nil
	}
	return s.with(ctx).Exec(`UPDATE contract_employees SET end_date = greatest(?, start_date), updated_at = ?, updated_by = ? WHERE id = ANY(?)`,
		change.At, change.At, change.By, rows).Error
}

// LeftRows are open rows that a change to their contracts has left behind.
type LeftRows struct {
	// Replaced are the doctor rows of ended contracts whose number lives on in another.
	Replaced models.IDs
	// FormerDivisions and FormerDoctors belong to an entity that is no longer the contractor.
	FormerDivisions, FormerDoctors models.IDs
}

// LeftRows looks among the rows of the contracts.
func (s *Store) LeftRows(ctx context.Context, contracts models.IDs) (left LeftRows, err error) {
	err = s.with(ctx).Raw(`WITH c AS (SELECT * FROM contracts WHERE id = ANY(?)), moved AS (
			SELECT c.id, f.contractor_id FROM c JOIN former_numbers f ON f.contract_id = c.id AND f.contractor_id <> c.contractor_legal_entity_id
		) SELECT
		ARRAY(SELECT id FROM contract_employees WHERE `+openDoctorRow+` AND contract_id IN (SELECT id FROM c WHERE status = 'TERMINATED' AND EXISTS (
			SELECT FROM contracts WHERE upper(contract_number) = upper(c.contract_number)
				AND contractor_legal_entity_id = c.contractor_legal_entity_id AND `+liveContract+`))),
		ARRAY(SELECT r.id FROM moved JOIN contract_divisions r ON r.contract_id = moved.id AND r.is_active
			JOIN divisions d ON d.id = r.division_id AND d.legal_entity_id = moved.contractor_id),
		ARRAY(SELECT r.id FROM moved JOIN contract_employees r ON r.contract_id = moved.id AND r.is_active AND r.end_date IS NULL
			JOIN employees e ON e.id = r.employee_id AND e.legal_entity_id = moved.contractor_id)`, contracts).
		Row().Scan(&left.Replaced, &left.FormerDivisions, &left.FormerDoctors)
	return left, err
}
