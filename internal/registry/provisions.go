package registry

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const provisionsKey = "medical_program_provisions"

// mergeProvisions runs once the contracts are written. A provision that could not be active is stored as inactive.
func (m *merger) mergeProvisions(ctx context.Context) error {
	if err := m.records.CompareProvisions(ctx); err != nil {
		return err
	}
	if err := m.records.EachChangedProvision(ctx, func(batch []store.ChangedProvision) error { return m.settleProvisions(ctx, batch) }); err != nil {
		return err
	}
	if err := m.records.WriteProvisions(ctx); err != nil {
		return err
	}
	return m.activateWaitingProvisions(ctx)
}

func (m *merger) settleProvisions(ctx context.Context, batch []store.ChangedProvision) error {
	var corrections []store.Correction
	var skipped, waiting models.IDs
	endFor := func(id uuid.UUID, reason models.DeactivateReason) {
		corrections = append(corrections, store.Correction{ID: id, Fields: models.Fields{
			"is_active": json.RawMessage("false"), "deactivate_reason": text(string(reason)).appendTo(nil),
		}})
	}
	for _, provision := range batch {
		switch obstacle := rules.ProvisionObstacle(provision.ProvisionFooting); {
		case provision.Ended && provision.IsActive && !provision.Waiting:
			skipped = append(skipped, provision.ID)
			m.notes.count(provisionsKey, "left inactive, which an import does not undo", provision.ID)
		case provision.SignedHere:
			return place{provisionsKey, provision.Ordinal, provision.ID.String()}.refuse("", 0,
				"differs from the provision that was signed here, which an import cannot change")
		case provision.IsActive && obstacle != "":
			endFor(provision.ID, obstacle)
			m.notes.count(provisionsKey, "stored as inactive, because "+obstacles[obstacle], provision.ID)
			if obstacle == models.DeactivatedWithContract {
				waiting = append(waiting, provision.ID)
			}
		case provision.Ended && (provision.Waiting || provision.Reason == ""):
			// A file does not erase why a provision ended. One that waits is made active below, if it can be.
			endFor(provision.ID, provision.EndedFor)
		}
	}
	if err := m.effects.Tx.AddWaitingProvisions(ctx, waiting); err != nil {
		return err
	}
	return m.records.CorrectProvisions(ctx, corrections, skipped)
}

var obstacles = map[models.DeactivateReason]string{
	models.DeactivatedWithContract:  "no live contract has their number",
	models.DeactivatedWithEntity:    "their entity is closed",
	models.DeactivatedWithDivision:  "their division is not active",
	models.DeactivatedWithLicence:   "their division has lost its DLS status",
	models.DeactivatedWithProgramme: "their programme is not active",
}

// activateWaitingProvisions gives those whose live contract has come the state that their file gave them.
func (m *merger) activateWaitingProvisions(ctx context.Context) error {
	arrived, err := m.records.TakeWaitingProvisions(ctx)
	if err != nil || len(arrived) == 0 {
		return err
	}
	var fit models.IDs
	for _, provision := range arrived {
		if rules.ProvisionObstacle(provision.ProvisionFooting) == "" {
			fit = append(fit, provision.ID)
			m.notes.count(provisionsKey, "made active, now that their live contract has come", provision.ID)
		}
	}
	return m.effects.Tx.ActivateProvisions(ctx, fit, m.effects.Change)
}
