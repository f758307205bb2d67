package console

import (
	"maps"
	"net/url"
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const (
	priceField  = "nhs_contract_price"
	shownPrefix = "shown."
)

var termsFields = []string{"nhs_signer_id", "nhs_signer_base", "nhs_payment_method", "issue_city", "misc", priceField}

type termsPage struct {
	record
	Form             *form
	Signers, Methods []option
	// Shown has each field's value at the form's version.
	Shown map[string]string
}

func (v *visit) termsPage() error { return v.showTerms(v.newForm(nil)) }

func (v *visit) showTerms(form *form) error {
	request, err := v.requestFor(models.ActionUpdate, models.ScopeRequestUpdate, form)
	if err != nil {
		return err
	}
	staff, err := v.staff()
	if err != nil {
		return err
	}
	page := termsPage{record: request, Form: form, Signers: staff.Everyone, Shown: map[string]string{}}
	saved := v.termsValues(request.Terms)
	if !form.Refused() {
		form.values = saved
	}
	for _, name := range termsFields {
		page.Shown[name] = saved.Get(name)
		switch shown := v.typed(shownPrefix + name); {
		case form.Stale() && v.typed(name) == shown:
			// The person left this field alone, so sending the form again must not put its old value back.
			form.values.Set(name, saved.Get(name))
		case form.Refused() && !form.Stale():
			page.Shown[name] = shown
		}
	}
	for _, code := range slices.Sorted(maps.Keys(request.Dictionaries[models.DictionaryPaymentMethod])) {
		page.Methods = append(page.Methods, option{code, request.Word(models.DictionaryPaymentMethod, code)})
	}
	return v.render(form.status, "terms", page)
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
		values.Set(priceField, terms.NHSContractPrice.Format(v.thousands, v.point, 2))
	}
	return values
}

func (v *visit) saveTerms() error {
	body, err := v.termsBody()
	if err == nil {
		err = v.act(models.ActionUpdate, v.id, body)
	}
	if err != nil {
		return v.showTerms(v.refusedForm(err, termsFields...))
	}
	return v.doneWithRequest("terms")
}

// termsBody leaves out the fields that are still empty, since terms may be saved in parts.
// A field that the person emptied is sent, so that they hear if it cannot be.
func (v *visit) termsBody() (map[string]any, error) {
	request, _, err := v.Service.Dossiers.Request(v.ctx, v.caller, v.id, fewRows)
	if err != nil {
		return nil, err
	}
	saved, body := v.termsValues(request.Terms), map[string]any{}
	for _, name := range termsFields {
		if v.typed(name) != "" || saved.Get(name) != "" {
			body[name] = v.typed(name)
		}
	}
	// These two can be emptied, and a second click must send what the first did.
	body["misc"], body[priceField] = v.typed("misc"), nil
	if text := v.typed(priceField); text != "" {
		price, valid := parseAmount(text)
		if !valid {
			return nil, refusal.Invalid("$."+priceField, "refusal.amount")
		}
		body[priceField] = price
	}
	return body, nil
}
