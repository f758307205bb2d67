package api_test

import (
	"bytes"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
)

// description is the OpenAPI document that a system serves, ready to judge its replies.
type description struct {
	*openapi3.T
	// kin-openapi compiles a schema anew for each value, so values go straight to the validator beneath it.
	schemas *jsonschema.Compiler
	busy    sync.Mutex
}

const describedAt = "urn:dohovir:openapi"

func describedBy(t *testing.T, s *apitest.System) *description {
	t.Helper()
	return readDescription(t, s.Call("", http.MethodGet, "/openapi.json", nil).OK().Body)
}

func readDescription(t *testing.T, text []byte) *description {
	t.Helper()
	document, err := openapi3.NewLoader().LoadFromData(text)
	require.NoError(t, err)
	tree, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	require.NoError(t, err)
	d := &description{T: document, schemas: jsonschema.NewCompiler()}
	d.schemas.AssertFormat()
	require.NoError(t, d.schemas.AddResource(describedAt, tree))
	return d
}

// judge checks JSON against the schema at a reference such as #/components/schemas/Meta.
func (d *description) judge(ref string, text []byte) error {
	d.busy.Lock()
	schema, err := d.schemas.Compile(describedAt + ref)
	d.busy.Unlock()
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		return err
	}
	return schema.Validate(value)
}

// operation is nil if the document lacks the route.
func (d *description) operation(route string) *openapi3.Operation {
	method, path, _ := strings.Cut(route, " ")
	if item := d.Paths.Value(path); item != nil {
		return item.GetOperation(method)
	}
	return nil
}

func (d *description) filtersOf(route string) (names []string) {
	for _, parameter := range d.operation(route).Parameters {
		if parameter.Value.In == openapi3.ParameterInQuery {
			names = append(names, parameter.Value.Name)
		}
	}
	return names
}

// bodyRef refers to the schema of what the route is sent or, if that is signed, of the signed content.
func (d *description) bodyRef(route string, signed bool) string {
	method, path, _ := strings.Cut(route, " ")
	ref := "#/paths/" + url.PathEscape(strings.ReplaceAll(path, "/", "~1")) + "/" + strings.ToLower(method) + "/requestBody/content/application~1json"
	if signed {
		ref += "/x-signed-content"
	}
	return ref + "/schema"
}

func (d *description) assertReply(t *testing.T, route string, reply world.Reply) {
	t.Helper()
	operation := d.operation(route)
	require.NotNil(t, operation, "the document lacks %s", route)
	response := operation.Responses.Status(reply.Status)
	if !assert.NotNil(t, response, "the status is not documented: %s", reply) {
		return
	}
	for name := range response.Value.Headers {
		assert.NotEmpty(t, reply.Header.Get(name), "%s is missing: %s", name, reply)
	}
	mediaType, _, _ := mime.ParseMediaType(reply.Header.Get("Content-Type"))
	content := response.Value.Content[mediaType]
	if assert.NotNil(t, content, "%s is not documented: %s", mediaType, reply) && content.Schema != nil {
		assert.NoError(t, d.judge(content.Schema.Ref, reply.Body), reply.Call)
	}
}

// bodyFields lists the top-level fields that the route's body, or its signed content, may have.
func (d *description) bodyFields(route string, signed bool) (names []string) {
	d.busy.Lock()
	defer d.busy.Unlock()
	body := d.schemas.MustCompile(describedAt + d.bodyRef(route, signed))
	for _, choice := range append(slices.Clip(body.AnyOf), body) {
		if choice.Ref != nil {
			names = slices.AppendSeq(names, maps.Keys(choice.Ref.Properties))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
