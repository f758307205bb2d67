package web

import (
	"fmt"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// ReasonField is where a person says why.
const ReasonField = "status_reason"

// SignedAction is an action on a request that needs a signature. Its page is /requests/{id}/NAME, and its
// messages are signing.NAME, signing.NAME.effect, signing.NAME.how, action.NAME and done.NAME.
type SignedAction struct {
	Name   string
	Action models.Action
	Scope  models.Scope
}

// Signing is the action's page.
func (a SignedAction) Signing() Signing {
	signing := Signing{Path: "/requests/{id}/" + a.Name, Scope: a.Scope, Show: a.show, File: a.file, Submit: a.submit}
	if a.Action == models.ActionDecline {
		signing.Fields = []string{ReasonField}
	}
	return signing
}

type signingPage struct {
	Record
	Form       *Form
	Action     string
	HasTestKey bool
}

func (a SignedAction) show(v *Visit, form *Form) error {
	request, err := v.RequestFor(a.Action, a.Scope, form)
	if err != nil {
		return err
	}
	// The test key signs as the caller, and the contract needs the signer whom it names.
	signer := request.Terms.NHSSignerID
	maySign := a.Action != models.ActionSignNHS || slices.ContainsFunc(v.Caller.Posts, func(post models.Employee) bool { return signer != nil && post.ID == *signer })
	return v.Render(form.Status, "signing", signingPage{request, form, a.Name, v.Sandbox != nil && maySign})
}

func (a SignedAction) file(v *Visit) (FileToSign, error) {
	if err := rules.HasScope(v.Caller, models.ScopeRequestRead); err != nil {
		return FileToSign{}, err
	}
	content, err := v.Service.Requests.FileToSign(v.Ctx, v.Caller, a.Action, v.ID, v.SeenVersion(), v.Typed(ReasonField))
	if refusal.Final(err) {
		// A second click finds the request moved on, and a detached signature with nothing to be over.
		if request, _, _ := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, FewRows); request != nil && v.hasJustDone(a.Action, request) {
			err = alreadyDone{v.Root + "/requests/" + v.ID.String()}
		}
	}
	return FileToSign{Name: fmt.Sprintf("%s-%s.json", a.Name, v.ID), Content: content, Stamp: a.Action.Transition().Signers.Stamps > 0}, err
}

func (a SignedAction) submit(v *Visit, body SignedBody) error {
	if err := v.reasonIsTheSignedOne(body.Envelope); err != nil {
		return err
	}
	if err := v.Act(a.Action, v.ID, body); err != nil {
		return err
	}
	return v.DoneWithRequest(a.Name)
}

// reasonIsTheSignedOne keeps a person from believing that a reason which they typed after signing was sent.
// A file that cannot be read is left for the action to refuse.
func (v *Visit) reasonIsTheSignedOne(file []byte) error {
	var decision rules.Decision
	if opened, err := containers.Open(containers.File{Data: file}); err == nil && opened.Form != containers.Original {
		_ = v.Service.Policy.Limits.DecodeContent(opened.Content, rules.DecisionSchema(models.ActionDecline), &decision)
	}
	typed := v.Typed(ReasonField)
	if decision.ID != v.ID || typed == "" || typed == decision.StatusReason {
		return nil
	}
	return uploadRefusal(v.T("refusal.other_reason", struct{ Typed, Signed string }{typed, decision.StatusReason}))
}
