package main

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
)

// operate points the commands at a fresh database, and returns a way to run one that must succeed.
func operate(t *testing.T) (*store.Store, storetest.Session, func(args ...string) string) {
	db, url := storetest.New(t)
	t.Setenv("DOHOVIR_DATABASE_URL", url)
	return db, storetest.Connect(t, url), func(args ...string) string {
		t.Helper()
		output, err := printed(t, args...)
		require.NoError(t, err)
		return output
	}
}

func TestTokenCommands(t *testing.T) {
	db, sql, dohovir := operate(t)
	id := sql.AddContractor().String()
	sql.Exec(`INSERT INTO users (id, party_id, is_active) VALUES ($1, $1, true)`, id)
	authenticator, err := identity.New(t.Context(), db, identity.Options{})
	require.NoError(t, err)

	dohovir("token", "issue", "--user", id, "--client", id, "--scope", "", "--ttl", "1ns")
	token := strings.TrimSuffix(dohovir("token", "issue", "--user", id, "--client", id, "--scope", "contract:read event:read"), "\n")
	caller, err := authenticator.Authenticate(t.Context(), token)
	require.NoError(t, err)
	assert.Equal(t, identity.ParseScopes("contract:read event:read"), caller.Scopes)

	lines := strings.Split(strings.TrimSpace(dohovir("token", "list", "--user", id)), "\n")
	require.Len(t, lines, 2)
	assert.Regexp(t, `usable +\S+Z +contract:read event:read$`, lines[1])

	assert.ErrorContains(t, run([]string{"token", "revoke"}), "say what to revoke")
	assert.Equal(t, "Tokens revoked: 1.\n", dohovir("token", "revoke", strings.Fields(lines[1])[0]))
	_, err = authenticator.Authenticate(t.Context(), token)
	assert.ErrorIs(t, err, identity.ErrInvalidToken)
	assert.Regexp(t, `(?s)revoked.*expired`, dohovir("token", "list", "--all"))
}

func TestWebhookCommands(t *testing.T) {
	db, sql, dohovir := operate(t)
	clinic := sql.AddContractor()
	const url = "https://mis.example/hooks" // Nothing here sends to it.
	assert.ErrorContains(t, run([]string{"webhook", "add", url}), "either --provider ID or --all")
	added := regexp.MustCompile(`^id: (\S+)\nsecret: whsec_\S{44}\n$`).FindStringSubmatch(dohovir("webhook", "add", url, "--provider", clinic.String()))
	require.NotNil(t, added)
	endpoint := added[1]

	sql.AddRequest(clinic)
	_, err := notices.New(db, time.Now).Dispatch(t.Context())
	require.NoError(t, err)
	assert.Regexp(t, endpoint+` +`+clinic.String()+` +1 +0 +- +`+url+`\n$`, dohovir("webhook", "list"))
	assert.Regexp(t, endpoint+` +\S+ +pending +0 `, dohovir("webhook", "log"))
	assert.NotContains(t, dohovir("webhook", "log", endpoint, "--state", "failed"), endpoint)
	assert.Equal(t, "Deliveries queued: 1.\n", dohovir("webhook", "resend", endpoint))

	dohovir("webhook", "remove", endpoint)
	assert.NotContains(t, dohovir("webhook", "list"), endpoint)
	assert.ErrorContains(t, run([]string{"webhook", "log", endpoint}), "there is no webhook endpoint")
}
