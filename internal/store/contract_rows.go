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

// AddContractDivision inserts one row.
func (s *Store) AddContractDivision(ctx context.Context, row *models.ContractDivision) error {
	return s.with(ctx).Create(row).Error
}

// UpdateContractDivision needs the lock of the row's contract.
func (s *Store) UpdateContractDivision(ctx context.Context, row *models.ContractDivision) error {
	return s.with(ctx).Select("is_active", "updated_at", "updated_by").Updates(row).Error
}

// ContractEmployees lists the rows that are not deleted.
func (s *Store) ContractEmployees(ctx context.Context, filter RowFilter, now time.Time, page models.Page) (models.List[models.ContractEmployee], error) {
	query := whereSet(filter.narrow(s.with(ctx)), "employee_id = ?", filter.Employee)
	if filter.Open != nil {
		query = query.Where("("+doctorRowOpenAt+") = ?", now, *filter.Open)
	}
	return pageOf[models.ContractEmployee](query, newestFirst, page)
}

// ContractEmployee is nil for an unknown id, a deleted row or a contract of another type.
func (s *Store) ContractEmployee(ctx context.Context, ref models.Ref) (*models.ContractEmployee, error) {
	return one[models.ContractEmployee](RowFilter{Type: ref.Type}.narrow(s.with(ctx)).Where("id = ?", ref.ID))
}

// AddContractEmployee inserts one row.
func (s *Store) AddContractEmployee(ctx context.Context, row *models.ContractEmployee) error {
	return s.with(ctx).Create(row).Error
}

// UpdateContractEmployee needs the lock of the row's contract.
func (s *Store) UpdateContractEmployee(ctx context.Context, row *models.ContractEmployee) error {
	return s.with(ctx).Select("staff_units", "declaration_limit", "start_date", "end_date", "is_active", "updated_at", "updated_by").Updates(row).Error
}

// CloseDoctorRow ends the doctor's open row in that division, if the contract has one.
func (s *Store) CloseDoctorRow(ctx context.Context, contract uuid.UUID, row models.DoctorRow, change models.Change) error {
	return s.with(ctx).Exec(`UPDATE contract_employees SET end_date = ?, updated_at = ?, updated_by = ?
		WHERE contract_id = ? AND employee_id = ? AND division_id = ? AND `+openDoctorRow,
		change.At, change.At, change.By, contract, row.EmployeeID, row.DivisionID).Error
}
