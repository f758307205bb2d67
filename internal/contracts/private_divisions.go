package contracts

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// A GB_CBP contract's divisions are records of their own. The contract's lock guards them.

// PrivateDivision is a division's row as a reply shows it.
type PrivateDivision = views.Versioned[models.ContractDivision]

// PrivateDivisions lists the divisions of GB_CBP contracts.
func (s *Service) PrivateDivisions(
	ctx context.Context, caller models.Caller, filter store.RowFilter, page models.Page,
) (none models.List[models.ContractDivision], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return none, err
	}
	filter.Type = models.GBCBP
	return s.Store.ContractDivisions(ctx, filter, page)
}

// PrivateDivision reads one division's row in a GB_CBP contract.
func (s *Service) PrivateDivision(ctx context.Context, caller models.Caller, id uuid.UUID) (PrivateDivision, error) {
	return readPrivate(ctx, s, caller, id, func() (models.ContractDivision, error) {
		row, err := s.Store.ContractDivision(ctx, models.Ref{ID: id, Type: models.GBCBP})
		if row == nil {
			return models.ContractDivision{}, refusal.First(err, rules.ErrContractDivisionNotFound)
		}
		return *row, err
	})
}

// AddPrivateDivision puts a division under a GB_CBP contract. Its If-Match is the contract's.
func (s *Service) AddPrivateDivision(ctx context.Context, call once.Call) (PrivateDivision, error) {
	var sent models.ContractDivision
	var contract *models.Contract
	return writePrivate(ctx, s, call, func(tx *store.Store) (err error) {
		if err = s.Limits.DecodeBody(call.Body, "ContractDivisionBody", &sent); err == nil {
			contract, err = tx.LockContract(ctx, models.Ref{ID: sent.ContractID})
		}
		return err
	}, func(w once.Write) (models.ContractDivision, uuid.UUID, error) {
		row := EffectsOf(w).newDivisionRow(sent.ContractID, sent.DivisionID)
		err := refusal.First(divisionFits(ctx, w.Tx, row, contract), once.Unchanged(ctx, w.Tx, call.IfMatch, row.ContractID))
		if err == nil {
			err = explainRepeatedDivision(w.Tx.AddContractDivisions(ctx, []models.ContractDivision{row}, w.Change))
		}
		return row, row.ID, err
	})
}

func divisionFits(ctx context.Context, tx *store.Store, row models.ContractDivision, contract *models.Contract) error {
	directory, err := tx.Directory(ctx, models.Mentions{Divisions: models.IDs{row.DivisionID}})
	return refusal.First(err, rules.DivisionFitsPrivateContract(row.DivisionID, contract, directory))
}

func explainRepeatedDivision(err error) error {
	if store.Violates(err, store.ConstraintDivisionOnce) {
		return rules.ErrDivisionAlreadyInContract
	}
	return err
}

// UpdatePrivateDivision gives a row another division.
func (s *Service) UpdatePrivateDivision(ctx context.Context, call once.Call, id uuid.UUID) (PrivateDivision, error) {
	return s.changePrivateDivision(ctx, call, id, func(w once.Write, row *models.ContractDivision, contract *models.Contract) error {
		if err := refusal.First(rules.ContractDivisionCanBeUpdated(*contract), s.Limits.DecodeBody(call.Body, "ContractDivisionBody", row)); err != nil {
			return err
		}
		return refusal.First(divisionFits(ctx, w.Tx, *row, contract), rules.RowStaysInContract(row.ContractID, contract.ID))
	})
}

// DeletePrivateDivision takes a division out of a GB_CBP contract.
func (s *Service) DeletePrivateDivision(ctx context.Context, call once.Call, id uuid.UUID) (PrivateDivision, error) {
	return s.changePrivateDivision(ctx, call, id, func(_ once.Write, row *models.ContractDivision, contract *models.Contract) error {
		row.IsActive = false
		return rules.ContractDivisionCanBeDeleted(row, contract)
	})
}

func (s *Service) changePrivateDivision(
	ctx context.Context, call once.Call, id uuid.UUID, edit func(once.Write, *models.ContractDivision, *models.Contract) error,
) (PrivateDivision, error) {
	var contract *models.Contract
	return writePrivate(ctx, s, call, func(tx *store.Store) error {
		row, err := tx.ContractDivision(ctx, models.Ref{ID: id})
		if row != nil {
			contract, err = tx.LockContract(ctx, models.Ref{ID: row.ContractID})
		}
		return err
	}, func(w once.Write) (none models.ContractDivision, _ uuid.UUID, err error) {
		// Read again, since whoever held the lock may have changed it.
		row, err := w.Tx.ContractDivision(ctx, models.Ref{ID: id})
		if row == nil || contract == nil {
			return none, id, refusal.First(err, rules.ErrContractDivisionNotFound)
		}
		if err := refusal.First(once.Unchanged(ctx, w.Tx, call.IfMatch, id), edit(w, row, contract)); err != nil {
			return none, id, err
		}
		row.Touch(w.Change)
		return *row, id, EffectsOf(w).Rewrite(ctx, models.IDs{contract.ID}, func() error {
			return explainRepeatedDivision(w.Tx.UpdateContractDivision(ctx, row))
		})
	})
}
