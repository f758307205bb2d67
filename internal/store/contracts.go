package store

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// Contract is nil for an unknown id, another type or a deleted contract.
func (s *Store) Contract(ctx context.Context, ref models.Ref) (*models.Contract, error) {
	return one[models.Contract](s.contractAt(ctx, ref))
}

// LockContract takes the contractor's lock and then the contract's own, which is all that expiry takes.
func (s *Store) LockContract(ctx context.Context, ref models.Ref) (*models.Contract, error) {
	err := s.with(ctx).Exec(`SELECT FROM legal_entities
		WHERE id = (SELECT contractor_legal_entity_id FROM contracts WHERE id = ?) FOR NO KEY UPDATE`, ref.ID).Error
	if err != nil {
		return nil, err
	}
	return one[models.Contract](s.contractAt(ctx, ref).Clauses(forUpdate))
}

func (s *Store) contractAt(ctx context.Context, ref models.Ref) *gorm.DB {
	return whereSet(s.with(ctx).Where("id = ? AND is_active", ref.ID), "type = ?", ref.Type)
}

// ContractByNumber finds the live version of a number or, failing that, the latest. It is nil if there is none.
func (s *Store) ContractByNumber(ctx context.Context, number string) (*models.Contract, error) {
	return one[models.Contract](s.with(ctx).Where("contract_number = ? AND is_active", number).
		Order("status = 'VERIFIED' DESC, " + newestFirst))
}

// doctorRowOpenAt is the condition for a contract_employees row that has not ended by a given time.
const doctorRowOpenAt = "is_active AND (end_date IS NULL OR end_date > ?)"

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

// LiveContractOverlaps is the overlap rule, asked before the constraint would refuse. It ignores the terms' parent.
func (s *Store) LiveContractOverlaps(ctx context.Context, terms models.Terms) (bool, error) {
	query := s.with(ctx).Select("id").Where(
		"contractor_legal_entity_id = ? AND type = ? AND status = 'VERIFIED' AND is_active AND start_date <= ? AND end_date >= ?",
		terms.ContractorLegalEntityID, terms.Type, terms.EndDate, terms.StartDate)
	if terms.Type == models.Reimbursement {
		query = query.Where("id_form = ?", terms.IDForm)
	}
	found, err := one[models.Contract](whereSet(query, "id <> ?", terms.ParentContractID))
	return found != nil, err
}

// AddContract inserts a contract with its divisions, and its doctor rows from its first day.
func (s *Store) AddContract(ctx context.Context, contract *models.WholeContract) error {
	if err := s.with(ctx).Create(&contract.Contract).Error; err != nil {
		return err
	}
	if len(contract.Divisions) > 0 {
		ids := make(models.IDs, len(contract.Divisions))
		for i := range ids {
			ids[i] = models.NewID()
		}
		err := s.with(ctx).Exec(`
			INSERT INTO contract_divisions (id, contract_id, division_id, is_active, inserted_at, inserted_by, updated_at, updated_by)
			SELECT listed.id, c.id, listed.division_id, true, c.inserted_at, c.inserted_by, c.updated_at, c.updated_by
			FROM unnest(CAST(? AS uuid[]), CAST(? AS uuid[])) AS listed (id, division_id), contracts c WHERE c.id = ?`,
			ids, contract.Divisions, contract.ID).Error
		if err != nil {
			return err
		}
	}
	if len(contract.Doctors) == 0 {
		return nil
	}
	rows := make([]models.ContractEmployee, len(contract.Doctors))
	for i, doctor := range contract.Doctors {
		rows[i] = models.ContractEmployee{
			ID: models.NewID(), ContractID: contract.ID, DoctorRow: doctor,
			StartDate: contract.StartDate.Start(), IsActive: true, Authorship: contract.Authorship,
		}
	}
	return s.with(ctx).Create(&rows).Error
}

// RetireAmendedContract ends a contract that an amendment replaces: its doctor
// rows close, and of its provisions only those for what the amendment drops end.
func (s *Store) RetireAmendedContract(ctx context.Context, parent models.Contract, droppedPrograms, droppedDivisions models.IDs, change models.Change) error {
	db := s.with(ctx)
	err := db.Exec(`UPDATE contracts SET status = 'TERMINATED', status_reason = ?, updated_at = ?, updated_by = ? WHERE id = ?`,
		models.ReasonAmended, change.At, change.By, parent.ID).Error
	if err != nil {
		return err
	}
	err = db.Exec(`UPDATE contract_employees SET end_date = ?, updated_at = ?, updated_by = ? WHERE contract_id = ? AND `+openDoctorRow,
		change.At, change.At, change.By, parent.ID).Error
	if err != nil {
		return err
	}
	return db.Exec(`UPDATE medical_program_provisions SET is_active = false, deactivate_reason = ?, updated_at = ?, updated_by = ?
		WHERE contract_number = ? AND legal_entity_id = ? AND is_active AND (medical_program_id = ANY(?) OR division_id = ANY(?))`,
		models.DeactivatedWithContract, change.At, change.By,
		parent.ContractNumber, parent.ContractorLegalEntityID, droppedPrograms, droppedDivisions).Error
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
