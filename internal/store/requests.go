package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// Request is nil for an unknown id or another type.
func (s *Store) Request(ctx context.Context, ref models.Ref) (*models.ContractRequest, error) {
	return one[models.ContractRequest](whereSet(s.with(ctx).Where("id = ?", ref.ID), "type = ?", ref.Type))
}

// LockRequest takes the contractor's lock, which every writer of a request holds, and then the request's own.
// Locking the row is what makes the statement return it as the last holder left it, however long it waited.
func (s *Store) LockRequest(ctx context.Context, ref models.Ref) (*models.ContractRequest, error) {
	query := s.with(ctx).Clauses(forUpdate).Where(`id = ? AND contractor_legal_entity_id = (SELECT id FROM legal_entities
		WHERE id = (SELECT contractor_legal_entity_id FROM contract_requests WHERE id = ?) FOR NO KEY UPDATE)`, ref.ID, ref.ID)
	return one[models.ContractRequest](whereSet(query, "type = ?", ref.Type))
}

// AddRequest inserts a new request.
func (s *Store) AddRequest(ctx context.Context, request *models.ContractRequest) error {
	return s.with(ctx).Create(request).Error
}

// UpdateRequest writes the columns that can change after create. What the provider signed is not among them.
func (s *Store) UpdateRequest(ctx context.Context, request *models.ContractRequest) error {
	return s.with(ctx).Model(request).Select(
		"status", "status_reason", "assignee_id", "contract_id", "contract_number",
		"nhs_legal_entity_id", "nhs_signer_id", "nhs_signer_base", "nhs_payment_method", "nhs_contract_price",
		"nhs_signed_date", "issue_city", "misc", "updated_at", "updated_by",
	).Updates(request).Error
}

// RequestSet picks the open requests of some contractors.
type RequestSet struct {
	Contractors models.IDs
	// Like, if set, keeps those of its type and form whose period overlaps its own.
	Like *models.Terms
}

// TerminateRequests ends the set, and returns it. Take the contractors' locks first.
func (s *Store) TerminateRequests(ctx context.Context, set RequestSet, reason string, change models.Change) (models.IDs, error) {
	statement := `UPDATE contract_requests SET status = 'TERMINATED', status_reason = ?, updated_at = ?, updated_by = ?
		WHERE status IN ? AND contractor_legal_entity_id` + amongIDs
	args := []any{reason, change.At, change.By, models.OpenStatuses, set.Contractors}
	if like := set.Like; like != nil {
		statement += ` AND type = ? AND id_form = ? AND start_date <= ? AND end_date >= ?`
		args = append(args, like.Type, like.IDForm, like.EndDate, like.StartDate)
	}
	return s.ids(ctx, statement+` RETURNING id`, args...)
}

// NumberIsTaken looks at requests as well as contracts, since a request gets its number before it is signed.
func (s *Store) NumberIsTaken(ctx context.Context, number string) (taken bool, err error) {
	err = s.with(ctx).Raw(`SELECT EXISTS (SELECT FROM contracts WHERE `+hasNumber+`)
		OR EXISTS (SELECT FROM contract_requests WHERE `+hasNumber+`)`, number, number).Scan(&taken).Error
	return taken, err
}

// FreezeRequest keeps the JSON that both sides will sign.
func (s *Store) FreezeRequest(ctx context.Context, id uuid.UUID, details []byte) error {
	return s.with(ctx).Create(&models.FrozenRequest{ID: id, Details: details}).Error
}

// FrozenDetails is nil for a request that never reached PENDING_NHS_SIGN.
func (s *Store) FrozenDetails(ctx context.Context, id uuid.UUID) ([]byte, error) {
	frozen, err := one[models.FrozenRequest](s.with(ctx).Where("id = ?", id))
	if frozen == nil {
		return nil, err
	}
	return frozen.Details, nil
}
