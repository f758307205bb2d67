package pki

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
)

// Real certificates have under 2 KB.
const maxCertificateSize = 64 << 10

// KeyUsage is the first byte of the keyUsage bit string.
type KeyUsage byte

// The usages that we check.
const (
	UsageDigitalSignature KeyUsage = 0x80
	UsageNonRepudiation   KeyUsage = 0x40
	UsageCertSign         KeyUsage = 0x04
	UsageCRLSign          KeyUsage = 0x02

	usageUnrestricted KeyUsage = 0xff
)

// Certificate is an X.509 certificate. It is safe for concurrent use.
type Certificate struct {
	Signed
	Raw                 []byte
	Serial              *big.Int
	Issuer, Subject     Name
	NotBefore, NotAfter time.Time
	DRFO, EDRPOU        string

	SubjectKeyID, AuthorityKeyID []byte
	IsCA                         bool
	// MaxPathLength is how many CAs may stand below this one; -1 is any number.
	MaxPathLength int
	// Unhandled names an extension that must be understood and is not.
	Unhandled ber.OID

	OCSPAddresses, CRLAddresses, DeltaCRLAddresses []string

	usage    KeyUsage
	purposes []ber.OID
	// Kept as received, because OCSP names a certificate by them.
	rawSerial, keyBits []byte
	key                func() (*PublicKey, error)
	// digests maps a Hash to the digest of Raw. Every time-stamp names its
	// authority's certificate by one.
	digests sync.Map
}

// ParseCertificate reads one certificate. Its key is read on first use, since
// that costs about as much as checking a signature.
func ParseCertificate(der []byte) (*Certificate, error) {
	if len(der) > maxCertificateSize {
		return nil, fmt.Errorf("the certificate is larger than %d KB", maxCertificateSize>>10)
	}
	c := &Certificate{Raw: der, MaxPathLength: -1, usage: usageUnrestricted}
	r := ber.NewReader(der)
	frame := r.Sequence()
	var body *ber.Reader
	c.Signed, body = readSigned(frame)
	frame.End()
	r.End()

	body.Optional(ber.Field(0)) // version
	c.rawSerial = body.Next(ber.TagInteger).Raw
	c.Serial = body.Within(c.rawSerial).Serial()
	c.readInnerAlgorithm(body)
	c.Issuer = readName(body)
	validity := body.Sequence()
	c.NotBefore, c.NotAfter = validity.Time(), validity.Time()
	c.Subject = readName(body)
	keyInfo := body.Next(ber.TagSequence)
	key := keyInfo.Open()
	key.Next(ber.TagSequence)
	c.keyBits = key.Bits()
	body.Optional(ber.Leaf(1)) // issuerUniqueID
	body.Optional(ber.Leaf(2)) // subjectUniqueID
	c.Unhandled = cmp.Or(readTaggedExtensions(body, 3, c.readExtension), c.Unhandled)
	body.End()
	if err := r.Err(); err != nil {
		return nil, fmt.Errorf("the certificate is damaged: %w", err)
	}
	c.DRFO, c.EDRPOU = cmp.Or(c.DRFO, c.Subject.drfo), cmp.Or(c.EDRPOU, c.Subject.edrpou)
	c.key = sync.OnceValues(func() (*PublicKey, error) { return parsePublicKey(keyInfo.Raw) })
	return c, nil
}

// Key returns the subject's public key.
func (c *Certificate) Key() (*PublicKey, error) { return c.key() }

// ExpectReuse makes the first use of the key build tables that speed up every
// later one. Call it before the certificate is shared.
func (c *Certificate) ExpectReuse() {
	parse := c.key
	c.key = sync.OnceValues(func() (*PublicKey, error) {
		key, err := parse()
		if err != nil {
			return nil, err
		}
		if dstu, ok := key.key.(*dstu4145.PublicKey); ok {
			dstu.Precompute()
		}
		return key, nil
	})
}

// HasDigest reports whether the whole certificate hashes to digest.
func (c *Certificate) HasDigest(hash Hash, digest []byte) bool {
	known, ok := c.digests.Load(hash)
	if !ok {
		key, err := c.Key()
		if err != nil {
			return false
		}
		sum, err := hash.SumWith(key.SBox, c.Raw)
		if err != nil {
			return false
		}
		known = string(sum)
		c.digests.Store(hash, known)
	}
	return known == string(digest)
}

// SerialText is the serial number in upper-case hex, in whole bytes.
func (c *Certificate) SerialText() string {
	text := cmp.Or(fmt.Sprintf("%X", c.Serial.Bytes()), "00")
	if c.Serial.Sign() < 0 {
		return "-" + text
	}
	return text
}

// Allows reports whether the key may be put to any of the usages.
func (c *Certificate) Allows(usages KeyUsage) bool { return c.usage&usages != 0 }

// HasPurpose reports whether the extended key usage names the purpose.
func (c *Certificate) HasPurpose(purpose ber.OID) bool { return slices.Contains(c.purposes, purpose) }

// IsAuthority reports whether the subject is a CA, a time-stamp authority or an
// OCSP responder, rather than someone who signs documents.
func (c *Certificate) IsAuthority() bool {
	return c.IsCA || c.HasPurpose(PurposeTimeStamping) || c.HasPurpose(PurposeOCSPSigning)
}

// ValidAt reports whether the moment lies within the certificate's dates.
func (c *Certificate) ValidAt(moment time.Time) bool {
	return !moment.Before(c.NotBefore) && !moment.After(c.NotAfter)
}
