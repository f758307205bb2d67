package console

import (
	"net/http"
	"net/url"

	"github.com/google/uuid"
	"golang.org/x/sync/errgroup"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const assigneeField = "employee_id"

type assignForm struct {
	Form      *web.Form
	Reviewers []web.Option
}

// newAssignForm offers the present assignee or, if there is none, the caller.
func (v *visit) newAssignForm(staff staff, assignee *uuid.UUID) *assignForm {
	chosen := staff.Me
	if assignee != nil {
		chosen = assignee.String()
	}
	return &assignForm{Form: v.NewForm(url.Values{assigneeField: {chosen}}), Reviewers: staff.Reviewers}
}

// assignment is empty if nobody was chosen, which the action refuses.
func (v *visit) assignment() rules.Assignment {
	employee, _ := models.ParseID(v.Typed(assigneeField))
	return rules.Assignment{EmployeeID: employee}
}

func (v *visit) assign() error {
	if err := v.Act(models.ActionAssign, v.ID, v.assignment()); err != nil {
		return v.showRequest(v.RefusedForm(err, assigneeField))
	}
	return v.DoneWithRequest("assign")
}

// assignedPage tells which requests of many were not assigned, and why.
type assignedPage struct {
	Assigned int
	Refused  []unassigned
	Back     string
}

type unassigned struct {
	ID               uuid.UUID
	Provider, Reason string
}

// assignMany takes each request by itself, so one that has moved on does not hold back the rest.
func (v *visit) assignMany() error {
	ticked, assignment := v.R.PostForm["request"], v.assignment()
	if len(ticked) == 0 || len(ticked) > models.MaxPageSize || assignment.EmployeeID == uuid.Nil {
		return refusal.Unprocessable("refusal.nothing_ticked")
	}
	ids, results := make(models.IDs, len(ticked)), make([]error, len(ticked))
	var group errgroup.Group
	group.SetLimit(8)
	for i, text := range ticked {
		ids[i], _ = models.ParseID(text)
		group.Go(func() error {
			results[i] = v.Act(models.ActionAssign, ids[i], assignment)
			return results[i]
		})
	}
	if group.Wait() == nil {
		v.Announce("assign_many")
		v.ReturnTo(v.Typed("next"))
		return nil
	}

	page := assignedPage{Back: v.OwnPage(v.Typed("next"))}
	for i, err := range results {
		if err == nil {
			page.Assigned++
			continue
		}
		page.Refused = append(page.Refused, unassigned{ids[i], v.providerOf(ids[i]), v.WordRefusal(v.Explain(err).Message)})
	}
	return v.Render(http.StatusOK, "assigned", page)
}

// providerOf names a request for a report, by its id if that is all there is to tell.
func (v *visit) providerOf(request uuid.UUID) string {
	var rows models.List[dossiers.Row]
	if v.Caller.HasScope(models.ScopeRequestRead) {
		rows, _ = v.Service.Dossiers.BrowseRequests(v.Ctx, v.Caller, store.RequestFilter{Filter: store.Filter{ID: &request}}, store.Order{}, models.Page{})
	}
	if len(rows.Items) == 0 {
		return request.String()
	}
	return rows.Items[0].Provider
}
