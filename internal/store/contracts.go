package store

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// Contract is nil for an unknown id, another type or a deleted contract.
func (s *Store) Contract(ctx context.Context, ref models.Ref) (*models.Contract, error) {
	return one[models.Contract](s.contractAt(ctx, ref))
}

// LockContract takes the contractor's lock and then the contract's own, which is all that expiry takes.
func (s *Store) LockContract(ctx context.Context, ref models.Ref) (*models.Contract, error) {
	for {
		contractor, err := one[models.LegalEntity](s.with(ctx).Select("id").Clauses(forUpdate).
			Where("id = (SELECT contractor_legal_entity_id FROM contracts WHERE id = ?)", ref.ID))
		if contractor == nil {
			return nil, err
		}
		contract, err := one[models.Contract](s.contractAt(ctx, ref).Clauses(forUpdate))
		// A contract that changed hands while we waited needs its new contractor's lock too.
		if contract == nil || contract.ContractorLegalEntityID == contractor.ID {
			return contract, err
		}
	}
}

func (s *Store) contractAt(ctx context.Context, ref models.Ref) *gorm.DB {
	return whereSet(s.with(ctx).Where("id = ? AND is_active", ref.ID), "type = ?", ref.Type)
}

// liveContract and hasNumber are conditions on contracts. The second takes a number in any letter case.
const (
	liveContract = `status = 'VERIFIED' AND is_active`
	hasNumber    = `upper(contract_number) = upper(?)`
)

// ContractByNumber finds the live version of a number or, failing that, the latest. It is nil if there is none.
// Of two that are live, as release 1 allowed in different letter cases, it takes the contractor's.
func (s *Store) ContractByNumber(ctx context.Context, number string, contractor uuid.UUID) (*models.Contract, error) {
	return one[models.Contract](s.with(ctx).Where(hasNumber+" AND is_active", number).Order(clause.OrderBy{Expression: clause.Expr{
		SQL: "status = 'VERIFIED' DESC, status = 'VERIFIED' AND contractor_legal_entity_id = ? DESC, " + newestFirst, Vars: []any{contractor},
	}}))
}

const (
	// openDoctorRow is the condition for a contract_employees row that has no end.
	openDoctorRow = `is_active AND end_date IS NULL`
	// doctorRowOpenAt also admits one that ends after a given time, unless it was closed before it began.
	doctorRowOpenAt = "is_active AND (end_date IS NULL OR end_date > greatest(?, start_date))"
)

// Whole adds a contract's current divisions and open doctor rows. A nil contract stays nil.
func (s *Store) Whole(ctx context.Context, contract *models.Contract, now time.Time) (*models.WholeContract, error) {
	if contract == nil {
		return nil, nil
	}
	whole := &models.WholeContract{Contract: *contract}
	err := s.with(ctx).Raw(`SELECT array_agg(division_id ORDER BY id) FROM contract_divisions WHERE contract_id = ? AND is_active`,
		contract.ID).Row().Scan(&whole.Divisions)
	if err != nil || contract.Type == models.Reimbursement {
		return whole, err
	}
	open := s.with(ctx).Where(doctorRowOpenAt, now)
	if contract.Type == models.Capitation {
		// Its rows are never given an end ahead of time. Going by the clock would
		// reopen one that was closed while we waited for the lock, or on a server whose clock runs ahead.
		open = s.with(ctx).Where(openDoctorRow)
	}
	rows, err := all[models.ContractEmployee](open.Where("contract_id = ?", contract.ID).Order("id"))
	for _, row := range rows {
		whole.Doctors = append(whole.Doctors, row.DoctorRow)
	}
	return whole, err
}

// OverlappingNumber is that of a live contract, other than the terms' parent, which contracts_no_overlap would set against them.
func OverlappingNumber(terms models.Terms, into *string) Read {
	return statement(`SELECT coalesce((SELECT contract_number FROM contracts WHERE `+liveContract+`
		AND contractor_legal_entity_id = $1 AND type = $2 AND (type <> 'REIMBURSEMENT' OR id_form = $3) AND start_date <= $4 AND end_date >= $5
		AND id IS DISTINCT FROM $6 ORDER BY start_date LIMIT 1), '')`,
		terms.ContractorLegalEntityID, terms.Type, terms.IDForm, terms.EndDate, terms.StartDate, terms.ParentContractID).into(into)
}

// AddContract inserts a contract without its rows.
func (s *Store) AddContract(ctx context.Context, contract *models.Contract) error {
	return s.with(ctx).Create(contract).Error
}

// ContractDivisionName is one division of one contract in a list.
type ContractDivisionName struct {
	ContractID, DivisionID uuid.UUID
	Name                   string
}

// DivisionNames lists the current divisions of several contracts in one query.
func (s *Store) DivisionNames(ctx context.Context, contracts models.IDs) (names []ContractDivisionName, err error) {
	err = s.with(ctx).Raw(`SELECT cd.contract_id, cd.division_id, d.name
		FROM contract_divisions cd JOIN divisions d ON d.id = cd.division_id
		WHERE cd.contract_id = ANY(?) AND cd.is_active ORDER BY cd.id`, contracts).Scan(&names).Error
	return names, err
}
