package web

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const maxSearchLength = 255

// Query is a page's address, which holds all of its filters, sorting and paging.
// A bad filter becomes a fault on the form: dropping it would show too much.
type Query struct {
	*Form
	Path   string
	locale *Locale
}

// Query is this visit's address, for links to the given path under Root.
func (v *Visit) Query(path string) *Query { return v.QueryOf(path, v.R.URL.Query()) }

// QueryOf is any other address of the site.
func (v *Visit) QueryOf(path string, values url.Values) *Query {
	maps.DeleteFunc(values, func(name string, _ []string) bool { return values.Get(name) == "" })
	return &Query{Form: v.blankForm(values), locale: v.Locale, Path: v.Root + path}
}

// With is the address with names set to values, given in pairs. An empty value removes its name.
func (q *Query) With(pairs ...string) string { return q.At(q.Path, pairs...) }

// At is With for another path.
func (q *Query) At(path string, pairs ...string) string {
	values := maps.Clone(q.Values)
	for pair := range slices.Chunk(pairs, 2) {
		if values.Set(pair[0], pair[1]); pair[1] == "" {
			values.Del(pair[0])
		}
	}
	return strings.TrimSuffix(path+"?"+values.Encode(), "?")
}

// Has reports whether any of the names is in the address.
func (q *Query) Has(names ...string) bool { return slices.ContainsFunc(names, q.Values.Has) }

// Get is a name's value.
func (q *Query) Get(name string) string { return q.Values.Get(name) }

// Filtered reports whether anything narrows the list.
func (q *Query) Filtered() bool { return q.With("page", "", "sort", "") != q.Path }

// Filter reads a value that is the zero value when it is absent or bad.
func Filter[T any](q *Query, name string, parse func(string) (T, bool)) (none T) {
	text := strings.TrimSpace(q.Get(name))
	if text == "" {
		return none
	}
	q.fields = append(q.fields, name)
	value, valid := parse(text)
	if !valid {
		q.Problems = []string{q.locale.T("refusal.filter")}
		q.Status, q.Faults[name] = http.StatusUnprocessableEntity, q.locale.T("refusal.invalid")
		if _, isDate := any(none).(models.Date); isDate {
			q.Faults[name] = q.locale.T("refusal.date")
		}
		return none
	}
	return value
}

func OneOf[T ~string](allowed ...T) func(string) (T, bool) {
	return func(text string) (T, bool) { return T(text), slices.Contains(allowed, T(text)) }
}

func OptionalID(text string) (*uuid.UUID, bool) {
	id, valid := models.ParseID(text)
	return &id, valid
}

func SearchText(text string) (string, bool) {
	return text, utf8.ValidString(text) && !strings.ContainsRune(text, 0) && utf8.RuneCountInString(text) <= maxSearchLength
}

// Page reads a page number. Nonsense means the first page, which misleads nobody.
func (q *Query) Page(name string, size int) models.Page {
	number, _ := strconv.ParseInt(q.Get(name), 10, 24)
	return models.Page{Number: int(number), Size: size}
}

// Order reads sort=KEY, or sort=-KEY for descending.
func (q *Query) Order(allowed ...store.SortKey) store.Order {
	key, descending := strings.CutPrefix(q.Get("sort"), "-")
	if !slices.Contains(allowed, store.SortKey(key)) {
		return store.Order{By: store.ByCreation}
	}
	return store.Order{By: store.SortKey(key), Ascending: !descending}
}

// Pager is the links between the pages of one list.
type Pager struct {
	From, To, Total int
	Previous, Next  string
}

// Pager pages by the given name, which is also the anchor to come back to.
func (q *Query) Pager(name string, paging models.Paging) (p Pager) {
	number := paging.PageNumber
	p.To, p.Total = min(number*paging.PageSize, paging.TotalEntries), paging.TotalEntries
	p.From = min((number-1)*paging.PageSize+1, p.To)
	if number > 1 {
		p.Previous = q.With(name, strconv.Itoa(min(number-1, paging.TotalPages))) + "#" + name
	}
	if number < paging.TotalPages {
		p.Next = q.With(name, strconv.Itoa(number+1)) + "#" + name
	}
	return p
}
