package console

import (
	"net/http"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

type contractPage struct {
	web.ContractRecord
	Provisions models.List[models.Provision]
	Actions    []contractAction
	// Back is the list as the reader left it.
	Back          string
	ReadsRequests bool
}

func (v *visit) contractPage() error {
	q := v.Query("/contracts/" + v.ID.String())
	contract, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, q.DossierPages())
	if err != nil {
		return err
	}
	var page contractPage
	page.Back, page.ReadsRequests = v.lastList("/contracts").With(), v.Caller.HasScope(models.ScopeRequestRead)
	if v.mayAmend() == nil {
		page.Actions = append(page.Actions, contractAction{Name: "amend"})
	}
	for _, action := range contractActions {
		if err := action.allowed(v, contract); err == nil {
			page.Actions = append(page.Actions, action)
		} else if !refusal.Final(err) {
			return err
		}
	}

	if v.Caller.HasScope(models.ScopeProvisionRead) {
		filter := store.ProvisionFilter{Number: contract.ContractNumber, Entity: &contract.ContractorLegalEntityID}
		if page.Provisions, err = v.Service.Contracts.Provisions(v.Ctx, v.Caller, filter, q.Page("provisions", web.SectionRows)); err != nil {
			return err
		}
	}
	var mentioned models.IDs
	for _, provision := range page.Provisions.Items {
		mentioned = append(mentioned, provision.DivisionID, provision.MedicalProgramID)
	}
	if page.ContractRecord, err = v.NewContractRecord(q, contract, dossier, mentioned...); err != nil {
		return err
	}
	sameNumber := store.ContractFilter{Filter: store.Filter{Number: contract.ContractNumber, Contractor: &contract.ContractorLegalEntityID}}
	if page.Versions, err = v.Service.Dossiers.BrowseContracts(v.Ctx, v.Caller, sameNumber, store.Order{}, q.Page("versions", web.SectionRows)); err != nil {
		return err
	}
	return v.Render(http.StatusOK, "contract", page)
}
