package notices

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"strings"

	"github.com/dohovir/dohovir/models"
)

// sealedMark starts a stored secret that is encrypted. One in the clear starts with whsec_.
const sealedMark = "aes256gcm:"

var errUnreadableSecret = errors.New("the secret is encrypted with a key that DOHOVIR_WEBHOOK_KEY lacks")

// Keys encrypt webhook secrets in the database: the first encrypts, and any decrypts. With none, they are stored in the clear.
type Keys []cipher.AEAD

// NewKeys takes random text, which needs no stretching.
func NewKeys(texts ...string) (keys Keys, err error) {
	for _, text := range texts {
		key, err := hkdf.Key(sha256.New, []byte(text), nil, "dohovir webhook secrets", 32)
		if err != nil {
			return nil, err
		}
		block, err := aes.NewCipher(key)
		if err != nil {
			return nil, err
		}
		sealer, err := cipher.NewGCMWithRandomNonce(block)
		if err != nil {
			return nil, err
		}
		keys = append(keys, sealer)
	}
	return keys, nil
}

// seal gives the endpoint's secret as it should be stored. It is bound to the id, so it is of no use in another row.
func (k Keys) seal(endpoint models.WebhookEndpoint) string {
	if len(k) == 0 {
		return endpoint.Secret
	}
	return sealedMark + base64.StdEncoding.EncodeToString(k[0].Seal(nil, nil, []byte(endpoint.Secret), endpoint.ID[:]))
}

// open reads a stored endpoint's secret. It is current if sealing it again would not change how it is kept.
func (k Keys) open(stored models.WebhookEndpoint) (secret string, current bool, err error) {
	encoded, sealed := strings.CutPrefix(stored.Secret, sealedMark)
	if !sealed {
		return stored.Secret, len(k) == 0, nil
	}
	// Damaged text fails below, as any other change to it does.
	box, _ := base64.StdEncoding.DecodeString(encoded)
	for i, key := range k {
		if opened, err := key.Open(nil, nil, box, stored.ID[:]); err == nil {
			return string(opened), i == 0, nil
		}
	}
	return "", false, errUnreadableSecret
}

// Secrets counts the stored webhook secrets that an operator should know of.
type Secrets struct {
	// Clear are not encrypted. Unreadable are, but with none of our keys, so their endpoints are sent nothing.
	Clear, Unreadable int
}

// CheckSecrets changes nothing.
func (s *Service) CheckSecrets(ctx context.Context) (secrets Secrets, err error) {
	endpoints, err := s.db.WebhookEndpoints(ctx)
	for _, endpoint := range endpoints {
		if _, _, err := s.Keys.open(endpoint); err != nil {
			secrets.Unreadable++
		} else if !strings.HasPrefix(endpoint.Secret, sealedMark) {
			secrets.Clear++
		}
	}
	return secrets, err
}

// SealSecrets encrypts, with the first key, each secret that is in the clear or under a later key.
func (s *Service) SealSecrets(ctx context.Context) error {
	endpoints, err := s.db.WebhookEndpoints(ctx)
	if err != nil {
		return err
	}
	for _, endpoint := range endpoints {
		secret, current, err := s.Keys.open(endpoint)
		if err != nil || current {
			continue
		}
		endpoint.Secret = secret
		if err := s.db.SetWebhookSecret(ctx, endpoint.ID, s.Keys.seal(endpoint)); err != nil {
			return err
		}
	}
	return nil
}
