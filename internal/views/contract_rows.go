package views

import (
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// ContractDoctor is a doctor row in a contract's list, with the days that it covers.
type ContractDoctor struct {
	Doctor
	ID         uuid.UUID   `json:"id"`
	ContractID uuid.UUID   `json:"contract_id"`
	StartDate  models.Date `json:"start_date"`
	EndDate    models.Date `json:"end_date,omitzero"`
	models.Authorship
}

// NewContractDoctor shows a row with its doctor.
func NewContractDoctor(row models.ContractEmployee, doctor models.Employee) ContractDoctor {
	shown := ContractDoctor{
		Doctor: Doctor{DoctorRow: row.DoctorRow, Employee: NewPerson(doctor)},
		ID:     row.ID, ContractID: row.ContractID, StartDate: models.DayOf(row.StartDate), Authorship: row.Authorship,
	}
	if row.EndDate != nil {
		shown.EndDate = models.DayOf(*row.EndDate)
	}
	return shown
}
