package web

import (
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/models"
)

// ContractRecord is what each site's page of a contract shows.
type ContractRecord struct {
	Record
	Contract *models.Contract
	// DaysLeft is negative once the last day has passed, and DaysToStart once the first has.
	DaysLeft, DaysToStart int
	// Versions are for the site to fill in.
	Versions models.List[dossiers.Row]
}

// NewContractRecord is NewRecord with the contract's history.
func (v *Visit) NewContractRecord(q *Query, contract *models.Contract, dossier dossiers.Dossier, others ...uuid.UUID) (shown ContractRecord, err error) {
	today := models.DayOf(v.Service.Now())
	shown = ContractRecord{Contract: contract, DaysLeft: DaysBetween(today, contract.EndDate), DaysToStart: DaysBetween(today, contract.StartDate)}
	if shown.Record, err = v.NewRecord(q, dossier, others...); err != nil {
		return shown, err
	}
	err = v.ReadHistory(&shown.Record, v.Service.Dossiers.ContractHistory)
	return shown, err
}
