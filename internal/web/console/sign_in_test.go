package console_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
)

func TestAttemptsToSignInAreLimited(t *testing.T) {
	t.Parallel()
	system, provider := apitest.Start(t), identitytest.Start(t)
	authenticator, err := identity.New(t.Context(), system.Store, identity.Options{OIDC: provider.Options(), SignInsPerMinute: 1})
	require.NoError(t, err)
	s := siteOn(t, system, func(c *web.Backend) { c.Authenticator = authenticator })
	good := url.Values{"token": {s.Official.Token()}}

	signedIn := s.official(t)
	for _, got := range []webtest.Page{s.visitor(t).Post("/console/sign-in", good), s.visitor(t).Get("/console/sign-in/callback?state=x&code=y")} {
		assert.Equal(t, http.StatusTooManyRequests, got.Status)
		assert.NotEmpty(t, got.Header.Get("Retry-After"))
		assert.Contains(t, got.Text(), "too many attempts to sign in")
	}
	signedIn.Open("/console/requests")

	elsewhere := s.visitor(t)
	elsewhere.Header.Set("X-Forwarded-For", "192.0.2.1")
	assert.Equal(t, "/console/", elsewhere.Post("/console/sign-in", good).At)
}
