package console

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// amending is the page on which the NHS proposes new terms for a contract.
var amending = web.Signing{
	Path: "/contracts/{id}/amend", Scope: models.ScopeRequestCreate, Fields: termsFields,
	Show:   func(v *web.Visit, form *web.Form) error { return (&visit{v}).showAmendment(form) },
	File:   func(v *web.Visit) (web.FileToSign, error) { return (&visit{v}).amendmentFile() },
	Submit: func(v *web.Visit, body web.SignedBody) error { return (&visit{v}).sendAmendment(body) },
}

type amendPage struct {
	termsPage
	// Replaced are the open requests that the amendment would end.
	Replaced   []views.RequestSummary
	HasTestKey bool
}

// readsBothKinds is needed by a page that shows a contract and leads to a request.
func (v *visit) readsBothKinds() error {
	return refusal.First(rules.HasScope(v.Caller, models.ScopeContractRead), rules.HasScope(v.Caller, models.ScopeRequestRead))
}

func (v *visit) mayAmend() error {
	if err := refusal.First(rules.HasScope(v.Caller, models.ScopeRequestCreate), v.readsBothKinds()); err != nil {
		return err
	}
	return v.Service.Requests.AmendmentObstacle(v.Ctx, v.Caller, v.ID)
}

func (v *visit) showAmendment(form *web.Form) error {
	if err := v.readsBothKinds(); err != nil {
		return err
	}
	contract, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, web.FewRows)
	if err == nil && !form.Refused() {
		err = v.mayAmend()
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
	page := amendPage{HasTestKey: v.Sandbox != nil}
	if page.termsPage, err = v.termsForm(shown, form); err != nil {
		return err
	}
	overlapping, err := v.Service.Requests.List(v.Ctx, v.Caller, store.RequestFilter{
		Statuses: models.OpenStatuses,
		Filter:   store.Filter{Contractor: &contract.ContractorLegalEntityID, Type: contract.Type, StartsBy: contract.EndDate, EndsFrom: contract.StartDate},
	}, models.Page{})
	if err != nil {
		return err
	}
	page.Replaced = slices.DeleteFunc(overlapping.Items, func(request views.RequestSummary) bool { return request.IDForm != contract.IDForm })
	return v.Render(form.Status, "amend", page)
}

// typedTerms refuses a form that changes nothing, so that nobody signs for nothing.
func (v *visit) typedTerms() (terms rules.NHSTerms, err error) {
	if err := v.readsBothKinds(); err != nil {
		return terms, err
	}
	contract, _, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, web.FewRows)
	if err != nil {
		return terms, err
	}
	var faults refusal.Faults
	for _, name := range termsFields {
		if v.Typed(name) == "" && name != "misc" && (name != priceField || contract.Type == models.Capitation) {
			faults.Add("$."+name, "refusal.required")
		}
	}
	signer, _ := models.ParseID(v.Typed("nhs_signer_id"))
	terms = rules.NHSTerms{
		SignerID: &signer, SignerBase: v.Typed("nhs_signer_base"), PaymentMethod: v.Typed("nhs_payment_method"),
		Price: contract.NHSContractPrice, IssueCity: v.Typed("issue_city"), Misc: v.Typed("misc"),
	}
	if text := v.Typed(priceField); text != "" {
		price, valid := web.ParseAmount(text)
		if terms.Price = &price; !valid {
			faults.Add("$."+priceField, "refusal.amount")
		}
	}
	if len(faults) == 0 && len(terms.Differing(rules.NHSTermsOf(contract.Terms))) == 0 {
		return terms, refusal.Unprocessable("refusal.same_terms")
	}
	return terms, faults.Err()
}

func (v *visit) amendmentFile() (file web.FileToSign, err error) {
	terms, err := v.typedTerms()
	if err != nil {
		return file, err
	}
	file.Name = "amend-" + v.ID.String() + ".json"
	file.Content, err = v.Service.Requests.AmendmentToSign(v.Ctx, v.Caller, v.ID, v.SeenVersion(), terms)
	return file, err
}

func (v *visit) sendAmendment(body web.SignedBody) error {
	if err := v.typedTermsAreTheSignedOnes(body.Envelope); err != nil {
		return err
	}
	call, err := v.Call(v.ID, body)
	if err != nil {
		return err
	}
	answer, err := v.Workflows.Act(context.WithoutCancel(v.Ctx), call, models.ActionAmend, models.Ref{ID: v.ID})
	if err != nil {
		return err
	}
	var made struct{ ID uuid.UUID }
	if err := json.Unmarshal(answer.Data, &made); err != nil {
		return err
	}
	v.Announce("amend")
	v.Redirect("/requests/" + made.ID.String())
	return nil
}

// typedTermsAreTheSignedOnes keeps a person from believing that a term which they typed after signing was sent.
// An untouched form takes any file, and one that cannot be read is left for the action to refuse.
func (v *visit) typedTermsAreTheSignedOnes(file []byte) error {
	if !slices.ContainsFunc(termsFields, func(name string) bool { return v.Typed(name) != v.Typed(shownPrefix+name) }) {
		return nil
	}
	typed, err := v.typedTerms()
	if err != nil {
		return err
	}
	var signed rules.Amendment
	if opened, err := containers.Open(containers.File{Data: file}); err == nil {
		_ = v.Service.Policy.Limits.DecodeContent(opened.Content, "Amendment", &signed)
	}
	var faults refusal.Faults
	for _, name := range signed.Differing(typed) {
		if signed.ContractID == v.ID {
			faults.Add("$."+name, "refusal.other_amendment")
		}
	}
	return faults.Err()
}
