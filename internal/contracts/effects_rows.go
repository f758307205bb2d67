package contracts

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// add inserts a contract with its rows.
func (e *Effects) add(ctx context.Context, contract models.WholeContract, carried []models.ContractEmployee) error {
	if err := e.Tx.AddContract(ctx, &contract.Contract); err != nil {
		return err
	}
	divisions := make([]models.ContractDivision, len(contract.Divisions))
	for i, division := range contract.Divisions {
		divisions[i] = e.newDivisionRow(contract.ID, division)
	}
	if err := e.Tx.AddContractDivisions(ctx, divisions, e.Change); err != nil {
		return err
	}
	starts := map[models.Post]time.Time{}
	for _, row := range carried {
		starts[row.Post()] = row.StartDate
	}
	doctors := make([]models.ContractEmployee, len(contract.Doctors))
	for i, doctor := range contract.Doctors {
		doctors[i] = e.newDoctorRow(contract.ID, doctor, cmp.Or(starts[doctor.Post()], contract.StartDate.Start()))
	}
	return e.Tx.AddContractEmployees(ctx, doctors...)
}

func (e *Effects) newDivisionRow(contract, division uuid.UUID) models.ContractDivision {
	return models.ContractDivision{ID: models.NewID(), ContractID: contract, DivisionID: division, IsActive: true, Authorship: e.Change.Inserted()}
}

func (e *Effects) newDoctorRow(contract uuid.UUID, doctor models.DoctorRow, start time.Time) models.ContractEmployee {
	return models.ContractEmployee{
		ID: models.NewID(), ContractID: contract, DoctorRow: doctor, StartDate: start, IsActive: true, Authorship: e.Change.Inserted(),
	}
}

// SetRows gives each contract the rows that it should have: it closes those that are not
// listed, and opens those that are missing. Call it inside Rewrite if a division may go.
func (e *Effects) SetRows(ctx context.Context, wanted []store.ContractRows) error {
	if err := e.setDivisions(ctx, wanted); err != nil {
		return err
	}
	return e.setDoctors(ctx, wanted)
}

func (e *Effects) setDivisions(ctx context.Context, wanted []store.ContractRows) error {
	type place struct{ contract, division uuid.UUID }
	var contracts models.IDs
	missing := map[place]bool{}
	for _, contract := range wanted {
		if contract.Divisions != nil {
			contracts = append(contracts, contract.ID)
		}
		for _, division := range contract.Divisions {
			missing[place{contract.ID, division}] = true
		}
	}
	stored, err := e.Tx.ActiveDivisionRows(ctx, contracts)
	if err != nil {
		return err
	}
	var closed models.IDs
	for _, row := range stored {
		at := place{row.ContractID, row.DivisionID}
		if !missing[at] {
			closed = append(closed, row.ID)
		}
		delete(missing, at)
	}
	var opened []models.ContractDivision
	for at := range missing {
		opened = append(opened, e.newDivisionRow(at.contract, at.division))
	}
	if err := e.Tx.CloseContractDivisions(ctx, closed, e.Change); err != nil {
		return err
	}
	return e.Tx.AddContractDivisions(ctx, opened, e.Change)
}

// setDoctors opens a row now or, in a contract that has yet to begin, on its first day.
func (e *Effects) setDoctors(ctx context.Context, wanted []store.ContractRows) error {
	type place struct {
		contract uuid.UUID
		models.Post
	}
	var contracts models.IDs
	missing := map[place]models.ContractEmployee{}
	for _, contract := range wanted {
		if contract.Doctors != nil {
			contracts = append(contracts, contract.ID)
		}
		start := slices.MaxFunc([]time.Time{e.Change.At, contract.StartDate.Start()}, time.Time.Compare)
		for _, doctor := range contract.Doctors {
			missing[place{contract.ID, doctor.Post()}] = e.newDoctorRow(contract.ID, doctor, start)
		}
	}
	stored, err := e.Tx.OpenDoctorRows(ctx, contracts)
	if err != nil {
		return err
	}
	var closed models.IDs
	for _, row := range stored {
		if at := (place{row.ContractID, row.Post()}); missing[at].Equal(row.DoctorRow) {
			delete(missing, at)
		} else {
			closed = append(closed, row.ID)
		}
	}
	if err := e.Tx.CloseDoctorRows(ctx, closed, e.Change); err != nil {
		return err
	}
	return e.Tx.AddContractEmployees(ctx, slices.Collect(maps.Values(missing))...)
}

// closeLeftRows closes the doctor rows of a contract that another has replaced,
// and keeps one provider's divisions and staff from staying in another's contract.
func (e *Effects) closeLeftRows(ctx context.Context, contracts models.IDs) error {
	left, err := e.Tx.LeftRows(ctx, contracts)
	if err != nil {
		return err
	}
	if err := e.Tx.CloseContractDivisions(ctx, left.FormerDivisions, e.Change); err != nil {
		return err
	}
	return e.Tx.CloseDoctorRows(ctx, slices.Concat(left.Replaced, left.FormerDoctors), e.Change)
}
