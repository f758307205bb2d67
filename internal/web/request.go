package web

import (
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// NHSMoves are the statuses in which a request waits for the NHS and not for its provider.
var NHSMoves = slices.DeleteFunc(slices.Clone(models.OpenStatuses), func(status models.RequestStatus) bool {
	return models.ActionApproveMSP.AllowedFrom(status) || models.ActionSignMSP.AllowedFrom(status)
})

// Step is one status on the way to a contract.
type Step struct {
	Status        models.RequestStatus
	Done, Current bool
}

// StepsTo is empty for a request that has left the way.
func StepsTo(status models.RequestStatus) (steps []Step) {
	way := append(slices.Clone(models.OpenStatuses), models.RequestSigned)
	reached := slices.Index(way, status)
	for i := 0; reached >= 0 && i < len(way); i++ {
		steps = append(steps, Step{Status: way[i], Done: i < reached || status == models.RequestSigned, Current: i == reached})
	}
	return steps
}

// IsOwnMove holds if the action is the caller's to take in the request's status. Something may still stand in its way.
func (v *Visit) IsOwnMove(action models.Action, scope models.Scope, request *models.ContractRequest) error {
	return refusal.First(rules.HasScope(v.Caller, scope), rules.MayAct(action, v.Caller, v.ID, request), rules.StatusAllows(action, request.Status))
}

// MayAct is the refusal that the action would meet now whatever its form said, or nil.
func (v *Visit) MayAct(action models.Action, scope models.Scope, request *models.ContractRequest) error {
	if err := v.IsOwnMove(action, scope, request); err != nil {
		return err
	}
	return v.Service.Requests.Obstacle(v.Ctx, v.Caller, action, v.ID)
}

// RequestFor reads the request that a form is about. A new form is refused at once if
// its action would be; a refused one is shown again whatever has happened, with what was typed.
func (v *Visit) RequestFor(action models.Action, scope models.Scope, form *Form) (Record, error) {
	if err := rules.HasScope(v.Caller, models.ScopeRequestRead); err != nil {
		return Record{}, err
	}
	request, dossier, err := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, FewRows)
	if err != nil {
		return Record{}, err
	}
	q := v.Query("/requests/" + v.ID.String())
	if !form.Refused() {
		if v.hasJustDone(action, request) {
			return Record{}, alreadyDone{q.Path}
		}
		if err := v.MayAct(action, scope, request); err != nil {
			return Record{}, err
		}
	}
	shown, err := v.NewRecord(q, dossier)
	if err != nil {
		return shown, err
	}
	return shown, v.Bind(form, shown, v.Service.Dossiers.RequestHistory)
}

func (v *Visit) hasJustDone(action models.Action, request *models.ContractRequest) bool {
	return request.UpdatedBy == v.Caller.User.ID && request.Status == action.Transition().To && !action.AllowedFrom(request.Status)
}

// DoneWithRequest goes to the request's page, which shows the message done.NOTICE.
func (v *Visit) DoneWithRequest(notice string) error {
	v.Announce(notice)
	v.Redirect("/requests/" + v.ID.String())
	return nil
}

// ConfirmationPage is the data of the page "confirmation".
type ConfirmationPage struct {
	Record
	Form *Form
	// Name is that of the action's messages, and Route the end of its path.
	Name, Route string
	Fields      []string
	// Consequences are what the action will do to this very record, in the reader's words.
	Consequences []string
}
