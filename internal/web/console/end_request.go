package console

import (
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

func (v *visit) endRequestPage() error { return v.showEndRequest(v.NewForm(nil)) }

func (v *visit) showEndRequest(form *web.Form) error {
	request, err := v.RequestFor(models.ActionTerminate, models.ScopeRequestTerminate, form)
	if err != nil {
		return err
	}
	return v.Render(form.Status, "confirmation", web.ConfirmationPage{Record: request, Form: form, Name: "end_request", Route: "terminate", Fields: []string{web.ReasonField}})
}

func (v *visit) endRequest() error {
	if err := v.Act(models.ActionTerminate, v.ID, rules.Withdrawal{StatusReason: v.Typed(web.ReasonField)}); err != nil {
		return v.showEndRequest(v.RefusedForm(err, web.ReasonField))
	}
	return v.DoneWithRequest("end_request")
}
