package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/identity"
)

const (
	minAPIKey      = 16
	usualRateLimit = 100.0
)

// accessSettings say who may call, and how often.
type accessSettings struct {
	OIDC      oidcSettings `embed:"" prefix:"oidc-"`
	APIKeys   []string     `placeholder:"KEY" help:"Keys, one of which every API call must send as api-key. Without any, none is asked for."`
	RateLimit *float64     `placeholder:"N" help:"Requests a second for each client in this process; 0 is no limit (default: 100 in serve, 0 in dev)."`
	RateBurst int          `placeholder:"N" help:"Requests that a client may send at once (default: twice the rate)."`

	GatewaySecret []string `placeholder:"TEXT" help:"At least 32 random characters. A call that sends them as X-Gateway-Secret is identified by its x-consumer headers."`
	SignInLimit   int      `default:"60" within:"0,1000000" help:"Attempts to sign in a minute from each address, in this process; 0 is no limit."`
}

// oidcSettings are identity.OIDCOptions as flags.
type oidcSettings struct {
	Issuer       string        `placeholder:"URL" help:"An OpenID Connect provider."`
	Audience     string        `placeholder:"TEXT" help:"The aud of the JWTs that the API accepts."`
	UserClaim    string        `default:"sub" help:"The claim that holds the user's id."`
	ClientClaim  string        `default:"client_id" help:"The claim that holds the legal entity's id."`
	ScopeClaim   string        `default:"scope" help:"The claim that holds the scopes."`
	ClientID     string        `placeholder:"TEXT" help:"The console's client at the provider, for sign-in."`
	ClientSecret string        `placeholder:"TEXT" help:"That client's secret."`
	SignInScopes []string      `placeholder:"SCOPE" help:"Scopes to ask for at sign-in, beside openid."`
	SessionTTL   time.Duration `default:"8h" within:"1m,720h" help:"How long a sign-in lasts."`
}

// guard sets up how the API admits callers.
func (s accessSettings) guard(ctx context.Context, routes *api.API) (err error) {
	for i, key := range s.APIKeys {
		if s.APIKeys[i] = strings.TrimSpace(key); len(s.APIKeys[i]) < minAPIKey {
			return fmt.Errorf("DOHOVIR_API_KEYS: key %d has fewer than %d characters", i+1, minAPIKey)
		}
	}
	routes.APIKeys = identity.NewAPIKeys(s.APIKeys)
	if s.RateLimit != nil {
		if !(*s.RateLimit >= 0 && *s.RateLimit <= 1e9) || s.RateBurst < 0 {
			return errors.New("DOHOVIR_RATE_LIMIT and DOHOVIR_RATE_BURST must be 0 or a positive number")
		}
		routes.Limiter = identity.NewLimiter(*s.RateLimit, s.RateBurst)
	}
	if err := checkSecrets("DOHOVIR_GATEWAY_SECRET", s.GatewaySecret); err != nil {
		return err
	}
	routes.Authenticator, err = identity.New(ctx, routes.Service.Store, identity.Options{
		OIDC: identity.OIDCOptions(s.OIDC), GatewaySecrets: s.GatewaySecret, SignInsPerMinute: s.SignInLimit,
	})
	return err
}

// checkSecrets trims each secret of a list, and refuses a weak one.
func checkSecrets(setting string, secrets []string) error {
	for i, secret := range secrets {
		if secrets[i] = strings.TrimSpace(secret); isWeakSecret(secrets[i]) {
			return fmt.Errorf("%s must be at least 32 random characters, such as `openssl rand -hex 24` prints", setting)
		}
	}
	return nil
}
