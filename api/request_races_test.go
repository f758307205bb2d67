package api_test

import (
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// contender prepares an action, and returns the step that races. That step gives 200 for any success.
type contender func(t *testing.T, s *apitest.System, r *world.Request, action models.Action, body any, key string) func() int

func overHTTP(_ *testing.T, _ *apitest.System, r *world.Request, action models.Action, body any, key string) func() int {
	return func() int {
		if reply := r.Send(action, body, "X-Idempotency-Key", key); !reply.Succeeded() {
			return reply.Status
		}
		return 200
	}
}

// inTheDatabase goes around the workflow, whose one-at-a-time order would hide a missing lock.
func inTheDatabase(t *testing.T, s *apitest.System, r *world.Request, action models.Action, body any, key string) func() int {
	t.Helper()
	ctx := t.Context()
	caller, err := s.API.Authenticator.Authenticate(ctx, r.Actor(action).Token())
	require.NoError(t, err)
	call := once.Call{Caller: caller, Body: s.JSON(body), Key: key}
	operation, _, err := s.Service.Requests.Stage(ctx, call, action, models.Ref{ID: r.ID, Type: r.Provider.ContractType})
	require.NoError(t, err)
	_, err = s.Service.Requests.CheckSignature(ctx, operation)
	require.NoError(t, err)
	file, err := s.Service.Requests.UploadEnvelope(ctx, operation)
	require.NoError(t, err)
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

func racedStatuses(steps ...func() int) []int {
	statuses, start := make([]int, len(steps)), make(chan struct{})
	var running sync.WaitGroup
	for i, step := range steps {
		running.Go(func() { <-start; statuses[i] = step() })
	}
	close(start)
	running.Wait()
	return slices.Sorted(slices.Values(statuses))
}

// racedBehindALock holds the request's row until both steps wait, so that they surely overlap.
func racedBehindALock(t *testing.T, s *apitest.System, r *world.Request, first, second func() int) []int {
	t.Helper()
	holder, err := s.SQL.BeginTx(t.Context(), nil)
	require.NoError(t, err)
	_, err = holder.ExecContext(t.Context(), `SELECT FROM contract_requests WHERE id = $1 FOR UPDATE`, r.ID)
	require.NoError(t, err)
	statuses := make(chan []int, 1)
	go func() { statuses <- racedStatuses(first, second) }()
	assert.Eventually(t, func() bool {
		return s.Count(t, `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`) == 2
	}, time.Minute, 10*time.Millisecond)
	require.NoError(t, holder.Rollback())
	return <-statuses
}

func TestRacesOnARequest(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	held := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
	approve, decline := inTheDatabase(t, s, held, "approve", held.Body("approve"), ""), inTheDatabase(t, s, held, "decline", held.Body("decline"), "")
	require.Equal(t, []int{200, 422}, racedBehindALock(t, s, held, approve, decline))

	for way, prepare := range map[string]contender{"over HTTP": overHTTP, "in the database": inTheDatabase} {
		inParallel(t, way, func(t *testing.T) {
			step := func(r *world.Request, action models.Action) func() int {
				return prepare(t, s, r, action, r.Body(action), "")
			}
			contracts := func(r *world.Request) int {
				return s.Count(t, `SELECT count(*) FROM contracts WHERE contractor_legal_entity_id = $1`, r.Provider.ID)
			}

			clinic := s.NewClinic()
			assert.Equal(t, []int{200, 200, 200}, racedStatuses(step(clinic.NewRequest(), "create"), step(clinic.NewRequest(), "create"), step(clinic.NewRequest(), "create")))
			assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contract_requests WHERE contractor_legal_entity_id = $1 AND status = 'NEW'`, clinic.ID))
			assert.Equal(t, 2, s.Count(t, `SELECT count(*) FROM events WHERE contractor_id = $1 AND event_type = 'StatusChangeEvent'`, clinic.ID))

			r := clinic.NewRequest()
			assert.Equal(t, []int{200, 409}, racedStatuses(step(r, "create"), step(r, "create")))
			r.Status = models.RequestNew
			r.Reach(models.RequestInProcess)
			assert.Equal(t, []int{200, 422}, racedStatuses(step(r, "approve"), step(r, "decline")))
			assert.Equal(t, []string{"IN_PROCESS", string(r.Details().Status)}, announcedStatuses(t, s, r.ID))

			for key, want := range map[string][]int{"": {200, 422, 422}, "once": {200, 200, 200}} {
				r := s.NewClinic().NewRequest().Reach(models.RequestNHSSigned)
				body := r.Body("sign_msp")
				sign := func() func() int { return prepare(t, s, r, "sign_msp", body, key) }
				assert.Equal(t, want, racedStatuses(sign(), sign(), sign()))
				assert.Equal(t, 1, contracts(r))
				assert.Equal(t, []string{"IN_PROCESS", "APPROVED", "PENDING_NHS_SIGN", "NHS_SIGNED", "SIGNED"}, announcedStatuses(t, s, r.ID))
			}

			r = clinic.NewRequest().Reach(models.RequestNHSSigned)
			rival := clinic.NewRequest(func(a *rules.Application) { a.IDForm = "PMD" }).Reach(models.RequestNHSSigned)
			assert.Equal(t, []int{200, 422}, racedStatuses(step(r, "sign_msp"), step(rival, "sign_msp")))
			assert.Equal(t, 1, contracts(r))
		})
	}
}
