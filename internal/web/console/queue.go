package console

import (
	"net/url"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
)

// The browser remembers each list as it was last seen, so the way back survives any forms in between.
func listCookie(path string) string { return "dohovir_list_" + path[1:] }

// listParameter is how a link from the home page names the list that it stands for.
const listParameter = "list"

// lastList is the list at the path from which the person came.
func (v *visit) lastList(path string) *web.Query {
	query := v.Recall(listCookie(path))
	if named := v.R.URL.Query(); named.Has(listParameter) {
		query = named.Get(listParameter)
	}
	values, _ := url.ParseQuery(query)
	list := v.QueryOf(path, values)
	v.Remember(listCookie(path), list.Values.Encode())
	return list
}

// nextRequest leads on to another request that waits for the NHS.
type nextRequest struct {
	Link string
	// InList is false once the person's own list has no other, and the link is into the whole queue.
	InList bool
}

func (v *visit) nextAfter(list *web.Query) (*nextRequest, error) {
	queue := v.queue("")
	for _, q := range []*web.Query{list, queue} {
		filter := requestFilter(q, v.Caller)
		if q.Refused() || len(q.Values) == 0 {
			continue
		}
		filter.Statuses = web.NHSMoves
		next, err := v.Service.Dossiers.NextRequest(v.Ctx, v.Caller, filter, orderOf(q, filter.Filter, requestSortKeys), v.ID)
		if err != nil {
			return nil, err
		}
		if next != nil {
			return &nextRequest{Link: Path + "/requests/" + next.String(), InList: q == list}, nil
		}
	}
	return nil, nil
}

// queue is the list of requests that wait for the NHS, the longest waiting first.
func (v *visit) queue(assignee string) *web.Query {
	return v.QueryOf("/requests", url.Values{"status": {statusNHSMove}, "assignee": {assignee}, "sort": {string(store.ByChange)}})
}
