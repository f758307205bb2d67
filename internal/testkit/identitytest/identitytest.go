// Package identitytest runs an OpenID Connect provider on loopback for tests.
package identitytest

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/oauth2-proxy/mockoidc"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
)

// Audience is the API's name at the provider.
const Audience = "dohovir-api"

// Claims are a JWT's contents. A nil value removes a claim.
type Claims = map[string]any

// Provider shows no sign-in page: it at once sends the browser back as the person queued by SignInAs.
type Provider struct {
	t        testing.TB
	mu       sync.Mutex // mockoidc is not safe for concurrent use.
	server   *mockoidc.MockOIDC
	granted  *string
	down     atomic.Bool
	requests atomic.Int64
}

// AskableScope may be asked for at sign-in. Its form is Entra ID's.
const AskableScope = "api://dohovir/contract:read"

func init() { mockoidc.ScopesSupported = append(mockoidc.ScopesSupported, AskableScope) }

// Start runs a provider until the test ends.
func Start(t testing.TB) *Provider {
	t.Helper()
	server, err := mockoidc.NewServer(nil)
	require.NoError(t, err)
	provider := &Provider{t: t, server: server}
	require.NoError(t, server.AddMiddleware(provider.guard))
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, server.Start(listener, nil))
	t.Cleanup(func() { _ = server.Server.Close() })
	return provider
}

func (p *Provider) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		p.requests.Add(1)
		if p.down.Load() {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		p.mu.Lock()
		defer p.mu.Unlock()
		if r.URL.Path == mockoidc.TokenEndpoint && p.granted != nil {
			p.addGranted(w, r, next)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// Grant makes the token endpoint name these scopes. Until then it names none.
func (p *Provider) Grant(scopes string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.granted = &scopes
}

func (p *Provider) addGranted(w http.ResponseWriter, r *http.Request, next http.Handler) {
	recorded := httptest.NewRecorder()
	next.ServeHTTP(recorded, r)
	answer := map[string]any{}
	assert.NoError(p.t, json.Unmarshal(recorded.Body.Bytes(), &answer))
	answer["scope"] = *p.granted
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(recorded.Code)
	assert.NoError(p.t, json.NewEncoder(w).Encode(answer))
}

// Options turn on both JWTs for the API and sign-in for the console.
func (p *Provider) Options() identity.OIDCOptions {
	return identity.OIDCOptions{Issuer: p.server.Issuer(), Audience: Audience, ClientID: p.server.ClientID, ClientSecret: p.server.ClientSecret}
}

// SetDown starts or ends an outage.
func (p *Provider) SetDown(down bool) { p.down.Store(down) }

// Requests counts the calls that the provider has had.
func (p *Provider) Requests() int64 { return p.requests.Load() }

// RotateKey signs with a new key from now on, and withdraws the old one.
func (p *Provider) RotateKey() {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	require.NoError(p.t, err)
	pair, err := mockoidc.NewKeypair(key)
	require.NoError(p.t, err)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.server.Keypair = pair
}

// AccessToken signs a JWT for the API that lasts for the grant's TTL, with any claims overridden.
func (p *Provider) AccessToken(grant identity.Grant, overrides ...Claims) string {
	claims := Claims{"iss": p.server.Issuer(), "aud": Audience, "exp": time.Now().Add(grant.TTL).Unix()}
	p.mu.Lock()
	defer p.mu.Unlock()
	token, err := p.server.Keypair.SignJWT(person{grant, overrides}.over(claims))
	require.NoError(p.t, err)
	return token
}

// SignInAs queues the person whom the next sign-in will be for, with any of the ID token's claims overridden.
func (p *Provider) SignInAs(grant identity.Grant, overrides ...Claims) {
	p.server.QueueUser(person{grant, overrides})
}

type person struct {
	grant     identity.Grant
	overrides []Claims
}

func (p person) ID() string { return p.grant.UserID.String() }

func (person) Userinfo([]string) ([]byte, error) { return []byte("{}"), nil }

func (p person) Claims(_ []string, base *mockoidc.IDTokenClaims) (jwt.Claims, error) {
	return p.over(Claims{"iss": base.Issuer, "aud": base.Audience, "exp": base.ExpiresAt, "nonce": base.Nonce}), nil
}

func (p person) over(claims Claims) jwt.MapClaims {
	maps.Copy(claims, Claims{"sub": p.grant.UserID, "client_id": p.grant.ClientID, "scope": p.grant.Scopes})
	for _, override := range p.overrides {
		maps.Copy(claims, override)
	}
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == nil })
	return claims
}
