package store

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// Filter narrows a list of requests or contracts. A zero field does not narrow it.
type Filter struct {
	// VisibleTo is the access rule: the one contractor whose records the caller may see.
	VisibleTo uuid.UUID

	Type                                   models.ContractType
	Status, Number, EDRPOU, IssueCity      string
	ID, Contractor, EitherParty            *uuid.UUID
	Owner, NHSSigner, Program              *uuid.UUID
	StartsFrom, StartsBy, EndsFrom, EndsBy models.Date
	CreatedFrom, CreatedBy                 models.Date
	// Search is what a person typed: an id, a number or its start, an EDRPOU or words of a provider's name.
	Search string
}

func (f Filter) narrow(query *gorm.DB) *gorm.DB {
	query = whereSet(query, "contractor_legal_entity_id = ?", f.VisibleTo)
	query = whereSet(query, "type = ?", f.Type)
	query = whereSet(query, "status = ?", f.Status)
	query = whereSet(query, hasNumber, f.Number)
	query = whereSet(query, "contractor_legal_entity_id IN (SELECT id FROM legal_entities WHERE edrpou = ?)", f.EDRPOU)
	if f.IssueCity != "" {
		query = query.Where(likeInAnyCase("issue_city", containing(f.IssueCity)))
	}
	query = whereSet(query, "id = ?", f.ID)
	query = whereSet(query, "contractor_legal_entity_id = ?", f.Contractor)
	query = whereSet(query, "? IN (contractor_legal_entity_id, nhs_legal_entity_id)", f.EitherParty)
	query = whereSet(query, "contractor_owner_id = ?", f.Owner)
	query = whereSet(query, "nhs_signer_id = ?", f.NHSSigner)
	if f.Program != nil {
		// Spelt out, since a common programme and a rare one cannot share a prepared plan.
		query = query.Where("medical_programs <> '{}' AND medical_programs @> '{" + f.Program.String() + "}'")
	}
	query = whereSet(query, "start_date >= ?", f.StartsFrom)
	query = whereSet(query, "start_date <= ?", f.StartsBy)
	query = whereSet(query, "end_date >= ?", f.EndsFrom)
	query = whereSet(query, "end_date <= ?", f.EndsBy)
	if !f.CreatedFrom.IsZero() {
		query = query.Where("inserted_at >= ?", f.CreatedFrom.Start())
	}
	if !f.CreatedBy.IsZero() {
		query = query.Where("inserted_at < ?", f.CreatedBy.AddDays(1).Start())
	}
	return search(query, f.Search)
}

// RequestFilter narrows a list of requests.
type RequestFilter struct {
	Filter
	Assignee   *uuid.UUID
	Statuses   []models.RequestStatus
	Unassigned bool
	// Awaiting is a party. It keeps the requests that they are to review or to sign.
	Awaiting *uuid.UUID
	// Allowing keeps those in a status from which the action is allowed.
	Allowing models.Action
	// RefusedIn is a batch. It keeps the requests of its refused rows.
	RefusedIn *uuid.UUID
}

// requestsMatching leaves out divisions and doctor rows, which can be thousands each.
func (s *Store) requestsMatching(ctx context.Context, filter RequestFilter) *gorm.DB {
	query := filter.narrow(s.with(ctx).Model(&models.ContractRequest{}).Omit("contractor_divisions", "contractor_employee_divisions"))
	if len(filter.Statuses) > 0 {
		query = query.Where("status IN ?", filter.Statuses)
	}
	if filter.Allowing != "" {
		query = query.Where("status IN ?", filter.Allowing.Transition().From)
	}
	query = whereSet(query, "id IN (SELECT request_id FROM batch_rows WHERE batch_id = ? AND outcome = 'refused')", filter.RefusedIn)
	if filter.Unassigned {
		query = query.Where("assignee_id IS NULL")
	}
	query = whereSet(query, `status IN ('IN_PROCESS', 'PENDING_NHS_SIGN') AND
		CASE status WHEN 'IN_PROCESS' THEN assignee_id ELSE nhs_signer_id END IN (SELECT id FROM employees WHERE party_id = ?)`, filter.Awaiting)
	return whereSet(query, "assignee_id = ?", filter.Assignee)
}

// Requests lists requests without their divisions and doctor rows.
func (s *Store) Requests(ctx context.Context, filter RequestFilter, page models.Page) (models.List[models.ContractRequest], error) {
	return pageOf[models.ContractRequest](s.requestsMatching(ctx, filter), newestFirst, page)
}

// MergeSide is the part that an entity has in a merger.
type MergeSide string

// The two sides of a merger.
const (
	MergedFrom MergeSide = "MERGED_FROM"
	MergedTo   MergeSide = "MERGED_TO"
)

// ContractFilter narrows a list of contracts.
type ContractFilter struct {
	Filter
	Suspended *bool
	Merged    MergeSide
	// Ending keeps the contracts that have ended in that way.
	Ending models.Standing
	// Deleted lists the deleted contracts instead of the others.
	Deleted bool
}

func (s *Store) contractsMatching(ctx context.Context, filter ContractFilter) *gorm.DB {
	query := filter.narrow(s.with(ctx).Model(&models.Contract{})).Where("is_active = ?", !filter.Deleted)
	switch filter.Merged {
	case MergedFrom:
		query = query.Where("contractor_legal_entity_id IN (SELECT merged_from_id FROM legal_entity_merges WHERE is_active)")
	case MergedTo:
		query = query.Where("contractor_legal_entity_id IN (SELECT merged_to_id FROM legal_entity_merges WHERE is_active)")
	}
	// This is models.Contract.Standing, spelt as the index contracts_by_ending has it.
	query = whereSet(query, `status = 'TERMINATED' AND
		CASE lower(status_reason) WHEN 'auto_expired' THEN 'EXPIRED' WHEN 'auto_amended' THEN 'REPLACED' ELSE 'TERMINATED' END = ?`, filter.Ending)
	return whereSet(query, "is_suspended = ?", filter.Suspended)
}

// Contracts lists contracts.
func (s *Store) Contracts(ctx context.Context, filter ContractFilter, page models.Page) (models.List[models.Contract], error) {
	return pageOf[models.Contract](s.contractsMatching(ctx, filter), newestFirst, page)
}
