package models

// Page sizes.
const (
	DefaultPageSize = 50
	MaxPageSize     = 500
)

// Page asks for one page of a list, counted from 1. The zero Page is the first, of the default size.
type Page struct {
	Number, Size int
}

// Filled replaces what was left out with the defaults.
func (p Page) Filled() Page {
	if p.Size == 0 {
		p.Size = DefaultPageSize
	}
	return Page{Number: max(p.Number, 1), Size: min(p.Size, MaxPageSize)}
}

// Paging says which page a list is.
type Paging struct {
	PageNumber   int `json:"page_number"`
	PageSize     int `json:"page_size"`
	TotalEntries int `json:"total_entries"`
	TotalPages   int `json:"total_pages"`
}

// Of describes this page of a list of the given length. An empty list has one page.
func (p Page) Of(total int) Paging {
	p = p.Filled()
	return Paging{PageNumber: p.Number, PageSize: p.Size, TotalEntries: total, TotalPages: max(1, (total+p.Size-1)/p.Size)}
}

// List is one page of items.
type List[T any] struct {
	Items  []T
	Paging Paging
}

// MapList converts the items and keeps the paging.
func MapList[From, To any](list List[From], convert func(From) To) List[To] {
	items := make([]To, len(list.Items))
	for i, item := range list.Items {
		items[i] = convert(item)
	}
	return List[To]{Items: items, Paging: list.Paging}
}

// PageOf cuts one page out of a list that is already in memory.
func PageOf[T any](items []T, page Page) List[T] {
	page = page.Filled()
	from := min((page.Number-1)*page.Size, len(items))
	return List[T]{Items: items[from:min(from+page.Size, len(items))], Paging: page.Of(len(items))}
}
