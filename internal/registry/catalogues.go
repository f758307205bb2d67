package registry

import (
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Dictionaries and programmes are nobody's secret, so these take no caller.

// Dictionaries lists dictionaries as maps of the codes in force.
func (s *Service) Dictionaries(ctx context.Context, filter store.DictionaryFilter) ([]models.Dictionary, error) {
	dictionaries, err := s.Store.Dictionaries(ctx, filter)
	for i, dictionary := range dictionaries {
		dictionaries[i] = views.NewDictionary(dictionary)
	}
	return dictionaries, err
}

// Codes lists, in order, those of a dictionary's codes that a new record may use.
func (s *Service) Codes(ctx context.Context, dictionary string) ([]string, error) {
	reference, err := s.Store.Reference(ctx, dictionary)
	return slices.Sorted(maps.Keys(reference.InForce(dictionary))), err
}

// DictionaryTrees lists dictionaries with each value's standing. A filter on values drops those that it leaves empty.
func (s *Service) DictionaryTrees(ctx context.Context, filter store.DictionaryFilter, values models.ValueFilter) (trees []views.DictionaryTree, err error) {
	dictionaries, err := s.Store.Dictionaries(ctx, filter)
	for _, dictionary := range dictionaries {
		if tree := views.NewDictionaryTree(dictionary, values); len(tree.Values) > 0 || values == (models.ValueFilter{}) {
			trees = append(trees, tree)
		}
	}
	return trees, err
}

// Programs lists medical programmes.
func (s *Service) Programs(ctx context.Context, filter store.ProgramFilter, page models.Page) (models.List[models.MedicalProgram], error) {
	list, err := s.Store.ListPrograms(ctx, filter, page)
	return models.MapList(list, views.NewProgram), err
}

// Program reads one medical programme, active or not.
func (s *Service) Program(ctx context.Context, id uuid.UUID) (none models.MedicalProgram, err error) {
	list, err := s.Programs(ctx, store.ProgramFilter{ID: &id}, models.Page{})
	if len(list.Items) == 0 {
		return none, refusal.First(err, refusal.NotFound("Medical program with id="+id.String()+" doesn't exist"))
	}
	return list.Items[0], nil
}
