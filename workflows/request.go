// Package workflows holds the Temporal workflows, and the client that drives them.
//
// PostgreSQL is the source of truth. A run keeps only what it can load again,
// so one that is lost or terminated is replaced by the next action on its request.
//
// A change to the order or kind of a workflow's commands needs workflow.GetVersion:
// runs stay open for months, and the replay tests hold recorded histories against this code.
package workflows

import (
	"fmt"
	"time"

	"github.com/google/uuid"
	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/models"
)

// SignalChanged tells a run that its request was changed elsewhere, and carries the reason.
const SignalChanged = "changed"

const requestWorkflowPrefix = "contract-request-"

// RequestWorkflowID is the workflow ID of a request's runs.
func RequestWorkflowID(request uuid.UUID) string { return requestWorkflowPrefix + request.String() }

// do is nil: the SDK needs only the names of its methods.
var do *activities.Activities

// ContractRequest lives from a request's creation to its final status. Each
// action arrives as an Update named after it, carrying an operation's id.
func ContractRequest(ctx workflow.Context, id uuid.UUID) (models.RequestStatus, error) {
	r := &requestRun{id: id, turn: workflow.NewMutex(ctx), refreshFor: "Load the request"}
	if err := r.listen(ctx); err != nil {
		return "", err
	}
	for {
		err := workflow.Await(ctx, func() bool { return r.hasChores() || r.mayStop(ctx) })
		if err != nil {
			return r.state.Status, err
		}
		if !r.hasChores() {
			break
		}
		if err := r.doChores(ctx); err != nil {
			return r.state.Status, err
		}
	}
	if r.state.Status.Open() {
		return "", workflow.NewContinueAsNewError(ctx, ContractRequest, id)
	}
	return r.state.Status, nil
}

type requestRun struct {
	id uuid.UUID
	// turn lets one action or refresh run at a time; handlers would otherwise interleave.
	turn   workflow.Mutex
	state  requests.RequestState
	loaded bool

	// refreshFor is why the request must be read again, or empty.
	refreshFor string
	// superseded are requests whose runs have yet to be told.
	superseded models.IDs

	timerAt   time.Time
	stopTimer workflow.CancelFunc
}

func (r *requestRun) listen(ctx workflow.Context) error {
	for _, transition := range models.Transitions {
		action := transition.Action
		err := workflow.SetUpdateHandler(ctx, string(action), func(ctx workflow.Context, operation uuid.UUID) (models.Outcome, error) {
			return r.act(ctx, action, operation)
		})
		if err != nil {
			return err
		}
	}
	workflow.Go(ctx, func(ctx workflow.Context) {
		for changes := workflow.GetSignalChannel(ctx, SignalChanged); ; {
			var reason string
			changes.Receive(ctx, &reason)
			r.refreshFor = "Changed elsewhere: " + reason
		}
	})
	return nil
}

// act takes one operation through its activities. A refusal is its result, not an
// error, and has the HTTP status and the rule after the outcome: "refused: 403 user_is_not_active".
func (r *requestRun) act(ctx workflow.Context, action models.Action, operation uuid.UUID) (outcome models.Outcome, err error) {
	if err := r.turn.Lock(ctx); err != nil {
		return "", err
	}
	defer r.turn.Unlock()

	// A run that replaces a lost one learns its request's state before anything else.
	if !r.loaded {
		if err := r.refresh(ctx); err != nil {
			return "", err
		}
	}
	var envelope models.File
	if action.Signed() {
		err := local(ctx, fmt.Sprintf("%s: check the signature", action), do.CheckSignature, operation).Get(ctx, &outcome)
		switch {
		case err != nil:
		case outcome != models.OutcomeRefused:
			err = local(ctx, fmt.Sprintf("%s: store the signed file", action), do.UploadToMedia, operation).Get(ctx, &envelope)
		case workflow.GetVersion(ctx, "name-refused-signatures", workflow.DefaultVersion, 1) == workflow.DefaultVersion:
			// Later runs go on to the write, which finds the refusal and names it.
			return outcome, nil
		}
		if err != nil {
			return "", err
		}
	}
	var applied requests.Applied
	err = local(ctx, fmt.Sprintf("%s: apply the rules and write", action), do.WriteToDatabase, operation, envelope).Get(ctx, &applied)
	if err != nil {
		r.refreshFor = "Find out whether the failed write committed"
		return "", err
	}
	r.superseded = append(r.superseded, applied.Superseded...)
	if applied.Refusal != "" {
		applied.Outcome += models.Outcome(": " + applied.Refusal)
	}
	return applied.Outcome, r.adopt(ctx, applied.State)
}

func (r *requestRun) hasChores() bool { return r.refreshFor != "" || len(r.superseded) > 0 }

// doChores does what no client waits for.
func (r *requestRun) doChores(ctx workflow.Context) error {
	for len(r.superseded) > 0 {
		other := r.superseded[0]
		r.superseded = r.superseded[1:]
		// This fails if the other request has no run, and then there is nobody to tell.
		_ = workflow.SignalExternalWorkflow(ctx, RequestWorkflowID(other), "", SignalChanged, models.ReasonSuperseded).Get(ctx, nil)
	}
	if err := r.turn.Lock(ctx); err != nil {
		return err
	}
	var err error
	if r.refreshFor != "" {
		err = r.refresh(ctx)
	}
	r.turn.Unlock()
	if err != nil {
		// Pause without the turn, so that actions still get their prompt answer during an outage.
		return workflow.Sleep(ctx, outagePause)
	}
	return nil
}

// refresh reads the request from PostgreSQL, which expires it if it is overdue. The caller holds the turn.
func (r *requestRun) refresh(ctx workflow.Context) error {
	reason := r.refreshFor
	r.refreshFor = ""
	var state requests.RequestState
	if err := local(ctx, reason, do.RefreshRequest, r.id, workflow.Now(ctx)).Get(ctx, &state); err != nil {
		r.refreshFor = reason
		return err
	}
	r.loaded = true
	return r.adopt(ctx, state)
}

// adopt takes a state that PostgreSQL has confirmed, shows it to operators and sets the timer by it.
func (r *requestRun) adopt(ctx workflow.Context, state requests.RequestState) error {
	changes := searchAttributeChanges(r.state, state)
	r.state = state
	if !state.ExpiresAt.Equal(r.timerAt) {
		r.setTimer(ctx, state.ExpiresAt)
	}
	if len(changes) == 0 {
		return nil
	}
	workflow.SetCurrentDetails(ctx, fmt.Sprintf("%s request, %s", state.Type, state.Status))
	return workflow.UpsertTypedSearchAttributes(ctx, changes...)
}

func (r *requestRun) setTimer(ctx workflow.Context, at time.Time) {
	if r.stopTimer != nil {
		r.stopTimer()
	}
	r.timerAt, r.stopTimer = at, nil
	if at.IsZero() {
		return
	}
	ctx, r.stopTimer = workflow.WithCancel(ctx)
	timer := workflow.NewTimerWithOptions(ctx, at.Sub(workflow.Now(ctx)), workflow.TimerOptions{Summary: "Until the request expires"})
	workflow.Go(ctx, func(ctx workflow.Context) {
		if timer.Get(ctx, nil) == nil {
			// Forgetting the time lets adopt set a new timer, should the request turn out to have longer.
			r.timerAt, r.refreshFor = time.Time{}, "Expire the request"
		}
	})
}

// mayStop holds when no action is under way and the request has ended, does not exist, or needs a fresh history.
func (r *requestRun) mayStop(ctx workflow.Context) bool {
	return workflow.AllHandlersFinished(ctx) && (!r.state.Status.Open() || workflow.GetInfo(ctx).GetContinueAsNewSuggested())
}

// outagePause is the wait between attempts to read a request while PostgreSQL is away.
const outagePause = 30 * time.Second

// local runs an activity in the worker that holds the run, which spares a round trip through
// the server. A client is usually waiting, so it rides out a blink and then fails, for a prompt 503.
func local(ctx workflow.Context, summary string, activity any, args ...any) workflow.Future {
	ctx = workflow.WithLocalActivityOptions(ctx, workflow.LocalActivityOptions{
		Summary:                summary,
		ScheduleToCloseTimeout: time.Minute,
		RetryPolicy: &temporal.RetryPolicy{
			InitialInterval:        200 * time.Millisecond,
			MaximumAttempts:        3,
			NonRetryableErrorTypes: []string{activities.FailureRevocation, activities.FailureInternal},
		},
	})
	return workflow.ExecuteLocalActivity(ctx, activity, args...)
}
