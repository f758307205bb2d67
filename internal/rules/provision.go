package rules

import (
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// MayUseProvisions holds on every provision route.
func MayUseProvisions(entity models.LegalEntity) error {
	if !entity.Operating() {
		return refusal.Unprocessable("Legal entity is not active")
	}
	return nil
}
