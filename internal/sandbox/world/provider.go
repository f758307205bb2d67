package world

import (
	"fmt"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// Payment is an invented bank account.
var Payment = models.PaymentDetails{BankName: "Вигаданий банк", MFO: "300001", PayerAccount: "UA213000010000026007233566001"}

// Provider is a clinic or a pharmacy.
type Provider struct {
	*Organisation
	// ContractType is what its requests and contracts are, unless a caller sets another.
	ContractType models.ContractType
	Owner        *Person
	Divisions    []models.Division
}

// NewClinic adds a primary care provider with an owner and two divisions.
func (w *World) NewClinic(edits ...func(*models.LegalEntity)) *Provider {
	return w.NewOrganisation(models.EntityPrimaryCare, edits...).staffed(models.Capitation)
}

// NewPharmacy adds a pharmacy with an owner and two outlets.
func (w *World) NewPharmacy(edits ...func(*models.LegalEntity)) *Provider {
	return w.NewOrganisation(models.EntityPharmacy, edits...).staffed(models.Reimbursement)
}

func (o *Organisation) staffed(contractType models.ContractType) *Provider {
	provider := &Provider{Organisation: o, ContractType: contractType, Owner: o.NewPerson(models.EmployeeOwner)}
	provider.Divisions = provider.NewDivisions(2)
	return provider
}

// NewDivisions adds active divisions to the registry, after any edits. They are not added to Divisions.
func (p *Provider) NewDivisions(count int, edits ...func(*models.Division)) []models.Division {
	kind := "CLINIC"
	if p.ContractType == models.Reimbursement {
		kind = "DRUGSTORE"
	}
	divisions := make([]models.Division, count)
	for i := range divisions {
		divisions[i] = models.Division{
			ID: uuid.New(), LegalEntityID: p.ID, Name: fmt.Sprintf("Відділення № %d", p.World.serial.Add(1)), Type: kind,
			Status: models.DivisionActive, DLSVerified: true, Email: "division@example.com", Addresses: address,
			Phones:       []models.Phone{{Type: "LAND_LINE", Number: "+380000000000"}},
			WorkingHours: models.WorkingHours{"mon": {{"08.00", "18.00"}}},
		}
		for _, edit := range edits {
			edit(&divisions[i])
		}
	}
	p.World.Load(registry.Document{Divisions: divisions})
	return divisions
}

// DivisionIDs lists the ids of Divisions.
func (p *Provider) DivisionIDs() (ids models.IDs) {
	for _, division := range p.Divisions {
		ids = append(ids, division.ID)
	}
	return ids
}

// NewDoctorRow adds a doctor, and returns a row that places them in the first division.
func (p *Provider) NewDoctorRow(edits ...func(*Person)) models.DoctorRow {
	return models.DoctorRow{
		EmployeeID: p.NewPerson(models.EmployeeDoctor, edits...).Employee.ID, DivisionID: p.Divisions[0].ID,
		StaffUnits: models.MustDecimal("0.5"), DeclarationLimit: models.MustDecimal("1800"),
	}
}

// NewContract imports a contract that runs from 100 days ago for 200 days, after any edits.
// A reimbursement contract that the edits give no programmes gets all those of its form.
func (p *Provider) NewContract(edits ...func(*registry.Contract)) registry.Contract {
	w, today := p.World, Today()
	contract := registry.Contract{ContractorDivisions: p.DivisionIDs(), Contract: models.Contract{
		ID: uuid.New(), Status: models.ContractVerified, IsActive: true,
		Terms: models.Terms{
			Type: p.ContractType, IDForm: "PMD_1", ContractNumber: rules.RandomContractNumber(),
			StartDate: today.AddDays(-100), EndDate: today.AddDays(100), NHSSignedDate: today.AddDays(-110),
			ContractorLegalEntityID: p.ID, ContractorOwnerID: p.Owner.Employee.ID,
			ContractorBase: "на підставі статуту", ContractorPaymentDetails: Payment,
			NHSLegalEntityID: &w.NHS.ID, NHSSignerID: &w.Official.Employee.ID,
			NHSSignerBase: "на підставі наказу", NHSPaymentMethod: "BACKWARD", IssueCity: "Київ",
		},
	}}
	for _, edit := range edits {
		edit(&contract)
	}
	if contract.Type == models.Reimbursement && contract.MedicalPrograms == nil {
		contract.MedicalPrograms = w.Programs[contract.IDForm]
	}
	w.Load(registry.Document{Contracts: []registry.Contract{contract}})
	return contract
}

// NewProvision imports an active provision under the contract number.
func (p *Provider) NewProvision(number string, program, division uuid.UUID) models.Provision {
	provision := models.Provision{
		ID: uuid.New(), LegalEntityID: p.ID, DivisionID: division, MedicalProgramID: program, ContractNumber: number, IsActive: true,
	}
	p.World.Load(registry.Document{Provisions: []models.Provision{provision}})
	return provision
}
