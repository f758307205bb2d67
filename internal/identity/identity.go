// Package identity finds out who is calling: from a built-in token, or from a
// JWT of the operator's OpenID Connect provider. What a caller may do is for
// the rules to say.
package identity

import (
	"context"
	"errors"
	"strings"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// The two verdicts against a token. Any other error means that it could not be judged.
var (
	ErrInvalidToken = errors.New("the access token is invalid")
	ErrExpiredToken = errors.New("the access token has expired")
)

// ErrIssuerUnavailable means that the OpenID Connect provider did not answer properly.
var ErrIssuerUnavailable = errors.New("the identity provider is unavailable")

// Options say which tokens are accepted. The zero value accepts built-in tokens only.
type Options struct {
	OIDC OIDCOptions
}

// Authenticator turns bearer tokens into callers.
type Authenticator struct {
	db     *store.Store
	issuer *issuer // nil without OpenID Connect
}

// New checks the options. It does not contact the provider, so an outage there cannot stop a start.
func New(ctx context.Context, db *store.Store, options Options) (*Authenticator, error) {
	if err := options.OIDC.Validate(); err != nil {
		return nil, err
	}
	authenticator := &Authenticator{db: db}
	if options.OIDC.Issuer != "" {
		authenticator.issuer = newIssuer(ctx, options.OIDC.withDefaults())
	}
	return authenticator, nil
}

// Authenticate finds the token's user, client and scopes. It does not judge
// whether the user is active or the client blocked.
func (a *Authenticator) Authenticate(ctx context.Context, bearer string) (models.Caller, error) {
	switch {
	case strings.HasPrefix(bearer, tokenPrefix):
		return a.callerOfToken(ctx, bearer)
	case a.issuer != nil && a.issuer.options.Audience != "" && strings.Count(bearer, ".") == 2:
		return a.callerOfJWT(ctx, bearer)
	default:
		return models.Caller{}, ErrInvalidToken
	}
}
