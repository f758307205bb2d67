package store

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"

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
	return existing[models.Document](s.with(ctx).
		Where("record_id = ? AND type = ?", request, models.DocumentSignedContent).Order("jsonb_array_length(signers)"))
}

// CurrentDocuments lists the records' documents that a reply links to: of those filed since a time, the latest of each type.
func (s *Store) CurrentDocuments(ctx context.Context, since time.Time, records ...uuid.UUID) ([]models.DocumentRef, error) {
	documents := []models.DocumentRef{}
	// Two workers' clocks may disagree, but a later envelope never has fewer signers.
	err := s.with(ctx).Raw(`SELECT DISTINCT ON (type) id, type FROM documents WHERE inserted_at >= ? AND record_id`+amongIDs+`
		ORDER BY type, jsonb_array_length(signers) DESC, inserted_at DESC, id DESC`, since, models.IDs(records)).Scan(&documents).Error
	return documents, err
}

// KeepProofs stores those of the proofs that are new. A revocation list can be megabytes, so it asks first.
func (s *Store) KeepProofs(ctx context.Context, proofs []models.Proof) error {
	if len(proofs) == 0 {
		return nil
	}
	hashes := make([]string, len(proofs))
	for i, proof := range proofs {
		hashes[i] = proof.SHA256
	}
	var kept []string
	if err := s.with(ctx).Model(&models.Proof{}).Where("sha256 IN ?", hashes).Pluck("sha256", &kept).Error; err != nil {
		return err
	}
	for _, proof := range proofs {
		if slices.Contains(kept, proof.SHA256) {
			continue
		}
		if err := s.with(ctx).Clauses(clause.OnConflict{DoNothing: true}).Create(&proof).Error; err != nil {
			return err
		}
	}
	return nil
}
