package identity

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
	"golang.org/x/sync/singleflight"
	"golang.org/x/time/rate"
)

const (
	issuerTimeout = 5 * time.Second
	// keysLifetime bounds how long a key that the provider has withdrawn is still accepted.
	keysLifetime = 10 * time.Minute
	// refreshPause is how long known keys go on serving after a refresh has failed.
	refreshPause = time.Minute
	// keyFetchesPerSecond keeps a flood of forged tokens from becoming a flood at the provider.
	keyFetchesPerSecond = 2
)

// Only algorithms with public keys: with a shared-key one, a published key could sign.
var signingAlgorithms = []string{
	oidc.RS256, oidc.RS384, oidc.RS512, oidc.PS256, oidc.PS384, oidc.PS512, oidc.ES256, oidc.ES384, oidc.ES512, oidc.EdDSA,
}

// issuer is the provider. It is discovered on first use, and again when its keys grow old.
type issuer struct {
	options    OIDCOptions
	client     *http.Client
	keyFetches context.Context
	discovery  singleflight.Group
	known      atomic.Pointer[provider]
}

type provider struct {
	endpoint  oauth2.Endpoint
	keys      *oidc.RemoteKeySet
	refreshAt time.Time
}

func newIssuer(ctx context.Context, options OIDCOptions) *issuer {
	paced := &http.Client{Timeout: issuerTimeout, Transport: pacedTransport{rate.NewLimiter(keyFetchesPerSecond, keyFetchesPerSecond)}}
	return &issuer{options: options, client: &http.Client{Timeout: issuerTimeout}, keyFetches: oidc.ClientContext(ctx, paced)}
}

func (i *issuer) provider(ctx context.Context) (*provider, error) {
	known := i.known.Load()
	if known == nil {
		return i.discover(ctx)
	}
	if time.Now().Before(known.refreshAt) {
		return known, nil
	}
	// One caller refreshes. The others, and everyone if it fails, go on with what is known.
	postponed := *known
	postponed.refreshAt = time.Now().Add(refreshPause)
	if i.known.CompareAndSwap(known, &postponed) {
		if fresh, err := i.discover(ctx); err == nil {
			return fresh, nil
		}
	}
	return known, nil
}

func (i *issuer) discover(ctx context.Context) (*provider, error) {
	_, err, _ := i.discovery.Do("", func() (any, error) {
		found, err := oidc.NewProvider(oidc.ClientContext(context.WithoutCancel(ctx), i.client), i.options.Issuer)
		if err != nil {
			return nil, err
		}
		var document struct {
			Keys string `json:"jwks_uri"`
		}
		if err := found.Claims(&document); err != nil {
			return nil, err
		}
		i.known.Store(&provider{
			endpoint: found.Endpoint(), keys: oidc.NewRemoteKeySet(i.keyFetches, document.Keys), refreshAt: time.Now().Add(keysLifetime),
		})
		return nil, nil
	})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIssuerUnavailable, err)
	}
	return i.known.Load(), nil
}

// verify checks a JWT's signature, issuer, audience and times.
func (i *issuer) verify(ctx context.Context, jwt, audience string) (*oidc.IDToken, error) {
	keys := &keyLookup{issuer: i}
	config := &oidc.Config{ClientID: audience, SupportedSigningAlgs: signingAlgorithms}
	token, err := oidc.NewVerifier(i.options.Issuer, keys, config).Verify(ctx, jwt)
	_, expired := errors.AsType[*oidc.TokenExpiredError](err)
	switch {
	case keys.outage != nil:
		return nil, keys.outage
	case expired:
		return nil, ErrExpiredToken
	case err != nil && keys.signed:
		return nil, claimAtFault(err)
	case err != nil:
		return nil, ErrInvalidToken
	}
	return token, nil
}

// claimAtFault goes by the verifier's text, because its errors have no types. That text quotes the token, and is not kept.
func claimAtFault(err error) misfit {
	switch text := err.Error(); {
	case strings.Contains(text, "issued by a different provider"):
		return "the claim iss is not DOHOVIR_OIDC_ISSUER"
	case strings.Contains(text, "expected audience"):
		return "the claim aud lacks DOHOVIR_OIDC_AUDIENCE or, at sign-in, DOHOVIR_OIDC_CLIENT_ID"
	case strings.Contains(text, "before the nbf"):
		return "the claim nbf is in the future: check the clocks"
	default:
		return "one of the claims iss, sub, aud, exp, iat and nbf is malformed"
	}
}

// keyLookup serves one verification and remembers an outage, which the
// verifier's own error does not tell apart from a bad signature.
type keyLookup struct {
	issuer *issuer
	outage error
	signed bool
}

func (k *keyLookup) VerifySignature(ctx context.Context, jwt string) ([]byte, error) {
	provider, err := k.issuer.provider(ctx)
	if err != nil {
		k.outage = err
		return nil, err
	}
	payload, err := provider.keys.VerifySignature(ctx, jwt)
	k.signed = err == nil
	// The key set wraps a cause only when it could not fetch the keys.
	if errors.Unwrap(err) != nil {
		k.outage = fmt.Errorf("%w: %w", ErrIssuerUnavailable, err)
	}
	return payload, err
}

// pacedTransport delays rather than refuses, so the first token under a new key is never turned away.
type pacedTransport struct{ limiter *rate.Limiter }

func (t pacedTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	if err := t.limiter.Wait(request.Context()); err != nil {
		return nil, err
	}
	return http.DefaultTransport.RoundTrip(request)
}
