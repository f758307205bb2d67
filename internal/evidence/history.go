package evidence

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	strictjson "github.com/go-json-experiment/json"
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/audit"
	"github.com/dohovir/dohovir/models"
)

// history is what a bundle's audit entries say about its contract.
type history struct {
	entries   []models.AuditEntry
	contract  *record
	request   *record
	divisions []*record
	doctors   []*record
	documents []document
}

// record is one row, replayed from its chain.
type record struct {
	id        uuid.UUID
	kind      models.RecordType
	chain     audit.Chain
	createdAt time.Time
	// first is the row as it was created.
	first   models.Fields
	changed bool
}

func (r *record) now() models.Fields { return r.chain.Fields() }

// text reads a field that holds a string, and is empty for any other.
func text(fields models.Fields, name string) (value string) {
	_ = json.Unmarshal(fields[name], &value)
	return value
}

// replay checks the chains and sorts their records by the part they play.
func replay(contract uuid.UUID, entries []models.AuditEntry) (*history, error) {
	records, err := replayChains(entries)
	if err != nil {
		return nil, err
	}
	find := func(kind models.RecordType, id string) *record {
		if i := slices.IndexFunc(records, func(r *record) bool { return r.kind == kind && r.id.String() == id }); i >= 0 {
			return records[i]
		}
		return nil
	}
	h := &history{entries: entries, contract: find(models.RecordContract, contract.String())}
	if h.contract == nil {
		return nil, fmt.Errorf("it has no entry for contract %s", contract)
	}
	h.request = find(models.RecordRequest, text(h.contract.first, "contract_request_id"))

	for _, r := range records {
		switch r.kind {
		case models.RecordDivision:
			h.divisions = append(h.divisions, r)
		case models.RecordDoctor:
			h.doctors = append(h.doctors, r)
		case models.RecordDocument:
			var stored models.Document
			err := decodeFields(r.first, &stored)
			named := nameDocument(len(h.documents)+1, stored)
			if err != nil || r.changed || (!named.signed() && len(named.Signers) > 0) {
				return nil, fmt.Errorf("the entry for document %s is not one that Dohovir writes", r.id)
			}
			h.documents = append(h.documents, named)
		}
	}
	return h, nil
}

func replayChains(entries []models.AuditEntry) (records []*record, err error) {
	type key struct {
		kind models.RecordType
		id   uuid.UUID
	}
	known := map[key]*record{}
	for _, entry := range entries {
		r, seen := known[key{entry.RecordType, entry.RecordID}]
		if !seen {
			r = &record{id: entry.RecordID, kind: entry.RecordType, createdAt: entry.ChangedAt}
			known[key{r.kind, r.id}], records = r, append(records, r)
		}
		if finding := r.chain.Add(entry); finding != nil {
			return nil, errors.New(finding.String())
		}
		if r.changed = seen; !seen {
			r.first = maps.Clone(r.now())
		}
	}
	return records, nil
}

// agreement is the last SIGNED_CONTENT, which bears both sides' signatures.
func (h *history) agreement() *document { return h.lastDocument(models.DocumentSignedContent) }

func (h *history) lastDocument(kind models.DocumentType) *document {
	for i, d := range slices.Backward(h.documents) {
		if d.Type == kind {
			return &h.documents[i]
		}
	}
	return nil
}

// proofs lists each certificate and revocation answer once.
func (h *history) proofs() []string {
	var hashes []string
	for _, d := range h.documents {
		hashes = append(hashes, d.Proofs...)
	}
	slices.Sort(hashes)
	return slices.Compact(hashes)
}

// decodeFields matches names exactly, so that a look-alike key cannot stand in for the one that people read.
func decodeFields(fields models.Fields, into any) error {
	object, err := json.Marshal(fields)
	if err != nil {
		return err
	}
	return strictjson.Unmarshal(object, into)
}
