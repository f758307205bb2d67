package openapi

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

const jsonType = "application/json"

// document keeps the top-level keys in the order that readers expect.
type document struct {
	OpenAPI    string            `json:"openapi"`
	Info       object            `json:"info"`
	Servers    []object          `json:"servers"`
	Tags       []object          `json:"tags"`
	Paths      map[string]object `json:"paths"`
	Webhooks   map[string]object `json:"webhooks"`
	Components map[string]object `json:"components"`
}

func (s *source) document(baseURL string) document {
	d := document{
		OpenAPI: "3.1.0",
		Info: object{
			"title": "Dohovir", "version": "1", "description": s.introduction,
			"license": object{"name": "Apache 2.0", "identifier": "Apache-2.0"},
		},
		Servers: []object{{"url": baseURL}},
		Paths:   map[string]object{},
		Components: map[string]object{
			"schemas": maps.Clone(s.schemas), "examples": {}, "responses": s.failureResponses(),
			"securitySchemes": {"token": object{"type": "http", "scheme": "bearer", "description": "A built-in token or an OIDC JWT."}},
		},
	}
	for _, topic := range s.topics {
		d.Tags = append(d.Tags, described(object{"name": topic.Topic}, topic.About))
		for _, operation := range topic.Operations {
			shared := s.describe(operation, d.Components)
			shared["tags"] = []string{topic.Topic}
			for _, spelling := range operation.spellings() {
				d.add(operation, spelling, shared, s.parameters(operation))
			}
		}
	}
	d.Webhooks = s.describeWebhooks(d.Components)
	return d
}

func (d document) add(o operation, spelt spelling, shared object, parameters []parameter) {
	own := maps.Clone(shared)
	own["operationId"] = o.ID + spelt.suffix
	if spelt.types != nil {
		contractType := parameter{"type", "path", true, "The contract type. A record of another type is a 404.", object{"type": "string", "enum": spelt.types}}
		parameters = append([]parameter{contractType}, parameters...)
	}
	if len(parameters) > 0 {
		own["parameters"] = parameters
	}
	if d.Paths[spelt.path] == nil {
		d.Paths[spelt.path] = object{}
	}
	d.Paths[spelt.path][strings.ToLower(o.Method())] = own
}

// describe makes what all spellings of an operation have in common, and adds the components that it refers to.
func (s *source) describe(o operation, components map[string]object) object {
	responses := object{strconv.Itoa(o.status()): s.success(o, components)}
	for _, status := range o.failures() {
		responses[strconv.Itoa(status)] = object{"$ref": "#/components/responses/" + s.failures[status].Name}
	}
	if o.Unready != "" {
		responses["503"] = object{"description": o.Unready, "content": object{o.File: object{}}}
	}
	shared := described(object{"summary": o.Summary, "responses": responses, "security": []object{}}, o.Description)
	if o.Scope != nil {
		shared["security"] = []object{{"token": strings.Fields(*o.Scope)}}
	}
	if body := s.requestBody(o, components); body != nil {
		shared["requestBody"] = body
	}
	return shared
}

func (s *source) requestBody(o operation, components map[string]object) object {
	switch {
	case o.Upload:
		return object{"required": true, "content": object{"*/*": object{}}}
	case o.Signed != nil:
		// OpenAPI has no way to say what a CMS envelope holds, so an extension does.
		content := s.jsonContent([]string{"SignedBody"}, components)
		content[jsonType].(object)["x-signed-content"] = s.jsonContent(o.Signed, components)[jsonType]
		about := "The envelope holds JSON of the schema " + strings.Join(o.Signed, " or ") + "."
		return object{"required": true, "description": about, "content": content}
	case o.Body != nil:
		return object{"required": !o.BodyOptional, "content": s.jsonContent(o.Body, components)}
	}
	return nil
}

func (s *source) jsonContent(names []string, components map[string]object) object {
	choices, examples := []object{}, object{}
	for _, name := range names {
		choices, examples[name] = append(choices, ref(name)), addExample(components, name, s.examples[name])
	}
	schema := object{"anyOf": choices}
	if len(choices) == 1 {
		schema = choices[0]
	}
	return object{jsonType: object{"schema": schema, "examples": examples}}
}

func addExample(components map[string]object, name string, value any) object {
	components["examples"][name] = object{"value": value}
	return object{"$ref": "#/components/examples/" + name}
}

func (s *source) success(o operation, components map[string]object) object {
	response := object{"description": http.StatusText(o.status()), "content": object{o.File: object{}}}
	if o.File != "" {
		return response
	}
	if o.Details != "" {
		response["headers"] = object{"ETag": object{"description": "The record's version, for If-Match.", "schema": schemaOf("string")}}
	}
	name, envelope := o.envelope()
	components["schemas"][name] = envelope.schema(nil)
	response["content"] = object{jsonType: object{
		"schema": ref(name), "examples": object{o.ID: addExample(components, o.ID, s.replyExample(o))},
	}}
	return response
}

func (o operation) envelope() (name string, envelope record) {
	switch {
	case o.List != "":
		return o.List + "List", record{Fields: fields{"meta": "Meta", "data": o.List + "[]", "paging": "Paging"}}
	case o.Details != "":
		return o.Details + "Details", record{Fields: fields{"meta": "Meta", "data": o.Details, "urgent": "Urgent"}}
	default:
		return o.Data + "Reply", record{Fields: fields{"meta": "Meta", "data": o.Data}}
	}
}

func (o operation) dataSchema() string { return cmp.Or(o.Data, o.Details, o.List) }

func (s *source) replyExample(o operation) object {
	data := s.examples[cmp.Or(o.Example, o.dataSchema())]
	meta := s.metaExample(o.status(), o.URL())
	switch {
	case o.List != "":
		meta["type"] = "list"
		return object{"meta": meta, "data": []any{data}, "paging": s.examples["Paging"]}
	case o.Details != "":
		return object{"meta": meta, "data": data, "urgent": s.examples["Urgent"]}
	default:
		return object{"meta": meta, "data": data}
	}
}

func (s *source) metaExample(status int, path string) object {
	const id = "0195f3a2-7c1e-7b40-9d55-3e8a1c2f6b90"
	path = strings.NewReplacer("{id}", id, "{name}", "statute").Replace(path)
	return object{"code": status, "type": "object", "url": "https://dohovir.example" + path, "request_id": "0195f3a2-8d00-7a11-8c3e-5b7d9e0f1a24"}
}

func (s *source) failureResponses() object {
	responses := object{}
	for status, failure := range s.failures {
		example := object{"meta": s.metaExample(status, "/api/contract_requests/{id}"), "error": failure.Example}
		response := described(object{"content": object{jsonType: object{"schema": ref("Failure"), "example": example}}}, failure.About)
		if status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable {
			response["headers"] = object{"Retry-After": object{"description": "Seconds to wait.", "required": true, "schema": schemaOf("integer")}}
		}
		responses[failure.Name] = response
	}
	return responses
}

func (o operation) status() int { return cmp.Or(o.Status, http.StatusOK) }

func (o operation) writes() bool { return o.Scope != nil && o.Method() != http.MethodGet }

// failures are the error statuses that the operation can answer with.
func (o operation) failures() []int {
	if o.Scope == nil {
		return o.Failures
	}
	statuses := append([]int{400, 401, 403, 422, 429, 500, 503}, o.Failures...)
	if strings.Contains(o.URL(), "{") {
		statuses = append(statuses, http.StatusNotFound)
	}
	if o.writes() {
		statuses = append(statuses, http.StatusConflict, http.StatusPreconditionFailed, http.StatusRequestEntityTooLarge)
	}
	slices.Sort(statuses)
	return slices.Compact(statuses)
}
