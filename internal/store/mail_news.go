package store

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// News is a queued event, with its request or contract as it is now.
type News struct {
	EventID, ChangedBy uuid.UUID
	EventType          models.EventType
	EntityType         models.EventEntity
	// Entered, Suspension and RemindedEnd are what the event says: a new status, that a suspension began, or a last day.
	Entered     string
	Suspension  bool
	RemindedEnd models.Date

	RecordID                             uuid.UUID
	Type                                 models.ContractType
	Status, StatusReason, ContractNumber string
	EndDate                              models.Date
	IsSuspended                          bool
	// Gone says that the record has since been deleted, or passed to another provider.
	Gone bool
	// ArrivedAt is when a contract was signed or imported.
	ArrivedAt time.Time
	// ContractID is the contract that a request became.
	ContractID uuid.UUID

	ProviderName                                     string
	ProviderID, OwnerID, NHSID, SignerID, AssigneeID uuid.UUID

	Served       []string `gorm:"serializer:json"`
	RefusedSince *time.Time
}

const newsQuery = `SELECT q.event_id, q.served, q.refused_since, e.changed_by, e.event_type, e.entity_type, e.entity_id AS record_id,
		coalesce(e.properties #>> '{status,new_value}', '') AS entered,
		coalesce(e.properties #>> '{is_suspended,new_value}' = 'true', false) AS suspension,
		(e.properties #>> '{end_date,new_value}')::date AS reminded_end, provider.name AS provider_name, record.*
	FROM mail_queue q JOIN events e ON e.id = q.event_id, LATERAL (
		SELECT type, status, status_reason, contract_number, end_date, false AS is_suspended, false AS gone,
			inserted_at AS arrived_at, contract_id, contractor_legal_entity_id AS provider_id, contractor_owner_id AS owner_id,
			nhs_legal_entity_id AS nhs_id, nhs_signer_id AS signer_id, assignee_id
		FROM contract_requests WHERE id = e.entity_id AND e.entity_type = 'Contract_request'
		UNION ALL
		SELECT type, status, status_reason, contract_number, end_date, is_suspended, NOT is_active OR contractor_legal_entity_id <> e.contractor_id,
			coalesce((SELECT min(event_time) FROM events WHERE entity_id = e.entity_id AND event_type = 'CreationEvent'), inserted_at),
			NULL, contractor_legal_entity_id, contractor_owner_id, nhs_legal_entity_id, nhs_signer_id, NULL
		FROM contracts WHERE id = e.entity_id AND e.entity_type = 'Contract'
	) record JOIN legal_entities provider ON provider.id = record.provider_id`

// DueNews lists what is due, oldest first.
func (s *Store) DueNews(ctx context.Context, now time.Time) (news []News, err error) {
	err = s.with(ctx).Raw(newsQuery+` WHERE q.due_at <= ? ORDER BY e.position`, now).Scan(&news).Error
	return news, err
}

// NewsOf lists those of the events that are still queued, oldest first.
func (s *Store) NewsOf(ctx context.Context, events models.IDs) (news []News, err error) {
	err = s.with(ctx).Raw(newsQuery+` WHERE q.event_id = ANY(?) ORDER BY e.position`, events).Scan(&news).Error
	return news, err
}

// Contact is a post with one account of its holder's. UserID is zero if they have none.
type Contact struct {
	models.Employee
	UserID       uuid.UUID
	UserIsActive bool
	// Roles is nil if no import gave any.
	Roles                 []models.Role `gorm:"serializer:json"`
	UserEmail, PartyEmail string
}

// Contacts lists the providers and every NHS entity, with the providers' posts of the given types and all posts of the NHS.
func (s *Store) Contacts(ctx context.Context, providers models.IDs, posts []models.EmployeeType) ([]models.LegalEntity, []Contact, error) {
	entities, err := all[models.LegalEntity](s.with(ctx).Omit("addresses").Where("id = ANY(?) OR type = 'NHS'", providers))
	if err != nil {
		return nil, nil, err
	}
	var ids, nhs models.IDs
	for _, entity := range entities {
		if ids = append(ids, entity.ID); entity.Type == models.EntityNHS {
			nhs = append(nhs, entity.ID)
		}
	}
	var contacts []Contact
	err = s.with(ctx).Raw(`SELECT e.id, e.legal_entity_id, e.employee_type, e.status, e.is_active, e.email, p.email AS party_email,
			u.id AS user_id, u.is_active AS user_is_active, u.roles, u.email AS user_email
		FROM employees e JOIN parties p ON p.id = e.party_id LEFT JOIN users u ON u.party_id = p.id
		WHERE e.legal_entity_id = ANY(?) AND (e.employee_type IN ? OR e.legal_entity_id = ANY(?)) ORDER BY e.id, u.id`,
		ids, posts, nhs).Scan(&contacts).Error
	return entities, contacts, err
}
