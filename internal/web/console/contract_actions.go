package console

import (
	"context"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// contractAction is a change to a contract, with a page of its own on which it is confirmed.
type contractAction struct {
	Name     string
	Fields   []string
	scope    models.Scope
	obstacle func(*contracts.Service, context.Context, models.Caller, *models.Contract) error
	run      func(*contracts.Service, context.Context, once.Call, models.Ref) (views.Details[views.Contract], error)
	// consequences is for an action that cannot be undone.
	consequences func(*visit, *models.Contract) ([]string, error)
}

var contractActions = []contractAction{
	{"suspend", []string{"reason"}, models.ScopeContractUpdate, (*contracts.Service).ObstacleToSuspend, (*contracts.Service).Suspend, nil},
	{"resume", []string{"reason"}, models.ScopeContractUpdate, (*contracts.Service).ObstacleToResume, (*contracts.Service).Resume, nil},
	{"prolong", []string{"end_date"}, models.ScopeContractUpdate, (*contracts.Service).ObstacleToProlong, (*contracts.Service).Prolong, (*visit).ofProlonging},
	{"terminate", []string{web.ReasonField, "reason"}, models.ScopeContractTerminate, (*contracts.Service).ObstacleToTerminate, (*contracts.Service).Terminate, (*visit).ofTerminating},
}

func (a contractAction) allowed(v *visit, contract *models.Contract) error {
	if err := rules.HasScope(v.Caller, a.scope); err != nil {
		return err
	}
	return a.obstacle(v.Service.Contracts, v.Ctx, v.Caller, contract)
}

func (v *visit) ofProlonging(contract *models.Contract) ([]string, error) {
	return []string{v.T("consequence.last_day", v.Date(contract.EndDate))}, nil
}

// ofTerminating counts only what the caller may read.
func (v *visit) ofTerminating(contract *models.Contract) (lines []string, err error) {
	if contract.EndDate.After(models.DayOf(v.Service.Now())) {
		lines = append(lines, v.T("consequence.ends_early", v.Date(contract.EndDate)))
	}
	number, provider := contract.ContractNumber, &contract.ContractorLegalEntityID
	if v.Caller.HasScope(models.ScopeProvisionRead) {
		active, err := v.Service.Contracts.Provisions(v.Ctx, v.Caller, store.ProvisionFilter{Number: number, Entity: provider, Active: new(true)}, models.Page{Size: 1})
		if err != nil {
			return nil, err
		}
		if count := active.Paging.TotalEntries; count > 0 {
			lines = append(lines, v.T("consequence.provisions", count))
		}
	}
	if !v.Caller.HasScope(models.ScopeRequestRead) {
		return lines, nil
	}
	count, err := v.Service.Dossiers.CountRequests(v.Ctx, v.Caller, store.RequestFilter{Filter: store.Filter{Number: number, Contractor: provider}, Statuses: models.OpenStatuses})
	if count > 0 {
		lines = append(lines, v.T("consequence.amendments", count))
	}
	return lines, err
}

func (a contractAction) page(v *visit) error { return a.show(v, v.NewForm(nil)) }

func (a contractAction) show(v *visit, form *web.Form) error {
	if err := rules.HasScope(v.Caller, models.ScopeContractRead); err != nil {
		return err
	}
	contract, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, web.FewRows)
	if err == nil && !form.Refused() {
		err = a.allowed(v, contract)
	}
	if err != nil {
		return err
	}
	shown, err := v.NewRecord(v.Query("/contracts/"+v.ID.String()), dossier)
	if err == nil {
		err = v.Bind(form, shown, v.Service.Dossiers.ContractHistory)
	}
	page := web.ConfirmationPage{Record: shown, Form: form, Name: a.Name, Route: a.Name, Fields: a.Fields}
	if err == nil && a.consequences != nil && contract.Live() {
		page.Consequences, err = a.consequences(v, contract)
	}
	if err != nil {
		return err
	}
	return v.Render(form.Status, "confirmation", page)
}

func (a contractAction) confirm(v *visit) error {
	body := map[string]string{}
	for _, name := range a.Fields {
		if text := v.Typed(name); text != "" {
			body[name] = text
		}
	}
	if text, typed := body["end_date"]; typed {
		date, valid := web.ParseDay(text)
		if !valid {
			return a.show(v, v.RefusedForm(refusal.Invalid("$.end_date", "refusal.date"), a.Fields...))
		}
		body["end_date"] = date.String()
	}
	call, err := v.Call(v.ID, body)
	if err == nil {
		_, err = a.run(v.Service.Contracts, context.WithoutCancel(v.Ctx), call, models.Ref{ID: v.ID})
	}
	if err != nil {
		return a.show(v, v.RefusedForm(err, a.Fields...))
	}
	v.Announce(a.Name)
	v.Redirect("/contracts/" + v.ID.String())
	return nil
}
