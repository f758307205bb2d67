package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// DictionaryFilter narrows a list of dictionaries. A zero field does not narrow it.
type DictionaryFilter struct {
	Name   string
	Active *bool
}

// Dictionaries lists dictionaries by name.
func (s *Store) Dictionaries(ctx context.Context, filter DictionaryFilter) ([]models.Dictionary, error) {
	query := whereSet(s.with(ctx), "upper(name) = upper(?)", filter.Name)
	return all[models.Dictionary](whereSet(query, "is_active = ?", filter.Active).Order("name"))
}

// ProgramFilter narrows a list of medical programmes. A zero field does not narrow it.
type ProgramFilter struct {
	ID *uuid.UUID
	// Name is any part of the name.
	Name, Type, BlankType string
	Active                *bool
}

// ListPrograms reads a page of medical programmes, by name.
func (s *Store) ListPrograms(ctx context.Context, filter ProgramFilter, page models.Page) (models.List[models.MedicalProgram], error) {
	query := whereSet(s.with(ctx), "id = ?", filter.ID)
	if filter.Name != "" {
		query = query.Where(matchesInAnyCase("name", namePattern(filter.Name)))
	}
	query = whereSet(query, "type = upper(?)", filter.Type)
	query = whereSet(query, "upper(mr_blank_type) = upper(?)", filter.BlankType)
	return pageOf[models.MedicalProgram](whereSet(query, "is_active = ?", filter.Active), "name, id", page)
}
