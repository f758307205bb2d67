package dossiers

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// Dispensing is how a pharmacy's outlets stand with one programme of its contract.
type Dispensing struct {
	Program Choice
	// On are those that provide it. Off are those that could, and Unlicensed those that could with their DLS status back.
	On, Off, Unlicensed []Choice
	// Provisions are those of each outlet in On.
	Provisions map[uuid.UUID]models.IDs
	// Obstacle is what would stop an order for any outlet, or nil.
	Obstacle error
}

// Dispensing has an entry for each programme of the caller's contract, by name.
func (s *Service) Dispensing(ctx context.Context, caller models.Caller, id uuid.UUID) (all []Dispensing, err error) {
	contract, _, err := ReadableContract(ctx, s.Store, caller, models.Ref{ID: id})
	if err := refusal.First(err, rules.MayUseProvisions(caller.Client)); err != nil {
		return nil, err
	}
	entity := contract.ContractorLegalEntityID
	directory, err := s.Store.Directory(ctx, models.Mentions{Entities: models.IDs{entity}, Programs: contract.MedicalPrograms})
	if err != nil {
		return nil, err
	}
	provisions, err := s.Store.ActiveProvisions(ctx, contract.Terms)
	if err != nil {
		return nil, err
	}
	outlets, suitable, unlicensed, err := s.outlets(ctx, contract.Terms)
	if err != nil {
		return nil, err
	}
	for _, program := range programChoices(directory, contract.MedicalPrograms) {
		order := rules.ProvisionOrder{ContractNumber: contract.ContractNumber, ProgramID: program.ID}
		one := Dispensing{Program: program, Provisions: map[uuid.UUID]models.IDs{}}
		one.Obstacle = rules.Provisioning{ProvisionOrder: order, Entity: entity, Directory: directory, Contract: contract, Today: models.DayOf(s.Now())}.Check()
		for _, provision := range provisions {
			if provision.MedicalProgramID == program.ID {
				one.Provisions[provision.DivisionID] = append(one.Provisions[provision.DivisionID], provision.ID)
			}
		}
		for _, outlet := range outlets {
			switch {
			case len(one.Provisions[outlet.ID]) > 0:
				one.On = append(one.On, outlet)
			case suitable[outlet.ID] && unlicensed[outlet.ID]:
				one.Unlicensed = append(one.Unlicensed, outlet)
			case suitable[outlet.ID]:
				one.Off = append(one.Off, outlet)
			}
		}
		all = append(all, one)
	}
	return all, nil
}

// outlets are all of the contractor's divisions, since one that is no pharmacy may still have a provision to end.
func (s *Service) outlets(ctx context.Context, terms models.Terms) (all []Choice, suitable, unlicensed map[uuid.UUID]bool, err error) {
	words, err := s.Dictionaries(ctx)
	if err != nil {
		return nil, nil, nil, err
	}
	divisions, err := s.Store.DivisionsOf(ctx, terms.ContractorLegalEntityID)
	if err != nil {
		return nil, nil, nil, err
	}
	var ids models.IDs
	for _, division := range divisions {
		if rules.MayListDivision(division, terms) {
			ids = append(ids, division.ID)
		}
	}
	lost, err := s.Store.DivisionsWithLicenceLost(ctx, ids)
	return divisionChoices(words, divisions, func(models.Division) bool { return true }), ids.Set(), lost.Set(), err
}
