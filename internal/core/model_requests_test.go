package core_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

type request struct {
	models.Ref
	provider    *provider
	official    *person
	application rules.Application
	// refusals counts those in a row, after some of which the provider gives up.
	refusals  int
	nhsSigned time.Time
	nhsFile   []byte
}

// attempt is an action on its way: signed, then sent and checked, then written.
type attempt struct {
	*request
	action models.Action
	// target is the request or, for amend, the contract.
	target   models.Ref
	by       *person
	call     once.Call
	envelope []byte
	// saw is the request's row when its sender looked, and details what a signing signed.
	saw     row
	details views.Request

	operation uuid.UUID
	stored    models.File
	answer    requests.Answer
	err       error
}

func (e *episode) startRequest() {
	p := pick(e, e.providers)
	start := e.today().AddDays(oneOf(e, 0, 5, 46, 151))
	e.start(p, rules.Application{IDForm: "PMD_1", StartDate: start, EndDate: start.AddDays(oneOf(e, 12, 90)), Doctors: p.doctors})
}

func (e *episode) startAmendment() {
	parent := e.someContract("CAPITATION", "REIMBURSEMENT")
	if parent.ID != uuid.Nil && len(e.all(requestsTable, func(r row) bool { return r.open() && r.Parent == parent.ID && !e.parentChanged[r.ID] })) == 0 {
		application := rules.Application{IDForm: parent.Form, ContractNumber: parent.Number}
		if len(parent.Programs) > 1 && e.oneIn(2) {
			application.MedicalPrograms = parent.Programs[1:]
		}
		e.start(e.provider(parent.Contractor), application)
	}
}

func (e *episode) amendByNHS() {
	parent, official := e.someContract("CAPITATION", "REIMBURSEMENT"), pick(e, e.officials)
	if parent.ID == uuid.Nil {
		return
	}
	a := &attempt{
		request: &request{Ref: models.Ref{Type: models.ContractType(parent.Type)}, official: official, application: rules.Application{ContractNumber: parent.Number}},
		action:  models.ActionAmend, target: models.Ref{ID: parent.ID}, by: e.orAnyone(official),
	}
	offer := rules.NHSTerms{SignerID: &official.Employee.ID, IssueCity: "Львів"}
	if a.Type == models.Capitation {
		offer.Price = new(models.MustDecimal(fmt.Sprint(1000 + e.steps)))
	}
	a.envelope = a.by.sign(rules.Amendment{ContractID: parent.ID, ContractNumber: parent.Number, NHSTerms: offer})
	e.begin(a, nil)
}

func (e *episode) start(p *provider, application rules.Application) {
	draft, err := e.Service.Requests.Initialize(e.ctx, p.director.call(nil))
	if e.check(step{name: "initialize", by: p.director, err: err, idle: true}); err != nil {
		return
	}
	application.ContractorOwnerID, application.ContractorBase, application.PaymentDetails = p.director.Employee.ID, "статут", world.Payment
	application.ConsentText, application.Divisions = "Погоджуюся", p.DivisionIDs()[:oneOf(e, 1, 2, 2)]
	if p.ContractType == models.Capitation {
		for _, kind := range []models.DocumentType{models.DocumentStatute, models.DocumentAdditional} {
			stored, err := e.Service.Requests.Upload(e.ctx, draft.ID, kind, bytes.NewReader(world.PDF))
			require.NoError(e.t, err)
			application.StatuteMD5, application.AdditionalDocumentMD5 = &stored.MD5, &stored.MD5
		}
	} else if application.ContractNumber == "" {
		application.MedicalPrograms = e.Programs[application.IDForm]
	}
	e.requests = append(e.requests, &request{
		Ref: models.Ref{ID: draft.ID, Type: p.ContractType}, provider: p, official: pick(e, e.officials), application: application,
	})
}

// someRequest is mostly the oldest that can still go on, so that some get to their end.
func (e *episode) someRequest() *request {
	e.requests = slices.DeleteFunc(e.requests, func(r *request) bool {
		stored, created := e.rows[r.ID]
		return r.refusals > 4 || (created && !stored.open())
	})
	if len(e.requests) == 0 {
		oneOf(e, e.startRequest, e.startAmendment)()
	}
	return pick(e, e.requests[:min(len(e.requests), oneOf(e, 1, 1, 4))])
}

func (e *episode) nextAction(r *request) models.Action {
	stored := e.rows[r.ID]
	if stored.Status == "IN_PROCESS" && string(stored.columns["issue_city"]) == `""` {
		return models.ActionUpdate
	}
	return map[string]models.Action{
		"": "create", "NEW": "assign", "IN_PROCESS": "approve", "APPROVED": "approve_msp", "PENDING_NHS_SIGN": "sign_nhs", "NHS_SIGNED": "sign_msp",
	}[stored.Status]
}

func (e *episode) takeNextAction() {
	if r := e.someRequest(); r != nil {
		e.finish(e.prepare(r, e.nextAction(r)))
	}
}

func (e *episode) lookAndSign() {
	if r := e.someRequest(); r != nil {
		e.prepare(r, e.nextAction(r))
	}
}

func (e *episode) actOutOfTurn() {
	if r := e.someRequest(); r != nil {
		e.prepare(r, oneOf[models.Action](e, "create", "assign", "update", "update", "approve", "decline", "approve_msp", "sign_nhs", "sign_msp", "terminate"))
	}
}

// actAcrossAChange puts a change that concerns the request between two of an action's steps, which is rare by chance.
func (e *episode) actAcrossAChange() {
	r := e.someRequest()
	if r == nil {
		return
	}
	a := e.prepare(r, e.nextAction(r))
	if a != nil && e.oneIn(2) {
		e.send(a)
	}
	switch {
	case e.nextAction(r) == models.ActionApprove && e.oneIn(2):
		e.finish(e.prepare(r, models.ActionUpdate))
	case (e.nextAction(r) == models.ActionSignNHS || e.nextAction(r) == models.ActionSignMSP) && e.oneIn(3):
		e.rename(r.provider)
	case r.application.ContractNumber != "" && e.oneIn(2):
		oneOf(e, e.actOnContract, e.importChangedContract)()
	default:
		oneOf(e, e.changePerson, e.changeEntity, e.passTime)()
	}
	e.finish(a)
}

func (e *episode) moveAnAttemptOn() {
	if a := pick(e, e.attempts); a != nil {
		e.moveOn(a)
	}
}

func (e *episode) finish(a *attempt) {
	for slices.Contains(e.attempts, a) {
		e.moveOn(a)
	}
}

func (e *episode) moveOn(a *attempt) {
	if a.operation == uuid.Nil {
		e.send(a)
	} else {
		e.write(a)
	}
}

// prepare looks at the request and signs. It gives nil if there is nothing to sign.
func (e *episode) prepare(r *request, action models.Action) *attempt {
	a := &attempt{request: r, action: action, target: r.Ref, by: r.official, saw: e.rows[r.ID]}
	if slices.Contains([]models.Action{"create", "approve_msp", "sign_msp"}, action) || (action == "terminate" && e.oneIn(2)) {
		a.by = r.provider.director
	}
	a.by = e.orAnyone(a.by)
	var body any
	switch action {
	case models.ActionCreate:
		a.envelope = a.by.sign(r.application)
	case models.ActionAssign:
		body = rules.Assignment{EmployeeID: r.official.Employee.ID}
	case models.ActionUpdate:
		offer := rules.NHSTerms{SignerID: &r.official.Employee.ID, SignerBase: fmt.Sprint("наказ ", e.steps), PaymentMethod: "BACKWARD", IssueCity: "Київ"}
		if r.Type == models.Capitation {
			offer.Price = new(models.MustDecimal(fmt.Sprint(1000 + e.steps)))
		}
		body = offer
	case models.ActionTerminate:
		body = rules.Withdrawal{StatusReason: "Подано помилково"}
	case models.ActionApprove, models.ActionDecline:
		content, err := e.Service.Requests.FileToSign(e.ctx, r.official.caller, action, r.ID, "", "Неповний пакет")
		if err != nil {
			r.refusals++
			e.check(step{name: "look", err: err})
			return nil
		}
		a.envelope = a.by.sign(content)
	case models.ActionSignNHS, models.ActionSignMSP:
		// As a client that signs the details does, it asks nobody whether signing can succeed.
		details, err := e.Service.Requests.Details(e.ctx, r.official.caller, r.Ref)
		if err != nil || (action == models.ActionSignMSP && r.nhsFile == nil) {
			return nil
		}
		if a.details = details.Data; action == models.ActionSignMSP {
			a.envelope = a.by.sign(r.nhsFile)
		} else {
			a.envelope = e.Sign(e.Stamp, a.by.sign(details.Data))
		}
	}
	return e.begin(a, body)
}

func (e *episode) begin(a *attempt, body any) *attempt {
	if a.envelope != nil {
		body = world.Signed(a.envelope)
	}
	a.call = a.by.call(body)
	a.call.Key = uuid.NewString()
	e.attempts = append(e.attempts, a)
	e.check(step{name: "look", idle: true})
	return a
}

func (e *episode) send(a *attempt) {
	service := e.Service.Requests
	var pending bool
	var err error
	a.operation, pending, err = service.Stage(e.ctx, a.call, a.action, a.target)
	require.NoError(e.t, err)
	a.ID = requests.RequestOf(a.action, a.target, a.operation)
	var outcome models.Outcome
	if pending && a.envelope != nil {
		outcome, err = service.CheckSignature(e.ctx, a.operation)
		require.NoError(e.t, err)
		a.stored, err = service.UploadEnvelope(e.ctx, a.operation)
		require.NoError(e.t, err)
	}
	if !pending {
		e.close(a)
	}
	e.check(step{name: "send", err: a.err, idle: true, told: []any{outcome, a.stored}})
}

func (e *episode) close(a *attempt) {
	a.answer, a.err = e.Service.Requests.Answer(e.ctx, a.operation)
	e.attempts = slices.DeleteFunc(e.attempts, func(other *attempt) bool { return other == a })
	e.finished = append(e.finished, a)
	if a.refusals++; a.err == nil {
		a.refusals = 0
	}
}

func (e *episode) write(a *attempt) {
	// A slow machine must not make it lapse.
	require.NoError(e.t, e.Service.Requests.Renew(e.ctx, a.operation, a.call.Caller))
	applied, err := e.Service.Requests.Apply(e.ctx, a.operation, a.stored)
	require.NoError(e.t, err)
	e.close(a)
	before, at := e.rows[a.ID], e.now()
	w := e.check(step{name: string(a.action), by: a.by, err: a.err, envelope: a.envelope, told: applied})
	if a.err != nil {
		e.seen["refused at the write"]++
		return
	}
	require.EqualValues(e.t, a.action.Transition().To, e.rows[a.ID].Status, "promise 2: %s was acknowledged", a.action)
	if a.action == models.ActionAmend {
		a.provider, e.requests = e.provider(e.rows[a.ID].Contractor), append(e.requests, a.request)
	}
	e.checkWasAllowed(a, before, at)
	e.checkSignerSaw(a)
	switch a.action {
	case models.ActionSignNHS:
		a.nhsFile, a.nhsSigned = a.envelope, at
	case models.ActionSignMSP:
		e.checkNewContract(e.rows[a.ID], w)
	}
}

func (e *episode) checkWasAllowed(a *attempt, before row, at time.Time) {
	today := models.DayOf(at).String()
	require.GreaterOrEqual(e.t, e.rows[a.ID].End, today, "%s took a request whose period is over", a.action)
	waitedOut := before.Status == "NHS_SIGNED" && at.Sub(a.nhsSigned) > 11*24*time.Hour && before.Start < today
	require.False(e.t, waitedOut, "%s took a request that had waited out its time", a.action)

	if slices.Contains([]models.Action{"assign", "update", "approve", "decline", "amend"}, a.action) {
		require.Equal(e.t, models.RoleNHSSigner, a.by.User.Roles[0].Name, "promise 4: the role for %s", a.action)
	}
	if slices.Contains([]models.Action{"create", "amend", "approve", "approve_msp", "sign_nhs", "sign_msp"}, a.action) {
		require.Equal(e.t, models.EntityActive, a.provider.Status, "%s for an entity that is not active", a.action)
		require.Equal(e.t, models.EmployeeApproved, a.provider.director.Employee.Status, "%s for an owner who has left", a.action)
		require.False(e.t, e.parentChanged[a.ID], "promise 7: %s of an amendment that would undo a change to its parent", a.action)
	}
}

// checkSignerSaw is the half of promise 5 that is about seeing.
func (e *episode) checkSignerSaw(a *attempt) {
	if a.action == models.ActionApprove || a.action == models.ActionSignNHS || a.action == models.ActionSignMSP {
		for _, column := range nhsTerms {
			require.Equal(e.t, string(a.saw.columns[column]), string(e.rows[a.ID].columns[column]), "promise 5: %s at %s", column, a.action)
		}
	}
	if a.action == models.ActionSignNHS || a.action == models.ActionSignMSP {
		require.Equal(e.t, a.provider.Name, a.details.Contractor.Name, "promise 5: the provider's name at %s", a.action)
		require.Equal(e.t, a.provider.director.Party.LastName, a.details.Owner.Party.LastName, "promise 5: the owner's name at %s", a.action)
	}
	if a.action == models.ActionSignNHS {
		require.Equal(e.t, a.official.Party.LastName, a.details.NHSSigner.Party.LastName, "promise 5: the NHS signer's name")
	}
}

func (e *episode) checkNewContract(request row, w writes) {
	contract, parent := e.rows[request.Contract], e.rows[request.Parent]
	require.True(e.t, contract.live() && !contract.Suspended)
	for _, column := range terms {
		require.Equal(e.t, string(request.columns[column]), string(contract.columns[column]), "promise 5: the contract's %s", column)
	}
	for _, c := range w.changes {
		if c.table == provisionsTable {
			covered := slices.Contains(contract.Programs, c.after.Program) && len(e.all(divisionsTable, func(r row) bool {
				return r.Contract == contract.ID && r.Division == c.after.Division
			})) > 0
			require.True(e.t, c.after.under(parent) && !covered, "signing ended a provision that it did not drop")
		}
	}
	if parent.ID != uuid.Nil {
		e.seen["amendment signed"]++
		require.Equal(e.t, "TERMINATED", parent.Status)
		require.Empty(e.t, e.all(doctorsTable, func(r row) bool { return r.Contract == parent.ID && r.Active && r.End == "" }), "the parent's doctor rows close")
	}
}

// repeatAnAttempt is promise 2: neither a client's retry nor Temporal's does anything again.
func (e *episode) repeatAnAttempt() {
	a := pick(e, e.finished)
	if a == nil {
		return
	}
	operation, pending, err := e.Service.Requests.Stage(e.ctx, a.call, a.action, a.target)
	require.NoError(e.t, err)
	require.False(e.t, pending)
	applied, err := e.Service.Requests.Apply(e.ctx, operation, a.stored)
	require.NoError(e.t, err)
	answer, err := e.Service.Requests.Answer(e.ctx, operation)
	require.Equal(e.t, a.err, err, "promise 2")
	require.Equal(e.t, a.answer.Data, answer.Data, "promise 2")
	e.check(step{name: "repeated", idle: true, told: applied})
}

// letAnAttemptLapse has the worker come back a minute after the caller was told 503.
func (e *episode) letAnAttemptLapse() {
	at := slices.IndexFunc(e.attempts, func(a *attempt) bool { return a.operation != uuid.Nil })
	if at < 0 {
		return
	}
	a := e.attempts[at]
	_, err := e.SQL.Exec(`UPDATE operations SET inserted_at = now() - interval '1 minute' WHERE id = $1`, a.operation)
	require.NoError(e.t, err)
	if _, err = e.Service.Requests.Apply(e.ctx, a.operation, a.stored); !errors.Is(err, once.ErrLapsed) {
		require.NoError(e.t, err)
	}
	e.check(step{name: "lapsed", idle: true})
}
