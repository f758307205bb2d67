package console

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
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
	{"terminate", []string{reasonField, "reason"}, models.ScopeContractTerminate, rules.MayTerminateContract, canEnd, (*contracts.Service).Terminate},
}

func suspensionCanBecome(suspended bool) func(models.Contract, models.Date) error {
	return func(contract models.Contract, today models.Date) error {
		return rules.SuspensionCanBecome(contract, suspended, today)
	}
}

func canEnd(contract models.Contract, _ models.Date) error { return rules.ContractCanEnd(contract) }

func (a contractAction) allowed(v *visit, contract *models.Contract) error {
	return refusal.First(rules.HasScope(v.caller, a.scope), a.may(v.caller, v.id, contract), a.fits(*contract, models.DayOf(v.Service.Now())))
}

type confirmationPage struct {
	record
	Form *form
	// Name is that of the action's messages, and Route the end of its path.
	Name, Route string
	Fields      []string
}

func (a contractAction) page(v *visit) error { return a.show(v, v.newForm(nil)) }

func (a contractAction) show(v *visit, form *form) error {
	if err := rules.HasScope(v.caller, models.ScopeContractRead); err != nil {
		return err
	}
	contract, dossier, err := v.Service.Dossiers.Contract(v.ctx, v.caller, v.id, fewRows)
	if err == nil && !form.Refused() {
		err = a.allowed(v, contract)
	}
	if err != nil {
		return err
	}
	shown, err := v.newRecord(v.query("/contracts/"+v.id.String()), dossier)
	if err == nil {
		err = v.bind(form, shown, v.Service.Dossiers.ContractHistory)
	}
	if err != nil {
		return err
	}
	return v.render(form.status, "confirmation", confirmationPage{shown, form, a.Name, a.Name, a.Fields})
}

func (a contractAction) confirm(v *visit) error {
	body := map[string]string{}
	for _, name := range a.Fields {
		if text := v.typed(name); text != "" {
			body[name] = text
		}
	}
	if date, valid := parseDay(body["end_date"]); valid {
		body["end_date"] = date.String()
	}
	call, err := v.call(v.id, body)
	if err == nil {
		_, err = a.run(v.Service.Contracts, context.WithoutCancel(v.ctx), call, models.Ref{ID: v.id})
	}
	if err != nil {
		return a.show(v, v.refusedForm(err, a.Fields...))
	}
	v.announce(a.Name)
	v.redirect("/contracts/" + v.id.String())
	return nil
}
