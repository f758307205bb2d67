package web

import (
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// EndRequestPage and EndRequest serve /requests/{id}/terminate, for either side.
func (v *Visit) EndRequestPage() error { return v.showEndRequest(v.NewForm(nil)) }

func (v *Visit) showEndRequest(form *Form) error {
	request, err := v.RequestFor(models.ActionTerminate, models.ScopeRequestTerminate, form)
	if err != nil {
		return err
	}
	return v.Render(form.Status, "confirmation", ConfirmationPage{Record: request, Form: form, Name: "end_request", Route: "terminate", Fields: []string{ReasonField}})
}

func (v *Visit) EndRequest() error {
	if err := v.Act(models.ActionTerminate, v.ID, rules.Withdrawal{StatusReason: v.Typed(ReasonField)}); err != nil {
		return v.showEndRequest(v.RefusedForm(err, ReasonField))
	}
	return v.DoneWithRequest("end_request")
}
