package pki

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
)

var message = []byte("message")

func asIs(b []byte) []byte { return b }

// m257KeyInfo spells out p, with byte strings in the given order.
func m257KeyInfo(algorithm ber.OID, order func([]byte) []byte, p dstu4145.Params, sbox, point []byte) []byte {
	curve := ber.Sequence(
		ber.Sequence(ber.Int(p.M), ber.Int(p.Exponents[0])), ber.Int(p.A),
		ber.Octets(order(Reversed(p.B.Bytes()))), ber.Integer(p.N), ber.Octets(order(p.G)),
	)
	return ber.Sequence(ber.Sequence(algorithm.Encode(), ber.Sequence(curve, sbox)), ber.Bits(ber.Octets(order(point))))
}

func signDSTU(t *testing.T, sbox gost34311.SBox) (point, signature []byte) {
	t.Helper()
	key, err := dstu4145.GenerateKey(dstu4145.M257(), rand.Reader)
	require.NoError(t, err)
	digest, err := GOST34311.SumWith(sbox, message)
	require.NoError(t, err)
	signature, err = key.Sign(rand.Reader, digest)
	require.NoError(t, err)
	return key.Public().Bytes(), signature
}

func TestBigEndianKey(t *testing.T) {
	point, signature := signDSTU(t, gost34311.DefaultSBox)
	key, err := parsePublicKey(m257KeyInfo(oidDSTU4145BigEndian, Reversed, dstu4145.M257().Params(), nil, point))
	require.NoError(t, err)
	require.NoError(t, key.Verify(oidDSTU4145BigEndian, "", message, Reversed(signature)))
	require.ErrorIs(t, key.Verify(oidDSTU4145BigEndian, "", message, signature), ErrBadSignature)
}

func TestKeysOwnSBoxIsUsed(t *testing.T) {
	own := gost34311.SBox(Reversed(gost34311.DefaultSBox[:]))
	point, signature := signDSTU(t, own)
	verify := func(sbox []byte) error {
		key, err := parsePublicKey(m257KeyInfo(OIDDSTU4145, asIs, dstu4145.M257().Params(), sbox, point))
		require.NoError(t, err)
		return key.Verify(OIDDSTU4145, "", message, signature)
	}
	require.NoError(t, verify(ber.Octets(own[:])))
	require.ErrorIs(t, verify(nil), ErrBadSignature)
}

func TestOnlyStandardCurvesAreAccepted(t *testing.T) {
	point, _ := signDSTU(t, gost34311.DefaultSBox)
	for name, alter := range map[string]func(*dstu4145.Params){
		"m":          func(p *dstu4145.Params) { p.M = 263 },
		"polynomial": func(p *dstu4145.Params) { p.Exponents = []int{41} },
		"a":          func(p *dstu4145.Params) { p.A = 1 },
		"b":          func(p *dstu4145.Params) { p.B = big.NewInt(1) },
		"order":      func(p *dstu4145.Params) { p.N = big.NewInt(7) },
		"base point": func(p *dstu4145.Params) { p.G = point },
	} {
		params := dstu4145.M257().Params()
		alter(&params)
		_, err := parsePublicKey(m257KeyInfo(OIDDSTU4145, asIs, params, nil, point))
		require.ErrorIs(t, err, errUnknownCurve, name)
	}
	require.Nil(t, namedCurve(OIDDSTU4145Curves+".10"))
}

func TestWeakOrMismatchedAlgorithmsAreRefused(t *testing.T) {
	generate := func(bits int) (*rsa.PrivateKey, *PublicKey, error) {
		private, err := rsa.GenerateKey(rand.Reader, bits)
		require.NoError(t, err)
		info, err := x509.MarshalPKIXPublicKey(private.Public())
		require.NoError(t, err)
		key, err := parsePublicKey(info)
		return private, key, err
	}
	_, _, err := generate(1024)
	require.ErrorContains(t, err, "must have 2048 to 8192 bits")

	private, key, err := generate(2048)
	require.NoError(t, err)
	sign := func(hash Hash, id crypto.Hash) []byte {
		digest, err := hash.Sum(message)
		require.NoError(t, err)
		signature, err := private.Sign(rand.Reader, digest, id)
		require.NoError(t, err)
		return signature
	}
	signature := sign(SHA256, crypto.SHA256)
	require.NoError(t, key.Verify(oidRSA, SHA256, message, signature))
	require.ErrorContains(t, key.Verify(oidRSA, SHA1, message, sign(SHA1, crypto.SHA1)), "does not suit the signature algorithm")
	require.ErrorContains(t, key.Verify(oidRSA, GOST34311, message, signature), "does not suit the signature algorithm")
	require.ErrorContains(t, key.Verify(OIDRSASHA256, SHA512, message, signature), "does not suit the signature algorithm")
	require.ErrorContains(t, key.Verify(OIDECDSASHA256, SHA256, message, signature), "does not suit the key")
	require.ErrorContains(t, key.Verify("1.2.3", SHA256, message, signature), "not supported")
}
