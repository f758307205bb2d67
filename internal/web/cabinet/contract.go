package cabinet

import (
	"net/http"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

type contractPage struct {
	web.ContractRecord
	Programs []dossiers.Dispensing
	// The rest is what the reader may do.
	Amends, Renews, TurnsPrograms bool
}

func (v *visit) contractPage() (err error) {
	var page contractPage
	q := v.Query("/contracts/" + v.ID.String())
	contract, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, q.DossierPages())
	if err != nil {
		return err
	}
	if page.ContractRecord, err = v.NewContractRecord(q, contract, dossier); err != nil {
		return err
	}
	if page.Versions, err = v.Service.Dossiers.OwnContracts(v.Ctx, v.Caller, store.Filter{Number: contract.ContractNumber}, q.Page("versions", web.SectionRows)); err != nil {
		return err
	}
	page.Renews = v.mayApply() == nil && rules.TypeSuitsEntity(contract.Type, v.Caller.Client) == nil
	page.Amends = page.Renews && rules.MayAskToAmend(v.Caller, *contract, v.today()) == nil
	if contract.Live() && contract.Type == models.Reimbursement && v.Caller.HasScope(models.ScopeProvisionRead) {
		page.TurnsPrograms = v.Caller.HasScope(models.ScopeProvisionWrite)
		if page.Programs, err = v.Service.Dossiers.Dispensing(v.Ctx, v.Caller, v.ID); err != nil && !refusal.Final(err) {
			return err
		}
	}
	return v.Render(http.StatusOK, "contract", page)
}

func (v *visit) today() models.Date { return models.DayOf(v.Service.Now()) }
