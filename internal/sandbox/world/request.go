package world

import (
	"crypto/md5"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// PDF is what every request uploads as both of its documents.
var PDF = []byte("%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n" +
	"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n")

// Request is an initialized contract request with its documents uploaded.
type Request struct {
	ID         uuid.UUID `json:"id"`
	StatuteURL string    `json:"statute_url"`
	OtherURL   string    `json:"additional_document_url"`
	// Path is the request's typed address.
	Path     string
	Provider *Provider
	// Application is what create will sign: a sound one for all of next year, until edited.
	Application rules.Application
	// Status is the last one that Reach saw, and Contract what it got at SIGNED.
	Status   models.RequestStatus
	Contract views.Contract
}

// NewRequest initializes a request and uploads its documents.
// A new reimbursement request that the edits give no programmes gets all those of its form.
func (p *Provider) NewRequest(edits ...func(*rules.Application)) *Request {
	w, base := p.World, "/api/contract_requests/"+strings.ToLower(string(p.ContractType))
	r := Data[Request](p.Owner.Call(http.MethodPost, base, nil))
	r.Provider, r.Path = p, base+"/"+r.ID.String()
	w.Call("", http.MethodPut, r.StatuteURL, PDF).OK()
	w.Call("", http.MethodPut, r.OtherURL, PDF).OK()

	sum, year := fmt.Sprintf("%x", md5.Sum(PDF)), Today().Year()+1
	r.Application = rules.Application{
		ContractorOwnerID: p.Owner.Employee.ID, ContractorBase: "на підставі статуту", PaymentDetails: Payment,
		IDForm: "PMD_1", ConsentText: "Погоджуюся з умовами договору", Divisions: p.DivisionIDs(),
		StartDate: models.NewDate(year, time.January, 1), EndDate: models.NewDate(year, time.December, 31),
		StatuteMD5: new(sum), AdditionalDocumentMD5: new(sum),
	}
	for _, edit := range edits {
		edit(&r.Application)
	}
	if p.ContractType == models.Reimbursement && r.Application.MedicalPrograms == nil && r.Application.ContractNumber == "" {
		r.Application.MedicalPrograms = w.Programs[r.Application.IDForm]
	}
	return &r
}

// Amending makes an application an amendment that keeps the contract's dates.
func Amending(contract models.Terms) func(*rules.Application) {
	return func(a *rules.Application) {
		a.ContractNumber, a.IDForm, a.StartDate, a.EndDate = contract.ContractNumber, contract.IDForm, models.Date{}, models.Date{}
	}
}

// Actor is who takes the action: the provider's owner or the NHS's official.
func (r *Request) Actor(action models.Action) *Person {
	switch action {
	case models.ActionCreate, models.ActionApproveMSP, models.ActionSignMSP, models.ActionTerminate:
		return r.Provider.Owner
	default:
		return r.Provider.World.Official
	}
}

// Route is the action's method and path.
func (r *Request) Route(action models.Action) (method, path string) {
	switch action {
	case models.ActionCreate:
		return http.MethodPost, r.Path
	case models.ActionUpdate:
		return http.MethodPatch, r.Path
	default:
		return http.MethodPatch, r.Path + "/actions/" + string(action)
	}
}

// Body is a sound body for the action. For the two signings it first fetches what must be signed.
func (r *Request) Body(action models.Action) any {
	w, actor := r.Provider.World, r.Actor(action)
	switch action {
	case models.ActionCreate:
		return Signed(actor.Sign(r.Application))
	case models.ActionAssign:
		return rules.Assignment{EmployeeID: actor.Employee.ID}
	case models.ActionUpdate:
		return r.Terms()
	case models.ActionApprove, models.ActionDecline:
		return Signed(actor.Sign(r.Decision(action)))
	case models.ActionSignNHS:
		return Signed(w.Sign(w.Stamp, actor.Sign(actor.Call(http.MethodGet, r.Path, nil).OK().Envelope().Data)))
	case models.ActionSignMSP:
		return Signed(actor.Sign(r.NHSSignedFile()))
	case models.ActionTerminate:
		return rules.Withdrawal{StatusReason: "Подано помилково"}
	default:
		return nil
	}
}

// Terms are sound NHS terms for the request.
func (r *Request) Terms() rules.NHSTerms {
	terms := rules.NHSTerms{
		SignerID: &r.Provider.World.Official.Employee.ID, SignerBase: "на підставі наказу", PaymentMethod: "BACKWARD", IssueCity: "Київ",
	}
	if r.Provider.ContractType == models.Capitation {
		terms.Price = new(models.MustDecimal("1250000.25"))
	}
	return terms
}

// Decision is sound content for approve or decline.
func (r *Request) Decision(action models.Action) rules.Decision {
	p := r.Provider
	decision := rules.Decision{
		ID: r.ID, NextStatus: action.Transition().To, Text: "Рішення ухвалено",
		Contractor: rules.DecisionEntity{ID: p.ID, Name: p.Name, EDRPOU: p.EDRPOU},
	}
	if action == models.ActionDecline {
		decision.StatusReason = "Неповний пакет документів"
	}
	return decision
}

// Approval is the content for approve that binds it to the terms as they are now.
func (r *Request) Approval() rules.Decision {
	decision := r.Decision(models.ActionApprove)
	decision.NHSTerms = new(rules.NHSTermsOf(r.Details().Terms))
	return decision
}

// NHSSignedFile fetches the envelope that the provider signs.
func (r *Request) NHSSignedFile() []byte {
	return Data[struct{ Content []byte }](r.Provider.Owner.Call(http.MethodGet, r.Path+"/signed_content", nil)).Content
}

// Send has the action's actor send any body.
func (r *Request) Send(action models.Action, body any, headers ...string) Reply {
	method, path := r.Route(action)
	return r.Actor(action).Call(method, path, body, headers...)
}

// Do sends the action's sound body.
func (r *Request) Do(action models.Action) Reply { return r.Send(action, r.Body(action)) }

// Details reads the request as the NHS.
func (r *Request) Details() views.Request {
	return Data[views.Request](r.Provider.World.Official.Call(http.MethodGet, r.Path, nil))
}

// Lifecycle is every action from nothing to a contract.
var Lifecycle = []models.Action{
	models.ActionCreate, models.ActionAssign, models.ActionUpdate, models.ActionApprove,
	models.ActionApproveMSP, models.ActionSignNHS, models.ActionSignMSP,
}

// Reach takes the steps of Lifecycle from Status up to the goal. At IN_PROCESS the NHS's terms are set.
func (r *Request) Reach(goal models.RequestStatus) *Request {
	rank := func(status models.RequestStatus) int { return slices.Index(models.RequestStatuses, status) }
	from := rank(r.Status)
	for _, action := range Lifecycle {
		to := action.Transition().To
		if rank(to) <= from || rank(to) > rank(goal) {
			continue
		}
		reply := r.Do(action).OK()
		if r.Status = to; to == models.RequestSigned {
			r.Contract = Data[views.Contract](reply)
		}
	}
	return r
}
