package cabinet

import (
	"net/http"
	"slices"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// ownMoves are the statuses in which a request waits for its provider.
var ownMoves = slices.DeleteFunc(slices.Clone(models.OpenStatuses), func(status models.RequestStatus) bool {
	return slices.Contains(web.NHSMoves, status)
})

// row is a request or a contract in a list.
type row struct {
	dossiers.Row
	Title string
}

// title names a kind of contract as its provider knows it.
func (v *visit) title(words views.Words, kind dossiers.Kind) string {
	return v.DictionaryWord(words, kind.Type.FormDictionary(), kind.IDForm)
}

func (v *visit) titled(words views.Words, list models.List[dossiers.Row]) models.List[row] {
	return models.MapList(list, func(r dossiers.Row) row { return row{r, v.title(words, dossiers.Kind{Type: r.Type, IDForm: r.IDForm})} })
}

// mayApply is nil if the reader can begin a request.
func (v *visit) mayApply() error {
	return refusal.First(rules.HasScope(v.Caller, models.ScopeRequestCreate), rules.ContractorMayApply(v.Caller.Client))
}

type homePage struct {
	Provider                        models.LegalEntity
	Applies                         bool
	Yours, Theirs, Ended, Contracts models.List[row]
	Drafts                          models.List[draftRow]
	Query                           *web.Query
}

func (v *visit) home() error {
	page := homePage{Provider: v.Caller.Client, Applies: v.mayApply() == nil, Query: v.Query("/")}
	words, err := v.Service.Dossiers.Dictionaries(v.Ctx)
	requests := func(into *models.List[row], name string, size int, statuses ...models.RequestStatus) {
		if err == nil && v.Caller.HasScope(models.ScopeRequestRead) {
			var list models.List[dossiers.Row]
			list, err = v.Service.Dossiers.OwnRequests(v.Ctx, v.Caller, page.Query.Page(name, size), statuses...)
			*into = v.titled(words, list)
		}
	}
	const lately = 3
	requests(&page.Yours, "yours", web.SectionRows, ownMoves...)
	requests(&page.Theirs, "theirs", web.SectionRows, web.NHSMoves...)
	requests(&page.Ended, "ended", lately, models.RequestDeclined, models.RequestTerminated)
	if err == nil && v.Caller.HasScope(models.ScopeContractRead) {
		var list models.List[dossiers.Row]
		live := store.Filter{Status: string(models.ContractVerified)}
		list, err = v.Service.Dossiers.OwnContracts(v.Ctx, v.Caller, live, page.Query.Page("live", web.SectionRows))
		page.Contracts = v.titled(words, list)
	}
	if err == nil && v.Caller.HasScope(models.ScopeRequestCreate) {
		var forms models.List[models.DraftForm]
		forms, err = v.Service.Requests.Forms(v.Ctx, v.Caller, page.Query.Page("drafts", web.SectionRows))
		page.Drafts = models.MapList(forms, func(form models.DraftForm) draftRow { return v.draftRow(words, form) })
	}
	if err != nil {
		return err
	}
	return v.Render(http.StatusOK, "home", page)
}

type listPage struct {
	// Section is requests or contracts.
	Section string
	Applies bool
	Rows    models.List[row]
	Query   *web.Query
}

func (v *visit) listRequests() error {
	return v.showList("requests", func(page models.Page) (models.List[dossiers.Row], error) {
		return v.Service.Dossiers.OwnRequests(v.Ctx, v.Caller, page)
	})
}

func (v *visit) listContracts() error {
	return v.showList("contracts", func(page models.Page) (models.List[dossiers.Row], error) {
		return v.Service.Dossiers.OwnContracts(v.Ctx, v.Caller, store.Filter{}, page)
	})
}

func (v *visit) showList(section string, read func(models.Page) (models.List[dossiers.Row], error)) error {
	q := v.Query("/" + section)
	list, err := read(q.Page("page", models.DefaultPageSize))
	if err != nil {
		return err
	}
	words, err := v.Service.Dossiers.Dictionaries(v.Ctx)
	if err != nil {
		return err
	}
	return v.Render(http.StatusOK, "list", listPage{section, v.mayApply() == nil, v.titled(words, list), q})
}
