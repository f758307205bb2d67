package doctor

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"github.com/coreos/go-oidc/v3/oidc"
)

// OIDC fetches the provider's description and its keys. Only a sign-in can try the client's secret and the claims.
func OIDC(issuer string) func(context.Context) Finding {
	return func(ctx context.Context) Finding {
		if issuer == "" {
			return Good.Says("not set up")
		}
		provider, err := oidc.NewProvider(ctx, issuer)
		if err != nil {
			return Fault.Says("%.300v: check that DOHOVIR_OIDC_ISSUER can be reached, and is exactly the provider's issuer", err)
		}
		keys, err := countKeys(ctx, provider)
		if err != nil {
			return Fault.Says("its signing keys cannot be read (%v): check the provider's jwks_uri", err)
		}
		return Good.Says("%s; signing keys: %d", issuer, keys)
	}
}

func countKeys(ctx context.Context, provider *oidc.Provider) (int, error) {
	var description struct {
		KeysURL string `json:"jwks_uri"`
	}
	if err := provider.Claims(&description); err != nil {
		return 0, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, description.KeysURL, nil)
	if err != nil {
		return 0, err
	}
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err
	}
	defer reply.Body.Close()
	var set struct{ Keys []json.RawMessage }
	if json.NewDecoder(reply.Body).Decode(&set) != nil || len(set.Keys) == 0 {
		return 0, errors.New("an answer of " + reply.Status + " holds none")
	}
	return len(set.Keys), nil
}
