package identity

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const (
	// tokenPrefix lets secret scanners, and Authenticate, recognise a built-in token.
	tokenPrefix = "dhv_"
	// expiredTokensKept is how long an expired token is still told apart from an unknown one.
	expiredTokensKept = 30 * 24 * time.Hour
)

// Grant is what a token allows, and for how long.
type Grant struct {
	UserID, ClientID uuid.UUID
	Scopes           []models.Scope
	TTL              time.Duration
}

// IssueToken makes a built-in token. Its text cannot be read back later.
func IssueToken(ctx context.Context, db *store.Store, grant Grant) (string, error) {
	now := time.Now()
	if err := db.ForgetTokens(ctx, now.Add(-expiredTokensKept)); err != nil {
		return "", err
	}
	bearer := tokenPrefix + rand.Text()
	err := db.InsertToken(ctx, models.Token{
		ID: uuid.New(), Hash: hashOf(bearer), UserID: grant.UserID, ClientID: grant.ClientID,
		Scopes: append([]models.Scope{}, grant.Scopes...), InsertedAt: now, ExpiresAt: now.Add(grant.TTL),
	})
	switch {
	case store.Violates(err, store.ConstraintTokenUser):
		return "", fmt.Errorf("the registry has no user %s", grant.UserID)
	case store.Violates(err, store.ConstraintTokenClient):
		return "", fmt.Errorf("the registry has no legal entity %s to be the client", grant.ClientID)
	case err != nil:
		return "", err
	}
	return bearer, nil
}

// Revoke ends a built-in token, as signing out should. Any other text is ignored.
func (a *Authenticator) Revoke(ctx context.Context, bearer string) error {
	return a.db.RevokeTokenByHash(ctx, hashOf(bearer), time.Now())
}

func (a *Authenticator) callerOfToken(ctx context.Context, bearer string) (models.Caller, error) {
	caller, expires, err := a.db.CallerByToken(ctx, hashOf(bearer))
	switch {
	case err != nil:
		return models.Caller{}, err
	case caller == nil:
		return models.Caller{}, ErrInvalidToken
	case !time.Now().Before(expires):
		return models.Caller{}, ErrExpiredToken
	}
	return *caller, nil
}

// hashOf needs no salt or stretching: a token has 130 random bits.
func hashOf(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}
