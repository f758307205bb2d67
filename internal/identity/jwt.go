package identity

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

func (a *Authenticator) callerOfJWT(ctx context.Context, jwt string) (models.Caller, error) {
	token, err := a.issuer.verify(ctx, jwt, a.issuer.options.Audience)
	if err != nil {
		return models.Caller{}, err
	}
	return a.callerOfClaims(ctx, token)
}

func (a *Authenticator) callerOfClaims(ctx context.Context, token *oidc.IDToken) (models.Caller, error) {
	options := a.issuer.options
	var claims map[string]json.RawMessage
	if err := token.Claims(&claims); err != nil {
		return models.Caller{}, ErrInvalidToken
	}
	var user, client uuid.UUID
	if json.Unmarshal(claims[options.UserClaim], &user) != nil {
		return models.Caller{}, fmt.Errorf("%w: its claim %s is not a user's id", ErrInvalidToken, options.UserClaim)
	}
	if json.Unmarshal(claims[options.ClientClaim], &client) != nil {
		return models.Caller{}, fmt.Errorf("%w: its claim %s is not a legal entity's id", ErrInvalidToken, options.ClientClaim)
	}
	caller, err := a.db.CallerByIDs(ctx, user, client)
	if err != nil {
		return models.Caller{}, err
	}
	if caller == nil {
		return models.Caller{}, fmt.Errorf("%w: its user or client is not in the registry", ErrInvalidToken)
	}
	caller.Scopes = scopesOfClaim(claims[options.ScopeClaim])
	return *caller, nil
}

// scopesOfClaim reads both forms that providers use: one string, or an array. Anything else grants nothing.
func scopesOfClaim(claim json.RawMessage) []models.Scope {
	var text string
	if json.Unmarshal(claim, &text) == nil {
		return ParseScopes(text)
	}
	var scopes []models.Scope
	if json.Unmarshal(claim, &scopes) != nil {
		return nil
	}
	return scopes
}

// ParseScopes splits a list of scopes at white space.
func ParseScopes(text string) []models.Scope {
	var scopes []models.Scope
	for name := range strings.FieldsSeq(text) {
		scopes = append(scopes, models.Scope(name))
	}
	return scopes
}
