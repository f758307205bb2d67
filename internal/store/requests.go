package store

import (
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/models"
)

// Request is nil for an unknown id or another type.
func (s *Store) Request(ctx context.Context, ref models.Ref) (*models.ContractRequest, error) {
	return one[models.ContractRequest](whereSet(s.with(ctx).Where("id = ?", ref.ID), "type = ?", ref.Type))
}

// LockRequest takes the contractor's lock, which every writer of a request holds, and then the request's own.
func (s *Store) LockRequest(ctx context.Context, id uuid.UUID) (request *models.ContractRequest, err error) {
	err = s.Read(ctx, lockRequest("$1", id, &request))
	return request, err
}

// Locking the row is what makes the statement return it as the last holder left it, however long it waited.
func lockRequest(id string, argument uuid.UUID, into **models.ContractRequest) Read {
	read := statement(`SELECT to_json(r), contractor_divisions::text, contractor_employee_divisions, medical_programs::text FROM contract_requests r
		WHERE id = `+id+` AND contractor_legal_entity_id = (`+lockContractor(`(SELECT contractor_legal_entity_id FROM contract_requests WHERE id = `+id+`)`)+`)
		FOR NO KEY UPDATE`, argument)
	read.scan = func(row pgx.Row) error {
		r := &models.ContractRequest{}
		err := row.Scan(decoding(r), &r.ContractorDivisions, decoding(&r.ContractorEmployeeDivisions), &r.MedicalPrograms)
		if *into = r; errors.Is(err, pgx.ErrNoRows) {
			*into, err = nil, nil
		}
		return err
	}
	return read
}

// AddRequest inserts a new request.
func (s *Store) AddRequest(ctx context.Context, request *models.ContractRequest) error {
	return s.with(ctx).Create(request).Error
}

// UpdateRequest writes the columns that can change after create. What the provider signed is not among them.
func (s *Store) UpdateRequest(ctx context.Context, r *models.ContractRequest) error {
	return s.exec(ctx, `UPDATE contract_requests SET status = $2, status_reason = $3, assignee_id = $4, contract_id = $5, contract_number = $6,
		nhs_legal_entity_id = $7, nhs_signer_id = $8, nhs_signer_base = $9, nhs_payment_method = $10, nhs_contract_price = $11,
		nhs_signed_date = $12, issue_city = $13, misc = $14, updated_at = $15, updated_by = $16 WHERE id = $1`,
		r.ID, r.Status, r.StatusReason, r.AssigneeID, r.ContractID, r.ContractNumber,
		r.NHSLegalEntityID, r.NHSSignerID, r.NHSSignerBase, r.NHSPaymentMethod, r.NHSContractPrice,
		r.NHSSignedDate, r.IssueCity, r.Misc, r.UpdatedAt, r.UpdatedBy)
}

// OpenRequestsLike finds the contractor's open requests of the same type and form whose period overlaps the terms'.
func OpenRequestsLike(terms models.Terms, into *models.IDs) Read {
	return statement(`SELECT array_agg(id)::text FROM contract_requests WHERE `+openRequest+`
		AND contractor_legal_entity_id = $1 AND type = $2 AND id_form = $3 AND start_date <= $4 AND end_date >= $5`,
		terms.ContractorLegalEntityID, terms.Type, terms.IDForm, terms.EndDate, terms.StartDate).into(into)
}

// openRequest spells the statuses out, so that a prepared statement's plan can rely on them.
var openRequest = func() string {
	quoted := make([]string, len(models.OpenStatuses))
	for i, status := range models.OpenStatuses {
		quoted[i] = "'" + string(status) + "'"
	}
	return "status IN (" + strings.Join(quoted, ", ") + ")"
}()

// OpenRequestsOf finds all those of some contractors.
func OpenRequestsOf(contractors models.IDs, into *models.IDs) Read {
	return statement(`SELECT array_agg(id)::text FROM contract_requests WHERE `+openRequest+` AND contractor_legal_entity_id = ANY($1::uuid[])`, contractors).into(into)
}

// TerminateRequests ends requests that were found to be open under their contractors' locks.
func (s *Store) TerminateRequests(ctx context.Context, ids models.IDs, reason string, change models.Change) error {
	if len(ids) == 0 {
		return nil
	}
	return s.with(ctx).Exec(`UPDATE contract_requests SET status = 'TERMINATED', status_reason = ?, updated_at = ?, updated_by = ?
		WHERE id = ANY(?)`, reason, change.At, change.By, ids).Error
}

// NumberIsTaken looks at requests as well as contracts, since a request gets its number before it is signed.
func NumberIsTaken(number string, taken *bool) Read {
	return statement(`SELECT EXISTS (SELECT FROM contracts WHERE upper(contract_number) = upper($1))
		OR EXISTS (SELECT FROM contract_requests WHERE upper(contract_number) = upper($1))`, number).into(taken)
}

// FreezeRequest keeps the JSON that both sides will sign.
func (s *Store) FreezeRequest(ctx context.Context, id uuid.UUID, details []byte) error {
	return s.with(ctx).Create(&models.FrozenRequest{ID: id, Details: details}).Error
}

// FrozenDetails is nil for a request that never reached PENDING_NHS_SIGN.
func (s *Store) FrozenDetails(ctx context.Context, id uuid.UUID) (details []byte, err error) {
	err = s.Read(ctx, FrozenDetailsOf(id, &details))
	return details, err
}

// FrozenDetailsOf is FrozenDetails as a Read.
func FrozenDetailsOf(id uuid.UUID, into *[]byte) Read {
	return statement(`SELECT (SELECT details FROM frozen_requests WHERE id = $1)`, id).into(into)
}
