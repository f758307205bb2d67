package models

import (
	"strings"
	"time"

	"github.com/google/uuid"
)

// DocumentType says what part a stored file plays.
type DocumentType string

// The types of stored files.
const (
	DocumentStatute        DocumentType = "CONTRACT_REQUEST_STATUTE"
	DocumentAdditional     DocumentType = "CONTRACT_REQUEST_ADDITIONAL_DOCUMENT"
	DocumentInitialRequest DocumentType = "INITIAL_CONTRACT_REQUEST"
	DocumentApproved       DocumentType = "CONTRACT_REQUEST_APPROVED"
	DocumentDeclined       DocumentType = "CONTRACT_REQUEST_DECLINED"
	DocumentSignedContent  DocumentType = "SIGNED_CONTENT"
	DocumentEmployeeUpdate DocumentType = "CONTRACT_EMPLOYEE_UPDATE"
	DocumentProvision      DocumentType = "MEDICAL_PROGRAM_PROVISION"
)

// File identifies bytes in the media store, which is addressed by SHA-256.
type File struct {
	SHA256 string `json:"sha256" gorm:"column:sha256"`
	MD5    string `json:"md5" gorm:"column:md5"`
	Size   int64  `json:"size"`
}

// Document ties a file to a request or contract. Documents are only ever added:
// a signed request has two of type SIGNED_CONTENT, the NHS's and the final one.
type Document struct {
	ID uuid.UUID `json:"id"`
	// RecordID is the request, contract or, for locally funded provisions, entity that it belongs to.
	RecordID uuid.UUID    `json:"record_id"`
	Type     DocumentType `json:"type"`
	File
	Verification
	InsertedAt time.Time `json:"inserted_at"`
	InsertedBy uuid.UUID `json:"inserted_by"`
}

// FileName is the name under which the document is downloaded.
func (d Document) FileName() string {
	if len(d.Signers) > 0 {
		return strings.ToLower(string(d.Type)) + ".p7s"
	}
	return strings.ToLower(string(d.Type)) + ".pdf"
}

// Verification is what checking an envelope found. It is empty for an unsigned file.
type Verification struct {
	// Signers are listed outermost first.
	Signers []Signer `json:"signers,omitempty" gorm:"serializer:json"`
	// Proofs are the SHA-256 of each Proof that the check relied on.
	Proofs []string `json:"proofs,omitempty" gorm:"serializer:json"`
}

// Signer is one verified signature or stamp.
type Signer struct {
	Fingerprint  string    `json:"fingerprint"`
	IsStamp      bool      `json:"is_stamp"`
	DRFO         string    `json:"drfo,omitempty"`
	EDRPOU       string    `json:"edrpou,omitempty"`
	Surname      string    `json:"surname,omitempty"`
	CommonName   string    `json:"common_name,omitempty"`
	Organization string    `json:"organization,omitempty"`
	Issuer       string    `json:"issuer,omitempty"`
	Serial       string    `json:"serial,omitempty"`
	SignedAt     time.Time `json:"signed_at"`
}

// ProofKind says how to read a Proof.
type ProofKind string

// The kinds of proof.
const (
	ProofCertificate ProofKind = "certificate"
	ProofCRL         ProofKind = "crl"
	ProofOCSP        ProofKind = "ocsp"
)

// Proof is a certificate or revocation answer, kept once however many documents rely on it.
type Proof struct {
	SHA256 string `gorm:"column:sha256;primaryKey"`
	Kind   ProofKind
	DER    []byte `gorm:"column:der"`
}

// DocumentRef is enough of a document to link to it.
type DocumentRef struct {
	ID   uuid.UUID    `json:"id"`
	Type DocumentType `json:"type"`
}
