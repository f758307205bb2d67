package api

import (
	"cmp"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

func (c *call) dictionaryFilter() store.DictionaryFilter {
	return store.DictionaryFilter{Name: c.query.text("name"), Active: c.query.flag("is_active")}
}

// wholeUnlessPaged answers with one page of everything unless a page is asked for, since eHealth's clients expect no paging here.
func wholeUnlessPaged[T any](items []T, page models.Page, err error) (reply, error) {
	list := models.PageOf(append([]T{}, items...), page)
	if page == (models.Page{}) && list.Paging.TotalPages > 1 {
		list = models.List[T]{Items: items, Paging: models.Paging{PageNumber: 1, PageSize: len(items), TotalEntries: len(items), TotalPages: 1}}
	}
	return listReply(list, err)
}

func (a *API) listDictionaries(c *call) (reply, error) {
	filter, page := c.dictionaryFilter(), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	dictionaries, err := a.Service.Registry.Dictionaries(c.ctx, filter)
	return wholeUnlessPaged(dictionaries, page, err)
}

func (a *API) listDictionaryTrees(c *call) (reply, error) {
	q := c.query
	filter, page := c.dictionaryFilter(), q.page()
	values := models.ValueFilter{Code: q.text("value_code"), Words: q.text("value_description"), Active: q.flag("value_is_active")}
	if err := q.err(); err != nil {
		return reply{}, err
	}
	trees, err := a.Service.Registry.DictionaryTrees(c.ctx, filter, values)
	return wholeUnlessPaged(trees, page, err)
}

func (a *API) listPrograms(c *call) (reply, error) {
	q := c.query
	filter := store.ProgramFilter{
		ID: q.id("id"), Name: q.text("name"), Type: q.text("type"), BlankType: q.text("mr_blank_type"),
		Active: cmp.Or(q.flag("is_active"), new(true)),
	}
	page := q.page()
	if err := q.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Registry.Programs(c.ctx, filter, page))
}

func (a *API) getProgram(c *call) (reply, error) {
	program, err := a.Service.Registry.Program(c.ctx, c.ref.ID)
	return reply{data: program}, err
}
