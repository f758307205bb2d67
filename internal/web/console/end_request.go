package console

import (
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func (v *visit) endRequestPage() error { return v.showEndRequest(v.newForm(nil)) }

func (v *visit) showEndRequest(form *form) error {
	request, err := v.requestFor(models.ActionTerminate, models.ScopeRequestTerminate, form)
	if err != nil {
		return err
	}
	return v.render(form.status, "confirmation", confirmationPage{request, form, "end_request", "terminate", []string{reasonField}})
}

func (v *visit) endRequest() error {
	if err := v.act(models.ActionTerminate, v.id, rules.Withdrawal{StatusReason: v.typed(reasonField)}); err != nil {
		return v.showEndRequest(v.refusedForm(err, reasonField))
	}
	return v.doneWithRequest("end_request")
}
