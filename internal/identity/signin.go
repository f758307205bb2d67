package identity

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/dohovir/dohovir/models"
)

// ErrSignInRefused means that a sign-in was declined, stale, forged, or for someone not in the registry.
var ErrSignInRefused = errors.New("the sign-in was refused")

// SignInWindow is how long a person has between Begin and Finish.
const SignInWindow = 10 * time.Minute

// The OAuth error codes that mean "try again later".
const (
	codeUnavailable = "temporarily_unavailable"
	codeServerError = "server_error"
)

// SignIn is the authorization-code flow, with state, nonce and PKCE. It keeps
// nothing between its two steps, so different processes may serve them.
type SignIn struct{ auth *Authenticator }

// pendingSignIn binds a callback to the browser that began it. It needs no
// seal: whoever alters their own copy only spoils their own sign-in.
type pendingSignIn struct {
	State, Nonce, Verifier, RedirectURL string
	Deadline                            time.Time
}

// SignIn is nil unless the console has a client at the provider.
func (a *Authenticator) SignIn() *SignIn {
	if a.issuer == nil || a.issuer.options.ClientID == "" {
		return nil
	}
	return &SignIn{auth: a}
}

// Begin says where to send the browser, and what to keep in an HttpOnly cookie
// until it comes back to redirectURL. That cookie must be SameSite=Lax, not
// Strict. If the provider cannot be found, the browser is sent straight back,
// and Finish reports ErrIssuerUnavailable.
func (s *SignIn) Begin(redirectURL string) (authURL, pending string) {
	begun := pendingSignIn{
		State: rand.Text(), Nonce: rand.Text(), Verifier: oauth2.GenerateVerifier(),
		RedirectURL: redirectURL, Deadline: time.Now().Add(SignInWindow),
	}
	encoded, _ := json.Marshal(begun)
	pending = base64.RawURLEncoding.EncodeToString(encoded)

	config, err := s.config(context.Background(), redirectURL)
	if err != nil {
		return redirectURL + "?" + url.Values{"state": {begun.State}, "error": {codeUnavailable}}.Encode(), pending
	}
	return config.AuthCodeURL(begun.State, oidc.Nonce(begun.Nonce), oauth2.S256ChallengeOption(begun.Verifier)), pending
}

// Finish turns the callback's query into a session: a built-in token, which
// Authenticate accepts and Revoke ends. An error other than ErrSignInRefused is an outage.
func (s *SignIn) Finish(ctx context.Context, pending string, callback url.Values) (bearer string, expires time.Time, err error) {
	grant, err := s.grant(ctx, pending, callback)
	if errors.Is(err, ErrInvalidToken) || errors.Is(err, ErrExpiredToken) {
		err = fmt.Errorf("%w: %w", ErrSignInRefused, err)
	}
	if errors.Is(err, ErrSignInRefused) {
		slog.WarnContext(ctx, "a sign-in was refused", "error", err)
	}
	if err != nil {
		return "", time.Time{}, err
	}
	expires = time.Now().Add(grant.TTL)
	bearer, err = IssueToken(ctx, s.auth.db, grant)
	return bearer, expires, err
}

func (s *SignIn) grant(ctx context.Context, pending string, callback url.Values) (Grant, error) {
	begun, err := matchCallback(pending, callback)
	if err != nil {
		return Grant{}, err
	}
	answer, err := s.exchange(ctx, begun, callback.Get("code"))
	if err != nil {
		return Grant{}, err
	}
	options := s.auth.issuer.options
	jwt, _ := answer.Extra("id_token").(string)
	token, err := s.auth.issuer.verify(ctx, jwt, options.ClientID)
	if err != nil {
		return Grant{}, err
	}
	if !sameSecret(token.Nonce, begun.Nonce) {
		return Grant{}, fmt.Errorf("%w: the ID token belongs to another sign-in", ErrSignInRefused)
	}
	caller, err := s.auth.callerOfClaims(ctx, token)
	if err != nil {
		return Grant{}, err
	}
	if caller.Scopes == nil {
		caller.Scopes = grantedScopes(answer, options.SignInScopes)
	}
	return Grant{UserID: caller.User.ID, ClientID: caller.Client.ID, Scopes: caller.Scopes, TTL: options.SessionTTL}, nil
}

// grantedScopes is for an ID token without scopes, as most are. The provider names
// them beside it, and need not if they are those that were asked for (RFC 6749, 5.1).
func grantedScopes(answer *oauth2.Token, asked []string) []models.Scope {
	if answer.Extra("scope") == nil {
		return providerScopes(asked...)
	}
	named, _ := answer.Extra("scope").(string)
	return providerScopes(named)
}

func matchCallback(pending string, callback url.Values) (begun pendingSignIn, err error) {
	encoded, err := base64.RawURLEncoding.DecodeString(pending)
	switch {
	case err != nil || json.Unmarshal(encoded, &begun) != nil || !sameSecret(callback.Get("state"), begun.State):
		return begun, fmt.Errorf("%w: it was not begun in this browser", ErrSignInRefused)
	case time.Now().After(begun.Deadline):
		return begun, fmt.Errorf("%w: it took too long", ErrSignInRefused)
	case callback.Get("error") == codeUnavailable || callback.Get("error") == codeServerError:
		return begun, ErrIssuerUnavailable
	case callback.Has("error") || callback.Get("code") == "":
		return begun, fmt.Errorf("%w: the provider declined it", ErrSignInRefused)
	}
	return begun, nil
}

func (s *SignIn) exchange(ctx context.Context, begun pendingSignIn, code string) (*oauth2.Token, error) {
	config, err := s.config(ctx, begun.RedirectURL)
	if err != nil {
		return nil, err
	}
	answer, err := config.Exchange(oidc.ClientContext(ctx, s.auth.issuer.client), code, oauth2.VerifierOption(begun.Verifier))
	// The provider's own words are left out, because they may quote the code.
	if failure, answered := errors.AsType[*oauth2.RetrieveError](err); answered {
		kind, status := ErrSignInRefused, failure.Response.StatusCode
		if status >= http.StatusInternalServerError || status == http.StatusTooManyRequests {
			kind = ErrIssuerUnavailable
		}
		return nil, fmt.Errorf("%w: the token endpoint answered %d", kind, status)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIssuerUnavailable, err)
	}
	return answer, nil
}

func (s *SignIn) config(ctx context.Context, redirectURL string) (*oauth2.Config, error) {
	provider, err := s.auth.issuer.provider(ctx)
	if err != nil {
		return nil, err
	}
	options := s.auth.issuer.options
	return &oauth2.Config{
		ClientID: options.ClientID, ClientSecret: options.ClientSecret, Endpoint: provider.endpoint,
		RedirectURL: redirectURL, Scopes: append([]string{oidc.ScopeOpenID}, options.SignInScopes...),
	}, nil
}

func sameSecret(given, wanted string) bool {
	return wanted != "" && subtle.ConstantTimeCompare([]byte(given), []byte(wanted)) == 1
}
