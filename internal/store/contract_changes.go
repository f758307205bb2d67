package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// UpdateContract writes every column of a locked contract, so that false, zero and empty values stick.
func (s *Store) UpdateContract(ctx context.Context, contract *models.Contract) error {
	return s.with(ctx).Select("*").Omit("id").Updates(contract).Error
}

// EntityHasMerged reports whether the entity is on record as merged into another.
func (s *Store) EntityHasMerged(ctx context.Context, entity uuid.UUID) (bool, error) {
	merge, err := one[models.LegalEntityMerge](s.with(ctx).Where("merged_from_id = ? AND is_active", entity))
	return merge != nil, err
}
