package console

import (
	"net/url"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// Every batch page carries the filters of the list of requests in its address.

var batchActions = []models.BatchAction{models.BatchTerms, models.BatchApprove, models.BatchSignNHS}

func batchRoutes(backend web.Backend) []web.Route {
	const read, update = models.ScopeRequestRead, models.ScopeRequestUpdate
	// A batch's own pages need its action's scope too, which the use case knows.
	routes := []web.Route{
		web.Get("/batches", read, (*visit).batchesPage),
		web.Get("/batches/terms", update, (*visit).batchTermsPage),
		web.Post("/batches/terms", update, (*visit).previewSameTerms),
		web.PostFiles("/batches/terms/sheet", update, batches.MaxSheet+formOverhead, (*visit).previewSheet),
		web.Get("/batches/sent/{id}", read, (*visit).batchPage),
		web.Post("/batches/sent/{id}/confirm", update, (*visit).confirmBatch),
		web.Post("/batches/sent/{id}/discard", update, (*visit).discardBatch),
		web.Get("/batches/sent/{id}/refused.csv", read, exportRefused(csvFormat)),
		web.Get("/batches/sent/{id}/refused.xlsx", read, exportRefused(xlsxFormat)),
		web.Get("/batches/sent/{id}/refused.zip", read, (*visit).refusedFilesToSign),
	}
	for _, action := range []signedBatch{{models.BatchApprove}, {models.BatchSignNHS}} {
		routes = append(routes, action.routes(backend)...)
	}
	return routes
}

// formOverhead is room for a form's own fields beside its file.
const formOverhead = 64 << 10

// batchList is the list that a batch page is about.
type batchList struct {
	Query  *web.Query
	filter store.RequestFilter
}

func (v *visit) batchList() (batchList, error) {
	values := v.R.URL.Query()
	values.Del("sort")
	list := batchList{Query: v.QueryOf("/requests", values)}
	if list.filter = requestFilter(list.Query, v.Caller); list.Query.Refused() {
		return list, errBadFilter
	}
	return list, nil
}

// Link is a console page's address with the list's filters, and other values in pairs.
func (l batchList) Link(path string, pairs ...string) string {
	return l.Query.At(Path+path, append([]string{"page", "", "rows", ""}, pairs...)...)
}

// batchStep is an action with the requests of the list that wait for it.
type batchStep struct {
	Action models.BatchAction
	store.RequestTotals
}

func (v *visit) batchStep(action models.BatchAction, list batchList) (step batchStep, err error) {
	step.Action = action
	step.RequestTotals, err = v.Service.Batches.Waiting(v.Ctx, v.Caller, action, list.filter)
	return step, err
}

type batchesPage struct {
	batchList
	Steps   []batchStep
	Recent  []batches.Report
	Senders map[uuid.UUID]string
}

func (v *visit) batchesPage() (err error) {
	var page batchesPage
	if page.batchList, err = v.batchList(); err != nil {
		return err
	}
	for _, action := range batchActions {
		if batches.MaySend(v.Caller, action) != nil {
			continue
		}
		step, err := v.batchStep(action, page.batchList)
		if err != nil {
			return err
		}
		page.Steps = append(page.Steps, step)
	}
	if page.Recent, err = v.Service.Batches.List(v.Ctx, v.Caller, models.Page{}); err != nil {
		return err
	}
	var senders models.IDs
	for _, batch := range page.Recent {
		senders = append(senders, batch.InsertedBy)
	}
	if page.Senders, err = v.Service.Dossiers.Names(v.Ctx, v.Caller, senders); err != nil {
		return err
	}
	return v.Render(page.Query.Status, "batches", page)
}

func (v *visit) goToBatch(id uuid.UUID) error {
	v.Redirect((&url.URL{Path: "/batches/sent/" + id.String(), RawQuery: v.R.URL.Query().Encode()}).String())
	return nil
}

// offersBatches reports whether the list of requests gets the button.
func (v *visit) offersBatches() bool {
	return batches.MaySend(v.Caller, models.BatchApprove) == nil || batches.MaySend(v.Caller, models.BatchSignNHS) == nil
}
