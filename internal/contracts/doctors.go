package contracts

import (
	"context"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/dossiers"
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
	_, past, err := dossiers.ReadableContract(ctx, s.Store, caller, ref)
	if err != nil {
		return shown, err
	}
	filter.Contract, filter.OpenAfter = &ref.ID, past.ChangedAt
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
func (s *Service) UpdateDoctor(ctx context.Context, call once.Call, ref models.Ref) (Details, error) {
	var signed documents.Signed
	prepare := func() error {
		contract, err := s.Store.Contract(ctx, ref)
		if err := refusal.First(err, rules.MayUpdateDoctors(call.Caller, ref.ID, contract)); err != nil {
			return err
		}
		signed, err = s.Documents.Accept(ctx, call)
		return err
	}
	return s.act(ctx, call, ref, rules.MayUpdateDoctors, prepare, func(w once.Write, contract models.Contract) error {
		var update rules.DoctorUpdate
		err := refusal.First(
			signed.By(w.Caller), rules.DoctorsCanChange(contract, w.Change.Today()), s.Limits.DecodeContent(signed.Content, "DoctorUpdate", &update))
		if err != nil {
			return err
		}
		whole, err := w.Tx.Whole(ctx, &contract, w.Change.At)
		if err != nil {
			return err
		}
		directory, err := w.Tx.Directory(ctx, models.Mentions{Employees: models.IDs{update.EmployeeID}, Divisions: models.IDs{update.DivisionID}})
		if err := refusal.First(err, update.Check(*whole, directory)); err != nil {
			return err
		}
		rows := store.ContractRows{ID: contract.ID, StartDate: contract.StartDate, Doctors: update.Over(whole.Doctors)}
		if err := EffectsOf(w).SetRows(ctx, []store.ContractRows{rows}); err != nil {
			return err
		}
		return w.Tx.AddDocuments(ctx, signed.Document(contract.ID, models.DocumentEmployeeUpdate, w.Change))
	})
}
