package api_test

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

var notAllowedToAct = refusedAs(403, "User is not allowed to perform this action")

func dismissed(p *world.Person) { p.Employee.Status = models.EmployeeDismissed }

func endContract(by *world.Person, id uuid.UUID, headers ...string) world.Reply {
	return by.Call(http.MethodPatch, "/api/contracts/"+id.String()+"/actions/terminate", jsonObject{"status_reason": "Досить"}, headers...)
}

func endRequest(by *world.Person, r *world.Request, body any) world.Reply {
	method, path := r.Route(models.ActionTerminate)
	return by.Call(method, path, body)
}

func TestPeopleLeave(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("someone who has left is refused on every route", func(t *testing.T) {
		for _, leaver := range []*world.Person{s.NewClinic().Owner, s.NHS.NewOfficial("Колишній")} {
			token := leaver.NewToken(time.Hour, slices.Concat(models.ProviderScopes, models.NHSScopes)...)
			leaver.Change(dismissed)
			for _, route := range api.Routes {
				notAllowedToAct.check(t, s.Call(token, route.Method, strings.ReplaceAll(route.Path, ":id", uuid.NewString()), nil))
			}
		}
	})

	t.Run("a dismissed director ends nothing, and the new one may", func(t *testing.T) {
		clinic := s.NewClinic()
		request := clinic.NewRequest().Reach(models.RequestNHSSigned)
		contract := clinic.NewContract(func(c *registry.Contract) { c.Type = models.GBCBP })
		admin, doctor := clinic.NewPerson(models.EmployeeAdmin), clinic.NewPerson(models.EmployeeDoctor)
		notAllowedToAct.check(t, endRequest(admin, request, nil))

		clinic.Owner.Change(dismissed)
		successor := clinic.NewPerson(models.EmployeeOwner)
		before := recordsOf(t, s, clinic.ID)
		notAllowedToAct.check(t, endContract(clinic.Owner, contract.ID))
		notAllowedToAct.check(t, endRequest(clinic.Owner, request, nil))
		notAllowedToAct.check(t, endRequest(doctor, request, nil))
		assert.Equal(t, before, recordsOf(t, s, clinic.ID))
		assert.Equal(t, models.RequestTerminated, world.Data[views.Request](endRequest(successor, request, nil)).Status)
	})

	t.Run("a colleague ends the request of a dismissed signer, with a reason", func(t *testing.T) {
		request, signer := s.NewClinic().NewRequest().Reach(models.RequestInProcess), s.NHS.NewOfficial("Підписантенко")
		request.Send(models.ActionUpdate, jsonObject{"nhs_signer_id": signer.Employee.ID}).OK()
		request.Reach(models.RequestPendingNHSSign)
		signed := world.Signed(s.Sign(s.Stamp, signer.Sign(request.Details())))
		signer.Change(dismissed)
		assertRefuses(t, s, request, models.ActionSignNHS, signed, refusedAs(409, "Invalid employee status", "$.nhs_signer_id"))

		request.Provider.Change(func(e *models.LegalEntity) { e.Status, e.IsBlocked = models.EntitySuspended, true })
		why := jsonObject{"status_reason": "Підписанта звільнено"}
		notAllowedToAct.check(t, endRequest(s.NHS.NewPerson("NHS"), request, why))
		invalidAs("required property status_reason was not present", "$.status_reason").check(t, endRequest(s.Official, request, nil))
		invalidAs("can't be blank", "$.status_reason").check(t, endRequest(s.Official, request, jsonObject{"status_reason": " "}))
		assert.Equal(t, "Підписанта звільнено", world.Data[views.Request](endRequest(s.Official, request, why)).StatusReason)
	})

	t.Run("losing the last role at a client revokes its tokens and no others", func(t *testing.T) {
		clinic, other := s.NewClinic(), s.NewClinic()
		owner, second := clinic.Owner, models.Role{ClientID: other.ID, Name: "ADMIN"}
		owner.Change(func(p *world.Person) { p.User.Roles = append(p.User.Roles, second) })
		elsewhere, err := identity.IssueToken(t.Context(), s.Store, identity.Grant{UserID: owner.User.ID, ClientID: other.ID, Scopes: models.ProviderScopes, TTL: time.Hour})
		require.NoError(t, err)
		owner.Call(http.MethodGet, "/api/contracts", nil).OK()
		owner.Change(func(p *world.Person) { p.User.Roles[0].Name = "ADMIN" })
		owner.Call(http.MethodGet, "/api/contracts", nil).OK()

		owner.Change(func(p *world.Person) { p.User.Roles = []models.Role{second} })
		refusedAs(401, "Invalid access token").check(t, owner.Call(http.MethodGet, "/api/contracts", nil))
		s.Call(elsewhere, http.MethodGet, "/api/contracts", nil).OK()
	})
}

// takesLocks holds for the writes that wait for their provider.
func (c routeCase) takesLocks() bool {
	return !strings.HasPrefix(c.route, "GET ") && c.route != "POST /api/contract_requests" && !strings.HasSuffix(c.route, "/validate") &&
		c.route != sendBatchRoute
}

// Each write is sent while its provider is locked, and its sender is dismissed while it waits.
func TestStandingIsJudgedUnderTheLock(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	setPost := func(person *world.Person, status string) {
		_, err := s.SQL.Exec(`UPDATE employees SET status = $2 WHERE id = $1`, person.Employee.ID, status)
		require.NoError(t, err)
	}
	for _, c := range slices.DeleteFunc(slices.Clone(routeCases), func(c routeCase) bool { return !c.takesLocks() }) {
		t.Run(c.route, func(t *testing.T) {
			call := c.ready(s.World, models.Capitation)
			token, body, before := call.actor.Token(), call.body(), storedState(t, s)
			release := s.Hold(t, apitest.ProviderLock(call.provider.ID)+`; SELECT pg_advisory_xact_lock(hashtext('dohovir import'))`)
			replies := make(chan world.Reply, 1)
			go func() { replies <- call.send(token, body) }()
			s.AwaitWaiters(t, 1)
			setPost(call.actor, models.EmployeeDismissed)
			release()
			reply := <-replies
			setPost(call.actor, models.EmployeeApproved)
			notAllowedToAct.check(t, reply)
			assert.Equal(t, before, storedState(t, s))
		})
	}
}

func TestAnActionThatGotA503CommitsSoonOrNever(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	age := func(key string) {
		_, err := s.SQL.Exec(`UPDATE operations SET inserted_at = inserted_at - interval '1 minute' WHERE idempotency_key = $1`, key)
		require.NoError(t, err)
	}
	// stage is all that is left of a call that found no worker.
	stage := func(r *world.Request, key string) (apply func() error, repeat func() world.Reply) {
		caller, err := s.API.Authenticator.Authenticate(t.Context(), r.Provider.Owner.Token())
		require.NoError(t, err)
		call := once.Call{Caller: caller, Body: s.JSON(r.Body(models.ActionCreate)), Key: key, Target: "POST /api/contract_requests/" + r.ID.String() + " CAPITATION"}
		operation, _, err := s.Service.Requests.Stage(t.Context(), call, models.ActionCreate, models.Ref{ID: r.ID, Type: models.Capitation})
		require.NoError(t, err)
		return func() error {
			_, unchecked := s.Service.Requests.CheckSignature(t.Context(), operation)
			file, unstored := s.Service.Requests.UploadEnvelope(t.Context(), operation)
			_, err := s.Service.Requests.Apply(t.Context(), operation, file)
			return errors.Join(unchecked, unstored, err)
		}, func() world.Reply { return r.Send(models.ActionCreate, call.Body, "X-Idempotency-Key", key) }
	}

	late := s.NewClinic().NewRequest()
	apply, repeat := stage(late, "late")
	age("late")
	require.ErrorIs(t, apply(), once.ErrLapsed)
	assert.Empty(t, recordsOf(t, s, late.Provider.ID))
	repeat().OK()

	blocked := s.NewClinic().NewRequest()
	apply, _ = stage(blocked, "blocked")
	blocked.Provider.Owner.Change(func(p *world.Person) { p.User.IsActive = false })
	blocked.Provider.Change(func(e *models.LegalEntity) { e.IsBlocked = true })
	require.NoError(t, apply())
	assert.Empty(t, recordsOf(t, s, blocked.Provider.ID))

	// Its time runs out while it waits for the lock.
	waiting := s.NewClinic().NewRequest()
	apply, _ = stage(waiting, "waiting")
	_, err := s.SQL.Exec(`UPDATE operations SET inserted_at = now() - interval '45 seconds' WHERE idempotency_key = 'waiting'`)
	require.NoError(t, err)
	release, applied := s.Hold(t, apitest.ProviderLock(waiting.Provider.ID)), make(chan error, 1)
	go func() { applied <- apply() }()
	time.Sleep(5 * time.Second)
	release()
	require.ErrorIs(t, <-applied, once.ErrLapsed)
	assert.Empty(t, recordsOf(t, s, waiting.Provider.ID))
}
