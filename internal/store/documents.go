package store

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/models"
)

// AddDocuments ties stored files to their records.
func (s *Store) AddDocuments(ctx context.Context, documents ...models.Document) error {
	if len(documents) == 0 {
		return nil
	}
	return s.with(ctx).Create(&documents).Error
}

// Document is nil for an unknown id.
func (s *Store) Document(ctx context.Context, id uuid.UUID) (*models.Document, error) {
	return one[models.Document](s.with(ctx).Where("id = ?", id))
}

// Documents lists every document of the records, oldest first.
func (s *Store) Documents(ctx context.Context, records ...uuid.UUID) ([]models.Document, error) {
	return all[models.Document](s.with(ctx).Where("record_id = ANY(?)", models.IDs(records)).Order("inserted_at, id"))
}

// NHSSignedFile is the first SIGNED_CONTENT of a request that the NHS has signed.
func (s *Store) NHSSignedFile(ctx context.Context, request uuid.UUID) (*models.Document, error) {
	return existing[models.Document](s.with(ctx).Where("id = ("+nhsSignedFile("id", "?")+")", request))
}

// CurrentDocuments lists the records' documents that a reply links to: of those filed since a time, the latest of each type.
func (s *Store) CurrentDocuments(ctx context.Context, since time.Time, records ...uuid.UUID) ([]models.DocumentRef, error) {
	documents := []models.DocumentRef{}
	err := s.with(ctx).Raw(currentDocuments(`inserted_at >= ? AND record_id`+amongIDs), since, models.IDs(records)).Scan(&documents).Error
	return documents, err
}

// Two workers' clocks may disagree, but a later envelope never has fewer signers.
func currentDocuments(condition string) string {
	return `SELECT DISTINCT ON (type) id, type FROM documents WHERE ` + condition + `
		ORDER BY type, jsonb_array_length(signers) DESC, inserted_at DESC, id DESC`
}

// nhsSignedFile tells the NHS's file from the provider's, which has one signer more.
func nhsSignedFile(columns, request string) string {
	return `SELECT ` + columns + ` FROM documents WHERE record_id = ` + request + ` AND type = 'SIGNED_CONTENT' ORDER BY jsonb_array_length(signers) LIMIT 1`
}

// MissingProofs picks out those that are not stored yet. A revocation list can be megabytes, so it is worth asking.
func MissingProofs(proofs []models.Proof, missing *[]models.Proof) Read {
	hashes := make([]string, len(proofs))
	for i, proof := range proofs {
		hashes[i] = proof.SHA256
	}
	read := statement(`SELECT ARRAY(SELECT sha256 FROM proofs WHERE sha256 = ANY((SELECT $1::text[])::text[]))`, hashes)
	read.scan = func(row pgx.Row) error {
		var kept []string
		err := row.Scan(&kept)
		*missing = slices.DeleteFunc(slices.Clone(proofs), func(proof models.Proof) bool { return slices.Contains(kept, proof.SHA256) })
		return err
	}
	return read
}

// AddProofs goes in one order, so that two transactions that bring the same ones cannot deadlock.
func (s *Store) AddProofs(ctx context.Context, proofs []models.Proof) error {
	slices.SortFunc(proofs, func(a, b models.Proof) int { return strings.Compare(a.SHA256, b.SHA256) })
	for _, proof := range proofs {
		if err := s.exec(ctx, `INSERT INTO proofs (sha256, kind, der) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, proof.SHA256, proof.Kind, proof.DER); err != nil {
			return err
		}
	}
	return nil
}
