package contracts

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// reasons is the body of a termination, a suspension or a resumption.
type reasons struct {
	StatusReason string `json:"status_reason"`
	Reason       string `json:"reason"`
}

// Terminate ends a contract and its provisions, at either party's wish.
func (s *Service) Terminate(ctx context.Context, call once.Call, ref models.Ref) (views.Details[views.Contract], error) {
	return s.changeContract(ctx, call, ref, rules.MayTerminateContract, func(tx *store.Store, contract *models.Contract, change models.Change) error {
		var why reasons
		if err := s.Limits.DecodeBody(call.Body, "ContractTermination", &why); err != nil {
			return err
		}
		if err := rules.ContractCanEnd(*contract); err != nil {
			return err
		}
		contract.Status, contract.StatusReason, contract.Reason = models.ContractTerminated, why.StatusReason, why.Reason
		_, err := tx.DeactivateProvisionsOf(ctx, models.IDs{contract.ID}, change)
		return err
	})
}

// Suspend raises the contract's flag. Its status and provisions stay.
func (s *Service) Suspend(ctx context.Context, call once.Call, ref models.Ref) (views.Details[views.Contract], error) {
	return s.setSuspension(ctx, call, ref, true)
}

// Resume lowers the flag, whether the NHS or a change in the registry raised it.
func (s *Service) Resume(ctx context.Context, call once.Call, ref models.Ref) (views.Details[views.Contract], error) {
	return s.setSuspension(ctx, call, ref, false)
}

func (s *Service) setSuspension(ctx context.Context, call once.Call, ref models.Ref, suspended bool) (views.Details[views.Contract], error) {
	return s.changeContract(ctx, call, ref, rules.MaySuspendContract, func(_ *store.Store, contract *models.Contract, _ models.Change) error {
		var why reasons
		if err := s.Limits.DecodeBody(call.Body, "Suspension", &why); err != nil {
			return err
		}
		if err := rules.SuspensionCanBecome(*contract, suspended); err != nil {
			return err
		}
		contract.IsSuspended, contract.Reason = suspended, why.Reason
		return nil
	})
}

// Prolong moves the last day of a merging contractor's contract.
func (s *Service) Prolong(ctx context.Context, call once.Call, ref models.Ref) (views.Details[views.Contract], error) {
	return s.changeContract(ctx, call, ref, rules.MayProlongContract, func(tx *store.Store, contract *models.Contract, change models.Change) error {
		var body struct {
			EndDate models.Date `json:"end_date"`
		}
		if err := s.Limits.DecodeBody(call.Body, "Prolongation", &body); err != nil {
			return err
		}
		contractor := contract.ContractorLegalEntityID
		directory, err := tx.Directory(ctx, models.Mentions{Entities: models.IDs{contractor}})
		if err != nil {
			return err
		}
		prolongation := rules.Prolongation{Contract: *contract, Contractor: directory.Entities[contractor], EndDate: body.EndDate, Today: change.Today()}
		if prolongation.Merged, err = tx.EntityHasMerged(ctx, contractor); err != nil {
			return err
		}
		contract.EndDate = body.EndDate
		return prolongation.Check()
	})
}

// changeContract locks a contract, lets edit judge and change it, saves it and shows it.
func (s *Service) changeContract(
	ctx context.Context, call once.Call, ref models.Ref,
	may func(models.Caller, uuid.UUID, *models.Contract) error,
	edit func(*store.Store, *models.Contract, models.Change) error,
) (views.Details[views.Contract], error) {
	return once.Do(ctx, s.Runner, call, func(tx *store.Store, change models.Change) (none views.Details[views.Contract], err error) {
		contract, err := tx.LockContract(ctx, ref)
		if err != nil {
			return none, err
		}
		if err := may(call.Caller, ref.ID, contract); err != nil {
			return none, err
		}
		if err := edit(tx, contract, change); err != nil {
			return none, err
		}
		contract.Touch(change)
		if err := tx.UpdateContractState(ctx, contract); store.Violates(err, store.ConstraintNoOverlap) {
			return none, rules.ErrProlongedIntoAnother
		} else if err != nil {
			return none, err
		}
		return s.contractDetails(ctx, tx, contract)
	})
}
