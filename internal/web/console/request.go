package console

import (
	"net/http"
	"slices"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

type requestPage struct {
	web.Record
	Request   *models.ContractRequest
	Steps     []web.Step
	Amendment *web.Amendment
	Assignee  string
	// NHSMove is true while the request waits for the NHS.
	NHSMove bool
	RunURL  string

	// The rest is what the reader may do now.
	Assign        *assignForm
	Refusal       *web.Form
	EditsTerms    bool
	TermsComplete bool
	Ends          bool
	Actions       []web.SignedAction
}

// HasPrintout holds once the text is frozen.
func (p requestPage) HasPrintout() bool {
	return slices.Contains([]models.RequestStatus{models.RequestPendingNHSSign, models.RequestNHSSigned, models.RequestSigned}, p.Request.Status)
}

// HasDraft holds while the text can still change.
func (p requestPage) HasDraft() bool {
	return slices.Contains([]models.RequestStatus{models.RequestNew, models.RequestInProcess, models.RequestApproved}, p.Request.Status)
}

func (v *visit) requestPage() error { return v.showRequest(nil) }

// showRequest takes the assignment form if that was refused.
func (v *visit) showRequest(refused *web.Form) error {
	if err := rules.HasScope(v.Caller, models.ScopeRequestRead); err != nil {
		return err
	}
	q := v.Query("/requests/" + v.ID.String())
	request, dossier, err := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, q.DossierPages())
	if err != nil {
		return err
	}
	page := requestPage{Request: request, Steps: web.StepsTo(request.Status), NHSMove: slices.Contains(web.NHSMoves, request.Status), Refusal: refused}
	var assignee models.IDs
	if request.AssigneeID != nil {
		assignee = append(assignee, *request.AssigneeID)
	}
	if page.Record, err = v.NewRecord(q, dossier, assignee...); err != nil {
		return err
	}
	if request.AssigneeID != nil {
		page.Assignee = page.Name(*request.AssigneeID)
	}
	history, err := v.Service.Dossiers.RequestHistory(v.Ctx, v.Caller, models.Ref{ID: v.ID}, "", q.Page("history", web.SectionRows))
	if err == nil {
		err = v.AddHistory(&page.Record, history)
	}
	if err == nil && request.ParentContractID != nil {
		page.Amendment, err = v.Compare(page.Record)
	}
	if err == nil {
		err = v.addActions(&page)
	}
	if err != nil {
		return err
	}
	if v.RunsURL != "" {
		page.RunURL = v.RunsURL + "/" + workflows.RequestWorkflowID(v.ID)
	}
	if refused != nil {
		return v.Render(refused.Status, "request", page)
	}
	return v.Render(http.StatusOK, "request", page)
}

func (v *visit) addActions(page *requestPage) error {
	request := page.Request
	page.EditsTerms = v.MayAct(models.ActionUpdate, models.ScopeRequestUpdate, request) == nil
	page.Ends = v.MayAct(models.ActionTerminate, models.ScopeRequestTerminate, request) == nil
	page.TermsComplete = rules.NHSTermsAreComplete(request.Terms) == nil
	for _, action := range signedActions {
		if v.MayAct(action.Action, action.Scope, request) == nil && (page.TermsComplete || action.Action != models.ActionApprove) {
			page.Actions = append(page.Actions, action)
		}
	}
	if page.Refusal != nil {
		if err := v.Bind(page.Refusal, page.Record, v.Service.Dossiers.RequestHistory); err != nil {
			return err
		}
	}
	if v.MayAct(models.ActionAssign, models.ScopeRequestUpdate, request) != nil {
		return nil
	}
	staff, err := v.staff()
	page.Assign = v.newAssignForm(staff, request.AssigneeID)
	switch form := page.Assign.Form; {
	case page.Refusal != nil:
		page.Assign.Form = page.Refusal
	case form.Refused():
		page.Refusal, form.Version = form, page.Version
	default:
		form.Version = page.Version
	}
	return err
}
