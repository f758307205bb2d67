package kep_test

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

const (
	// Envelopes made by an independent signer on Bouncy Castle.
	samples      = "testdata/bouncycastle"
	samplesTrust = samples + "/trust"
	// Other people's files, which are not ours to copy. They name real hosts,
	// so they are only ever verified offline.
	publicFiles = "../../../shared/signatures"
)

func TestIndependentSignersEnvelopes(t *testing.T) {
	type who struct {
		surname, drfo, edrpou string
		stamp                 bool
	}
	official := who{"Тестенко", "1111111118", "11111111", false}
	stamp := who{"", "", "11111111", true}
	owner := who{"Приклад'юк", "2222222225", "22222222", false}
	passport := who{"Тестова", "AB123456", "", false}
	verifier := trusting(t, samplesTrust, kep.Options{Revocation: kep.RevocationIfNamed})

	for file, want := range map[string][]who{
		"1-signature.p7s":                 {official},
		"2-signature-stamp.p7s":           {stamp, official},
		"3-signature-stamp-signature.p7s": {owner, stamp, official},
		"parallel.p7s":                    {owner, official},
		"ber-indefinite.p7s":              {official},
		"kupyna256.p7s":                   {owner},
		"kupyna512-m431.p7s":              {passport},
		"gost-m431.p7s":                   {passport},
	} {
		t.Run(file, func(t *testing.T) {
			result := verify(t, verifier, readFile(t, samples, file))
			require.NoError(t, result.Err())
			assert.Equal(t, readFile(t, samples, "content.json"), result.Content)
			var got []who
			for _, signer := range result.Signers {
				got = append(got, who{signer.Surname, signer.DRFO, signer.EDRPOU, signer.IsStamp})
				assert.True(t, signer.SignatureValid && signer.Trusted)
				assert.NotZero(t, signer.SignedAt)
			}
			assert.Equal(t, want, got)
		})
	}

	result := verify(t, verifier, readFile(t, samples, "no-timestamp.p7s"))
	assert.True(t, result.Signers[0].SignatureValid)
	assert.EqualError(t, result.Err(), "the signature has no time-stamp")
}

type manifest struct {
	Envelopes []struct {
		File          string
		ContentFile   string `json:"content_file"`
		ContentSHA256 string `json:"content_sha256"`
		Verdict       string `json:"expected_verdict"`
		Signers       []manifestSigner
	}
	Certificates []struct {
		File       string
		CommonName string `json:"common_name"`
		Valid      [2]time.Time
		SelfSigned bool   `json:"self_signed"`
		IssuerFile string `json:"issuer_file"`
	}
}

type manifestSigner struct {
	DRFO, EDRPOU, Surname string
	IsStamp               bool         `json:"is_stamp"`
	Valid                 [2]time.Time `json:"certificate_valid"`
	Chain                 []string
	ChainBuilds           bool `json:"chain_builds"`
	ContentStamp          struct {
		Time  time.Time
		Valid bool `json:"signature_valid"`
	} `json:"content_timestamp"`
}

func readManifest(t *testing.T) (m manifest) {
	t.Helper()
	testenv.SharedPath(t, "signatures")
	require.NoError(t, json.Unmarshal(readFile(t, publicFiles, "manifest.json"), &m))
	require.NotEmpty(t, m.Envelopes)
	require.NotEmpty(t, m.Certificates)
	return m
}

func TestPublicEnvelopes(t *testing.T) {
	m := readManifest(t)
	verifier := trusting(t, filepath.Join(publicFiles, "files/certs"), offline)
	for _, want := range m.Envelopes {
		t.Run(filepath.Base(want.File), func(t *testing.T) {
			in := kep.Input{Envelope: readFile(t, publicFiles, want.File), At: want.Signers[0].Valid[1].Add(-time.Hour)}
			if want.ContentFile != "" {
				in.Detached = readFile(t, publicFiles, want.ContentFile)
			}
			result, err := verifier.Verify(t.Context(), in)
			require.NoError(t, err)
			digest := sha256.Sum256(result.Content)
			assert.Equal(t, want.ContentSHA256, hex.EncodeToString(digest[:]))
			require.Len(t, result.Signers, len(want.Signers))
			for i, signer := range want.Signers {
				got := result.Signers[i]
				assert.Equal(t, want.Verdict == "valid", got.SignatureValid, got.Err)
				assert.Equal(t, []string{signer.DRFO, signer.EDRPOU, signer.Surname}, []string{got.DRFO, got.EDRPOU, got.Surname})
				assert.Equal(t, signer.IsStamp, got.IsStamp)
				// A self-signed certificate builds its own chain, but is not listed.
				trusted := signer.ChainBuilds && len(signer.Chain) > 0
				assert.Equal(t, trusted, got.Trusted, got.Err)
				if trusted && signer.ContentStamp.Valid {
					require.NoError(t, got.Err)
					assert.Equal(t, signer.ContentStamp.Time, got.SignedAt)
				} else {
					assert.Error(t, got.Err)
				}
			}
		})
	}
}

func TestPublicCertificates(t *testing.T) {
	for _, want := range readManifest(t).Certificates {
		t.Run(filepath.Base(want.File), func(t *testing.T) {
			certificate, err := pki.ParseCertificate(readFile(t, publicFiles, want.File))
			require.NoError(t, err)
			assert.Equal(t, want.CommonName, certificate.Subject.CommonName)
			assert.Equal(t, want.Valid, [2]time.Time{certificate.NotBefore, certificate.NotAfter})
			assert.Empty(t, certificate.Unhandled)
			_, err = certificate.Key()
			require.NoError(t, err)
			if want.SelfSigned {
				want.IssuerFile = want.File
			}
			// One issuer that the manifest names is not among the files.
			if der, err := os.ReadFile(filepath.Join(publicFiles, want.IssuerFile)); err == nil {
				issuer, err := pki.ParseCertificate(der)
				require.NoError(t, err)
				assert.NoError(t, certificate.CheckSignature(issuer))
			}
		})
	}
}

func TestPublicOCSPAnswersProveStatus(t *testing.T) {
	readManifest(t)
	verifier := trusting(t, filepath.Join(publicFiles, "files/certs"), offline)
	result, err := verifier.Recheck(t.Context(), kep.Input{Envelope: readFile(t, publicFiles, "files/czo-test-x-long.p7s")}, kep.Evidence{})
	require.NoError(t, err)
	require.NoError(t, result.Err())
	assert.True(t, result.Signers[0].RevocationProved)
}
