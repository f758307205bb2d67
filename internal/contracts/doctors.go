package contracts

import (
	"context"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Doctors lists one contract's doctor rows.
func (s *Service) Doctors(
	ctx context.Context, caller models.Caller, ref models.Ref, filter store.RowFilter, page models.Page,
) (shown models.List[views.ContractDoctor], err error) {
	if _, err := s.readableContract(ctx, caller, ref); err != nil {
		return shown, err
	}
	filter.Contract = &ref.ID
	list, err := s.Store.ContractEmployees(ctx, filter, s.Now(), page)
	if err != nil {
		return shown, err
	}
	var doctors models.IDs
	for _, row := range list.Items {
		doctors = append(doctors, row.EmployeeID)
	}
	directory, err := s.Store.Directory(ctx, models.Mentions{Employees: doctors})
	return models.MapList(list, func(row models.ContractEmployee) views.ContractDoctor {
		return views.NewContractDoctor(row, directory.Employees[row.EmployeeID])
	}), err
}

// UpdateDoctor applies the contractor's signed change to one doctor's row, and keeps the signed file.
func (s *Service) UpdateDoctor(ctx context.Context, call once.Call, ref models.Ref) (views.Details[views.Contract], error) {
	var signed documents.Signed
	prepare := func() error {
		contract, err := s.Store.Contract(ctx, ref)
		if err := refusal.First(err, rules.MayUpdateDoctors(call.Caller, ref.ID, contract)); err != nil {
			return err
		}
		signed, err = s.Documents.Accept(ctx, call)
		return err
	}
	return once.DoAfter(ctx, s.Runner, call, prepare, func(tx *store.Store, _ models.Change) (none views.Details[views.Contract], err error) {
		contract, err := tx.LockContract(ctx, ref)
		if err := refusal.First(err, rules.MayUpdateDoctors(call.Caller, ref.ID, contract)); err != nil {
			return none, err
		}
		// The time is read under the lock, so that a row opened while we waited does not end before it began.
		change := models.NewChange(call.Caller.User.ID, s.Now())
		if err := s.replaceDoctorRow(ctx, tx, contract, signed.Content, change); err != nil {
			return none, err
		}
		if err := tx.AddDocuments(ctx, signed.Document(contract.ID, models.DocumentEmployeeUpdate, change)); err != nil {
			return none, err
		}
		return s.contractDetails(ctx, tx, contract)
	})
}

func (s *Service) replaceDoctorRow(ctx context.Context, tx *store.Store, contract *models.Contract, content []byte, change models.Change) error {
	var update rules.DoctorUpdate
	if err := refusal.First(rules.DoctorsCanChange(*contract), s.Limits.DecodeContent(content, "DoctorUpdate", &update)); err != nil {
		return err
	}
	whole, err := tx.Whole(ctx, contract, change.At)
	if err != nil {
		return err
	}
	directory, err := tx.Directory(ctx, models.Mentions{Employees: models.IDs{update.EmployeeID}, Divisions: models.IDs{update.DivisionID}})
	if err := refusal.First(err, update.Check(*whole, directory)); err != nil {
		return err
	}
	if err := tx.CloseDoctorRow(ctx, contract.ID, update.DoctorRow, change); err != nil || update.Removes() {
		return err
	}
	row := &models.ContractEmployee{
		ID: models.NewID(), ContractID: contract.ID, DoctorRow: update.DoctorRow, StartDate: change.At, IsActive: true, Authorship: change.Inserted(),
	}
	if contract.StartDate.After(change.Today()) {
		row.StartDate = contract.StartDate.Start()
	}
	return tx.AddContractEmployee(ctx, row)
}
