package store

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// PutDraftForm also makes its draft new again, so that the sweep spares work in progress.
func (s *Store) PutDraftForm(ctx context.Context, form models.DraftForm) error {
	if err := s.with(ctx).Exec(`UPDATE drafts SET inserted_at = ? WHERE id = ?`, form.SavedAt, form.DraftID).Error; err != nil {
		return err
	}
	return s.with(ctx).Clauses(clause.OnConflict{UpdateAll: true}).Create(&form).Error
}

// DraftForm is nil if nothing is kept for the draft.
func (s *Store) DraftForm(ctx context.Context, draft uuid.UUID) (*models.DraftForm, error) {
	return one[models.DraftForm](s.with(ctx).Where("draft_id = ?", draft))
}

// DraftForms lists an entity's, the last saved first.
func (s *Store) DraftForms(ctx context.Context, entity uuid.UUID, page models.Page) (models.List[models.DraftForm], error) {
	return pageOf[models.DraftForm](s.with(ctx).Where("legal_entity_id = ?", entity), "saved_at DESC", page)
}

// DeleteUpload leaves the file itself to the sweep.
func (s *Store) DeleteUpload(ctx context.Context, draft uuid.UUID, kind models.DocumentType) error {
	return s.with(ctx).Exec(`DELETE FROM uploads WHERE draft_id = ? AND type = ?`, draft, kind).Error
}
