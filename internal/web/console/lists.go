package console

import (
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

var (
	sortKeys = []store.SortKey{store.ByCreation, store.ByStatus, store.ByStart, store.ByEnd}
	// requestSortKeys are for open requests, which are few.
	requestSortKeys = append(slices.Clone(sortKeys), store.ByChange)
)

// orderOf is the order that the person chose, or else the filter's own.
func orderOf(q *web.Query, filter store.Filter, allowed []store.SortKey) store.Order {
	if q.Has("sort") {
		return q.Order(allowed...)
	}
	return filter.OwnOrder()
}

// listPage is the list of requests or of contracts.
type listPage struct {
	Query *web.Query
	Rows  models.List[dossiers.Row]
	order store.Order

	Types, Statuses, Programs, Assignees, Suspensions, Mergers []web.Option
	OffersBatches                                              bool
	// Assign is nil for a person who may not assign.
	Assign   *assignForm
	Versions map[uuid.UUID]models.Version
}

// column is a heading that sorts.
type column struct{ Label, Link, Sorted string }

// Column links to the key's order or, if the list is in it, to the reverse.
func (p listPage) Column(key store.SortKey, label string) column {
	heading, next := column{Label: label}, string(key)
	if p.order.By == key {
		if heading.Sorted = "descending"; p.order.Ascending {
			heading.Sorted, next = "ascending", "-"+next
		}
	}
	heading.Link = p.Query.With("sort", next, "page", "")
	return heading
}

// Assignable reports whether the row gets a tick box.
func (p listPage) Assignable(row dossiers.Row) bool {
	return models.ActionAssign.AllowedFrom(models.RequestStatus(row.Status))
}

// Capped reports whether the list goes on past its last page.
func (p listPage) Capped() bool { return p.Rows.Paging.TotalEntries > store.BrowseLimit }

func (v *visit) newListPage(path string, types []models.ContractType) (listPage, error) {
	page := listPage{Query: v.Query(path), Types: web.Options(v.Locale, "type", types...)}
	v.Remember(listCookie(path), page.Query.Values.Encode())
	programs, err := v.Service.Dossiers.Programs(v.Ctx, v.Caller)
	for _, program := range programs {
		page.Programs = append(page.Programs, web.Option{Value: program.ID.String(), Label: program.Name})
	}
	return page, err
}

func (v *visit) listRequests() error {
	page, err := v.newListPage("/requests", requestTypes)
	if err != nil {
		return err
	}
	staff, err := v.staff()
	if err != nil {
		return err
	}
	page.Statuses = slices.Concat(web.Options(v.Locale, "status", statusOpen, statusNHSMove), web.Options(v.Locale, "status", models.RequestStatuses...))
	page.Assignees = slices.Concat(web.Options(v.Locale, "assignee", assigneeMe, assigneeNobody), staff.Reviewers)

	q := page.Query
	filter := requestFilter(q, v.Caller)
	if page.order = orderOf(q, filter.Filter, sortKeys); len(filter.Statuses) > 0 {
		page.order = orderOf(q, filter.Filter, requestSortKeys)
	}
	if !q.Refused() {
		if page.Rows, err = v.Service.Dossiers.BrowseRequests(v.Ctx, v.Caller, filter, page.order, q.Page("page", 0)); err != nil {
			return err
		}
	}
	if v.Caller.HasScope(models.ScopeRequestUpdate) && rules.IsNHSSigner(v.Caller) == nil && slices.ContainsFunc(page.Rows.Items, page.Assignable) {
		page.Assign = v.newAssignForm(staff, nil)
		if page.Versions, err = v.Service.Dossiers.Versions(v.Ctx, v.Caller, page.Rows.Items); err != nil {
			return err
		}
	}
	page.OffersBatches = v.offersBatches()
	return v.Render(q.Status, "requests", page)
}

func (v *visit) listContracts() error {
	page, err := v.newListPage("/contracts", contractTypes)
	if err != nil {
		return err
	}
	page.Statuses = web.Options(v.Locale, "ending", models.ContractVerified, "expired", "early", "replaced", models.ContractTerminated)
	page.Suspensions = web.Options(v.Locale, "value", "true", "false")
	page.Mergers = web.Options(v.Locale, "merged", store.MergedFrom, store.MergedTo)

	q := page.Query
	filter := contractFilter(q)
	if page.order = orderOf(q, filter.Filter, sortKeys); !q.Refused() {
		if page.Rows, err = v.Service.Dossiers.BrowseContracts(v.Ctx, v.Caller, filter, page.order, q.Page("page", 0)); err != nil {
			return err
		}
	}
	return v.Render(q.Status, "contracts", page)
}
