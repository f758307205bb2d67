// Package evidence writes a contract's evidence bundle, a zip, and checks one
// with no server.
//
// Nothing in a bundle is believed for being there. The manifest only helps to
// name a damaged file. The history says which files there must be, the readable
// files are rebuilt from it, and it must agree with what the parties signed.
package evidence

import (
	"fmt"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// Format is the latest version of the bundle's layout. Bundles are kept for years and
// their readable files are compared byte for byte, so any change to what Write
// produces needs a new number, and Verify must go on reading the old ones.
//
// Format 2 is an amendment that the NHS began, which has no application. Every
// other bundle is still written as format 1, so that an earlier dohovir can check it.
const Format = 2

func (h *history) format() int {
	if h.startedByNHS() {
		return 2
	}
	return 1
}

const (
	manifestFile = "manifest.json"
	historyFile  = "history.jsonl"
	contractFile = "contract.json"
	summaryFile  = "summary.txt"
	printoutFile = "printout.html"
)

type manifest struct {
	Format     int       `json:"format"`
	ContractID uuid.UUID `json:"contract_id"`
	Parties
	// Files gives the SHA-256 of every other file.
	Files map[string]string `json:"files"`
}

// Parties are the two sides, as named in what they signed or, if they signed nothing here, in the registry.
type Parties struct {
	Contractor Party `json:"contractor_legal_entity"`
	NHS        Party `json:"nhs_legal_entity"`
}

// Party is a legal entity.
type Party struct {
	Name   string `json:"name"`
	EDRPOU string `json:"edrpou"`
}

// Face is what a person reads first in a request's signed details.
type Face struct {
	Parties
	Printout string `json:"printout_content"`
}

// document is a stored file as its audit entry describes it.
type document struct {
	models.Document
	// name is its place in the zip.
	name string
}

func (d document) signed() bool {
	return d.Type != models.DocumentStatute && d.Type != models.DocumentAdditional
}

func nameDocument(number int, stored models.Document) document {
	named, extension := document{Document: stored}, "pdf"
	if named.signed() {
		extension = "p7s"
	}
	named.name = fmt.Sprintf("documents/%02d-%s.%s", number, strings.ToLower(string(stored.Type)), extension)
	return named
}

var proofKinds = []models.ProofKind{models.ProofCertificate, models.ProofCRL, models.ProofOCSP}

func proofName(kind models.ProofKind, sha256 string) string {
	if kind == models.ProofCertificate {
		return "certificates/" + sha256 + ".cer"
	}
	return "revocation/" + sha256 + "." + string(kind)
}
