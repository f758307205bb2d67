package console

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// contractAction is a change to a contract, with a page of its own on which it is confirmed.
type contractAction struct {
	Name   string
	Fields []string
	scope  models.Scope
	// may and fits are the use case's own rules about the caller and about the contract's state.
	may  func(models.Caller, uuid.UUID, *models.Contract) error
	fits func(contract models.Contract, today models.Date) error
	run  func(*contracts.Service, context.Context, once.Call, models.Ref) (views.Details[views.Contract], error)
}

var contractActions = []contractAction{
	{"suspend", []string{"reason"}, models.ScopeContractUpdate, rules.MaySuspendContract, suspensionCanBecome(true), (*contracts.Service).Suspend},
	{"resume", []string{"reason"}, models.ScopeContractUpdate, rules.MaySuspendContract, suspensionCanBecome(false), (*contracts.Service).Resume},
	{"prolong", []string{"end_date"}, models.ScopeContractUpdate, rules.MayProlongContract, canEnd, (*contracts.Service).Prolong},
	{"terminate", []string{web.ReasonField, "reason"}, models.ScopeContractTerminate, rules.MayTerminateContract, canEnd, (*contracts.Service).Terminate},
}

func suspensionCanBecome(suspended bool) func(models.Contract, models.Date) error {
	return func(contract models.Contract, today models.Date) error {
		return rules.SuspensionCanBecome(contract, suspended, today)
	}
}

func canEnd(contract models.Contract, _ models.Date) error { return rules.ContractCanEnd(contract) }

func (a contractAction) allowed(v *visit, contract *models.Contract) error {
	return refusal.First(rules.HasScope(v.Caller, a.scope), a.may(v.Caller, v.ID, contract), a.fits(*contract, models.DayOf(v.Service.Now())))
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
	if err != nil {
		return err
	}
	return v.Render(form.Status, "confirmation", web.ConfirmationPage{Record: shown, Form: form, Name: a.Name, Route: a.Name, Fields: a.Fields})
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
