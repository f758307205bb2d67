package console

import (
	"errors"
	"net/http"
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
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
	// Back is the list as the reader left it.
	Back           string
	Next           *nextRequest
	ReadsContracts bool

	// The rest is what the reader may do now.
	Assign        *assignForm
	Refusal       *web.Form
	EditsTerms    bool
	TermsComplete bool
	Ends          bool
	Actions       []web.SignedAction
	// Obstacles say why a button that the reader would expect is not there.
	Obstacles []string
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
	err = v.ReadHistory(&page.Record, v.Service.Dossiers.RequestHistory)
	if err == nil && request.ParentContractID != nil {
		page.Amendment, err = v.Compare(page.Record)
	}
	if err == nil {
		err = v.addActions(&page)
	}
	if err == nil {
		list := v.lastList("/requests")
		page.Back, page.ReadsContracts = list.With(), v.Caller.HasScope(models.ScopeContractRead)
		page.Next, err = v.nextAfter(list)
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

// addButtons offers what can succeed, and says what stands in the way of the rest.
func (v *visit) addButtons(page *requestPage) (failure error) {
	offered := func(name string, action models.Action, scope models.Scope) bool {
		if v.IsOwnMove(action, scope, page.Request) != nil {
			return false
		}
		err := v.Service.Requests.Obstacle(v.Ctx, v.Caller, action, v.ID)
		if refused, found := refusal.From(err); !found {
			failure = errors.Join(failure, err)
		} else if lead := v.Lookup("obstacle." + name); lead != "" {
			page.Obstacles = append(page.Obstacles, lead+" "+v.WordObstacle(refused))
		}
		return err == nil
	}
	page.EditsTerms = offered("terms", models.ActionUpdate, models.ScopeRequestUpdate)
	page.Ends = offered("end_request", models.ActionTerminate, models.ScopeRequestTerminate)
	page.TermsComplete = rules.NHSTermsAreComplete(page.Request.Terms) == nil
	for _, action := range signedActions {
		if (page.TermsComplete || action.Action != models.ActionApprove) && offered(action.Name, action.Action, action.Scope) {
			page.Actions = append(page.Actions, action)
		}
	}
	return failure
}

func (v *visit) addActions(page *requestPage) error {
	request := page.Request
	if err := v.addButtons(page); err != nil {
		return err
	}
	if page.Refusal != nil {
		if err := v.Bind(page.Refusal, page.Record, v.Service.Dossiers.RequestHistory); err != nil {
			return err
		}
	}
	if v.IsOwnMove(models.ActionAssign, models.ScopeRequestUpdate, request) != nil {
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
