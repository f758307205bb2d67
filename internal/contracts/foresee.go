package contracts

import (
	"context"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Each of these is the refusal that its action would meet now whatever its body, or nil.
// Pages ask them, so that they offer only what can succeed.

// ObstacleToTerminate is for Terminate.
func (s *Service) ObstacleToTerminate(_ context.Context, caller models.Caller, contract *models.Contract) error {
	return refusal.First(rules.MayTerminateContract(caller, contract.ID, contract), rules.ContractCanEnd(*contract))
}

// ObstacleToSuspend is for Suspend.
func (s *Service) ObstacleToSuspend(_ context.Context, caller models.Caller, contract *models.Contract) error {
	return refusal.First(rules.MaySuspendContract(caller, contract.ID, contract), rules.SuspensionCanBecome(*contract, true, models.DayOf(s.Now())))
}

// ObstacleToResume is for Resume.
func (s *Service) ObstacleToResume(_ context.Context, caller models.Caller, contract *models.Contract) error {
	return refusal.First(rules.MaySuspendContract(caller, contract.ID, contract), rules.SuspensionCanBecome(*contract, false, models.DayOf(s.Now())))
}

// ObstacleToProlong tries one more day: if that is refused, so is any other.
func (s *Service) ObstacleToProlong(ctx context.Context, caller models.Caller, contract *models.Contract) error {
	if err := refusal.First(rules.MayProlongContract(caller, contract.ID, contract), rules.ContractCanEnd(*contract)); err != nil {
		return err
	}
	longer := contract.Terms
	longer.EndDate, longer.ParentContractID = contract.EndDate.AddDays(1), &contract.ID
	if err := checkProlongation(ctx, s.Store, *contract, longer.EndDate, models.DayOf(s.Now())); err != nil {
		return err
	}
	var overlapping string
	err := s.Store.Read(ctx, store.OverlappingNumber(longer, &overlapping))
	if overlapping != "" {
		return rules.ErrProlongedIntoAnother
	}
	return err
}

func checkProlongation(ctx context.Context, db *store.Store, contract models.Contract, end, today models.Date) error {
	contractor := contract.ContractorLegalEntityID
	directory, err := db.Directory(ctx, models.Mentions{Entities: models.IDs{contractor}})
	if err != nil {
		return err
	}
	merged, err := db.EntityHasMerged(ctx, contractor)
	if err != nil {
		return err
	}
	return rules.Prolongation{Contract: contract, Contractor: directory.Entities[contractor], Merged: merged, EndDate: end, Today: today}.Check()
}
