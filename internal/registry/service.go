package registry

import (
	"bytes"
	"context"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/internal/store"
)

// Service is the registry's use cases.
type Service struct {
	once.Runner
	Limits shape.Limits
}

// Import loads the call's body as a registry document.
func (s *Service) Import(ctx context.Context, call once.Call) (Report, error) {
	var document staged
	return once.Do(ctx, s.Runner, call, once.Steps[Report]{
		Prepare: func() error { return rules.IsNHS(call.Caller) },
		Lock: func(tx *store.Store) (err error) {
			if document, err = stage(ctx, tx, bytes.NewReader(call.Body), Options{MaxItems: s.Limits.Items, MaxDepth: s.Limits.Depth}); err != nil {
				return err
			}
			return document.lock(ctx)
		},
		Write: func(w once.Write) (Report, error) {
			if err := rules.IsNHS(w.Caller); err != nil {
				return Report{}, err
			}
			return document.merge(ctx, w.Tx, w.Change)
		},
	})
}
