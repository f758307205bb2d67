// Package demo fills a sandbox with invented requests and contracts, through
// the real API and with real signatures, and tells each step.
package demo

import (
	"context"
	"fmt"
	"io"
	"net/http"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// Sandbox is a running sandbox.
type Sandbox struct {
	Dir, BaseURL string
	Addresses    sandbox.Addresses
	Store        *store.Store
	CA           *testca.CA
	Workflows    *workflows.Client
}

// These two have no requests or contracts, so nothing stands in the way of a first one.
const firstClinic, firstPharmacy = "Клініка «Ваша спроба»", "Аптека «Ваша спроба»"

type play struct {
	*world.World
	ctx context.Context
	out io.Writer
}

// Play runs the demo, and returns the people whom a newcomer can act as.
func Play(ctx context.Context, out io.Writer, running Sandbox) ([]Actor, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	p := play{ctx: ctx, out: out, World: world.New(ctx, world.System{BaseURL: running.BaseURL, Store: running.Store, CA: running.CA, Fail: fail})}
	defer p.HTTP.CloseIdleConnections()
	p.NHS.NewOfficial("Зразкова").Change(func(person *world.Person) {
		person.Party.FirstName, person.Party.SecondName = "Проба", "Тестівна"
	})

	p.clinicSignsAContract()
	p.pharmacyIsDeclined()
	p.contractExpires(running.Workflows)
	p.othersAreUnderWay()
	clinic, pharmacy := p.NewClinic(named(firstClinic)), p.NewPharmacy(named(firstPharmacy))
	return []Actor{
		newActor("NHS", p.Official),
		newActor("CLINIC", clinic.Owner, clinic.Divisions...), newActor("PHARMACY", pharmacy.Owner, pharmacy.Divisions...),
	}, context.Cause(ctx)
}

func named(name string) func(*models.LegalEntity) {
	return func(entity *models.LegalEntity) { entity.Name = name }
}

// tell prints a step under the status that the API reports for it.
func (p play) tell(reply world.Reply, story string) {
	record := world.Data[struct{ Status string }](reply)
	if p.ctx.Err() == nil {
		fmt.Fprintf(p.out, "  %-17s %s\n", record.Status, story)
	}
}

func (p play) clinicSignsAContract() {
	fmt.Fprintln(p.out, "A clinic asks for a capitation contract")
	clinic := p.NewClinic(named("Клініка «Приклад»"))
	doctors := []models.DoctorRow{clinic.NewDoctorRow(func(doctor *world.Person) { doctor.Party.LastName = "Вигаданенко" })}
	request := clinic.NewRequest(func(a *rules.Application) { a.Doctors, a.RMSPAmount = doctors, new(models.MustDecimal("12000")) })
	p.tell(request.Do(models.ActionCreate), "the owner uploads two documents and signs the request (DSTU 4145)")
	p.tell(request.Do(models.ActionAssign), "an NHS official takes it")
	p.tell(request.Do(models.ActionUpdate), "the official sets the price and the other NHS terms")
	p.tell(request.Do(models.ActionApprove), "the official signs the approval, and the contract gets its number")
	p.tell(request.Do(models.ActionApproveMSP), "the clinic accepts the terms, and the text is frozen")
	p.tell(request.Do(models.ActionSignNHS), "the NHS signs and stamps it")
	signed := request.Do(models.ActionSignMSP)
	p.tell(p.Official.Call(http.MethodGet, request.Path, nil), "the owner adds the last signature")
	p.tell(signed, "contract "+world.Data[views.Contract](signed).ContractNumber+" is made")
}

func (p play) pharmacyIsDeclined() {
	fmt.Fprintln(p.out, "A pharmacy asks for a reimbursement contract")
	request := p.NewPharmacy(named("Аптека «Зразок»")).NewRequest()
	p.tell(request.Do(models.ActionCreate), "the owner signs the request")
	p.tell(request.Do(models.ActionAssign), "an NHS official takes it")
	p.tell(request.Do(models.ActionDecline), "the official signs a refusal with its reason")
}

func (p play) contractExpires(flows *workflows.Client) {
	fmt.Fprintln(p.out, "Another pharmacy's contract ended yesterday")
	pharmacy := p.NewPharmacy(named("Аптека «Умовна»"))
	contract := pharmacy.NewContract(func(c *registry.Contract) { c.EndDate = world.Today().AddDays(-1) })
	pharmacy.NewProvision(contract.ContractNumber, contract.MedicalPrograms[0], pharmacy.Divisions[0].ID)
	ended, err := flows.ExpireNow(p.ctx)
	if err != nil {
		p.Fail(fmt.Errorf("run the expiry workflow: %w", err))
	}
	p.tell(p.Official.Call(http.MethodGet, "/api/contracts/"+contract.ID.String(), nil),
		fmt.Sprintf("the expiry workflow ends contract %s (provisions deactivated: %d)", contract.ContractNumber, ended.Provisions))
}

// othersAreUnderWay leaves a request in every other status, and contracts that end soon.
func (p play) othersAreUnderWay() {
	fmt.Fprintln(p.out, "Other providers are part of the way there")
	for i, status := range models.OpenStatuses {
		provider := p.NewClinic
		name := fmt.Sprintf("Вигадана амбулаторія № %d", i+1)
		if i%2 == 1 {
			provider, name = p.NewPharmacy, fmt.Sprintf("Вигадана аптека № %d", i+1)
		}
		applicant := provider(named(name))
		current := applicant.NewContract(func(c *registry.Contract) { c.EndDate = world.Today().AddDays(20*i + 10) })
		request := applicant.NewRequest(func(a *rules.Application) {
			a.StartDate, a.EndDate = current.EndDate.AddDays(1), current.EndDate.AddMonths(12)
		}).Reach(status)
		p.tell(p.Official.Call(http.MethodGet, request.Path, nil), name)
	}
	withdrawn := p.NewClinic(named("Клініка «Чернетка»")).NewRequest().Reach(models.RequestNew)
	p.tell(withdrawn.Do(models.ActionTerminate), withdrawn.Provider.Name+" withdraws its request")
}
