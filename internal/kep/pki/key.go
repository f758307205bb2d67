package pki

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"strings"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
)

// Shorter RSA keys are too weak; longer ones would let a stranger waste our time.
const minRSABits, maxRSABits = 2048, 8192

// ErrBadSignature means that the maths does not hold.
var ErrBadSignature = errors.New("the signature does not match the key and the signed data")

// scheme is what a signature algorithm's identifier stands for.
type scheme struct {
	key ber.OID
	// hash is empty where CMS names the hash separately.
	hash Hash
}

var schemes = map[ber.OID]scheme{
	OIDDSTU4145:              {OIDDSTU4145, GOST34311},
	oidDSTU4145BigEndian:     {OIDDSTU4145, GOST34311},
	OIDDSTU4145Kupyna256:     {OIDDSTU4145, Kupyna256},
	OIDDSTU4145Kupyna384:     {OIDDSTU4145, Kupyna384},
	OIDDSTU4145Kupyna512:     {OIDDSTU4145, Kupyna512},
	oidDSTU4145Kupyna + ".1": {OIDDSTU4145, Kupyna256},
	oidDSTU4145Kupyna + ".2": {OIDDSTU4145, Kupyna384},
	oidDSTU4145Kupyna + ".3": {OIDDSTU4145, Kupyna512},
	oidECDSA:                 {oidECDSA, ""},
	OIDECDSASHA256:           {oidECDSA, SHA256},
	"1.2.840.10045.4.3.3":    {oidECDSA, SHA384},
	"1.2.840.10045.4.3.4":    {oidECDSA, SHA512},
	oidRSA:                   {oidRSA, ""},
	OIDRSASHA256:             {oidRSA, SHA256},
	"1.2.840.113549.1.1.12":  {oidRSA, SHA384},
	"1.2.840.113549.1.1.13":  {oidRSA, SHA512},
}

// PublicKey is a DSTU 4145, ECDSA or RSA key.
type PublicKey struct {
	// SBox is the key's own S-box for GOST 34.311, or the default one.
	SBox gost34311.SBox

	kind ber.OID
	key  crypto.PublicKey
}

func parsePublicKey(info []byte) (*PublicKey, error) {
	r := ber.NewReader(info).Sequence()
	parameters := r.Sequence()
	algorithm := parameters.OID()
	switch {
	case algorithm == OIDDSTU4145, algorithm == oidDSTU4145BigEndian,
		strings.HasPrefix(string(algorithm), string(oidDSTU4145Kupyna)+"."):
		return parseDSTUKey(parameters, r.Bits(), algorithm == oidDSTU4145BigEndian)
	case algorithm != oidECDSA && algorithm != oidRSA:
		return nil, fmt.Errorf("the key algorithm %s is not supported", algorithm)
	}
	key, err := x509.ParsePKIXPublicKey(info)
	if err != nil {
		return nil, fmt.Errorf("the public key cannot be used: %w", err)
	}
	if key, ok := key.(*rsa.PublicKey); ok && (key.N.BitLen() < minRSABits || key.N.BitLen() > maxRSABits) {
		return nil, fmt.Errorf("an RSA key must have %d to %d bits", minRSABits, maxRSABits)
	}
	return &PublicKey{SBox: gost34311.DefaultSBox, kind: algorithm, key: key}, nil
}

// Verify checks a signature over message. CMS names the hash beside the
// algorithm; elsewhere hash is empty and the algorithm implies it.
func (k *PublicKey) Verify(algorithm ber.OID, hash Hash, message, signature []byte) error {
	scheme, known := schemes[algorithm]
	if hash == "" {
		hash = scheme.hash
	}
	switch {
	case !known:
		return fmt.Errorf("the signature algorithm %s is not supported", algorithm)
	case scheme.key != k.kind:
		return errors.New("the signature algorithm does not suit the key")
	case hash != scheme.hash && (scheme.hash != "" || hash == SHA1 || standardHashes[hash] == 0):
		return errors.New("the hash algorithm does not suit the signature algorithm")
	}
	digest, err := hash.SumWith(k.SBox, message)
	if err != nil {
		return err
	}
	var valid bool
	switch key := k.key.(type) {
	case *dstu4145.PublicKey:
		valid = verifyDSTU(key, digest, signature, algorithm == oidDSTU4145BigEndian)
	case *ecdsa.PublicKey:
		valid = ecdsa.VerifyASN1(key, digest, signature)
	case *rsa.PublicKey:
		valid = rsa.VerifyPKCS1v15(key, standardHashes[hash], digest, signature) == nil
	}
	if !valid {
		return ErrBadSignature
	}
	return nil
}

// Signed is the frame that certificates, CRLs and OCSP answers share.
type Signed struct {
	body      []byte
	algorithm ber.OID
	signature []byte
}

// readSigned takes the body, algorithm and signature from r, and opens the body.
func readSigned(r *ber.Reader) (Signed, *ber.Reader) {
	body := r.Next(ber.TagSequence)
	return Signed{body: body.Raw, algorithm: r.Algorithm(), signature: r.Bits()}, body.Open()
}

// readInnerAlgorithm takes the signed copy of the algorithm's name.
func (s Signed) readInnerAlgorithm(body *ber.Reader) {
	if body.Algorithm() != s.algorithm {
		body.Fail(errors.New("two different signature algorithms are named"))
	}
}

// CheckSignature checks that the signer's key made the signature.
func (s Signed) CheckSignature(signer *Certificate) error {
	key, err := signer.Key()
	if err != nil {
		return err
	}
	return key.Verify(s.algorithm, "", s.body, s.signature)
}
