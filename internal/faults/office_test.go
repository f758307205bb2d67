package faults

import (
	cryptorand "crypto/rand"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// office is the client that works through the other doors: batches, imports, dismissals and amendments.
// What it does to requests joins the load's calls, and so meets the same checks.
type office struct {
	*load
	clinics []*world.Provider
	// clerk sends the approvals, and is dismissed while they are carried out.
	clerk *world.Person
	// elsewhere is copied for each contract that is imported.
	elsewhere registry.Contract

	imported models.IDs
	did      officeTally
}

type officeTally struct{ Batches, RowsDone, RowsRefused, Imports, Dismissals, Amendments int }

func (l *load) newOffice() *office {
	o := &office{load: l, clerk: l.world.NHS.NewOfficial("Звільненко"), elsewhere: l.world.NewClinic().NewContract()}
	o.imported = models.IDs{o.elsewhere.ID}
	o.clerk.Token()
	for i := range 3 {
		o.clinics = append(o.clinics, l.world.NewClinic())
		o.clinics[i].Owner.Token()
	}
	return o
}

// season takes a request of each clinic to a contract, for a day of its own, and then amends one.
func (o *office) season(day int, random *rand.Rand) {
	requests := map[uuid.UUID]*world.Request{}
	for _, clinic := range o.clinics {
		request := o.apply(clinic, func(a *rules.Application) {
			a.StartDate, a.EndDate = a.StartDate.AddDays(day), a.StartDate.AddDays(day)
		})
		o.take(request, models.ActionAssign)
		requests[request.ID] = request
	}
	note := o.setTerms(requests)

	files := o.signEach(requests, models.BatchApprove, o.clerk.Key())
	done := o.sendSigned(o.clerk, models.BatchApprove, files, note, func() {
		time.Sleep(time.Duration(random.IntN(300)) * time.Millisecond)
		o.employClerk(models.EmployeeDismissed)
		o.did.Dismissals++
		assert.Equal(o.rig.t, http.StatusForbidden, o.clerk.Call(http.MethodGet, "/api/contract_requests", nil).Status)
	})
	o.employClerk(models.EmployeeApproved)
	again := o.sendSigned(o.clerk, models.BatchApprove, files, note, func() {})
	assert.Equal(o.rig.t, len(requests), done+again, "a batch that is sent again does just what was left")

	for _, request := range requests {
		o.take(request, models.ActionApproveMSP)
	}
	files = o.signEach(requests, models.BatchSignNHS, o.world.Official.Key(), o.world.Stamp)
	o.sendSigned(o.world.Official, models.BatchSignNHS, files, note, func() { o.importTwice(day) })
	var last *world.Request
	var contract uuid.UUID
	for _, last = range requests {
		contract = o.take(last, models.ActionSignMSP).Contract
	}
	o.amend(last, contract, day%2 == 0)
}

func (o *office) apply(clinic *world.Provider, edit func(*rules.Application)) *world.Request {
	request := clinic.NewRequest(edit)
	o.drafts.Add(1)
	o.take(request, models.ActionCreate)
	return request
}

var bothUploads = []string{hashOf(world.PDF), hashOf(world.PDF)}

// take is an action with no rival, which must succeed.
func (o *office) take(request *world.Request, action models.Action) call {
	time.Sleep(thinkTime)
	step := o.prepare(request, action, bothUploads)
	step.call.Began = o.now()
	done := o.answered(step.call, request.Send(action, step.body).OK())
	o.note(done)
	return done
}

func (o *office) setTerms(requests map[uuid.UUID]*world.Request) (note string) {
	note = cryptorand.Text()
	sheet := []byte("id;nhs_signer_id;nhs_signer_base;nhs_payment_method;nhs_contract_price;issue_city;misc\n")
	for id := range requests {
		sheet = fmt.Appendf(sheet, "%s;%s;наказ;BACKWARD;1 200,50;Київ;%s\n", id, o.world.Official.Employee.ID, note)
	}
	o.sendBatch(o.world.Official, models.BatchTerms, sheet, func() {}, func(uuid.UUID) call { return call{Note: note, Saw: state{Note: note}} })
	return note
}

func (o *office) signEach(requests map[uuid.UUID]*world.Request, action models.BatchAction, keys ...*testca.Key) map[uuid.UUID]testca.ZipEntry {
	files := map[uuid.UUID]testca.ZipEntry{}
	for id := range requests {
		for _, file := range o.world.SignEach(o.world.Official.FilesToSign(action, "id="+id.String()), keys...) {
			files[id] = file
		}
	}
	return files
}

func (o *office) sendSigned(sender *world.Person, action models.BatchAction, files map[uuid.UUID]testca.ZipEntry, note string, meanwhile func()) int {
	return o.sendBatch(sender, action, o.world.Zip(slices.Collect(maps.Values(files))...), meanwhile, func(request uuid.UUID) call {
		return call{Files: []string{hashOf(files[request].Data)}, Saw: state{Note: note}}
	})
}

// sendBatch takes the batch's report at its word: each row that it says was done now becomes a call, and the others none.
func (o *office) sendBatch(sender *world.Person, action models.BatchAction, file []byte, meanwhile func(), callFor func(uuid.UUID) call) (done int) {
	began := o.now()
	id := world.Data[world.Batch](sender.SendBatch(action, file)).ID
	meanwhile()
	o.world.Official.AwaitBatch(id)
	rows := o.world.Official.BatchRows(id)
	assert.Len(o.rig.t, rows, len(o.clinics))
	for _, row := range rows {
		if row.Outcome != models.OutcomeDone {
			assert.True(o.rig.t, sender == o.clerk && row.Error.Status == http.StatusForbidden, "%s: %+v", action, row)
			o.did.RowsRefused++
		} else if !row.Unchanged {
			c := callFor(row.RequestID)
			c.Request, c.Action, c.Done, c.Began, c.Ended = row.RequestID, action.Single(), true, began, o.now()
			c.Saw.Status = c.Action.Transition().To
			o.note(c)
			done++
		}
	}
	o.did.Batches, o.did.RowsDone = o.did.Batches+1, o.did.RowsDone+done
	return done
}

func (o *office) importDocument(document registry.Document) registry.Report {
	o.did.Imports++
	return world.Data[registry.Report](o.world.Official.Call(http.MethodPut, "/api/admin/registry", document))
}

func (o *office) employClerk(status string) {
	o.clerk.Employee.Status = status
	report := o.importDocument(registry.Document{Employees: []models.Employee{o.clerk.Employee}})
	assert.Equal(o.rig.t, 1, report.Counts["employees"].Changed, "a retried import gets its first answer")
}

func (o *office) importTwice(day int) {
	contract := o.elsewhere
	contract.ID, contract.ContractNumber = uuid.New(), rules.RandomContractNumber()
	contract.StartDate, contract.EndDate = contract.EndDate.AddDays(1+day), contract.EndDate.AddDays(1+day)
	for _, added := range []int{1, 0} {
		counts := o.importDocument(registry.Document{Contracts: []registry.Contract{contract}}).Counts["contracts"]
		assert.Equal(o.rig.t, [2]int{added, 0}, [2]int{counts.Added, counts.Changed})
	}
	o.imported = append(o.imported, contract.ID)
}

// amend replaces the contract that a request made.
func (o *office) amend(first *world.Request, id uuid.UUID, byNHS bool) {
	parent := world.Data[struct{ models.Contract }](first.Provider.Owner.Call(http.MethodGet, "/api/contracts/"+id.String(), nil)).Contract
	var amendment *world.Request
	if byNHS {
		amendment = o.proposeNewPrice(first.Provider, parent)
	} else {
		amendment = o.apply(first.Provider, world.Amending(parent.Terms))
		for _, action := range []models.Action{models.ActionAssign, models.ActionUpdate, models.ActionApprove} {
			o.take(amendment, action)
		}
	}
	o.take(amendment, models.ActionApproveMSP)
	o.take(amendment, models.ActionSignNHS)
	signed := o.take(amendment, models.ActionSignMSP)
	o.note(call{Request: first.ID, Action: replace, Done: signed.Done, Began: signed.Began, Ended: signed.Ended})
	o.did.Amendments++
}

func (o *office) proposeNewPrice(clinic *world.Provider, parent models.Contract) *world.Request {
	envelope := o.world.Official.Sign(rules.Amendment{
		ContractID: parent.ID, ContractNumber: parent.ContractNumber, NHSTerms: rules.NHSTerms{Price: new(models.MustDecimal("1300"))},
	})
	c := call{Action: models.ActionAmend, Files: append([]string{hashOf(envelope)}, bothUploads...), Began: o.now()}
	reply := o.world.Official.Call(http.MethodPost, "/api/contracts/"+parent.ID.String()+"/actions/amend", world.Signed(envelope))
	c.Request = world.Data[struct{ ID uuid.UUID }](reply).ID
	o.drafts.Add(1)
	o.note(o.answered(c, reply))
	return &world.Request{ID: c.Request, Path: "/api/contract_requests/" + c.Request.String(), Provider: clinic}
}
