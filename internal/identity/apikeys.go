package identity

import (
	"crypto/sha256"

	"github.com/dohovir/dohovir/internal/refusal"
)

// APIKeys are the secrets of the medical information systems that may call. With none, no key is asked for.
type APIKeys map[[sha256.Size]byte]bool

// NewAPIKeys keeps hashes, so that the time a lookup takes says nothing about a key.
func NewAPIKeys(keys []string) APIKeys {
	hashes := APIKeys{}
	for _, key := range keys {
		hashes[sha256.Sum256([]byte(key))] = true
	}
	return hashes
}

// Check judges the value of the api-key header.
func (k APIKeys) Check(header string) error {
	switch {
	case len(k) == 0:
		return nil
	case header == "":
		return refusal.Unauthorized("API-KEY header required")
	case !k[sha256.Sum256([]byte(header))]:
		return refusal.Unauthorized("Invalid API-KEY")
	}
	return nil
}
