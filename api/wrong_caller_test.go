package api_test

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// gateWording is how a route words a bad token or scope. What it leaves out is as on most routes.
type gateWording struct {
	badToken, expiredToken, missingScope outcome
}

var (
	invalidToken  = outcome{http.StatusUnauthorized, "Invalid access token"}
	invalidScopes = outcome{http.StatusUnauthorized, "Invalid scopes"}

	createWording    = gateWording{invalidToken, invalidToken, invalidScopes}
	terminateWording = gateWording{outcome{401, "Access denied"}, outcome{401, "Access denied"}, invalidScopes}
	adminWording     = gateWording{badToken: outcome{401, "Unauthorized"}, expiredToken: outcome{401, "Unauthorized"}}

	everyScope = slices.Concat(models.ProviderScopes, models.NHSScopes)
)

func TestEveryRouteTurnsAwayTheWrongCaller(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	described := describedBy(t, s)

	expired := s.Official.NewToken(time.Microsecond, everyScope...)
	retired, blocked := s.NHS.NewOfficial("Колишній"), s.NewClinic()
	inactiveUser, blockedClient := retired.NewToken(time.Hour, everyScope...), blocked.Owner.NewToken(time.Hour, everyScope...)
	retired.Change(func(p *world.Person) { p.User.IsActive = false })
	blocked.Change(func(e *models.LegalEntity) { e.IsBlocked = true })
	// The stranger's scopes, role and type would allow anything, if only the records were its own.
	stranger := s.NewClinic(func(e *models.LegalEntity) { e.Type = models.EntityMSPPharmacy }).Owner
	stranger.Change(func(p *world.Person) {
		p.User.Roles = append(p.User.Roles, models.Role{ClientID: p.Employer.ID, Name: models.RoleNHSSigner})
	})
	strangerToken := stranger.NewToken(time.Hour, everyScope...)

	for _, c := range routeCases {
		t.Run(c.route, func(t *testing.T) {
			call := c.ready(s.World, models.Capitation)
			body, before := call.body(), storedState(t, s)
			refuses := func(caller, token string, body []byte, want outcome) {
				t.Run(caller, func(t *testing.T) {
					reply := call.send(token, body)
					apitest.Refused(t, reply, want.status, call.fill(want.message))
					assertShowsNothingOf(t, call.provider, reply)
					described.assertReply(t, c.route, reply)
				})
			}

			refuses("no token", "", body, cmp.Or(c.gate.badToken, invalidToken))
			refuses("unknown token", "dhv_AAAAAAAAAAAAAAAAAAAAAAAAAA", body, cmp.Or(c.gate.badToken, invalidToken))
			refuses("expired token", expired, body, cmp.Or(c.gate.expiredToken, outcome{401, "Token is expired"}))
			refuses("inactive user", inactiveUser, body, outcome{403, "user is not active"})
			refuses("blocked client", blockedClient, body, outcome{403, "Client is blocked"})
			if c.scope != "" {
				others := slices.DeleteFunc(slices.Clone(everyScope), models.Caller{Scopes: []models.Scope{c.scope}}.HasScope)
				usual := outcome{403, "Your scope does not allow to access this resource. Missing allowances: " + string(c.scope)}
				refuses("every scope but the right one", call.actor.NewToken(time.Hour, others...), body, cmp.Or(c.gate.missingScope, usual))
			}
			if owner := call.provider.Owner; call.actor != owner {
				refuses("the provider in the NHS's place", owner.NewToken(time.Hour, everyScope...), call.bodyBy(owner, call.content), c.stranger)
			}
			if c.stranger != ownDataOnly {
				refuses("another provider", strangerToken, call.bodyBy(stranger, call.content), c.stranger)
			}
			assert.Equal(t, before, storedState(t, s), "a refused call changed something")

			if c.stranger == ownDataOnly {
				for _, query := range queriesAimedAt(call, described.filtersOf(c.route)) {
					reply := s.Call(strangerToken, call.method, call.path+query, body)
					if query == "" || reply.Status != http.StatusUnprocessableEntity {
						require.Equal(t, http.StatusOK, reply.Status, "%s", reply)
					}
					assertShowsNothingOf(t, call.provider, reply)
				}
			}

			// The call was sound all along, and the one scope is enough for it.
			reply := call.send(call.actor.NewToken(time.Hour, cmp.Or(c.scope, models.ScopeEventRead)), body)
			require.True(t, reply.Succeeded(), "%s", reply)
			if c.stranger == ownDataOnly && c.scope != "" && !c.public && call.method == http.MethodGet {
				assert.Contains(t, string(reply.Body), call.provider.ID.String(), "the list had nothing to hide")
			}
		})
	}
}

// queriesAimedAt puts each of the provider's identifiers in each filter.
func queriesAimedAt(call soundCall, filters []string) []string {
	p, queries := call.provider, []string{"", "?after=0&page_size=500"}
	for _, filter := range filters {
		for _, value := range []string{p.ID.String(), p.EDRPOU, p.Owner.Employee.ID.String(), p.Divisions[0].ID.String(), call.id.String()} {
			queries = append(queries, "?"+url.Values{filter: {value}}.Encode())
		}
	}
	return queries
}

func assertShowsNothingOf(t *testing.T, p *world.Provider, reply world.Reply) {
	t.Helper()
	for _, secret := range []string{
		p.ID.String(), p.Name + `"`, `"` + p.EDRPOU, p.Owner.Employee.ID.String(), p.Owner.Party.TaxID, p.Divisions[0].ID.String(), world.Payment.PayerAccount,
	} {
		assert.NotContains(t, string(reply.Body), secret, reply.Call)
	}
}

// storedState digests each table, apart from the record of calls, the certificates seen in them, and the test's own tokens.
func storedState(t *testing.T, s *apitest.System) (digests string) {
	t.Helper()
	require.NoError(t, s.SQL.QueryRow(`
		SELECT string_agg(tablename || ' ' || query_to_xml(
			format('SELECT sum(hashtextextended(t::text, 0)) FROM %I t', tablename), false, true, '')::text, '' ORDER BY tablename)
		FROM pg_tables WHERE schemaname = current_schema() AND tablename NOT IN ('operations', 'proofs', 'tokens')`).Scan(&digests))
	return digests
}
