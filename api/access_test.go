package api_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
	"github.com/dohovir/dohovir/models"
)

func TestOIDCAPIKeyAndRateLimit(t *testing.T) {
	t.Parallel()
	const key, burst = "an-invented-api-key", 3
	provider := identitytest.Start(t)
	s := apitest.Start(t, func(s *apitest.System) {
		var err error
		s.API.Authenticator, err = identity.New(t.Context(), s.Service.Store, identity.Options{OIDC: provider.Options()})
		require.NoError(t, err)
		s.API.APIKeys = identity.NewAPIKeys([]string{key})
		s.API.Limiter = identity.NewLimiter(0.001, burst)
	})
	list := func(token string) world.Reply {
		return s.Call(token, http.MethodGet, "/api/contracts", nil, "api-key", key)
	}

	t.Run("JWTs", func(t *testing.T) {
		clinic := s.NewClinic()
		grant := identity.Grant{UserID: clinic.Owner.User.ID, ClientID: clinic.ID, Scopes: models.ProviderScopes, TTL: time.Hour}
		provider.SetDown(true)
		outage := list(provider.AccessToken(grant))
		assert.Equal(t, http.StatusServiceUnavailable, outage.Status)
		assert.NotEmpty(t, outage.Header.Get("Retry-After"))

		provider.SetDown(false)
		list(provider.AccessToken(grant)).OK()
		apitest.Refused(t, list(provider.AccessToken(grant, identitytest.Claims{"exp": 1})), 401, "Token is expired")
		apitest.Refused(t, list(provider.AccessToken(grant, identitytest.Claims{"aud": "other"})), 401, "Invalid access token")
		apitest.Refused(t, list(provider.AccessToken(grant, identitytest.Claims{"scope": "openid"})), 403,
			"Your scope does not allow to access this resource. Missing allowances: contract:read")
	})

	t.Run("the key is checked before the token", func(t *testing.T) {
		owner := s.NewClinic().Owner
		apitest.Refused(t, s.Call("nonsense", http.MethodGet, "/api/contracts", nil), 401, "API-KEY header required")
		apitest.Refused(t, owner.Call(http.MethodGet, "/api/contracts", nil, "API-key", "another"), 401, "Invalid API-KEY")
		assert.Equal(t, http.StatusOK, s.Call("", http.MethodGet, "/readyz", nil).Status)
	})

	t.Run("a client's users share its limit, and other clients do not", func(t *testing.T) {
		clinic := s.NewClinic()
		for range burst {
			list(clinic.Owner.Token()).OK()
		}
		limited := list(clinic.NewPerson(models.EmployeeAdmin).Token())
		assert.Equal(t, http.StatusTooManyRequests, limited.Status)
		assert.Regexp(t, `^(\d{3}|1000)$`, limited.Header.Get("Retry-After"))
		list(s.NewClinic().Owner.Token()).OK()
	})
}
