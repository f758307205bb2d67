package api_test

import (
	"flag"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

var everyValue = flag.Bool("every-value", false, "try every hostile value in every body field, not a share of them in each")

// siege sends hostile and careless values to one system.
type siege struct {
	*apitest.System
	described *description
	calls     atomic.Int64
}

func TestHostileValuesGetClearAnswers(t *testing.T) {
	t.Parallel()
	s := &siege{System: apitest.Start(t)}
	s.described = describedBy(t, s.System)
	t.Cleanup(func() { t.Logf("%d hostile calls", s.calls.Load()) })

	for _, c := range routeCases {
		t.Run(c.route, func(t *testing.T) {
			t.Parallel()
			call := c.ready(s.World, models.Capitation)
			s.tryPaths(t, c, call)
			s.tryFilters(t, c, call)
			s.tryHeaders(t, c, call)
			// Create has a schema for each type, and answers two methods.
			if c.route == "PUT /api/contract_requests/{id}" {
				s.tryBodies(t, c, models.Reimbursement)
			} else if call.method != http.MethodGet && c.route != sendBatchRoute { // its bodies are files, with tests of their own
				s.tryBodies(t, c, models.Capitation)
			}
		})
	}
	t.Run("signed links", s.tryLinks)
}

// judge demands a success or a short refusal, either in the documented shape. The route is empty if the path was damaged.
func (s *siege) judge(t *testing.T, route, what string, reply world.Reply) {
	t.Helper()
	s.calls.Add(1)
	reply.Call = fmt.Sprintf("%.150s with %.150q", reply.Call, what)
	if !reply.Succeeded() {
		if !assert.True(t, reply.Status >= 400 && reply.Status < 500, "%s", reply) {
			return
		}
		message := reply.Envelope().Error.Message
		assert.True(t, message != "" && len(message) < 1000, "%s", reply)
	}
	if route != "" {
		s.described.assertReply(t, route, reply)
	} else if !reply.Succeeded() {
		assert.NoError(t, s.described.judge("#/components/schemas/Failure", reply.Body), reply.Call)
	}
}

func (s *siege) tryPaths(t *testing.T, c routeCase, call soundCall) {
	id, body := call.id.String(), call.body()
	paths := []string{call.path + "%00", call.path + "%2F%FF", strings.Replace(call.path, "/api/", "/api//", 1)}
	if strings.Contains(c.route, "{id}") {
		for _, text := range []string{"", "\x00", "\xff", "%", "_", "null", "-1", "..", id + "/x", id + " ", uuid.Nil.String(), uuid.Max.String(), strings.Repeat("я", 3000)} {
			paths = append(paths, strings.Replace(call.path, id, url.PathEscape(text), 1))
		}
	}
	for _, path := range paths {
		reply := s.Call(call.actor.Token(), call.method, path, body)
		s.judge(t, "", "a damaged path", reply)
		// With no id at all, the path may be the collection's.
		assert.False(t, reply.Succeeded() && !strings.HasSuffix(path, "/"), "%s", reply)
	}
}

func (s *siege) tryFilters(t *testing.T, c routeCase, call soundCall) {
	ask := func(query string) world.Reply {
		reply := call.actor.Call(call.method, call.path+"?"+query+"&"+call.query, nil)
		s.judge(t, c.route, query, reply)
		return reply
	}
	if call.method == http.MethodGet {
		for _, query := range []string{"%zz", "a;b", "%00=%FF", "page[]=1&page[a]=2", "page=1&page=-1", "=&&="} {
			ask(query)
		}
	}
	for _, filter := range s.described.filtersOf(c.route) {
		for _, text := range hostileTexts {
			reply := ask(url.Values{filter: {text}}.Encode())
			endsTooEarly := strings.HasPrefix(filter, "date_to") && strings.HasPrefix(text, "000")
			switch {
			case text == "\x00" || (filter == "page" && text == "-1"):
				// This also shows that the route reads each filter that the document gives it.
				assert.Contains(t, string(reply.Body), `"entry":"$.`+filter+`"`, reply.Call)
			case reply.Succeeded() && reply.Header.Get("Content-Type") == "application/zip":
			case reply.Succeeded() && filter == "issue_city" && slices.Contains(matchingNothing, text):
				// It finds part of a text, and another route's test may have stored a hostile one.
				for _, found := range world.Data[[]struct {
					City string `json:"issue_city"`
				}](reply) {
					assert.Contains(t, found.City, text, reply.Call)
				}
			case reply.Succeeded() && (endsTooEarly || slices.Contains(matchingNothing, text)):
				assert.Zero(t, reply.Envelope().Paging.TotalEntries, "%s", reply)
			}
		}
	}
}

func (s *siege) tryHeaders(t *testing.T, c routeCase, call soundCall) {
	body, token := call.body(), call.actor.Token()
	for _, text := range []string{"\xff\xfe", "a\tb", "e30.e30.", awkwardText + uuid.NewString(), strings.Repeat("k", 10_000)} {
		reply := call.send("", body, "Authorization", "Bearer "+text)
		s.judge(t, c.route, text, reply)
		assert.Equal(t, http.StatusUnauthorized, reply.Status, "%s", reply)

		s.judge(t, c.route, text, call.send(token, body, "X-Idempotency-Key", text,
			"Content-Type", text, "Content-Encoding", text, "Accept", text, "Accept-Language", text, "Api-Key", text, "X-Request-Id", text, "X-Forwarded-For", text))
	}
}

// damage is one value for one place, in the content or in the body around signed content.
type damage struct {
	at       place
	text     string
	envelope bool
}

// damages gives each place its share of the values. The shares rotate, so that neighbours get different ones.
func (s *siege) damages(c routeCase, call soundCall) (all []damage) {
	content := parseTree(s.JSON(call.content))
	// A large body has many fields of each kind, so each can take a smaller share.
	places, turn, envelope := 0, 0, false
	visit(nil, content, func(place, any) { places++ })
	thinning := min(2, 1+places/30)
	add := func(at place, values []string, oneIn int) {
		for i, text := range values {
			if *everyValue || (i+turn)%oneIn == 0 {
				all = append(all, damage{at, text, envelope})
			}
		}
	}
	found := func(at place, sound any) {
		turn++
		add(at, wrongAnywhere, len(wrongAnywhere)/2*thinning)
		add(at, nearlyRight(sound), 3*thinning)
	}

	visit(nil, content, found)
	if sent, isObject := content.(map[string]any); isObject {
		for _, name := range append(s.described.bodyFields(c.route, call.sign != nil), "unknown") {
			if sent[name] == nil {
				found(place{name}, "")
				add(place{name}, []string{quoted(uuid.Nil.String()), quoted(hostileDates[0]), "[" + quoted(uuid.Nil.String()) + "]", "1e20"}, 2)
			}
		}
	}
	if envelope = call.sign != nil; envelope {
		visit(nil, parseTree(call.body()), found)
	}
	return all
}

func (s *siege) tryBodies(t *testing.T, c routeCase, contractType models.ContractType) {
	ready := func() soundCall {
		call := c.ready(s.World, contractType)
		if contractType == models.Reimbursement {
			call.path = strings.Replace(call.path, "requests/", "requests/reimbursement/", 1)
		}
		return call
	}
	call := ready()
	for _, d := range s.damages(c, call) {
		var body []byte
		if d.envelope {
			body = spliced(call.body(), d.at, d.text)
		} else {
			body = call.bodyBy(call.actor, spliced(s.JSON(call.content), d.at, d.text))
		}
		what := d.at.String() + " = " + d.text
		reply := call.send(call.actor.Token(), body)
		s.judge(t, c.route, what, reply)
		if !reply.Succeeded() {
			continue
		}
		s.readBack(t, call.provider, what)
		if !call.repeatable {
			call = ready()
		}
	}
}

// readBack shows that a value which was taken can also be shown again.
func (s *siege) readBack(t *testing.T, p *world.Provider, what string) {
	for _, collection := range []string{"/api/contract_requests", "/api/contracts"} {
		list := s.Official.Call(http.MethodGet, collection+"?contractor_legal_entity_id="+p.ID.String(), nil)
		require.Equal(t, http.StatusOK, list.Status, "after %.150q: %s", what, list)
		s.described.assertReply(t, "GET "+collection, list)
		for _, record := range world.Data[[]views.Named](list) {
			details := s.Official.Call(http.MethodGet, collection+"/"+record.ID.String(), nil)
			require.Equal(t, http.StatusOK, details.Status, "after %.150q: %s", what, details)
			details.Call += fmt.Sprintf(" after %.150q", what)
			s.described.assertReply(t, "GET "+collection+"/{id}", details)
		}
	}
}

func (s *siege) tryLinks(t *testing.T) {
	t.Parallel()
	request := s.NewClinic().NewRequest()
	links := map[string]string{http.MethodPut: request.StatuteURL}
	links[http.MethodGet] = s.NewClinic().NewRequest().Do(models.ActionCreate).OK().Envelope().Urgent.Documents[0].URL
	for method, link := range links {
		path, query, _ := strings.Cut(link, "?")
		sound, err := url.ParseQuery(query)
		require.NoError(t, err)
		for _, text := range hostileTexts {
			damaged := []string{path[:strings.LastIndex(path, "/")+1] + url.PathEscape(text) + "?" + query}
			for key := range sound {
				values := maps.Clone(sound)
				values.Set(key, text)
				damaged = append(damaged, path+"?"+values.Encode())
			}
			for _, link := range damaged {
				reply := s.Call("", method, link, world.PDF)
				s.judge(t, "", text, reply)
				assert.False(t, reply.Succeeded(), "%s", reply)
			}
		}
	}
}
