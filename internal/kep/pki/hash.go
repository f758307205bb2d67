package pki

import (
	"crypto"
	_ "crypto/sha1" // these three register their hashes
	_ "crypto/sha256"
	_ "crypto/sha512"
	"fmt"
	"hash"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
	"github.com/dohovir/dohovir/internal/kep/kupyna"
)

// Hash is a hash function, named by its object identifier.
type Hash ber.OID

// The hash functions in use.
const (
	GOST34311      = Hash(ukraine + ".1.2.1")
	Kupyna256      = Hash(ukraine + ".1.2.2.1")
	Kupyna384      = Hash(ukraine + ".1.2.2.2")
	Kupyna512      = Hash(ukraine + ".1.2.2.3")
	SHA256    Hash = "2.16.840.1.101.3.4.2.1"
	SHA384    Hash = "2.16.840.1.101.3.4.2.2"
	SHA512    Hash = "2.16.840.1.101.3.4.2.3"
	// SHA1 may name a certificate. No signature or time-stamp may rest on it.
	SHA1 Hash = "1.3.14.3.2.26"
)

var standardHashes = map[Hash]crypto.Hash{
	SHA1: crypto.SHA1, SHA256: crypto.SHA256, SHA384: crypto.SHA384, SHA512: crypto.SHA512,
}

// Sum hashes data, with the default S-box where one is needed.
func (h Hash) Sum(data []byte) ([]byte, error) { return h.SumWith(gost34311.DefaultSBox, data) }

// SumWith hashes data. Only GOST 34.311 uses the S-box.
func (h Hash) SumWith(sbox gost34311.SBox, data []byte) ([]byte, error) {
	var state hash.Hash
	switch h {
	case GOST34311:
		state = gost34311.New(sbox)
	case Kupyna256:
		state = kupyna.New256()
	case Kupyna384:
		state = kupyna.New384()
	case Kupyna512:
		state = kupyna.New512()
	case SHA1, SHA256, SHA384, SHA512:
		state = standardHashes[h].New()
	default:
		return nil, fmt.Errorf("the hash algorithm %s is not supported", h)
	}
	state.Write(data)
	return state.Sum(nil), nil
}

// Encode encodes the hash's AlgorithmIdentifier.
func (h Hash) Encode() []byte { return ber.Sequence(ber.OID(h).Encode()) }
