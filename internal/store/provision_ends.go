package store

import (
	"context"
	"database/sql"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// ProvisionSet picks active provisions by one of its lists.
type ProvisionSet struct {
	IDs, Entities, Divisions, Programs models.IDs
	// Orphans are contracts. They pick the provisions under a number that one of them has or had, and no live contract has.
	Orphans models.IDs
}

// liveUnder is a table of the live contract, if any, that an entity has under a number in capitals.
func liveUnder(number, entity string) string {
	return `(SELECT id, medical_programs FROM contracts WHERE upper(contract_number) = ` + number + `
		AND contractor_legal_entity_id = ` + entity + ` AND ` + liveContract + ` LIMIT 1)`
}

var orphans = `(upper(contract_number), legal_entity_id) IN (
	SELECT number, entity FROM (
		SELECT upper(contract_number), contractor_legal_entity_id FROM contracts WHERE id = ANY(@ids)
		UNION ALL SELECT number, contractor_id FROM former_numbers WHERE contract_id = ANY(@ids)
	) held (number, entity) WHERE NOT EXISTS ` + liveUnder("held.number", "held.entity") + `)`

// EndProvisions deactivates the set, and counts it. It is a statement of its own, so that
// it sees provisions added by whoever held a contract's lock before us.
func (s *Store) EndProvisions(ctx context.Context, set ProvisionSet, reason models.DeactivateReason, change models.Change) (ended int, err error) {
	for condition, ids := range map[string]models.IDs{
		"id = ANY(@ids)": set.IDs, "legal_entity_id = ANY(@ids)": set.Entities, "division_id = ANY(@ids)": set.Divisions,
		"medical_program_id = ANY(@ids)": set.Programs, orphans: set.Orphans,
	} {
		if len(ids) == 0 {
			continue
		}
		result := s.with(ctx).Exec(`UPDATE medical_program_provisions
			SET is_active = false, deactivate_reason = @reason, updated_at = @at, updated_by = @by WHERE is_active AND `+condition,
			sql.Named("ids", ids), sql.Named("reason", reason), sql.Named("at", change.At), sql.Named("by", change.By))
		if ended += int(result.RowsAffected); result.Error != nil {
			return ended, result.Error
		}
	}
	return ended, nil
}

var covers = `SELECT p.id, p.medical_program_id = ANY(live.medical_programs) AS program,
		EXISTS (SELECT FROM contract_divisions WHERE contract_id = live.id AND division_id = p.division_id AND is_active) AS division
	FROM medical_program_provisions p, LATERAL ` + liveUnder("upper(p.contract_number)", "p.legal_entity_id") + ` live WHERE p.is_active AND `

// CoversUnder reads the cover of the active provisions under the contracts' numbers.
func (s *Store) CoversUnder(ctx context.Context, contracts models.IDs) (found []models.ProvisionCover, err error) {
	err = s.with(ctx).Raw(covers+`(upper(p.contract_number), p.legal_entity_id) IN (
		SELECT upper(contract_number), contractor_legal_entity_id FROM contracts WHERE id = ANY(?))`, contracts).Scan(&found).Error
	return found, err
}

// Covers reads the cover of those of the provisions that are active under a live contract.
func (s *Store) Covers(ctx context.Context, provisions models.IDs) (found []models.ProvisionCover, err error) {
	err = s.with(ctx).Raw(covers+`p.id = ANY(?)`, provisions).Scan(&found).Error
	return found, err
}

// licenceLost is the condition for a division d that has yet to get back the DLS status with which its provisions ended.
const licenceLost = `NOT d.dls_verified AND EXISTS (
	SELECT FROM medical_program_provisions WHERE division_id = d.id AND deactivate_reason = 'AUTO_DIVISION_DLS_NOT_VERIFIED')`

// DivisionsWithLicenceLost picks them out of the divisions.
func (s *Store) DivisionsWithLicenceLost(ctx context.Context, divisions models.IDs) (models.IDs, error) {
	return s.ids(ctx, `SELECT id FROM divisions d WHERE id = ANY(?) AND `+licenceLost, divisions)
}

// footing selects a models.ProvisionFooting for a provision c. footingSources follow c in the FROM list.
var footing = `EXISTS ` + liveUnder("upper(c.contract_number)", "c.legal_entity_id") + ` AS number_live,
	EXISTS (SELECT FROM contracts WHERE upper(contract_number) = upper(c.contract_number) AND contractor_legal_entity_id = c.legal_entity_id
		UNION ALL SELECT FROM former_numbers WHERE number = upper(c.contract_number) AND contractor_id = c.legal_entity_id) AS number_known,
	` + licenceLost + ` AS licence_lost,
	NOT l.is_active OR l.status = 'CLOSED' AS entity_closed, d.status <> 'ACTIVE' AS division_closed, NOT m.is_active AS program_closed`

const footingSources = ` JOIN legal_entities l ON l.id = c.legal_entity_id JOIN divisions d ON d.id = c.division_id
	JOIN medical_programs m ON m.id = c.medical_program_id `

// WaitingProvision is inactive for want of its live contract.
type WaitingProvision struct {
	ID uuid.UUID
	models.ProvisionFooting
}

// AddWaitingProvisions notes that the provisions wait.
func (s *Store) AddWaitingProvisions(ctx context.Context, ids models.IDs) error {
	return s.with(ctx).Exec(`INSERT INTO waiting_provisions SELECT unnest(CAST(? AS uuid[])) ON CONFLICT DO NOTHING`, ids).Error
}

// ActivateProvisions clears their reason too.
func (s *Store) ActivateProvisions(ctx context.Context, ids models.IDs, change models.Change) error {
	return s.with(ctx).Exec(`UPDATE medical_program_provisions SET is_active = true, deactivate_reason = '', updated_at = ?, updated_by = ?
		WHERE id = ANY(?)`, change.At, change.By, ids).Error
}
