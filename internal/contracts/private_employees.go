package contracts

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// A GB_CBP contract's employees are records of their own. The contract's lock guards them.

// PrivateEmployee is an employee's row as a reply shows it.
type PrivateEmployee = views.Versioned[*models.ContractEmployee]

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

func privateEmployee(ctx context.Context, db *store.Store, id uuid.UUID) (*models.ContractEmployee, error) {
	row, err := db.ContractEmployee(ctx, models.Ref{ID: id, Type: models.GBCBP})
	if err == nil && row == nil {
		return nil, rules.ErrContractEmployeeNotFound
	}
	return row, err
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

// PrivateEmployee reads one employee's row in a GB_CBP contract.
func (s *Service) PrivateEmployee(ctx context.Context, caller models.Caller, id uuid.UUID) (PrivateEmployee, error) {
	return readPrivate(ctx, s, caller, id, func() (*models.ContractEmployee, error) { return privateEmployee(ctx, s.Store, id) })
}

// AddPrivateEmployee puts an employee under a GB_CBP contract. Its If-Match is the contract's.
func (s *Service) AddPrivateEmployee(ctx context.Context, call once.Call) (PrivateEmployee, error) {
	row := &models.ContractEmployee{ID: models.NewID(), IsActive: true}
	var contract *models.Contract
	return writePrivate(ctx, s, call, func(tx *store.Store) (err error) {
		if err = s.decodeEmployee(call.Body, row); err == nil {
			contract, err = tx.LockContract(ctx, models.Ref{ID: row.ContractID})
		}
		return err
	}, func(w once.Write) (*models.ContractEmployee, uuid.UUID, error) {
		directory, err := w.Tx.Directory(ctx, models.Mentions{Employees: models.IDs{row.EmployeeID}, Divisions: models.IDs{row.DivisionID}})
		err = refusal.First(err, rules.EmployeeFitsPrivateContract(*row, contract, directory), once.Unchanged(ctx, w.Tx, call.IfMatch, row.ContractID))
		if err != nil {
			return nil, row.ID, err
		}
		row.Authorship = w.Change.Inserted()
		return row, row.ID, w.Tx.AddContractEmployees(ctx, *row)
	})
}

// UpdatePrivateEmployee changes a row's workload and dates.
func (s *Service) UpdatePrivateEmployee(ctx context.Context, call once.Call, id uuid.UUID) (PrivateEmployee, error) {
	return s.changePrivateEmployee(ctx, call, id, func(row *models.ContractEmployee) error {
		stored := *row
		if err := s.decodeEmployee(call.Body, row); err != nil {
			return err
		}
		return rules.ContractEmployeeCanBecome(stored, *row)
	})
}

// DeletePrivateEmployee hides a row.
func (s *Service) DeletePrivateEmployee(ctx context.Context, call once.Call, id uuid.UUID) (PrivateEmployee, error) {
	return s.changePrivateEmployee(ctx, call, id, func(row *models.ContractEmployee) error {
		row.IsActive = false
		return nil
	})
}

func (s *Service) changePrivateEmployee(ctx context.Context, call once.Call, id uuid.UUID, edit func(*models.ContractEmployee) error) (PrivateEmployee, error) {
	return writePrivate(ctx, s, call, func(tx *store.Store) error {
		row, err := privateEmployee(ctx, tx, id)
		if err == nil {
			_, err = tx.LockContract(ctx, models.Ref{ID: row.ContractID})
		}
		return err
	}, func(w once.Write) (*models.ContractEmployee, uuid.UUID, error) {
		// Read again, since whoever held the lock may have changed it.
		row, err := privateEmployee(ctx, w.Tx, id)
		if err != nil {
			return nil, id, err
		}
		if err := refusal.First(once.Unchanged(ctx, w.Tx, call.IfMatch, id), edit(row)); err != nil {
			return nil, id, err
		}
		row.Touch(w.Change)
		return row, id, w.Tx.UpdateContractEmployee(ctx, row)
	})
}
