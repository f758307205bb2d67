package requests

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Obstacle is the refusal that the action would meet now whatever its body, or nil.
// Pages ask it, so that they offer only what can succeed and nobody signs in vain.
func (s *Service) Obstacle(ctx context.Context, caller models.Caller, action models.Action, id uuid.UUID) error {
	_, err := s.foresee(ctx, caller, action, id)
	return err
}

func (s *Service) foresee(ctx context.Context, caller models.Caller, action models.Action, id uuid.UUID) (p rules.Progress, err error) {
	request, err := s.Store.Request(ctx, models.Ref{ID: id})
	if err := refusal.First(err, rules.MayAct(action, caller, id, request)); err != nil {
		return p, err
	}
	if err := rules.StatusAllows(action, s.statusAt(*request, s.Now())); err != nil {
		return p, err
	}
	dry := step{Write: once.Write{Tx: s.Store, Change: models.NewChange(caller.User.ID, s.Now())}, request: *request}
	if request.ParentContractID != nil {
		if dry.parent, err = s.Store.Contract(ctx, models.Ref{ID: *request.ParentContractID}); err != nil {
			return p, err
		}
	}
	if p, err = dry.progress(ctx); err != nil {
		return p, err
	}
	var frozen views.Request
	if action == models.ActionSignNHS || action == models.ActionSignMSP {
		if frozen, err = s.requestDetails(ctx, *request); err != nil {
			return p, err
		}
	}
	return p, p.Obstacle(action, caller, frozen.Parties)
}
