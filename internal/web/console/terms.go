package console

import (
	"net/url"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const (
	priceField  = "nhs_contract_price"
	shownPrefix = "shown."
)

var termsFields = []string{"nhs_signer_id", "nhs_signer_base", priceField, "nhs_payment_method", "issue_city", "misc"}

type termsPage struct {
	web.Record
	Form             *web.Form
	Signers, Methods []web.Option
	// Shown has each field's value at the form's version.
	Shown map[string]string
}

func (v *visit) termsPage() error { return v.showTerms(v.NewForm(nil)) }

func (v *visit) showTerms(form *web.Form) error {
	request, err := v.RequestFor(models.ActionUpdate, models.ScopeRequestUpdate, form)
	if err != nil {
		return err
	}
	page, err := v.termsForm(request, form)
	if err != nil {
		return err
	}
	return v.Render(form.Status, "terms", page)
}

// termsForm fills a new form with the record's terms.
func (v *visit) termsForm(record web.Record, form *web.Form) (termsPage, error) {
	staff, err := v.staff()
	if err != nil {
		return termsPage{}, err
	}
	page := termsPage{Record: record, Form: form, Signers: staff.Everyone, Shown: map[string]string{}}
	saved := v.termsValues(record.Terms)
	if !form.Refused() {
		form.Values = saved
	}
	for _, name := range termsFields {
		page.Shown[name] = saved.Get(name)
		switch shown := v.Typed(shownPrefix + name); {
		case form.Stale() && v.Typed(name) == shown:
			// The person left this field alone, so sending the form again must not put its old value back.
			form.Values.Set(name, saved.Get(name))
		case form.Refused() && !form.Stale():
			page.Shown[name] = shown
		}
	}
	methods, err := v.Service.Registry.Codes(v.Ctx, models.DictionaryPaymentMethod)
	for _, code := range methods {
		page.Methods = append(page.Methods, web.Option{Value: code, Label: record.Word(models.DictionaryPaymentMethod, code)})
	}
	return page, err
}

func (v *visit) termsValues(terms models.Terms) url.Values {
	values := url.Values{
		"nhs_signer_base": {terms.NHSSignerBase}, "nhs_payment_method": {terms.NHSPaymentMethod},
		"issue_city": {terms.IssueCity}, "misc": {terms.Misc},
	}
	if terms.NHSSignerID != nil {
		values.Set("nhs_signer_id", terms.NHSSignerID.String())
	}
	if terms.NHSContractPrice != nil {
		values.Set(priceField, v.Amount(*terms.NHSContractPrice))
	}
	return values
}

func (v *visit) saveTerms() error {
	body, err := v.termsBody()
	if err == nil {
		err = v.Act(models.ActionUpdate, v.ID, body)
	}
	if err != nil {
		return v.showTerms(v.RefusedForm(err, termsFields...))
	}
	return v.DoneWithRequest("terms")
}

// termsBody leaves out the fields that are still empty, since terms may be saved in parts.
// A field that the person emptied is sent, so that they hear if it cannot be.
func (v *visit) termsBody() (map[string]any, error) {
	request, _, err := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, web.FewRows)
	if err != nil {
		return nil, err
	}
	saved, body := v.termsValues(request.Terms), map[string]any{}
	for _, name := range termsFields {
		if v.Typed(name) != "" || saved.Get(name) != "" {
			body[name] = v.Typed(name)
		}
	}
	// These two can be emptied, and a second click must send what the first did.
	body["misc"], body[priceField] = v.Typed("misc"), nil
	if text := v.Typed(priceField); text != "" {
		price, valid := web.ParseAmount(text)
		if !valid {
			return nil, refusal.Invalid("$."+priceField, "refusal.amount")
		}
		body[priceField] = price
	}
	return body, nil
}
