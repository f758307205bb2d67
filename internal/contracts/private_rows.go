package contracts

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// A GB_CBP contract's divisions and employees are records of their own. The contract's lock guards them.

// PrivateDivisions lists the divisions of GB_CBP contracts.
func (s *Service) PrivateDivisions(
	ctx context.Context, caller models.Caller, filter store.RowFilter, page models.Page,
) (none models.List[models.ContractDivision], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return none, err
	}
	filter.Type = models.GBCBP
	return s.Store.ContractDivisions(ctx, filter, page)
}

// AddPrivateDivision puts a division under a GB_CBP contract.
func (s *Service) AddPrivateDivision(ctx context.Context, call once.Call) (*models.ContractDivision, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (*models.ContractDivision, error) {
		row := &models.ContractDivision{ID: models.NewID(), IsActive: true, Authorship: change.Inserted()}
		if err := s.Limits.DecodeBody(call.Body, "ContractDivisionBody", row); err != nil {
			return nil, err
		}
		contract, err := tx.LockContract(ctx, models.Ref{ID: row.ContractID})
		if err != nil {
			return nil, err
		}
		directory, err := tx.Directory(ctx, models.Mentions{Divisions: models.IDs{row.DivisionID}})
		if err := refusal.First(err, rules.DivisionFitsPrivateContract(row.DivisionID, contract, directory)); err != nil {
			return nil, err
		}
		if err = tx.AddContractDivision(ctx, row); store.Violates(err, store.ConstraintDivisionOnce) {
			return nil, rules.ErrDivisionAlreadyInContract
		}
		return row, err
	})
}

// DeletePrivateDivision takes a division out of a GB_CBP contract.
func (s *Service) DeletePrivateDivision(ctx context.Context, call once.Call, id uuid.UUID) (*models.ContractDivision, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (*models.ContractDivision, error) {
		row, err := tx.ContractDivision(ctx, models.Ref{ID: id})
		if err != nil || row == nil {
			return nil, refusal.First(err, rules.ErrContractDivisionNotFound)
		}
		contract, err := tx.LockContract(ctx, models.Ref{ID: row.ContractID})
		if err != nil {
			return nil, err
		}
		// Read again, since whoever held the lock may have deleted it.
		row, err = tx.ContractDivision(ctx, models.Ref{ID: id})
		if err := refusal.First(err, rules.ContractDivisionCanBeDeleted(row, contract)); err != nil {
			return nil, err
		}
		row.IsActive = false
		row.Touch(change)
		return row, tx.UpdateContractDivision(ctx, row)
	})
}

// PrivateEmployees lists the employees of GB_CBP contracts.
func (s *Service) PrivateEmployees(
	ctx context.Context, caller models.Caller, filter store.RowFilter, page models.Page,
) (none models.List[models.ContractEmployee], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return none, err
	}
	filter.Type = models.GBCBP
	return s.Store.ContractEmployees(ctx, filter, s.Now(), page)
}

// PrivateEmployee reads one employee's row in a GB_CBP contract.
func (s *Service) PrivateEmployee(ctx context.Context, caller models.Caller, id uuid.UUID) (*models.ContractEmployee, error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	return privateEmployee(ctx, s.Store, id)
}

func privateEmployee(ctx context.Context, db *store.Store, id uuid.UUID) (*models.ContractEmployee, error) {
	row, err := db.ContractEmployee(ctx, models.Ref{ID: id, Type: models.GBCBP})
	if err == nil && row == nil {
		return nil, rules.ErrContractEmployeeNotFound
	}
	return row, err
}

// AddPrivateEmployee puts an employee under a GB_CBP contract.
func (s *Service) AddPrivateEmployee(ctx context.Context, call once.Call) (*models.ContractEmployee, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (*models.ContractEmployee, error) {
		row := &models.ContractEmployee{ID: models.NewID(), IsActive: true, Authorship: change.Inserted()}
		if err := s.decodeEmployee(call.Body, row); err != nil {
			return nil, err
		}
		contract, err := tx.LockContract(ctx, models.Ref{ID: row.ContractID})
		if err != nil {
			return nil, err
		}
		directory, err := tx.Directory(ctx, models.Mentions{Employees: models.IDs{row.EmployeeID}, Divisions: models.IDs{row.DivisionID}})
		if err := refusal.First(err, rules.EmployeeFitsPrivateContract(*row, contract, directory)); err != nil {
			return nil, err
		}
		return row, tx.AddContractEmployee(ctx, row)
	})
}

// UpdatePrivateEmployee changes a row's workload and dates.
func (s *Service) UpdatePrivateEmployee(ctx context.Context, call once.Call, id uuid.UUID) (*models.ContractEmployee, error) {
	return s.changePrivateEmployee(ctx, call, id, func(row *models.ContractEmployee) error {
		stored := *row
		if err := s.decodeEmployee(call.Body, row); err != nil {
			return err
		}
		return rules.ContractEmployeeCanBecome(stored, *row)
	})
}

// DeletePrivateEmployee hides a row.
func (s *Service) DeletePrivateEmployee(ctx context.Context, call once.Call, id uuid.UUID) (*models.ContractEmployee, error) {
	return s.changePrivateEmployee(ctx, call, id, func(row *models.ContractEmployee) error {
		row.IsActive = false
		return nil
	})
}

func (s *Service) changePrivateEmployee(
	ctx context.Context, call once.Call, id uuid.UUID, edit func(*models.ContractEmployee) error,
) (*models.ContractEmployee, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (*models.ContractEmployee, error) {
		row, err := privateEmployee(ctx, tx, id)
		if err != nil {
			return nil, err
		}
		if _, err := tx.LockContract(ctx, models.Ref{ID: row.ContractID}); err != nil {
			return nil, err
		}
		// Read again, since whoever held the lock may have changed it.
		if row, err = privateEmployee(ctx, tx, id); err != nil {
			return nil, err
		}
		if err := edit(row); err != nil {
			return nil, err
		}
		row.Touch(change)
		return row, tx.UpdateContractEmployee(ctx, row)
	})
}

// decodeEmployee rounds the times to what PostgreSQL keeps, so that the answer equals a later read.
func (s *Service) decodeEmployee(body []byte, row *models.ContractEmployee) error {
	err := s.Limits.DecodeBody(body, "ContractEmployeeBody", row)
	row.StartDate = row.StartDate.UTC().Truncate(time.Microsecond)
	if row.EndDate != nil {
		row.EndDate = new(row.EndDate.UTC().Truncate(time.Microsecond))
	}
	return err
}
