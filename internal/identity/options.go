package identity

import (
	"cmp"
	"errors"
	"net/netip"
	"net/url"
	"time"
)

// OIDCOptions describe the operator's OpenID Connect provider. Without an Issuer there is none.
type OIDCOptions struct {
	Issuer string
	// Audience is what the API demands in a JWT's aud. Without it the API takes no JWTs.
	Audience string
	// The claims that hold the user's id, the legal entity's id and the scopes: by default sub, client_id and scope.
	UserClaim, ClientClaim, ScopeClaim string

	// ClientID and ClientSecret are the console's at the provider. Without ClientID there is no sign-in.
	ClientID, ClientSecret string
	// SignInScopes are asked for at sign-in, beside openid.
	SignInScopes []string
	// SessionTTL is how long a sign-in lasts: by default 8 hours.
	SessionTTL time.Duration
}

// Validate names the setting that is missing or unsafe.
func (o OIDCOptions) Validate() error {
	used := o.Audience != "" || o.ClientID != ""
	switch {
	case o.Issuer == "" && used:
		return errors.New("DOHOVIR_OIDC_ISSUER is needed with DOHOVIR_OIDC_AUDIENCE or DOHOVIR_OIDC_CLIENT_ID")
	case o.Issuer == "":
		return nil
	case !used:
		return errors.New("DOHOVIR_OIDC_ISSUER needs DOHOVIR_OIDC_AUDIENCE (for the API) or DOHOVIR_OIDC_CLIENT_ID (for the console)")
	case !secureURL(o.Issuer):
		return errors.New("DOHOVIR_OIDC_ISSUER must be an https URL (http is for loopback only)")
	case o.SessionTTL < 0:
		return errors.New("DOHOVIR_OIDC_SESSION_TTL must not be negative")
	}
	return nil
}

func (o OIDCOptions) withDefaults() OIDCOptions {
	o.UserClaim = cmp.Or(o.UserClaim, "sub")
	o.ClientClaim = cmp.Or(o.ClientClaim, "client_id")
	o.ScopeClaim = cmp.Or(o.ScopeClaim, "scope")
	o.SessionTTL = cmp.Or(o.SessionTTL, 8*time.Hour)
	return o
}

func secureURL(text string) bool {
	address, err := url.Parse(text)
	if err != nil || address.Host == "" {
		return false
	}
	ip, _ := netip.ParseAddr(address.Hostname())
	return address.Scheme == "https" || address.Scheme == "http" && (ip.IsLoopback() || address.Hostname() == "localhost")
}
