package testca

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// Subject is what a certificate should say. Every field is optional.
type Subject struct {
	Surname, GivenNames, Organization string
	DRFO, EDRPOU                      string
	// Stamp makes an organisation's stamp rather than a person's signature.
	Stamp bool
	// The dates default to 2020 and twenty years from now.
	NotBefore, NotAfter time.Time

	// CommonName defaults to the person's or the organisation's name.
	CommonName string
	// CodesInName puts the codes in the subject's name, as TINUA- and NTRUA-,
	// instead of in subjectDirectoryAttributes.
	CodesInName bool
	// NumbersInName are further serialNumber attributes, such as PASUA-AB123456.
	NumbersInName []string
	// Serial defaults to a random number that the CA knows for its own.
	Serial *big.Int

	Algorithm Algorithm
	// Curve and Hash are for DSTU 4145, and default to m=257 and GOST 34.311.
	Curve      *dstu4145.Curve
	Hash       pki.Hash
	NamedCurve bool

	CA            bool
	MaxPathLength *int
	// Usage defaults to what a signer or a CA needs.
	Usage    pki.KeyUsage
	Purposes []ber.OID
	Sources  Sources
	// CriticalExtension adds an empty critical extension of that name.
	CriticalExtension ber.OID
}

// Sources are the addresses at which a certificate's status is published.
type Sources struct {
	OCSP, CRL, DeltaCRL string
}

// IssueUnder makes a key and has issuer certify it, whether or not issuer has
// the right to. With a nil issuer the certificate is self-signed.
func (ca *CA) IssueUnder(issuer *Key, subject Subject) (*Key, error) {
	key, keyInfo, err := ca.generate(subject)
	if err != nil {
		return nil, err
	}
	name, keyID := subject.name(), sha256.Sum256(keyInfo)
	issuerName, issuerKeyID := name, keyID[:]
	if issuer == nil {
		issuer = key
	} else {
		issuerName, issuerKeyID = issuer.Certificate.Subject.Raw, issuer.Certificate.SubjectKeyID
	}
	validity := ber.Sequence(
		ber.Time(cmp.Or(subject.NotBefore, time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC))),
		ber.Time(cmp.Or(subject.NotAfter, time.Now().AddDate(20, 0, 0))),
	)
	der, err := issuer.seal(ber.Sequence(
		ber.Encode(ber.Field(0), ber.Int(2)), ber.Integer(cmp.Or(subject.Serial, newSerial(issuerKeyID))), issuer.algorithmID(),
		issuerName, validity, name, keyInfo,
		ber.Encode(ber.Field(3), ber.Sequence(subject.extensions(keyID[:], issuerKeyID)...)),
	), nil)
	if err != nil {
		return nil, err
	}
	if key.Certificate, err = pki.ParseCertificate(der); err != nil {
		return nil, err
	}
	return key, nil
}

// A serial number is random bytes and a checksum tied to the issuer, so the CA
// knows its own certificates without keeping a list of them.
const serialRandomSize, serialSize = 16, 20

func newSerial(issuerKeyID []byte) *big.Int {
	random := make([]byte, serialRandomSize)
	_, _ = rand.Read(random)          // never fails
	random[0] = random[0]&0x3f | 0x40 // positive, and of full length
	return serialFrom(random, issuerKeyID)
}

func serialFrom(random, issuerKeyID []byte) *big.Int {
	checksum := sha256.Sum256(slices.Concat(random, issuerKeyID))
	return new(big.Int).SetBytes(slices.Concat(random, checksum[:serialSize-serialRandomSize]))
}

func (ca *CA) issued(serial *big.Int) bool {
	b := serial.Bytes()
	return serial.Sign() > 0 && len(b) == serialSize && serialFrom(b[:serialRandomSize], ca.Issuer.Certificate.SubjectKeyID).Cmp(serial) == 0
}

func (s Subject) name() []byte {
	var parts [][]byte
	add := func(id ber.OID, prefix, value string) {
		if value != "" {
			parts = append(parts, ber.Set(ber.Sequence(id.Encode(), ber.Encode(ber.TagUTF8String, []byte(prefix+value)))))
		}
	}
	add(pki.OIDOrganization, "", s.Organization)
	add(pki.OIDCommonName, "", cmp.Or(s.CommonName, strings.TrimSpace(s.Surname+" "+s.GivenNames), s.Organization, "Sandbox signer"))
	add(pki.OIDSurname, "", s.Surname)
	add(pki.OIDGivenNames, "", s.GivenNames)
	if s.CodesInName {
		add(pki.OIDSerialNumber, "TINUA-", s.DRFO)
		add(pki.OIDOrganizationID, "NTRUA-", s.EDRPOU)
	}
	for _, number := range s.NumbersInName {
		add(pki.OIDSerialNumber, "", number)
	}
	country := ber.Set(ber.Sequence(pki.OIDCountry.Encode(), ber.Encode(ber.TagPrintableString, []byte("UA"))))
	return ber.Sequence(append(parts, country)...)
}

func (s Subject) extensions(keyID, issuerKeyID []byte) [][]byte {
	usage, constraints := pki.UsageDigitalSignature|pki.UsageNonRepudiation, [][]byte{}
	if s.CA {
		usage, constraints = pki.UsageCertSign|pki.UsageCRLSign, append(constraints, asn1True)
	}
	if s.MaxPathLength != nil {
		constraints = append(constraints, ber.Int(*s.MaxPathLength))
	}
	usage = cmp.Or(s.Usage, usage)
	unusedBits := byte(bits.TrailingZeros8(byte(usage)))

	list := [][]byte{
		extension(pki.OIDSubjectKeyID, ber.Octets(keyID)),
		extension(pki.OIDAuthorityKeyID, ber.Sequence(ber.Encode(ber.Leaf(0), issuerKeyID))),
		criticalExtension(pki.OIDKeyUsage, ber.Encode(ber.TagBitString, []byte{unusedBits, byte(usage)})),
		criticalExtension(pki.OIDBasicConstraints, ber.Sequence(constraints...)),
		s.purposes(),
		s.codes(),
		distributionPoint(pki.OIDCRLAddresses, s.Sources.CRL),
		distributionPoint(pki.OIDDeltaCRLAddresses, s.Sources.DeltaCRL),
	}
	if s.Sources.OCSP != "" {
		list = append(list, extension(pki.OIDAuthorityAccess, ber.Sequence(ber.Sequence(pki.OIDOCSP.Encode(), uri(s.Sources.OCSP)))))
	}
	if s.CriticalExtension != "" {
		list = append(list, criticalExtension(s.CriticalExtension, ber.Sequence()))
	}
	return list
}

func (s Subject) purposes() []byte {
	var list [][]byte
	for _, purpose := range s.Purposes {
		list = append(list, purpose.Encode())
	}
	if s.Stamp {
		list = append(list, pki.PurposeStamp.Encode())
	}
	if list == nil {
		return nil
	}
	return criticalExtension(pki.OIDExtendedKeyUsage, ber.Sequence(list...))
}

func (s Subject) codes() []byte {
	if s.CodesInName || s.DRFO+s.EDRPOU == "" {
		return nil
	}
	code := func(id ber.OID, value string) []byte {
		if value == "" {
			return nil
		}
		// A passport number may have Cyrillic letters, which are not "printable".
		tag := ber.TagPrintableString
		if strings.ContainsFunc(value, func(c rune) bool { return c > 'z' }) {
			tag = ber.TagUTF8String
		}
		return attribute(id, ber.Encode(tag, []byte(value)))
	}
	return extension(pki.OIDDirectoryAttributes, ber.Sequence(code(pki.OIDDRFO, s.DRFO), code(pki.OIDEDRPOU, s.EDRPOU)))
}

var asn1True = ber.Encode(ber.TagBoolean, []byte{0xff})

func extension(id ber.OID, value []byte) []byte { return ber.Sequence(id.Encode(), ber.Octets(value)) }

func criticalExtension(id ber.OID, value []byte) []byte {
	return ber.Sequence(id.Encode(), asn1True, ber.Octets(value))
}

func attribute(id ber.OID, value []byte) []byte { return ber.Sequence(id.Encode(), ber.Set(value)) }

func uri(address string) []byte { return ber.Encode(ber.Leaf(6), []byte(address)) }

func pointName(address string) []byte {
	return ber.Encode(ber.Field(0), ber.Encode(ber.Field(0), uri(address)))
}

func distributionPoint(id ber.OID, address string) []byte {
	if address == "" {
		return nil
	}
	return extension(id, ber.Sequence(ber.Sequence(pointName(address))))
}
