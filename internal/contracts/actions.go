package contracts

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Details is a contract as a reply shows it.
type Details = views.Details[views.Contract]

// reasons is the body of a termination, a suspension or a resumption.
type reasons struct {
	StatusReason string `json:"status_reason"`
	Reason       string `json:"reason"`
}

// Terminate ends a contract and its provisions, at either party's wish.
func (s *Service) Terminate(ctx context.Context, call once.Call, ref models.Ref) (Details, error) {
	return s.act(ctx, call, ref, rules.MayTerminateContract, nil, func(w once.Write, contract models.Contract) error {
		var why reasons
		if err := refusal.First(s.Limits.DecodeBody(call.Body, "ContractTermination", &why), rules.ContractCanEnd(contract)); err != nil {
			return err
		}
		return EffectsOf(w).Terminate(ctx, models.IDs{contract.ID}, why.StatusReason, &why.Reason)
	})
}

// Suspend raises the contract's flag.
func (s *Service) Suspend(ctx context.Context, call once.Call, ref models.Ref) (Details, error) {
	return s.setSuspension(ctx, call, ref, true, (*Effects).Suspend)
}

// Resume lowers the flag, whether the NHS or a change in the registry raised it.
func (s *Service) Resume(ctx context.Context, call once.Call, ref models.Ref) (Details, error) {
	return s.setSuspension(ctx, call, ref, false, (*Effects).Resume)
}

func (s *Service) setSuspension(
	ctx context.Context, call once.Call, ref models.Ref, suspended bool, effect func(*Effects, context.Context, models.IDs, string) error,
) (Details, error) {
	return s.act(ctx, call, ref, rules.MaySuspendContract, nil, func(w once.Write, contract models.Contract) error {
		var why reasons
		err := refusal.First(s.Limits.DecodeBody(call.Body, "Suspension", &why), rules.SuspensionCanBecome(contract, suspended, w.Change.Today()))
		if err != nil {
			return err
		}
		return effect(EffectsOf(w), ctx, models.IDs{contract.ID}, why.Reason)
	})
}

// Prolong moves the last day of a merging contractor's contract.
func (s *Service) Prolong(ctx context.Context, call once.Call, ref models.Ref) (Details, error) {
	return s.act(ctx, call, ref, rules.MayProlongContract, nil, func(w once.Write, contract models.Contract) error {
		var body struct {
			EndDate models.Date `json:"end_date"`
		}
		if err := s.Limits.DecodeBody(call.Body, "Prolongation", &body); err != nil {
			return err
		}
		err := checkProlongation(ctx, w.Tx, contract, body.EndDate, w.Change.Today())
		if err != nil {
			return err
		}
		if err = w.Tx.SetContractEnd(ctx, contract.ID, body.EndDate, w.Change); store.Violates(err, store.ConstraintNoOverlap) {
			return rules.ErrProlongedIntoAnother
		}
		return err
	})
}

// act locks a contract, asks who may act on it and on which version, has change judge and change it, and shows it.
func (s *Service) act(
	ctx context.Context, call once.Call, ref models.Ref,
	may func(models.Caller, uuid.UUID, *models.Contract) error, prepare func() error, change func(once.Write, models.Contract) error,
) (Details, error) {
	var contract *models.Contract
	return once.Do(ctx, s.Runner, call, once.Steps[Details]{
		Prepare: prepare,
		Lock: func(tx *store.Store) (err error) {
			contract, err = tx.LockContract(ctx, ref)
			return err
		},
		Write: func(w once.Write) (none Details, err error) {
			if err := may(w.Caller, ref.ID, contract); err != nil {
				return none, err
			}
			if err := once.Unchanged(ctx, w.Tx, call.IfMatch, ref.ID); err != nil {
				return none, err
			}
			if err := change(w, *contract); err != nil {
				return none, err
			}
			return s.details(ctx, w.Tx, w.Caller, ref)
		},
	})
}
