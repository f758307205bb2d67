package contracting

import (
	"bytes"
	"context"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// ImportRegistry loads the call's body as a registry document.
func (s *Service) ImportRegistry(ctx context.Context, call Call) (registry.Report, error) {
	if err := rules.IsNHS(call.Caller); err != nil {
		return registry.Report{}, err
	}
	return once(ctx, s, call, func(tx *store.Store, change models.Change) (registry.Report, error) {
		options := registry.Options{Change: change, MaxItems: s.Policy.Limits.Items, MaxDepth: s.Policy.Limits.Depth}
		return registry.Import(ctx, tx, bytes.NewReader(call.Body), options)
	})
}

// Dictionaries lists the dictionaries in force or, given a name, that one alone.
func (s *Service) Dictionaries(ctx context.Context, name string, page models.Page) (models.List[models.Dictionary], error) {
	return s.Store.ListDictionaries(ctx, name, page)
}
