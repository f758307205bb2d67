package identity

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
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
	caller, err := a.callerOfClaims(ctx, token)
	if err == nil && len(caller.Scopes) == 0 {
		slog.WarnContext(ctx, "a token has no scopes", "claim", a.issuer.options.ScopeClaim)
	}
	return caller, err
}

// callerOfClaims leaves the scopes nil only if the token has no claim for them.
func (a *Authenticator) callerOfClaims(ctx context.Context, token *oidc.IDToken) (models.Caller, error) {
	options := a.issuer.options
	var claims claims
	if err := token.Claims(&claims); err != nil {
		return models.Caller{}, ErrInvalidToken
	}
	user, err := claims.id(options.UserClaim, "DOHOVIR_OIDC_USER_CLAIM")
	if err != nil {
		return models.Caller{}, err
	}
	client, err := claims.id(options.ClientClaim, "DOHOVIR_OIDC_CLIENT_CLAIM")
	if err != nil {
		return models.Caller{}, err
	}
	caller, err := a.registered(ctx, user, client, fmt.Sprintf("the claims %s and %s", options.UserClaim, options.ClientClaim))
	if _, claimed := claims[options.ScopeClaim]; claimed {
		caller.Scopes = providerScopes(claims.texts(options.ScopeClaim)...)
	}
	return caller, err
}

type claims map[string]json.RawMessage

// texts reads both forms that providers use: one string, or an array of them. Anything else is empty.
func (c claims) texts(name string) []string {
	var one string
	if json.Unmarshal(c[name], &one) == nil {
		return []string{one}
	}
	var many []string
	if json.Unmarshal(c[name], &many) != nil {
		return nil
	}
	return many
}

func (c claims) id(name, setting string) (uuid.UUID, error) {
	texts, fault := c.texts(name), "is not a UUID"
	switch {
	case c[name] == nil:
		fault = "is missing"
	case len(texts) > 1:
		fault = "has several values"
	case len(texts) == 1:
		if id, err := uuid.Parse(texts[0]); err == nil {
			return id, nil
		}
	}
	return uuid.Nil, misfit(fmt.Sprintf("the claim %s %s: see %s", name, fault, setting))
}

// providerScopes is never nil. It drops the API's address that Entra ID puts before a scope, as in api://app/contract:read.
func providerScopes(lists ...string) []models.Scope {
	scopes := []models.Scope{}
	for name := range strings.FieldsSeq(strings.Join(lists, " ")) {
		if strings.Contains(name, "://") {
			name = name[strings.LastIndex(name, "/")+1:]
		}
		scopes = append(scopes, models.Scope(name))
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
