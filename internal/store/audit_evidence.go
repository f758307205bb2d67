package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// Authors finds the person behind each user id. The system user is nobody.
func (s *Store) Authors(ctx context.Context, users models.IDs) (map[uuid.UUID]models.Party, error) {
	var rows []struct {
		UserID uuid.UUID
		models.Party
	}
	err := s.with(ctx).Raw(`SELECT u.id AS user_id, p.id, p.last_name, p.first_name, p.second_name
		FROM users u JOIN parties p ON p.id = u.party_id WHERE u.id = ANY(?)`, users).Scan(&rows).Error
	authors := make(map[uuid.UUID]models.Party, len(rows))
	for _, row := range rows {
		authors[row.UserID] = row.Party
	}
	return authors, err
}

// Proofs reads kept certificates and revocation answers by their SHA-256.
func (s *Store) Proofs(ctx context.Context, hashes []string) ([]models.Proof, error) {
	return all[models.Proof](s.with(ctx).Where("sha256 IN ?", hashes).Order("sha256"))
}
