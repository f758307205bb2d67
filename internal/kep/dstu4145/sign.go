package dstu4145

import (
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/dohovir/dohovir/internal/kep/dstu4145/gf2m"
)

// PrivateKey signs for the sandbox and for tests. Its operations are not
// constant-time, so their timing can leak it: never load a real key.
type PrivateKey struct {
	d      *big.Int
	public *PublicKey
}

// GenerateKey makes a key from the bytes of rand.
func GenerateKey(c *Curve, rand io.Reader) (*PrivateKey, error) {
	d, err := c.randomScalar(rand)
	if err != nil {
		return nil, err
	}
	return newPrivateKey(c, &d), nil
}

// ParsePrivateKey reads a little-endian secret, as Bytes writes it.
func ParsePrivateKey(c *Curve, secret []byte) (*PrivateKey, error) {
	d, inRange := c.parseScalar(secret)
	if !inRange {
		return nil, errors.New("dstu4145: private key is not between 0 and the curve's order")
	}
	return newPrivateKey(c, &d), nil
}

func newPrivateKey(c *Curve, d *scalar) *PrivateKey {
	point := c.baseMultiple(d)
	point.negate() // the standard publishes -dG
	return &PrivateKey{d: d.number(), public: &PublicKey{curve: c, point: point}}
}

// Bytes returns the secret, little-endian.
func (k *PrivateKey) Bytes() []byte { return littleEndian(k.d, k.public.curve.scalarSize()) }

// Public returns the key that verifies this key's signatures.
func (k *PrivateKey) Public() *PublicKey { return k.public }

// Sign returns r then s, in equal little-endian halves. It is not constant-time.
func (k *PrivateKey) Sign(rand io.Reader, digest []byte) ([]byte, error) {
	c := k.public.curve
	h := c.digestElement(digest)
	for {
		nonce, err := c.randomScalar(rand)
		if err != nil {
			return nil, err
		}
		r := c.baseMultiple(&nonce).x
		c.field.Mul(&r, &r, &h)
		r.Truncate(c.commitmentBits())

		s := numberOf(&r)
		s.Mul(s, k.d).Add(s, nonce.number()).Mod(s, c.n)
		if !r.IsZero() && s.Sign() != 0 {
			return append(r.Bytes(c.scalarSize()), littleEndian(s, c.scalarSize())...), nil
		}
	}
}

// randomScalar returns a number from 1 to n-1. It reads 128 spare bits, which
// make the bias of the reduction negligible.
func (c *Curve) randomScalar(rand io.Reader) (scalar, error) {
	random := make([]byte, c.scalarSize()+16)
	if _, err := io.ReadFull(rand, random); err != nil {
		return scalar{}, fmt.Errorf("dstu4145: read random bytes: %w", err)
	}
	one := big.NewInt(1)
	k := new(big.Int).SetBytes(random)
	k.Mod(k, new(big.Int).Sub(c.n, one)).Add(k, one)
	return scalar(elementOf(k)), nil
}

func (k *scalar) number() *big.Int { return numberOf((*gf2m.Element)(k)) }
