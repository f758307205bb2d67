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
}

func (f Filter) narrow(query *gorm.DB) *gorm.DB {
	query = whereSet(query, "contractor_legal_entity_id = ?", f.VisibleTo)
	query = whereSet(query, "type = ?", f.Type)
	query = whereSet(query, "status = ?", f.Status)
	query = whereSet(query, "contract_number = ?", f.Number)
	query = whereSet(query, "contractor_legal_entity_id IN (SELECT id FROM legal_entities WHERE edrpou = ?)", f.EDRPOU)
	query = whereSet(query, "issue_city ILIKE ?", containing(f.IssueCity))
	query = whereSet(query, "id = ?", f.ID)
	query = whereSet(query, "contractor_legal_entity_id = ?", f.Contractor)
	query = whereSet(query, "? IN (contractor_legal_entity_id, nhs_legal_entity_id)", f.EitherParty)
	query = whereSet(query, "contractor_owner_id = ?", f.Owner)
	query = whereSet(query, "nhs_signer_id = ?", f.NHSSigner)
	query = whereSet(query, "? = ANY(medical_programs)", f.Program)
	query = whereSet(query, "start_date >= ?", f.StartsFrom)
	query = whereSet(query, "start_date <= ?", f.StartsBy)
	query = whereSet(query, "end_date >= ?", f.EndsFrom)
	return whereSet(query, "end_date <= ?", f.EndsBy)
}

// RequestFilter narrows a list of requests.
type RequestFilter struct {
	Filter
	Assignee *uuid.UUID
}

// Requests lists requests without their divisions and doctor rows, which can be thousands each.
func (s *Store) Requests(ctx context.Context, filter RequestFilter, page models.Page) (models.List[models.ContractRequest], error) {
	query := filter.narrow(s.with(ctx).Omit("contractor_divisions", "contractor_employee_divisions"))
	return pageOf[models.ContractRequest](whereSet(query, "assignee_id = ?", filter.Assignee), newestFirst, page)
}

// ContractFilter narrows a list of contracts.
type ContractFilter struct {
	Filter
	Suspended *bool
	// Deleted lists the deleted contracts instead of the others.
	Deleted bool
}

// Contracts lists contracts.
func (s *Store) Contracts(ctx context.Context, filter ContractFilter, page models.Page) (models.List[models.Contract], error) {
	query := filter.narrow(s.with(ctx)).Where("is_active = ?", !filter.Deleted)
	return pageOf[models.Contract](whereSet(query, "is_suspended = ?", filter.Suspended), newestFirst, page)
}
