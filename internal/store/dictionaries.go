package store

import (
	"context"

	"github.com/dohovir/dohovir/models"
)

// ListDictionaries reads a page of dictionaries. An empty name matches all.
func (s *Store) ListDictionaries(ctx context.Context, name string, page models.Page) (models.List[models.Dictionary], error) {
	return pageOf[models.Dictionary](whereSet(s.with(ctx), "upper(name) = upper(?)", name), "name", page)
}
