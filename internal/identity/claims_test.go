package identity_test

import (
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

func TestTheShapesThatProvidersGiveClaims(t *testing.T) {
	t.Parallel()
	provider := identitytest.Start(t)
	options := provider.Options()
	options.UserClaim = "uid"
	f := setUp(t, options)
	f.grant.Scopes = identity.ParseScopes("contract:read event:read")
	for _, scopes := range []any{
		[]string{"contract:read event:read"},
		"api://dohovir/contract:read api://dohovir/event:read",
		[]string{"https://tenant.example/dohovir/contract:read", "event:read"},
	} {
		f.accepts(provider.AccessToken(f.grant, identitytest.Claims{
			"sub": "opaque", "uid": []uuid.UUID{f.grant.UserID}, "client_id": []string{strings.ToUpper(f.grant.ClientID.String())}, "scope": scopes,
		}))
	}
}

func TestTheLogNamesTheClaimAtFault(t *testing.T) {
	provider := identitytest.Start(t)
	f, logs := setUp(t, provider.Options()), testenv.CaptureLogs(t)
	const personal = "olena@clinic.example"
	for cause, claims := range map[string]identitytest.Claims{
		"the claim sub is not a UUID: see DOHOVIR_OIDC_USER_CLAIM": {"sub": personal},
		"the claim client_id is missing":                           {"client_id": nil},
		"the claim client_id has several values":                   {"client_id": []uuid.UUID{f.grant.ClientID, uuid.New()}},
		"the claims sub and client_id is not in the registry":      {"sub": uuid.New()},
		"the claim iss is not":                                     {"iss": personal},
		"the claim aud lacks":                                      {"aud": personal},
		"the claim nbf is in the future":                           {"nbf": time.Now().Add(time.Hour).Unix()},
	} {
		before := logs()
		assert.ErrorIs(t, f.verdict(provider.AccessToken(f.grant, claims)), identity.ErrInvalidToken, cause)
		assert.Contains(t, strings.TrimPrefix(logs(), before), cause)
	}

	require.NoError(t, f.verdict(provider.AccessToken(f.grant, identitytest.Claims{"scope": nil, "scp": "contract:read"})))
	assert.Contains(t, logs(), `"msg":"a token has no scopes","claim":"scope"`)

	provider.SignInAs(f.grant, identitytest.Claims{"sub": personal})
	authURL, pending := f.SignIn().Begin(callbackURL)
	_, _, err := f.SignIn().Finish(t.Context(), pending, visit(t, authURL))
	require.ErrorIs(t, err, identity.ErrSignInRefused)
	assert.Regexp(t, "a sign-in was refused.*the claim sub is not a UUID", logs())
	assert.NotContains(t, logs(), personal)
}

func TestWhereASignInTakesItsScopesFrom(t *testing.T) {
	t.Parallel()
	provider := identitytest.Start(t)
	options := provider.Options()
	options.SignInScopes = []string{identitytest.AskableScope}
	f := setUp(t, options)
	scopesWith := func(claim any) []models.Scope {
		provider.SignInAs(f.grant, identitytest.Claims{"scope": claim})
		authURL, pending := f.SignIn().Begin(callbackURL)
		bearer, _, err := f.SignIn().Finish(t.Context(), pending, visit(t, authURL))
		require.NoError(t, err)
		caller, err := f.Authenticate(t.Context(), bearer)
		require.NoError(t, err)
		return caller.Scopes
	}
	assert.Equal(t, []models.Scope{models.ScopeContractRead}, scopesWith(nil), "those asked for, when none are named")
	assert.Empty(t, scopesWith(""), "an empty claim grants nothing")

	provider.Grant("api://dohovir/event:read")
	assert.Equal(t, []models.Scope{models.ScopeEventRead}, scopesWith(nil))
	assert.Equal(t, []models.Scope{models.ScopeRequestRead}, scopesWith("contract_request:read"))

	provider.Grant("")
	assert.Empty(t, scopesWith(nil))
}
