package console

import (
	"net/http"
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

type requestPage struct {
	record
	Request   *models.ContractRequest
	Steps     []step
	Amendment *amendment
	Assignee  string
	// NHSMove is true while the request waits for the NHS.
	NHSMove bool
	RunURL  string

	// The rest is what the reader may do now.
	Assign        *assignForm
	Refusal       *form
	EditsTerms    bool
	TermsComplete bool
	Ends          bool
	Actions       []signedAction
}

// step is one status on the way to a contract.
type step struct {
	Status        models.RequestStatus
	Done, Current bool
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
func (v *visit) showRequest(refused *form) error {
	if err := rules.HasScope(v.caller, models.ScopeRequestRead); err != nil {
		return err
	}
	q := v.query("/requests/" + v.id.String())
	request, dossier, err := v.Service.Dossiers.Request(v.ctx, v.caller, v.id, q.dossierPages())
	if err != nil {
		return err
	}
	page := requestPage{Request: request, Steps: stepsTo(request.Status), NHSMove: slices.Contains(nhsMoves, request.Status), Refusal: refused}
	var assignee models.IDs
	if request.AssigneeID != nil {
		assignee = append(assignee, *request.AssigneeID)
	}
	if page.record, err = v.newRecord(q, dossier, assignee...); err != nil {
		return err
	}
	if request.AssigneeID != nil {
		page.Assignee = page.Name(*request.AssigneeID)
	}
	history, err := v.Service.Dossiers.RequestHistory(v.ctx, v.caller, models.Ref{ID: v.id}, "", q.page("history", sectionRows))
	if err == nil {
		err = v.addHistory(&page.record, history)
	}
	if err == nil && request.ParentContractID != nil {
		page.Amendment, err = v.compare(page.record)
	}
	if err == nil {
		err = v.addActions(&page)
	}
	if err != nil {
		return err
	}
	if v.RunsURL != "" {
		page.RunURL = v.RunsURL + "/" + workflows.RequestWorkflowID(v.id)
	}
	if refused != nil {
		return v.render(refused.status, "request", page)
	}
	return v.render(http.StatusOK, "request", page)
}

// stepsTo is empty for a request that has left the way.
func stepsTo(status models.RequestStatus) (steps []step) {
	way := append(slices.Clone(models.OpenStatuses), models.RequestSigned)
	reached := slices.Index(way, status)
	for i := 0; reached >= 0 && i < len(way); i++ {
		steps = append(steps, step{Status: way[i], Done: i < reached || status == models.RequestSigned, Current: i == reached})
	}
	return steps
}

// mayAct asks the rules what the action itself will ask them first.
func (v *visit) mayAct(action models.Action, scope models.Scope, request *models.ContractRequest) error {
	return refusal.First(rules.HasScope(v.caller, scope), rules.MayAct(action, v.caller, v.id, request), rules.StatusAllows(action, request.Status))
}

func (v *visit) addActions(page *requestPage) error {
	request := page.Request
	page.EditsTerms = v.mayAct(models.ActionUpdate, models.ScopeRequestUpdate, request) == nil
	page.Ends = v.mayAct(models.ActionTerminate, models.ScopeRequestTerminate, request) == nil
	page.TermsComplete = rules.NHSTermsAreComplete(request.Terms) == nil
	for _, action := range signedActions {
		if v.mayAct(action.action, action.scope, request) == nil && (page.TermsComplete || action.action != models.ActionApprove) {
			page.Actions = append(page.Actions, action)
		}
	}
	if page.Refusal != nil {
		if err := v.bind(page.Refusal, page.record, v.Service.Dossiers.RequestHistory); err != nil {
			return err
		}
	}
	if v.mayAct(models.ActionAssign, models.ScopeRequestUpdate, request) != nil {
		return nil
	}
	staff, err := v.staff()
	page.Assign = v.newAssignForm(staff, request.AssigneeID)
	if page.Assign.Form.Version = page.Version; page.Refusal != nil {
		page.Assign.Form = page.Refusal
	}
	return err
}

// requestFor reads the request that a form is about. A new form is refused at once if
// its action would be; a refused one is shown again whatever has happened, with what was typed.
func (v *visit) requestFor(action models.Action, scope models.Scope, form *form) (record, error) {
	if err := rules.HasScope(v.caller, models.ScopeRequestRead); err != nil {
		return record{}, err
	}
	request, dossier, err := v.Service.Dossiers.Request(v.ctx, v.caller, v.id, fewRows)
	if err != nil {
		return record{}, err
	}
	q := v.query("/requests/" + v.id.String())
	if !form.Refused() {
		if request.UpdatedBy == v.caller.User.ID && request.Status == action.Transition().To && !action.AllowedFrom(request.Status) {
			return record{}, alreadyDone{q.path}
		}
		if err := v.mayAct(action, scope, request); err != nil {
			return record{}, err
		}
	}
	shown, err := v.newRecord(q, dossier)
	if err != nil {
		return shown, err
	}
	return shown, v.bind(form, shown, v.Service.Dossiers.RequestHistory)
}
