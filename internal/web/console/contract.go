package console

import (
	"net/http"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

type contractPage struct {
	record
	Contract *models.Contract
	// DaysLeft is negative once the last day has passed, and DaysToStart once the first has.
	DaysLeft, DaysToStart int
	Provisions            models.List[models.Provision]
	Versions              models.List[dossiers.Row]
	Actions               []contractAction
}

func (v *visit) contractPage() error {
	q := v.query("/contracts/" + v.id.String())
	contract, dossier, err := v.Service.Dossiers.Contract(v.ctx, v.caller, v.id, q.dossierPages())
	if err != nil {
		return err
	}
	today := models.DayOf(v.Service.Now())
	page := contractPage{Contract: contract, DaysLeft: daysBetween(today, contract.EndDate), DaysToStart: daysBetween(today, contract.StartDate)}
	for _, action := range contractActions {
		if action.allowed(v, contract) == nil {
			page.Actions = append(page.Actions, action)
		}
	}

	sameNumber := store.ContractFilter{Filter: store.Filter{Number: contract.ContractNumber, Contractor: &contract.ContractorLegalEntityID}}
	if page.Versions, err = v.Service.Dossiers.BrowseContracts(v.ctx, v.caller, sameNumber, store.Order{}, q.page("versions", sectionRows)); err != nil {
		return err
	}
	if v.caller.HasScope(models.ScopeProvisionRead) {
		filter := store.ProvisionFilter{Number: contract.ContractNumber, Entity: &contract.ContractorLegalEntityID}
		if page.Provisions, err = v.Service.Contracts.Provisions(v.ctx, v.caller, filter, q.page("provisions", sectionRows)); err != nil {
			return err
		}
	}
	var mentioned models.IDs
	for _, provision := range page.Provisions.Items {
		mentioned = append(mentioned, provision.DivisionID, provision.MedicalProgramID)
	}
	if page.record, err = v.newRecord(q, dossier, mentioned...); err != nil {
		return err
	}
	history, err := v.Service.Dossiers.ContractHistory(v.ctx, v.caller, models.Ref{ID: v.id}, "", q.page("history", sectionRows))
	if err == nil {
		err = v.addHistory(&page.record, history)
	}
	if err != nil {
		return err
	}
	return v.render(http.StatusOK, "contract", page)
}
