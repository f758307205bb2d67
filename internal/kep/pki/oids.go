// Package pki reads certificates, revocation lists and OCSP messages, and checks
// single signatures. It decides nothing about trust.
//
// crypto/x509 cannot serve here: it knows no DSTU 4145 and refuses some real
// Ukrainian certificates, such as those with negative serial numbers.
package pki

import "github.com/dohovir/dohovir/internal/kep/ber"

// ukraine is the arc of the national public key infrastructure.
const ukraine ber.OID = "1.2.804.2.1.1.1"

// Attributes of names and of subjectDirectoryAttributes.
const (
	OIDCommonName     ber.OID = "2.5.4.3"
	OIDSurname        ber.OID = "2.5.4.4"
	OIDSerialNumber   ber.OID = "2.5.4.5"
	OIDCountry        ber.OID = "2.5.4.6"
	OIDOrganization   ber.OID = "2.5.4.10"
	OIDUnit           ber.OID = "2.5.4.11"
	OIDGivenNames     ber.OID = "2.5.4.42"
	OIDOrganizationID ber.OID = "2.5.4.97"
	OIDDRFO                   = ukraine + ".11.1.4.1.1"
	OIDEDRPOU                 = ukraine + ".11.1.4.2.1"
)

// Extensions of certificates and revocation lists.
const (
	OIDDirectoryAttributes ber.OID = "2.5.29.9"
	OIDSubjectKeyID        ber.OID = "2.5.29.14"
	OIDKeyUsage            ber.OID = "2.5.29.15"
	OIDSubjectAltName      ber.OID = "2.5.29.17"
	OIDBasicConstraints    ber.OID = "2.5.29.19"
	OIDCRLNumber           ber.OID = "2.5.29.20"
	OIDReasonCode          ber.OID = "2.5.29.21"
	OIDDeltaCRLIndicator   ber.OID = "2.5.29.27"
	OIDCRLScope            ber.OID = "2.5.29.28"
	OIDNameConstraints     ber.OID = "2.5.29.30"
	OIDCRLAddresses        ber.OID = "2.5.29.31"
	OIDPolicies            ber.OID = "2.5.29.32"
	OIDAuthorityKeyID      ber.OID = "2.5.29.35"
	OIDExtendedKeyUsage    ber.OID = "2.5.29.37"
	OIDDeltaCRLAddresses   ber.OID = "2.5.29.46"
	OIDAuthorityAccess     ber.OID = "1.3.6.1.5.5.7.1.1"
	OIDQCStatements        ber.OID = "1.3.6.1.5.5.7.1.3"
)

// Extended key usages.
const (
	PurposeTimeStamping ber.OID = "1.3.6.1.5.5.7.3.8"
	PurposeOCSPSigning  ber.OID = "1.3.6.1.5.5.7.3.9"
	PurposeStamp                = ukraine + ".3.9"
)

// OCSP.
const (
	OIDOCSP      ber.OID = "1.3.6.1.5.5.7.48.1"
	OIDOCSPBasic         = OIDOCSP + ".1"
)

// Keys. OIDDSTU4145 also names a signature with GOST 34.311.
const (
	OIDDSTU4145                  = ukraine + ".1.3.1.1"
	OIDDSTU4145Curves            = OIDDSTU4145 + ".2"
	oidDSTU4145BigEndian         = OIDDSTU4145 + ".1.1"
	oidDSTU4145Kupyna            = ukraine + ".1.3.6"
	oidECDSA             ber.OID = "1.2.840.10045.2.1"
	oidRSA               ber.OID = "1.2.840.113549.1.1.1"
)

// Signature algorithms.
const (
	OIDDSTU4145Kupyna256         = oidDSTU4145Kupyna + ".1.1"
	OIDDSTU4145Kupyna384         = oidDSTU4145Kupyna + ".2.1"
	OIDDSTU4145Kupyna512         = oidDSTU4145Kupyna + ".3.1"
	OIDECDSASHA256       ber.OID = "1.2.840.10045.4.3.2"
	OIDRSASHA256         ber.OID = "1.2.840.113549.1.1.11"
)
