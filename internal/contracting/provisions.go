package contracting

import (
	"context"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Provisions lists the provisions that the caller may see.
func (s *Service) Provisions(
	ctx context.Context, caller models.Caller, filter store.ProvisionFilter, page models.Page,
) (models.List[models.Provision], error) {
	if err := rules.MayUseProvisions(caller.Client); err != nil {
		return models.List[models.Provision]{}, err
	}
	filter.VisibleTo = rules.VisibleContractor(caller)
	return s.Store.Provisions(ctx, filter, page)
}
