package cabinet

import (
	"net/http"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

type requestPage struct {
	web.Record
	Request   *models.ContractRequest
	Steps     []web.Step
	Amendment *web.Amendment
	OwnMove   bool

	// Next is the page of the reader's move, and Obstacle why they cannot make it.
	Next, Obstacle      string
	Withdraws, Restarts bool
}

// HasText holds while there is a text to read, be it a draft.
func (p requestPage) HasText() bool {
	return p.Request.Status.Open() || p.Request.Status == models.RequestSigned
}

var moves = []web.SignedAction{
	{Name: "accept", Action: models.ActionApproveMSP, Scope: models.ScopeRequestApprove},
	countersign,
}

var countersign = web.SignedAction{Name: "sign", Action: models.ActionSignMSP, Scope: models.ScopeRequestSign}

func (v *visit) requestPage() error {
	q := v.Query("/requests/" + v.ID.String())
	request, dossier, err := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, q.DossierPages())
	if err != nil {
		return err
	}
	page := requestPage{
		Request: request, Steps: web.StepsTo(request.Status), OwnMove: slices.Contains(ownMoves, request.Status),
		Withdraws: v.MayAct(models.ActionTerminate, models.ScopeRequestTerminate, request) == nil,
	}
	page.Restarts = !page.HasText() && v.mayApply() == nil
	for _, move := range moves {
		if !move.Action.AllowedFrom(request.Status) {
			continue
		}
		switch err := v.MayAct(move.Action, move.Scope, request); {
		case err == nil:
			page.Next = move.Name
		case refusal.Final(err):
			page.Obstacle = v.WordObstacle(v.Explain(err))
		default:
			return err
		}
	}
	if page.Record, err = v.NewRecord(q, dossier); err != nil {
		return err
	}
	if err := v.ReadHistory(&page.Record, v.Service.Dossiers.RequestHistory); err != nil {
		return err
	}
	if page.Amendment, err = v.changes(page.Record); err != nil {
		return err
	}
	return v.Render(http.StatusOK, "request", page)
}

// changes is nil for a request that amends nothing.
func (v *visit) changes(request web.Record) (*web.Amendment, error) {
	if request.Terms.ParentContractID == nil {
		return nil, nil
	}
	return v.Compare(request)
}

type acceptPage struct {
	web.Record
	Form      *web.Form
	Amendment *web.Amendment
}

func (v *visit) acceptPage() error { return v.showAccept(v.NewForm(nil)) }

func (v *visit) showAccept(form *web.Form) (err error) {
	page := acceptPage{Form: form}
	if page.Record, err = v.RequestFor(models.ActionApproveMSP, models.ScopeRequestApprove, form); err != nil {
		return err
	}
	if page.Amendment, err = v.changes(page.Record); err != nil {
		return err
	}
	return v.Render(form.Status, "accept", page)
}

func (v *visit) accept() error {
	if err := v.Act(models.ActionApproveMSP, v.ID, struct{}{}); err != nil {
		return v.showAccept(v.RefusedForm(err))
	}
	return v.DoneWithRequest("accept")
}

// countersigning offers the envelope that the NHS signed.
func countersigning() web.Signing {
	signing := countersign.Signing()
	read := signing.File
	signing.File = func(v *web.Visit) (web.FileToSign, error) {
		file, err := read(v)
		return web.FileToSign{Name: strings.TrimSuffix(file.Name, ".json") + ".p7s", Content: file.Content, Countersign: true}, err
	}
	return signing
}
