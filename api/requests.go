package api

import (
	"cmp"
	"net/http"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

type draftView struct {
	ID                    uuid.UUID `json:"id"`
	StatuteURL            string    `json:"statute_url"`
	AdditionalDocumentURL string    `json:"additional_document_url"`
}

func (a *API) initialize(c *call) (reply, error) {
	draft, err := a.Service.Requests.Initialize(c.ctx, c.Call)
	return reply{data: draftView{draft.ID, a.Links.upload(draft, "statute"), a.Links.upload(draft, "additional_document")}}, err
}

// act serves an action that goes through the request's workflow.
func act(action models.Action) func(*API, *call) (reply, error) {
	return func(a *API, c *call) (reply, error) {
		status := http.StatusOK
		switch action {
		case models.ActionCreate:
			status, c.ref.Type = http.StatusCreated, c.typeToCreate()
		case models.ActionAmend:
			status = http.StatusCreated
		}
		answer, err := a.Workflows.Act(c.ctx, c.Call, action, c.ref)
		return reply{status: status, data: answer.Data, documents: answer.Documents, version: answer.Version}, err
	}
}

func (c *call) typeToCreate() models.ContractType { return cmp.Or(c.ref.Type, models.Capitation) }

type verdictView struct {
	Valid  bool          `json:"valid"`
	Errors []refusalView `json:"errors"`
}

// refusalView is the error that create would answer with, and its HTTP status.
type refusalView struct {
	Status int `json:"status"`
	*errorBody
}

func (a *API) validate(c *call) (reply, error) {
	broken, err := a.Service.Requests.Validate(c.ctx, c.Caller, c.typeToCreate(), c.Body)
	verdict := verdictView{Valid: len(broken) == 0, Errors: make([]refusalView, len(broken))}
	for i, refused := range broken {
		verdict.Errors[i] = refusalView{refused.Status, newErrorBody(refused)}
	}
	return reply{data: verdict}, err
}

// filter reads the filters that requests and contracts share.
func (c *call) filter() store.Filter {
	q := c.query
	return store.Filter{
		Type:        cmp.Or(c.ref.Type, oneOf(q, "type", models.Capitation, models.Reimbursement, models.GBCBP)),
		Number:      q.text("contract_number"),
		EDRPOU:      q.text("edrpou"),
		IssueCity:   q.text("issue_city"),
		ID:          q.id("id"),
		Contractor:  q.id("contractor_legal_entity_id"),
		EitherParty: q.id("legal_entity_id"),
		Owner:       q.id("contractor_owner_id"),
		NHSSigner:   q.id("nhs_signer_id"),
		Program:     q.id("medical_program_id"),
		StartsFrom:  q.date("date_from_start_date"),
		StartsBy:    q.date("date_to_start_date"),
		EndsFrom:    q.date("date_from_end_date"),
		EndsBy:      q.date("date_to_end_date"),
	}
}

func (c *call) requestFilter() store.RequestFilter {
	filter := store.RequestFilter{Filter: c.filter(), Assignee: c.query.id("assignee_id")}
	filter.Status = string(oneOf(c.query, "status", models.RequestStatuses...))
	return filter
}

func (a *API) listRequests(c *call) (reply, error) {
	filter, page := c.requestFilter(), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Requests.List(c.ctx, c.Caller, filter, page))
}

func (a *API) getRequest(c *call) (reply, error) {
	return detailsReply(a.Service.Requests.Details(c.ctx, c.Caller, c.ref))
}

// printoutView has the text under both names that clients read.
type printoutView struct {
	ID              uuid.UUID `json:"id"`
	Content         string    `json:"content"`
	PrintoutContent string    `json:"printout_content"`
	Encoding        string    `json:"encoding"`
}

func newPrintoutView(id uuid.UUID, text string) printoutView {
	return printoutView{ID: id, Content: text, PrintoutContent: text, Encoding: "utf-8"}
}

func (a *API) getRequestPrintout(c *call) (reply, error) {
	orDraft := orZero(c.query.flag("draft"))
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	text, err := a.Service.Requests.Printout(c.ctx, c.Caller, c.ref, orDraft)
	return reply{data: newPrintoutView(c.ref.ID, text)}, err
}

type signedFileView struct {
	URL     string `json:"url"`
	Content []byte `json:"content"`
}

func (a *API) getNHSSignedFile(c *call) (reply, error) {
	document, envelope, err := a.Service.Requests.NHSSignedFile(c.ctx, c.Caller, c.ref)
	return reply{data: signedFileView{a.Links.download(document, a.Service.Now()), envelope}}, err
}
