package console

import (
	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const sheetField = "sheet"

type batchTermsPage struct {
	batchList
	batchStep
	Form             *web.Form
	Signers, Methods []web.Option
}

func (v *visit) batchTermsPage() error { return v.showBatchTerms(v.NewForm(nil)) }

func (v *visit) showBatchTerms(form *web.Form) (err error) {
	page := batchTermsPage{Form: form}
	if page.batchList, err = v.batchList(); err != nil {
		return err
	}
	if page.batchStep, err = v.batchStep(models.BatchTerms, page.batchList); err != nil {
		return err
	}
	staff, err := v.staff()
	if err != nil {
		return err
	}
	methods, err := v.paymentMethods()
	if err != nil {
		return err
	}
	page.Signers = staff.Everyone
	offered, err := v.Service.Registry.Codes(v.Ctx, models.DictionaryPaymentMethod)
	if err != nil {
		return err
	}
	for _, code := range offered {
		page.Methods = append(page.Methods, web.Option{Value: code, Label: methods[code]})
	}
	return v.Render(form.Status, "batch-terms", page)
}

// paymentMethods are the reader's words for each code.
func (v *visit) paymentMethods() (map[string]string, error) {
	methods, err := v.Service.Batches.PaymentMethods(v.Ctx)
	for code := range methods {
		if words := v.Lookup("dictionary." + models.DictionaryPaymentMethod + "." + code); words != "" {
			methods[code] = words
		}
	}
	return methods, err
}

func (v *visit) previewSameTerms() error {
	list, err := v.batchList()
	if err != nil {
		return err
	}
	terms, err := v.sameTerms()
	if err == nil {
		if v.ID, err = v.Service.Batches.PreviewTerms(v.Ctx, once.Call{Caller: v.Caller}, list.filter, terms); err == nil {
			return v.goToBatch(v.ID)
		}
	}
	return v.showBatchTerms(v.RefusedForm(v.wordedAt("", err), termsFields...))
}

// sameTerms leaves out the empty fields, and judges the others' shape once for all rows.
func (v *visit) sameTerms() (terms rules.NHSTerms, err error) {
	body := map[string]any{}
	for _, name := range termsFields {
		if v.Typed(name) != "" {
			body[name] = v.Typed(name)
		}
	}
	if text := v.Typed(priceField); text != "" {
		price, valid := web.ParseAmount(text)
		if body[priceField] = price; !valid {
			return terms, refusal.Invalid("$."+priceField, "refusal.amount")
		}
	}
	call, err := v.Call(v.ID, body)
	if err == nil {
		err = v.Service.Policy.Limits.DecodeBody(call.Body, "NHSTerms", &terms)
	}
	return terms, err
}

func (v *visit) previewSheet(uploads []batches.Upload) error {
	err := web.Worded(sheetField, v.T("batch.refusal.no_sheet"))
	if len(uploads) == 1 {
		if v.ID, err = v.Service.Batches.PreviewSheet(v.Ctx, once.Call{Caller: v.Caller}, uploads[0]); err == nil {
			return v.goToBatch(v.ID)
		}
	}
	return v.showBatchTerms(v.RefusedForm(v.wordedAt(sheetField, err), sheetField))
}

func (v *visit) confirmBatch() error {
	if err := v.Service.Batches.Confirm(v.Ctx, v.Caller, v.ID); err != nil {
		return err
	}
	v.Workflows.StartBatch(v.Ctx, v.ID)
	return v.goToBatch(v.ID)
}

func (v *visit) discardBatch() error {
	if err := v.Service.Batches.Discard(v.Ctx, v.Caller, v.ID); err != nil {
		return err
	}
	if _, err := v.Service.Batches.Report(v.Ctx, v.Caller, v.ID); err == nil {
		// It was confirmed in another tab, and the person must see that it runs.
		return v.goToBatch(v.ID)
	}
	v.Redirect("/batches/terms?" + v.R.URL.Query().Encode())
	return nil
}
