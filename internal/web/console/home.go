package console

import (
	"net/http"
	"net/url"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

var homeRows = models.Page{Size: 5}

type homePage struct {
	Today  models.Date
	Queues []queue
	Chart  []bar
	Ending []horizon
	// Soonest are the contracts that end first.
	Soonest []dossiers.Row
}

// queue is the head of a list of requests, the longest waiting first.
type queue struct {
	Name, Link string
	// List is the query of Link.
	List string
	Rows models.List[dossiers.Row]
}

type bar struct {
	Status         models.RequestStatus
	Count, Percent int
}

type horizon struct {
	Days, Count int
	Link        string
}

// Waited is how many days the row has stood unchanged.
func (p homePage) Waited(row dossiers.Row) int {
	return web.DaysBetween(models.DayOf(row.UpdatedAt), p.Today)
}

func (v *visit) home() error {
	page := homePage{Today: models.DayOf(v.Service.Now())}
	if v.Caller.HasScope(models.ScopeRequestRead) {
		if err := v.addRequests(&page); err != nil {
			return err
		}
	}
	if v.Caller.HasScope(models.ScopeContractRead) {
		if err := v.addEndingContracts(&page); err != nil {
			return err
		}
	}
	return v.Render(http.StatusOK, "home", page)
}

// addRequests, like addEndingContracts, reads its figures through the very links that the page shows.
func (v *visit) addRequests(page *homePage) error {
	for _, kind := range []struct{ name, assignee string }{{"mine", assigneeMe}, {"unassigned", assigneeNobody}, {"longest", ""}} {
		q := v.queue(kind.assignee)
		rows, err := v.Service.Dossiers.BrowseRequests(v.Ctx, v.Caller, requestFilter(q, v.Caller), q.Order(store.ByChange), homeRows)
		if err != nil {
			return err
		}
		page.Queues = append(page.Queues, queue{Name: kind.name, Link: q.With(), List: q.Values.Encode(), Rows: rows})
	}
	most := 1
	for _, status := range models.RequestStatuses {
		count, err := v.Service.Dossiers.CountRequests(v.Ctx, v.Caller, store.RequestFilter{Filter: store.Filter{Status: string(status)}})
		if err != nil {
			return err
		}
		page.Chart, most = append(page.Chart, bar{Status: status, Count: count}), max(most, count)
	}
	for i, bar := range page.Chart {
		// Rounded up, so that one request still shows.
		page.Chart[i].Percent = (bar.Count*100 + most - 1) / most
	}
	return nil
}

func (v *visit) addEndingContracts(page *homePage) error {
	for _, days := range []int{30, 60, 90} {
		q := v.QueryOf("/contracts", url.Values{
			"status": {string(models.ContractVerified)}, "sort": {string(store.ByEnd)},
			"ends_from": {page.Today.String()}, "ends_by": {page.Today.AddDays(days).String()},
		})
		rows, err := v.Service.Dossiers.BrowseContracts(v.Ctx, v.Caller, contractFilter(q), q.Order(store.ByEnd), homeRows)
		if err != nil {
			return err
		}
		page.Ending, page.Soonest = append(page.Ending, horizon{days, rows.Paging.TotalEntries, q.With()}), rows.Items
	}
	return nil
}
