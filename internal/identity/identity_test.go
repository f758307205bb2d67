package identity_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

type fixture struct {
	*identity.Authenticator
	t     *testing.T
	db    *store.Store
	sql   storetest.Session
	grant identity.Grant
}

func setUp(t *testing.T, options identity.OIDCOptions) fixture {
	db, url := storetest.New(t)
	sql := storetest.Connect(t, url)
	grant := identity.Grant{UserID: uuid.New(), ClientID: sql.AddContractor(), Scopes: models.ProviderScopes, TTL: time.Hour}
	sql.Exec(`INSERT INTO users (id, party_id, is_active, roles)
		VALUES ($1, $2, true, jsonb_build_array(jsonb_build_object('client_id', $2::text, 'name', 'OWNER')))`, grant.UserID, grant.ClientID)
	authenticator, err := identity.New(t.Context(), db, identity.Options{OIDC: options})
	require.NoError(t, err)
	return fixture{Authenticator: authenticator, t: t, db: db, sql: sql, grant: grant}
}

func (f fixture) issue(ttl time.Duration) string {
	f.t.Helper()
	f.grant.TTL = ttl
	bearer, err := identity.IssueToken(f.t.Context(), f.db, f.grant)
	require.NoError(f.t, err)
	return bearer
}

func (f fixture) accepts(bearer string) {
	f.t.Helper()
	caller, err := f.Authenticate(f.t.Context(), bearer)
	require.NoError(f.t, err)
	id := f.grant.ClientID
	assert.Equal(f.t, strings.HasPrefix(bearer, "dhv_"), caller.TokenID != uuid.Nil)
	assert.Equal(f.t, models.Caller{
		User:  models.User{ID: f.grant.UserID, PartyID: id, IsActive: true, Roles: []models.Role{{ClientID: id, Name: "OWNER"}}},
		Party: models.Party{ID: id, TaxID: "0000000001", LastName: "Вигадана", FirstName: "Особа"},
		Client: models.LegalEntity{
			ID: id, Name: "Вигадана клініка", EDRPOU: "00000001", Type: models.EntityMSP, Status: models.EntityActive, IsActive: true, NHSVerified: true,
		},
		Posts:  []models.Employee{{ID: id, LegalEntityID: id, EmployeeType: models.EmployeeOwner, Status: models.EmployeeApproved, IsActive: true}},
		Scopes: f.grant.Scopes, TokenID: caller.TokenID,
	}, caller)
}

func (f fixture) verdict(bearer string) error {
	_, err := f.Authenticate(f.t.Context(), bearer)
	return err
}

func TestBuiltInTokens(t *testing.T) {
	t.Parallel()
	f := setUp(t, identity.OIDCOptions{})
	bearer, other := f.issue(time.Hour), f.issue(time.Hour)
	f.accepts(bearer)
	assert.Zero(t, f.sql.Count(`SELECT count(*) FROM tokens t WHERE strpos(t::text || encode(hash, 'escape'), $1) > 0`, bearer[4:]))
	assert.Nil(t, f.SignIn())

	assert.ErrorIs(t, f.verdict(f.issue(-time.Second)), identity.ErrExpiredToken)
	for _, wrong := range []string{"", "dhv_", bearer + "A", bearer[:len(bearer)-1], "dhv_\x00\xff", "a.b.c"} {
		assert.ErrorIs(t, f.verdict(wrong), identity.ErrInvalidToken, "%q", wrong)
	}

	require.NoError(t, f.Revoke(t.Context(), bearer))
	assert.ErrorIs(t, f.verdict(bearer), identity.ErrInvalidToken)
	f.accepts(other)
}

func TestATokenForSomeoneUnknownIsNotIssued(t *testing.T) {
	t.Parallel()
	f := setUp(t, identity.OIDCOptions{})
	stranger := uuid.New()
	_, err := identity.IssueToken(t.Context(), f.db, identity.Grant{UserID: stranger, ClientID: f.grant.ClientID})
	assert.ErrorContains(t, err, "no user "+stranger.String())
	_, err = identity.IssueToken(t.Context(), f.db, identity.Grant{UserID: f.grant.UserID, ClientID: stranger})
	assert.ErrorContains(t, err, "no legal entity "+stranger.String())
}

func TestOnlyLongExpiredTokensAreForgotten(t *testing.T) {
	t.Parallel()
	f := setUp(t, identity.OIDCOptions{})
	old, lasting := f.issue(time.Hour), f.issue(2400*time.Hour)
	f.sql.Exec(`UPDATE tokens SET inserted_at = inserted_at - interval '40 days', expires_at = expires_at - interval '40 days'`)
	assert.ErrorIs(t, f.verdict(old), identity.ErrExpiredToken)
	f.issue(time.Hour)
	assert.ErrorIs(t, f.verdict(old), identity.ErrInvalidToken)
	f.accepts(lasting)
}

func TestADatabaseFailureIsNoVerdict(t *testing.T) {
	t.Parallel()
	f := setUp(t, identity.OIDCOptions{})
	bearer := f.issue(time.Hour)
	require.NoError(t, f.db.Close())
	require.Error(t, f.verdict(bearer))
	assert.NotErrorIs(t, f.verdict(bearer), identity.ErrInvalidToken)
}

func TestAPIKeys(t *testing.T) {
	t.Parallel()
	assert.NoError(t, identity.NewAPIKeys(nil).Check(""))
	keys := identity.NewAPIKeys([]string{"first", "second"})
	assert.NoError(t, keys.Check("second"))
	assert.EqualError(t, keys.Check(""), "API-KEY header required")
	assert.EqualError(t, keys.Check("third"), "Invalid API-KEY")
}

func TestSignInsAreCountedByTheVisitorsAddress(t *testing.T) {
	t.Parallel()
	type from struct{ peer, forwardedFor string }
	for name, c := range map[string]struct {
		first, second from
		same          bool
	}{
		"two ports":                   {from{"192.0.2.1:1", ""}, from{"192.0.2.1:2", ""}, true},
		"two addresses":               {from{"192.0.2.1:1", ""}, from{"192.0.2.2:1", ""}, false},
		"one IPv6 network":            {from{"[2001:db8::1]:1", ""}, from{"[2001:db8::2]:1", ""}, true},
		"two IPv6 networks":           {from{"[2001:db8::1]:1", ""}, from{"[2001:db8:1::1]:1", ""}, false},
		"two behind a proxy":          {from{"10.0.0.1:1", "192.0.2.1"}, from{"10.0.0.1:1", "192.0.2.2:80"}, false},
		"a header from outside":       {from{"192.0.2.1:1", "192.0.2.8"}, from{"192.0.2.1:1", "192.0.2.9"}, true},
		"entries before the proxy's":  {from{"127.0.0.1:1", "192.0.2.8, 192.0.2.1"}, from{"127.0.0.1:1", "192.0.2.9, 192.0.2.1"}, true},
		"a header that is no address": {from{"127.0.0.1:1", "unknown"}, from{"127.0.0.1:1", ""}, true},
	} {
		authenticator, err := identity.New(t.Context(), nil, identity.Options{SignInsPerMinute: 1})
		require.NoError(t, err)
		wait := func(f from) int {
			return authenticator.AdmitSignIn(&http.Request{RemoteAddr: f.peer, Header: http.Header{"X-Forwarded-For": {f.forwardedFor}}})
		}
		assert.Zero(t, wait(c.first), name)
		assert.Equal(t, c.same, wait(c.second) > 0, name)
	}
}

func TestEachClientHasItsOwnAllowance(t *testing.T) {
	t.Parallel()
	limiter, busy, now := identity.NewLimiter(0.2, 2), uuid.New(), time.Now()
	var waits []int
	for _, seconds := range []time.Duration{0, 0, 0, 0, 3, 5, 5} {
		waits = append(waits, limiter.Admit(busy, now.Add(seconds*time.Second)))
	}
	assert.Equal(t, []int{0, 0, 5, 5, 2, 0, 5}, waits)
	assert.Zero(t, limiter.Admit(uuid.New(), now))
	assert.Zero(t, identity.NewLimiter(0, 0).Admit(busy, now))

	assert.Zero(t, limiter.Admit(uuid.New(), now.Add(12*time.Second)))
	assert.Equal(t, 2, limiter.Remembered(), "the one that is full again is forgotten, and the busy one is not")
}
