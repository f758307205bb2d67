package containers

import (
	"encoding/hex"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// Algorithm is a hash function, named by its object identifier.
type Algorithm string

// Algorithms are those that a signature may use. Hash many candidates only under
// the ones that the files at hand use: the national ones are slow.
func Algorithms() []Algorithm {
	return []Algorithm{
		Algorithm(pki.GOST34311), Algorithm(pki.Kupyna256), Algorithm(pki.Kupyna384), Algorithm(pki.Kupyna512),
		Algorithm(pki.SHA256), Algorithm(pki.SHA384), Algorithm(pki.SHA512),
	}
}

func (a Algorithm) supported() bool { return slices.Contains(Algorithms(), a) }

// Digest names content by its hash. It can be stored, and be the key of a map.
type Digest struct {
	Algorithm Algorithm
	Hex       string
}

// Sum is the digest that a signature over the content would carry. GOST 34.311
// uses the default S-box, from which only some old keys depart. Under an
// algorithm that is not supported Hex is empty, which no file's digest is.
func (a Algorithm) Sum(content []byte) Digest {
	sum, _ := pki.Hash(a).Sum(content)
	return Digest{a, hex.EncodeToString(sum)}
}

// candidates hashes each content at most once under an algorithm, and only when it must.
type candidates struct {
	contents [][]byte
	digests  map[Algorithm][]Digest
}

func (c candidates) find(want Digest) []byte {
	algorithm := want.Algorithm
	for i, content := range c.contents {
		if i == len(c.digests[algorithm]) {
			c.digests[algorithm] = append(c.digests[algorithm], algorithm.Sum(content))
		}
		if c.digests[algorithm][i] == want {
			return content
		}
	}
	return nil
}
