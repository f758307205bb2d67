// Package identity finds out who is calling: from a built-in token, a JWT of
// the operator's OpenID Connect provider, or the headers of eHealth's gateway.
// What a caller may do is for the rules to say.
package identity

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/netip"
	"strings"

	"github.com/google/uuid"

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

// misfit is an ErrInvalidToken for an identity that the provider or the gateway did vouch for.
// The operator can mend it, so its text is logged: it names a claim or a header, and never a value.
type misfit string

func (m misfit) Error() string { return string(m) }
func (misfit) Unwrap() error   { return ErrInvalidToken }

// Options say which tokens are accepted. The zero value accepts built-in tokens only.
type Options struct {
	OIDC OIDCOptions
	// GatewaySecrets each prove that a call came through the gateway.
	GatewaySecrets []string
	// SignInsPerMinute is the limit for each address. 0 is none.
	SignInsPerMinute int
}

// Authenticator turns bearer tokens into callers.
type Authenticator struct {
	db             *store.Store
	issuer         *issuer  // nil without OpenID Connect
	gatewaySecrets [][]byte // hashed, so that comparing them hides their length too
	signIns        *allowances[netip.Prefix]
}

// New checks the options. It does not contact the provider, so an outage there cannot stop a start.
func New(ctx context.Context, db *store.Store, options Options) (*Authenticator, error) {
	if err := options.OIDC.Validate(); err != nil {
		return nil, err
	}
	authenticator := &Authenticator{db: db, signIns: newAllowances[netip.Prefix](float64(options.SignInsPerMinute)/60, options.SignInsPerMinute)}
	for _, secret := range options.GatewaySecrets {
		if secret == "" {
			return nil, errors.New("DOHOVIR_GATEWAY_SECRET holds an empty secret")
		}
		authenticator.gatewaySecrets = append(authenticator.gatewaySecrets, hashOf(secret))
	}
	if options.OIDC.Issuer != "" {
		authenticator.issuer = newIssuer(ctx, options.OIDC.withDefaults())
	}
	return authenticator, nil
}

// Identify finds who makes an API call: the gateway's word if the call carries its secret, or else the bearer token's.
func (a *Authenticator) Identify(ctx context.Context, header http.Header) (models.Caller, error) {
	if a.cameThroughGateway(header) {
		caller, err := a.callerOfGateway(ctx, header)
		return caller, logMisfit(ctx, err)
	}
	if header.Get(headerGatewaySecret) != "" {
		slog.WarnContext(ctx, "a call's X-Gateway-Secret is not DOHOVIR_GATEWAY_SECRET, and is ignored")
	}
	scheme, token, _ := strings.Cut(header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return models.Caller{}, ErrInvalidToken
	}
	return a.Authenticate(ctx, strings.TrimSpace(token))
}

// Authenticate finds the token's user, client and scopes. It does not judge
// whether the user is active or the client blocked.
func (a *Authenticator) Authenticate(ctx context.Context, bearer string) (models.Caller, error) {
	switch {
	case strings.HasPrefix(bearer, tokenPrefix):
		return a.callerOfToken(ctx, bearer)
	case a.issuer != nil && a.issuer.options.Audience != "" && strings.Count(bearer, ".") == 2:
		caller, err := a.callerOfJWT(ctx, bearer)
		return caller, logMisfit(ctx, err)
	default:
		return models.Caller{}, ErrInvalidToken
	}
}

// registered loads a caller whom someone else vouches for. The source is where the two ids came from.
func (a *Authenticator) registered(ctx context.Context, user, client uuid.UUID, source string) (models.Caller, error) {
	caller, err := a.db.CallerByIDs(ctx, user, client)
	switch {
	case err != nil:
		return models.Caller{}, err
	case caller == nil:
		return models.Caller{}, misfit("the user or the legal entity in " + source + " is not in the registry")
	}
	return *caller, nil
}

func logMisfit(ctx context.Context, err error) error {
	if cause, found := errors.AsType[misfit](err); found {
		slog.WarnContext(ctx, "a caller was not recognised", "cause", string(cause))
	}
	return err
}
