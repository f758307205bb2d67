package api_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

var typeInPath = regexp.MustCompile(`/(\{type\}|capitation|reimbursement|gb_cbp)(/|$)`)

// documentedRoutes maps each route in the document to its untyped form.
func documentedRoutes(d *description) map[string]string {
	routes := map[string]string{}
	for path, item := range d.Paths.Map() {
		for method := range item.Operations() {
			routes[method+" "+path] = method + " " + typeInPath.ReplaceAllString(path, "$2")
		}
	}
	return routes
}

func TestOpenAPIDocument(t *testing.T) {
	t.Parallel()
	// Describing itself takes none of the API's servers.
	bare := &api.API{Links: api.Links{BaseURL: "https://dohovir.example"}}
	handler := bare.Handler()
	fetch := func(path string) []byte {
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, path, nil))
		require.Equal(t, http.StatusOK, reply.Code)
		return reply.Body.Bytes()
	}
	d := readDescription(t, fetch("/openapi.json"))

	t.Run("is valid, examples included", func(t *testing.T) {
		require.NoError(t, d.Validate(t.Context(), openapi3.EnableMultiError()))
		// kin-openapi does not look into x-signed-content.
		for name, example := range d.Components.Examples {
			text, err := json.Marshal(example.Value.Value)
			require.NoError(t, err)
			if d.Components.Schemas[name] != nil {
				assert.NoError(t, d.judge("#/components/schemas/"+name, text))
			}
		}
	})

	t.Run("has every route and no other", func(t *testing.T) {
		assert.ElementsMatch(t, bare.Served(), slices.Compact(slices.Sorted(maps.Values(documentedRoutes(d)))))
	})

	t.Run("names each route's scope", func(t *testing.T) {
		for _, c := range routeCases {
			assert.Equal(t, &openapi3.SecurityRequirements{{"token": strings.Fields(string(c.scope))}}, d.operation(c.route).Security, c.route)
		}
	})

	t.Run("has every filter that a handler reads", func(t *testing.T) {
		var documented []string
		for route := range documentedRoutes(d) {
			documented = append(documented, d.filtersOf(route)...)
		}
		read := filtersInSource(t)
		require.Contains(t, read, "edrpou")
		assert.Subset(t, documented, read)
	})

	t.Run("notices a renamed, extra or null field", func(t *testing.T) {
		const schema = "#/components/schemas/ContractDetails"
		sound, err := json.Marshal(d.Components.Examples["getContract"].Value.Value)
		require.NoError(t, err)
		require.NoError(t, d.judge(schema, sound))
		for from, to := range map[string]string{
			`"id_form":`: `"form":`, `"last_name":`: `"tax_id":"1","last_name":`, `"issue_city":"Київ"`: `"issue_city":null`,
			`"is_suspended":false`: `"is_suspended":"false"`, `"2027-01-01"`: `"20270101"`,
		} {
			assert.Error(t, d.judge(schema, []byte(strings.Replace(string(sound), from, to, 1))), to)
		}
	})

	t.Run("is the same in YAML", func(t *testing.T) {
		converted, err := yaml.YAMLToJSON(fetch("/openapi.yaml"))
		require.NoError(t, err)
		assert.JSONEq(t, string(fetch("/openapi.json")), string(converted))
	})

	t.Run("has a page that shows every route and needs nothing else", func(t *testing.T) {
		page := string(fetch("/docs"))
		for route := range documentedRoutes(d) {
			assert.True(t, strings.Contains(page, "<code>"+strings.Fields(route)[1]+"</code>"), route)
		}
		assert.Empty(t, regexp.MustCompile(`<script|<link|src=|url\(|@import|ZgotmplZ`).FindAllString(page, -1))
		for _, link := range regexp.MustCompile(`href="([^"]*)"`).FindAllStringSubmatch(page, -1) {
			anchor, inPage := strings.CutPrefix(link[1], "#")
			assert.True(t, (inPage && strings.Contains(page, `id="`+anchor+`"`)) || strings.HasPrefix(link[1], bare.Links.BaseURL), link[1])
		}
	})

	t.Run("has a page in which axe finds nothing", func(t *testing.T) {
		testenv.NeedServers(t)
		server := httptest.NewServer(handler)
		defer server.Close()
		assert.Empty(t, webtest.StartBrowser(t).Findings(server.URL+"/docs"))
	})
}

// filtersInSource finds the keys that this package's handlers ask a query for.
func filtersInSource(t *testing.T) (keys []string) {
	asked := regexp.MustCompile(`\b(?:q|query)(?:\.\w+\(|, )"(\w+)"`)
	files, err := filepath.Glob("*.go")
	require.NoError(t, err)
	for _, name := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		for _, match := range asked.FindAllSubmatch(text, -1) {
			keys = append(keys, string(match[1]))
		}
	}
	return keys
}

// Clinics call the untyped paths and pharmacies the typed ones, so that both kinds of record are seen.
func TestRepliesMatchOpenAPI(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	d := describedBy(t, s)
	routes := documentedRoutes(d)

	for _, route := range slices.Sorted(maps.Keys(routes)) {
		at := slices.IndexFunc(routeCases, func(c routeCase) bool { return c.route == routes[route] })
		if at < 0 {
			continue
		}
		t.Run(route, func(t *testing.T) {
			c, contractType := routeCases[at], models.Capitation
			if strings.Contains(route, "{type}") || strings.HasSuffix(route, "/reimbursement") {
				contractType = cmp.Or(c.only, models.Reimbursement)
			}
			call := c.ready(s.World, contractType)
			call.path = strings.Replace(call.fill(strings.Fields(route)[1]), "{type}", strings.ToLower(string(contractType)), 1)
			body := call.body()
			if body != nil && c.route != sendBatchRoute {
				assert.NoError(t, d.judge(d.bodyRef(route, false), body))
			}
			if content := s.JSON(call.content); call.sign != nil && json.Valid(content) {
				assert.NoError(t, d.judge(d.bodyRef(route, true), content))
			}

			key := []string{"X-Idempotency-Key", uuid.NewString()}
			reply := call.send(call.actor.Token(), body, key...)
			require.True(t, reply.Succeeded(), "%s", reply)
			d.assertReply(t, route, reply)
			// A repeat's answer is read back from the database, and another body under the key is a 409.
			d.assertReply(t, route, call.send(call.actor.Token(), body, key...))
			d.assertReply(t, route, call.send(call.actor.Token(), []byte("{"), key...))
		})
	}
}

func TestRepliesWithoutATokenAndInTroubleMatchOpenAPI(t *testing.T) {
	t.Parallel()
	var unready atomic.Bool
	s := apitest.Start(t, func(s *apitest.System) {
		s.API.MaxDocument, s.API.Limiter = 1000, identity.NewLimiter(0.001, 10)
		s.API.Ready = func(context.Context) error {
			if unready.Load() {
				return errors.New("stopping")
			}
			return nil
		}
	})
	d := describedBy(t, s)
	var seen []string
	expect := func(route string, status int, reply world.Reply) {
		t.Helper()
		require.Equal(t, status, reply.Status, "%s", reply)
		d.assertReply(t, route, reply)
		seen = append(seen, route)
	}

	for _, path := range []string{"/healthz", "/readyz", "/openapi.json", "/openapi.yaml", "/docs"} {
		expect("GET "+path, 200, s.Call("", http.MethodGet, path, nil))
	}
	const upload, download = "PUT /media/uploads/{id}/{name}", "GET /media/documents/{id}"
	clinic := s.NewClinic()
	request := clinic.NewRequest()
	expect(upload, 200, s.Call("", http.MethodPut, request.StatuteURL, world.PDF))
	expect(upload, 403, s.Call("", http.MethodPut, request.StatuteURL+"0", world.PDF))
	expect(upload, 413, s.Call("", http.MethodPut, request.StatuteURL, make([]byte, 1001)))
	expect(upload, 422, s.Call("", http.MethodPut, request.StatuteURL, nil))
	link := request.Do(models.ActionCreate).OK().Envelope().Urgent.Documents[0].URL
	expect(upload, 409, s.Call("", http.MethodPut, request.StatuteURL, world.PDF))
	expect(download, 200, s.Call("", http.MethodGet, link, nil))
	expect(download, 403, s.Call("", http.MethodGet, link+"0", nil))

	for _, c := range routeCases {
		seen = append(seen, c.route)
	}
	assert.Subset(t, seen, s.API.Served(), "a route's success was never checked")

	const list = "GET /api/contracts"
	for range 10 {
		clinic.Owner.Call(http.MethodGet, "/api/contracts", nil)
	}
	expect(list, 429, clinic.Owner.Call(http.MethodGet, "/api/contracts", nil))
	unready.Store(true)
	expect("GET /readyz", 503, s.Call("", http.MethodGet, "/readyz", nil))
	token := s.Official.Token()
	_, err := s.SQL.Exec(`ALTER TABLE contracts RENAME TO lost`)
	require.NoError(t, err)
	expect(list, 500, s.Call(token, http.MethodGet, "/api/contracts", nil))
}
