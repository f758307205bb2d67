package api_test

import (
	"net/http"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// The functions here prepare the rows of routeCases. They fill in optional
// fields too, since those that are sent are the ones that get damaged.

func signAlone(signer *world.Person, content []byte) []byte { return signer.Sign(content) }

func signAndStamp(signer *world.Person, content []byte) []byte {
	w := signer.Employer.World
	return w.Sign(w.Stamp, signer.Sign(content))
}

func externalContractors(p *world.Provider) []models.ExternalContractor {
	today := world.Today()
	return []models.ExternalContractor{{
		LegalEntityID: p.World.NewOrganisation(models.EntityMSP).ID,
		Contract:      models.ExternalContract{Number: "1/27", IssuedAt: today, ExpiresAt: today.AddMonths(30)},
		Divisions:     []models.ExternalDivision{{ID: p.Divisions[0].ID, MedicalService: "PHC_SERVICES"}},
	}}
}

func fullRequest(p *world.Provider) *world.Request {
	return p.NewRequest(func(a *rules.Application) {
		if p.ContractType == models.Capitation {
			a.Doctors, a.RMSPAmount = []models.DoctorRow{p.NewDoctorRow()}, new(models.MustDecimal("12000"))
			a.ExternalContractorFlag, a.ExternalContractors = true, externalContractors(p)
		}
	})
}

func bareCall(p *world.Provider) soundCall { return soundCall{actor: p.Owner, repeatable: true} }

func dryRunCall(p *world.Provider) soundCall {
	return soundCall{actor: p.Owner, content: fullRequest(p).Application, repeatable: true}
}

func requestAction(action models.Action, from models.RequestStatus) func(*world.Provider) soundCall {
	return func(p *world.Provider) soundCall {
		request := fullRequest(p).Reach(from)
		call := soundCall{actor: request.Actor(action), id: request.ID, sign: signAlone}
		switch action {
		case models.ActionCreate:
			call.content = request.Application
		case models.ActionApprove, models.ActionDecline:
			call.content = request.Decision(action)
		case models.ActionSignNHS:
			call.content, call.sign = call.actor.Call(http.MethodGet, request.Path, nil).OK().Envelope().Data, signAndStamp
		case models.ActionSignMSP:
			call.content = request.NHSSignedFile()
		default:
			call.content, call.sign = request.Body(action), nil
			call.repeatable = action == models.ActionAssign || action == models.ActionUpdate
		}
		return call
	}
}

func requestAt(status models.RequestStatus) func(*world.Provider) soundCall {
	return func(p *world.Provider) soundCall {
		return soundCall{actor: p.Owner, id: fullRequest(p).Reach(status).ID}
	}
}

func signedContract(p *world.Provider) soundCall {
	return soundCall{actor: p.Owner, id: fullRequest(p).Reach(models.RequestSigned).Contract.ID}
}

func importedContract(p *world.Provider) soundCall {
	return soundCall{actor: p.Owner, id: p.NewContract().ID}
}

func terminationCall(p *world.Provider) soundCall {
	return soundCall{actor: p.Owner, id: p.NewContract().ID, content: map[string]string{"status_reason": "За згодою сторін", "reason": "Переїзд"}}
}

func suspensionCall(suspend bool) func(*world.Provider) soundCall {
	return func(p *world.Provider) soundCall {
		contract := p.NewContract(func(c *registry.Contract) { c.IsSuspended = !suspend })
		return soundCall{actor: p.World.Official, id: contract.ID, content: map[string]string{"reason": "Наказ № 1"}}
	}
}

func mergeOf(p *world.Provider) []models.LegalEntityMerge {
	successor := p.World.NewOrganisation(p.Type)
	return []models.LegalEntityMerge{{ID: uuid.New(), MergedFromID: p.ID, MergedToID: successor.ID, IsActive: true}}
}

func prolongationCall(p *world.Provider) soundCall {
	contract := p.NewContract()
	p.World.Load(registry.Document{LegalEntityMerges: mergeOf(p)})
	return soundCall{actor: p.World.Official, id: contract.ID, content: map[string]models.Date{"end_date": contract.EndDate.AddDays(30)}}
}

func amendmentCall(p *world.Provider) soundCall {
	contract := p.NewContract()
	content := rules.Amendment{ContractID: contract.ID, ContractNumber: contract.ContractNumber, NHSTerms: (&world.Request{Provider: p}).Terms()}
	return soundCall{actor: p.World.Official, id: contract.ID, content: content, sign: signAlone, repeatable: true}
}

func staffedContract(p *world.Provider) soundCall {
	contract := p.NewContract(func(c *registry.Contract) { c.ContractorEmployeeDivisions = []models.DoctorRow{p.NewDoctorRow()} })
	return soundCall{actor: p.Owner, id: contract.ID}
}

func doctorUpdateCall(p *world.Provider) soundCall {
	update := rules.DoctorUpdate{DoctorRow: p.NewDoctorRow(), IsActive: new(true)}
	return soundCall{actor: p.Owner, id: p.NewContract().ID, content: update, sign: signAlone, repeatable: true}
}

func activeProvision(p *world.Provider) soundCall {
	contract := p.NewContract()
	return soundCall{actor: p.Owner, id: p.NewProvision(contract.ContractNumber, contract.MedicalPrograms[0], p.Divisions[0].ID).ID}
}

func provisionOrderCall(p *world.Provider) soundCall {
	contract := p.NewContract()
	order := rules.ProvisionOrder{ContractNumber: contract.ContractNumber, ProgramID: contract.MedicalPrograms[0], Divisions: p.DivisionIDs()}
	return soundCall{actor: p.Owner, number: contract.ContractNumber, content: order, sign: signAlone}
}

func firstProgram(p *world.Provider) soundCall {
	return soundCall{actor: p.Owner, id: p.World.Programs["PMD_1"][0]}
}

func firstEvent(p *world.Provider) soundCall {
	p.NewRequest().Reach(models.RequestInProcess)
	call := soundCall{actor: p.Owner}
	for _, event := range world.Data[[]models.Event](p.Owner.Call(http.MethodGet, "/api/events", nil)) {
		call.id = event.ID
	}
	return call
}

// registryCall sends a record of every kind. All belong to this provider, so that damage to them harms no other test.
func registryCall(p *world.Provider) soundCall {
	doctor := p.NewPerson(models.EmployeeDoctor)
	program := models.MedicalProgram{ID: uuid.New(), Name: "Приклад", Type: models.ProgramMedication, FundingSource: models.FundingNHS, IsActive: true}
	contract := p.NewContract(func(c *registry.Contract) {
		c.NHSContractPrice, c.ContractorRMSPAmount, c.Misc = new(models.MustDecimal("100.5")), new(models.MustDecimal("12000")), "Примітка"
		c.ExternalContractorFlag, c.ExternalContractors = true, externalContractors(p)
		c.ContractorEmployeeDivisions = []models.DoctorRow{p.NewDoctorRow()}
	})
	provision := models.Provision{
		ID: uuid.New(), LegalEntityID: p.ID, DivisionID: p.Divisions[0].ID, MedicalProgramID: program.ID, ContractNumber: contract.ContractNumber, IsActive: true,
	}
	return soundCall{actor: p.World.Official, repeatable: true, content: registry.Document{
		LegalEntities: []models.LegalEntity{p.LegalEntity}, LegalEntityMerges: mergeOf(p), Divisions: p.Divisions[:1],
		Parties: []models.Party{doctor.Party}, Employees: []models.Employee{doctor.Employee}, Users: []models.User{doctor.User},
		MedicalPrograms: []models.MedicalProgram{program}, Contracts: []registry.Contract{contract}, Provisions: []models.Provision{provision},
		Dictionaries: map[string]map[string]string{"EXAMPLE": {"CODE": "Слово"}}, Parameters: map[string]registry.Values{"EXAMPLE": {"value"}},
	}}
}
