package api_test

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"slices"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func TestCallsThroughEHealthsGateway(t *testing.T) {
	t.Parallel()
	secret, next := rand.Text(), rand.Text()
	s := apitest.Start(t, func(s *apitest.System) {
		var err error
		s.API.Authenticator, err = identity.New(t.Context(), s.Service.Store, identity.Options{GatewaySecrets: []string{secret, next}})
		require.NoError(t, err)
	})
	const path = "/api/contract_requests"
	metadata := func(owner *world.Person, more string) string {
		return fmt.Sprintf(`{"client_id": %q, "grant_type": "authorization_code"%s}`, owner.Employer.ID, more)
	}
	headers := func(owner *world.Person) []string {
		return []string{
			"X-Gateway-Secret", secret, "x-consumer-id", owner.User.ID.String(),
			"x-consumer-scope", "employee:read contract_request:create", "x-consumer-metadata", metadata(owner, ""),
		}
	}
	initialize := func(owner *world.Person, overrides ...string) world.Reply {
		return s.Call("eHealth-opaque-token", http.MethodPost, path, nil, append(headers(owner), overrides...)...)
	}
	owner := s.NewClinic().Owner

	t.Run("the headers name the caller", func(t *testing.T) {
		initialize(owner).OK()
		initialize(owner, "X-Gateway-Secret", next).OK()
		assert.Equal(t, 2, s.Count(t, `SELECT count(*) FROM drafts WHERE legal_entity_id = $1`, owner.Employer.ID))
	})

	t.Run("a broker narrows the scopes and never widens them", func(t *testing.T) {
		broker := func(scopes string) string { return metadata(owner, `, "broker_scope": `+scopes) }
		initialize(owner, "x-consumer-metadata", broker(`"contract_requests:create contract:read"`)).OK()
		initialize(owner, "x-consumer-metadata", broker(`null`)).OK()
		for _, scopes := range []string{`"employee:read"`, `""`} {
			apitest.Refused(t, initialize(owner, "x-consumer-metadata", broker(scopes)), http.StatusUnauthorized, "Invalid scopes")
		}
		apitest.Refused(t, initialize(owner, "x-consumer-scope", "", "x-consumer-metadata", broker(`"contract_request:create"`)),
			http.StatusUnauthorized, "Invalid scopes")
	})

	t.Run("without the secret they mean nothing", func(t *testing.T) {
		for _, wrong := range []string{"", secret[1:], secret + "," + next} {
			apitest.Refused(t, initialize(owner, "X-Gateway-Secret", wrong), http.StatusUnauthorized, "Invalid access token")
			other := s.NewClinic().Owner
			initialize(owner, "X-Gateway-Secret", wrong, "Authorization", "Bearer "+other.Token()).OK()
			assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM drafts WHERE legal_entity_id = $1`, other.Employer.ID))
		}
	})

	t.Run("headers that name nobody do not fall back on the token", func(t *testing.T) {
		for _, fault := range [][]string{
			{"x-consumer-id", ""}, {"x-consumer-id", uuid.NewString()},
			{"x-consumer-metadata", ""}, {"x-consumer-metadata", "{}"}, {"x-consumer-metadata", metadata(owner, `, "broker_scope": []`)},
		} {
			reply := initialize(owner, append(fault, "Authorization", "Bearer "+owner.Token())...)
			apitest.Refused(t, reply, http.StatusUnauthorized, "Invalid access token")
		}
	})

	t.Run("a repeated header, and any header where no secret is set", func(t *testing.T) {
		header := http.Header{}
		for pair := range slices.Chunk(headers(owner), 2) {
			header.Set(pair[0], pair[1])
		}
		_, err := s.API.Authenticator.Identify(t.Context(), header)
		require.NoError(t, err)

		repeated := header.Clone()
		repeated.Add("x-consumer-scope", "contract:read")
		_, err = s.API.Authenticator.Identify(t.Context(), repeated)
		assert.ErrorIs(t, err, identity.ErrInvalidToken)

		unset, err := identity.New(t.Context(), s.Store, identity.Options{})
		require.NoError(t, err)
		header.Del("X-Gateway-Secret")
		_, err = unset.Identify(t.Context(), header)
		assert.ErrorIs(t, err, identity.ErrInvalidToken)
	})

	t.Run("the registry still has its say", func(t *testing.T) {
		inactive := s.NewClinic().Owner
		_, err := s.SQL.Exec(`UPDATE users SET is_active = false WHERE id = $1`, inactive.User.ID)
		require.NoError(t, err)
		apitest.Refused(t, initialize(inactive), http.StatusForbidden, "user is not active")

		dismissed := s.NewClinic().Owner
		dismissed.Change(func(p *world.Person) { p.Employee.Status = models.EmployeeDismissed })
		apitest.Refused(t, initialize(dismissed), http.StatusForbidden, "User is not allowed to perform this action")
		apitest.Refused(t, initialize(owner, "x-consumer-metadata", metadata(dismissed, "")), http.StatusForbidden, "User is not allowed to perform this action")
	})
}
