package identity_test

import (
	"encoding/base64"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
)

// callbackURL is never fetched: the tests read the redirect to it.
const callbackURL = "https://console.example/callback"

func setUpOIDC(t *testing.T) (fixture, *identitytest.Provider) {
	t.Parallel()
	provider := identitytest.Start(t)
	return setUp(t, provider.Options()), provider
}

func TestJWTs(t *testing.T) {
	f, provider := setUpOIDC(t)
	good := provider.AccessToken(f.grant)
	f.accepts(good)
	f.accepts(f.issue(time.Hour))

	assert.ErrorIs(t, f.verdict(provider.AccessToken(f.grant, identitytest.Claims{"exp": 1})), identity.ErrExpiredToken)
	assert.Error(t, f.verdict(provider.AccessToken(f.grant, identitytest.Claims{"exp": nil})))
	for name, claims := range map[string]identitytest.Claims{
		"another issuer":         {"iss": "https://other.example"},
		"the console's audience": {"aud": provider.Options().ClientID},
		"no audience":            {"aud": nil},
		"not yet valid":          {"nbf": time.Now().Add(time.Hour).Unix()},
		"unknown user":           {"sub": uuid.New()},
		"user by name":           {"sub": "someone"},
		"unknown client":         {"client_id": uuid.New()},
		"no client":              {"client_id": nil},
	} {
		assert.ErrorIs(t, f.verdict(provider.AccessToken(f.grant, claims)), identity.ErrInvalidToken, name)
	}

	parts := strings.Split(good, ".")
	longer := strings.Split(provider.AccessToken(f.grant, identitytest.Claims{"exp": 1 << 33}), ".")
	assert.ErrorIs(t, f.verdict(parts[0]+"."+longer[1]+"."+parts[2]), identity.ErrInvalidToken)
	unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none"}`)) + "." + parts[1] + "."
	assert.ErrorIs(t, f.verdict(unsigned), identity.ErrInvalidToken)
}

func TestClaimNamesAreSettings(t *testing.T) {
	t.Parallel()
	provider := identitytest.Start(t)
	options := provider.Options()
	options.UserClaim, options.ClientClaim, options.ScopeClaim = "uid", "entity", "scp"
	f := setUp(t, options)
	f.grant.Scopes = identity.ParseScopes("contract:read event:read")
	f.accepts(provider.AccessToken(identity.Grant{TTL: time.Hour},
		identitytest.Claims{"uid": f.grant.UserID, "entity": f.grant.ClientID, "scp": "contract:read  event:read"}))
	assert.ErrorIs(t, f.verdict(provider.AccessToken(f.grant)), identity.ErrInvalidToken)
}

func TestKeyRotation(t *testing.T) {
	f, provider := setUpOIDC(t)
	f.accepts(provider.AccessToken(f.grant))
	provider.RotateKey()
	second := provider.AccessToken(f.grant)
	f.accepts(second)
	asked := provider.Requests()
	f.accepts(second)
	assert.Equal(t, asked, provider.Requests(), "known keys are not fetched again")

	provider.RotateKey()
	f.AgeKeys()
	assert.ErrorIs(t, f.verdict(second), identity.ErrInvalidToken, "a withdrawn key lapses although no token has used the new one")
}

func TestAnIssuerOutageIsNoVerdict(t *testing.T) {
	t.Parallel()
	provider := identitytest.Start(t)
	provider.SetDown(true)
	f := setUp(t, provider.Options())
	token := provider.AccessToken(f.grant)
	assert.ErrorIs(t, f.verdict(token), identity.ErrIssuerUnavailable)
	f.accepts(f.issue(time.Hour))

	provider.SetDown(false)
	f.accepts(token)

	provider.SetDown(true)
	f.AgeKeys()
	f.accepts(token)
	provider.RotateKey()
	assert.ErrorIs(t, f.verdict(provider.AccessToken(f.grant)), identity.ErrIssuerUnavailable)
}

func TestUnsafeOIDCSettingsAreRefused(t *testing.T) {
	t.Parallel()
	for cause, options := range map[string]identity.OIDCOptions{
		"DOHOVIR_OIDC_ISSUER is needed": {Audience: "api"},
		"needs DOHOVIR_OIDC_AUDIENCE":   {Issuer: "https://id.example"},
		"must be an https URL":          {Issuer: "http://id.example", Audience: "api"},
	} {
		assert.ErrorContains(t, options.Validate(), cause)
	}
}

// visit plays the browser at the provider, and returns the query that it comes back with.
func visit(t *testing.T, authURL string) url.Values {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, authURL, nil)
	require.NoError(t, err)
	response, err := http.DefaultTransport.RoundTrip(request)
	require.NoError(t, err)
	defer response.Body.Close()
	back, err := response.Location()
	require.NoError(t, err)
	return back.Query()
}

func TestSignInGivesASessionOnce(t *testing.T) {
	f, provider := setUpOIDC(t)
	provider.SignInAs(f.grant)
	authURL, pending := f.SignIn().Begin(callbackURL)
	assert.Contains(t, authURL, "code_challenge_method=S256")
	callback := visit(t, authURL)

	bearer, expires, err := f.SignIn().Finish(t.Context(), pending, callback)
	require.NoError(t, err)
	f.accepts(bearer)
	assert.WithinDuration(t, time.Now().Add(8*time.Hour), expires, 10*time.Minute)

	_, _, err = f.SignIn().Finish(t.Context(), pending, callback)
	assert.ErrorIs(t, err, identity.ErrSignInRefused)
}

func TestSignInsThatAreRefused(t *testing.T) {
	f, provider := setUpOIDC(t)
	for name, fault := range map[string]struct {
		claims       identitytest.Claims
		field, value string // Changed in the cookie.
		callback     url.Values
	}{
		"another browser's state": {field: "State", value: "other"},
		"an empty state":          {field: "State", callback: url.Values{"state": {""}}},
		"another verifier":        {field: "Verifier", value: strings.Repeat("a", 43)},
		"too late":                {field: "Deadline", value: "2020-01-01T00:00:00Z"},
		"declined":                {callback: url.Values{"error": {"access_denied"}}},
		"another nonce":           {claims: identitytest.Claims{"nonce": "other"}},
		"the API's audience":      {claims: identitytest.Claims{"aud": identitytest.Audience}},
		"not in the registry":     {claims: identitytest.Claims{"sub": uuid.New()}},
	} {
		provider.SignInAs(f.grant, fault.claims)
		authURL, pending := f.SignIn().Begin(callbackURL)
		callback := visit(t, authURL)
		for key, values := range fault.callback {
			callback[key] = values
		}
		if fault.field != "" {
			cookie, err := base64.RawURLEncoding.DecodeString(pending)
			require.NoError(t, err)
			cookie = regexp.MustCompile(`("`+fault.field+`":)"[^"]*"`).ReplaceAll(cookie, []byte(`$1"`+fault.value+`"`))
			pending = base64.RawURLEncoding.EncodeToString(cookie)
		}
		_, _, err := f.SignIn().Finish(t.Context(), pending, callback)
		assert.ErrorIs(t, err, identity.ErrSignInRefused, name)
	}
	assert.Zero(t, f.sql.Count(`SELECT count(*) FROM tokens`))
}

func TestSignInDuringAnOutage(t *testing.T) {
	f, provider := setUpOIDC(t)
	provider.SetDown(true)
	authURL, pending := f.SignIn().Begin(callbackURL)
	query, sentBack := strings.CutPrefix(authURL, callbackURL+"?")
	require.True(t, sentBack)
	callback, err := url.ParseQuery(query)
	require.NoError(t, err)
	_, _, err = f.SignIn().Finish(t.Context(), pending, callback)
	assert.ErrorIs(t, err, identity.ErrIssuerUnavailable)

	provider.SetDown(false)
	provider.SignInAs(f.grant)
	authURL, pending = f.SignIn().Begin(callbackURL)
	callback = visit(t, authURL)
	provider.SetDown(true)
	_, _, err = f.SignIn().Finish(t.Context(), pending, callback)
	assert.ErrorIs(t, err, identity.ErrIssuerUnavailable)
}
