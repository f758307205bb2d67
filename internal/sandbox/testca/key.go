package testca

import (
	"cmp"
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"fmt"
	"slices"
	"strconv"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// Algorithm is a kind of key.
type Algorithm int

// The kinds of key. ECDSA is on P-256 and RSA has 2048 bits; both use SHA-256.
const (
	DSTU4145 Algorithm = iota
	ECDSA
	RSA
)

var dstuAlgorithms = map[pki.Hash]ber.OID{
	pki.GOST34311: pki.OIDDSTU4145,
	pki.Kupyna256: pki.OIDDSTU4145Kupyna256,
	pki.Kupyna384: pki.OIDDSTU4145Kupyna384,
	pki.Kupyna512: pki.OIDDSTU4145Kupyna512,
}

// Key is a private key with its certificate. It is safe for concurrent use.
type Key struct {
	Certificate *pki.Certificate

	ca        *CA
	hash      pki.Hash
	algorithm ber.OID
	// One of these is set.
	dstu     *dstu4145.PrivateKey
	standard crypto.Signer
}

// generate makes a key without a certificate, and its SubjectPublicKeyInfo.
func (ca *CA) generate(subject Subject) (key *Key, info []byte, err error) {
	key = &Key{ca: ca, hash: pki.SHA256}
	switch subject.Algorithm {
	case DSTU4145:
		key.hash = cmp.Or(subject.Hash, pki.GOST34311)
		if key.algorithm = dstuAlgorithms[key.hash]; key.algorithm == "" {
			return nil, nil, fmt.Errorf("DSTU 4145 does not sign with the hash %s", key.hash)
		}
		if key.dstu, err = dstu4145.GenerateKey(cmp.Or(subject.Curve, dstu4145.M257()), rand.Reader); err != nil {
			return nil, nil, err
		}
		return key, dstuKeyInfo(key.dstu.Public(), subject.NamedCurve), nil
	case ECDSA:
		key.algorithm = pki.OIDECDSASHA256
		key.standard, err = ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	case RSA:
		key.algorithm = pki.OIDRSASHA256
		key.standard, err = rsa.GenerateKey(rand.Reader, 2048)
	default:
		err = fmt.Errorf("unknown algorithm %d", subject.Algorithm)
	}
	if err != nil {
		return nil, nil, err
	}
	info, err = x509.MarshalPKIXPublicKey(key.standard.Public())
	return key, info, err
}

// dstuKeyInfo spells the curve out by default, as most real certificates do.
func dstuKeyInfo(key *dstu4145.PublicKey, named bool) []byte {
	curve := explicitCurve(key.Curve().Params())
	if named {
		curve = (pki.OIDDSTU4145Curves + ber.OID("."+strconv.Itoa(slices.Index(dstu4145.Curves(), key.Curve())))).Encode()
	}
	parameters := ber.Sequence(curve, ber.Octets(gost34311.DefaultSBox[:]))
	return ber.Sequence(ber.Sequence(pki.OIDDSTU4145.Encode(), parameters), ber.Bits(ber.Octets(key.Bytes())))
}

func explicitCurve(p dstu4145.Params) []byte {
	var exponents [][]byte
	for _, exponent := range p.Exponents {
		exponents = append(exponents, ber.Int(exponent))
	}
	polynomial := exponents[0]
	if len(exponents) > 1 {
		polynomial = ber.Sequence(exponents...)
	}
	b := pki.Reversed(p.B.FillBytes(make([]byte, (p.M+7)/8)))
	return ber.Sequence(ber.Sequence(ber.Int(p.M), polynomial), ber.Int(p.A), ber.Octets(b), ber.Integer(p.N), ber.Octets(p.G))
}

func (k *Key) stored() storedKey {
	return storedKey{Certificate: k.Certificate.Raw, PrivateKey: k.dstu.Bytes()}
}

func (ca *CA) restore(stored storedKey, curve *dstu4145.Curve) (key *Key, err error) {
	key = &Key{ca: ca, hash: pki.GOST34311, algorithm: pki.OIDDSTU4145}
	if key.Certificate, err = pki.ParseCertificate(stored.Certificate); err != nil {
		return nil, err
	}
	key.dstu, err = dstu4145.ParsePrivateKey(curve, stored.PrivateKey)
	return key, err
}

// digest cannot fail: a key is only ever made with a hash that is supported.
func (k *Key) digest(data []byte) []byte {
	sum, _ := k.hash.Sum(data)
	return sum
}

func (k *Key) algorithmID() []byte { return ber.Sequence(k.algorithm.Encode()) }

func (k *Key) signature(message []byte) ([]byte, error) {
	if k.dstu != nil {
		return k.dstu.Sign(rand.Reader, k.digest(message))
	}
	return k.standard.Sign(rand.Reader, k.digest(message), crypto.SHA256)
}

// seal signs the body of a certificate, CRL or OCSP answer.
func (k *Key) seal(body []byte, trailer []byte) ([]byte, error) {
	signature, err := k.signature(body)
	if err != nil {
		return nil, err
	}
	if k.dstu != nil {
		signature = ber.Octets(signature)
	}
	return ber.Sequence(body, k.algorithmID(), ber.Bits(signature), trailer), nil
}
