package api_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// inTheDatabase prepares an action, and returns the step that races, which gives 200 for any success.
// It goes around the workflow, whose one-at-a-time order would hide a missing lock.
func inTheDatabase(t *testing.T, s *apitest.System, r *world.Request, action models.Action, body any, key string) func() int {
	t.Helper()
	ctx := t.Context()
	caller, err := s.API.Authenticator.Authenticate(ctx, r.Actor(action).Token())
	require.NoError(t, err)
	call := once.Call{Caller: caller, Body: s.JSON(body), Key: key}
	operation, _, err := s.Service.Requests.Stage(ctx, call, action, models.Ref{ID: r.ID, Type: r.Provider.ContractType})
	require.NoError(t, err)
	var file models.File
	if action.Signed() {
		_, err = s.Service.Requests.CheckSignature(ctx, operation)
		require.NoError(t, err)
		file, err = s.Service.Requests.UploadEnvelope(ctx, operation)
		require.NoError(t, err)
	}
	return func() int {
		_, err := s.Service.Requests.Apply(ctx, operation, file)
		assert.NoError(t, err)
		_, err = s.Service.Requests.Answer(ctx, operation)
		if refused, ok := refusal.From(err); ok {
			return refused.Status
		}
		assert.NoError(t, err)
		return 200
	}
}

// Each race stops its first step at the write, and lets the others come as far as they can.
// Without the lock under test they would all have judged the same state by then.
func TestRacesOnARequest(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	step := func(r *world.Request, action models.Action) func() int {
		return inTheDatabase(t, s, r, action, r.Body(action), "")
	}
	race := func(steps ...func() int) []int {
		statuses, racers := make([]int, len(steps)), make([]func(), len(steps))
		for i, step := range steps {
			racers[i] = func() { statuses[i] = step() }
		}
		s.Collide(t, `LOCK contract_requests, contracts IN SHARE MODE`, racers...)
		return statuses
	}
	count := func(rows string, provider *world.Provider) int {
		return s.Count(t, `SELECT count(*) FROM `+rows+` AND contractor_legal_entity_id = $1`, provider.ID)
	}

	clinic := s.NewClinic()
	assert.Equal(t, []int{200, 200, 200}, race(step(clinic.NewRequest(), "create"), step(clinic.NewRequest(), "create"), step(clinic.NewRequest(), "create")))
	assert.Equal(t, 1, count(`contract_requests WHERE status = 'NEW'`, clinic), "each create supersedes the one before")

	r := clinic.NewRequest()
	assert.Equal(t, []int{200, 409}, race(step(r, "create"), step(r, "create")))
	r.Status = models.RequestNew
	r.Reach(models.RequestInProcess)
	approval := inTheDatabase(t, s, r, "approve", world.Signed(s.Official.Sign(r.Approval())), "")
	assert.Equal(t, []int{200, 422}, race(inTheDatabase(t, s, r, "update", jsonObject{"nhs_contract_price": 1}, ""), approval))
	assert.Equal(t, []int{200, 422}, race(step(r, "approve"), step(r, "decline")))
	assert.Equal(t, []string{"IN_PROCESS", "APPROVED"}, announcedStatuses(t, s, r.ID))

	for key, want := range map[string][]int{"": {200, 422, 422}, "once": {200, 200, 200}} {
		r := s.NewClinic().NewRequest().Reach(models.RequestNHSSigned)
		body := r.Body("sign_msp")
		sign := func() func() int { return inTheDatabase(t, s, r, "sign_msp", body, key) }
		assert.Equal(t, want, race(sign(), sign(), sign()))
		assert.Equal(t, 1, count(`contracts WHERE true`, r.Provider))
		assert.Equal(t, []string{"IN_PROCESS", "APPROVED", "PENDING_NHS_SIGN", "NHS_SIGNED", "SIGNED"}, announcedStatuses(t, s, r.ID))
	}

	r = clinic.NewRequest().Reach(models.RequestNHSSigned)
	rival := clinic.NewRequest(func(a *rules.Application) { a.IDForm = "PMD" }).Reach(models.RequestNHSSigned)
	assert.Equal(t, []int{200, 422}, race(step(r, "sign_msp"), step(rival, "sign_msp")))
	assert.Equal(t, 1, count(`contracts WHERE true`, clinic))

	r = s.NewClinic().NewRequest().Reach(models.RequestNHSSigned)
	closeEntity := func() int {
		r.Provider.Change(func(e *models.LegalEntity) { e.Status = models.EntityClosed })
		return 200
	}
	assert.Equal(t, []int{200, 200}, race(step(r, "sign_msp"), closeEntity))
	assert.Equal(t, 1, count(`contracts WHERE status = 'TERMINATED'`, r.Provider), "the import waited, and so saw the new contract")
}

// A worker that dies between two steps takes its verdict with it.
func TestAnotherWorkerChecksTheSignatureAgain(t *testing.T) {
	t.Parallel()
	s, ctx := apitest.Start(t), t.Context()
	for want, signer := range map[models.Outcome]func(*world.Request) []byte{
		models.OutcomeDone:    func(r *world.Request) []byte { return r.Provider.Owner.Sign(r.NHSSignedFile()) },
		models.OutcomeRefused: func(r *world.Request) []byte { return []byte("{}") },
	} {
		r := s.NewClinic().NewRequest().Reach(models.RequestNHSSigned)
		caller, err := s.API.Authenticator.Authenticate(ctx, r.Provider.Owner.Token())
		require.NoError(t, err)
		envelope := signer(r)
		operation, _, err := s.Service.Requests.Stage(ctx, once.Call{Caller: caller, Body: s.JSON(world.Signed(envelope))}, models.ActionSignMSP, models.Ref{ID: r.ID})
		require.NoError(t, err)
		file, err := s.Service.Documents.Put(ctx, envelope)
		require.NoError(t, err)

		applied, err := core.New(s.Service.Parts).Requests.Apply(ctx, operation, file)
		require.NoError(t, err)
		assert.Equal(t, want, applied.Outcome)
	}
}
