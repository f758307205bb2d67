// Package openapi describes the API: as an OpenAPI 3.1 document, and as a
// reference page. Both are made from the short notes in source/, the scopes in
// the route table, and the very schemas against which bodies are checked.
package openapi

import (
	"bytes"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"strings"

	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/internal/shape"
)

//go:embed source/*.yaml
var sourceFiles embed.FS

// object is JSON on its way out.
type object = map[string]any

// file is one file in source/. All of its parts are optional.
type file struct {
	Introduction string
	topic
	// Filters are named groups of query parameters.
	Filters map[string]fields
	Records map[string]record
	// Schemas are written out in full, for what a record cannot say.
	Schemas object
	// Examples are named after their schema, unless an operation asks for another name.
	Examples object
	Failures map[int]failure
	Webhooks map[string]webhook
}

type topic struct {
	Topic, About string
	Operations   []operation
}

type operation struct {
	// Route is the method and the untyped path.
	Route, ID, Summary, Description string
	// Path describes the path's parameters.
	Path    fields
	Filters []string

	// Body lists the schemas of the JSON that is sent, of which one must fit.
	// Signed does so for JSON that is sent inside an envelope. Upload is a raw file.
	Body, Signed         []string
	BodyOptional, Upload bool

	// Status defaults to 200.
	Status int
	// One of these is set. Data, Details and List name a schema; File is a media type.
	Data, Details, List, File string
	Example                   string
	// Failures are error statuses beyond those that follow from the route.
	Failures []int
	// Unready describes a health check's 503.
	Unready string

	// Scope is nil if the route takes no token, and empty if any token will do.
	Scope *string `json:"-"`
}

// Method is the HTTP method.
func (o operation) Method() string { return strings.Fields(o.Route)[0] }

// URL is the untyped path.
func (o operation) URL() string { return strings.Fields(o.Route)[1] }

// failure is an error status, with an example of its error object.
type failure struct {
	Name, About string
	Example     object
}

// source is every file, merged.
type source struct {
	introduction string
	topics       []topic
	filters      map[string]fields
	schemas      object
	examples     object
	failures     map[int]failure
	webhooks     map[string]webhook
}

func load(scopes map[string]string) (*source, error) {
	bodies, err := shape.Schemas()
	if err != nil {
		return nil, err
	}
	names, err := fs.Glob(sourceFiles, "source/*.yaml")
	if err != nil {
		return nil, err
	}
	s := &source{filters: map[string]fields{}, schemas: bodies, examples: object{}, failures: map[int]failure{}, webhooks: map[string]webhook{}}
	records := map[string]record{}
	for _, name := range names {
		part, err := readFile(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		s.add(part, scopes)
		maps.Copy(records, part.Records)
	}
	for name, record := range records {
		if s.schemas[name] != nil {
			return nil, fmt.Errorf("two schemas are named %s", name)
		}
		if !record.Part {
			s.schemas[name] = record.schema(records)
		}
	}
	return s, nil
}

func (s *source) add(part file, scopes map[string]string) {
	s.introduction += part.Introduction
	for i, operation := range part.Operations {
		if scope, takesToken := scopes[operation.Route]; takesToken {
			part.Operations[i].Scope = &scope
		}
	}
	if part.Topic != "" {
		s.topics = append(s.topics, part.topic)
	}
	maps.Copy(s.filters, part.Filters)
	maps.Copy(s.schemas, part.Schemas)
	maps.Copy(s.examples, part.Examples)
	maps.Copy(s.failures, part.Failures)
	maps.Copy(s.webhooks, part.Webhooks)
}

func readFile(name string) (part file, err error) {
	text, err := sourceFiles.ReadFile(name)
	if err != nil {
		return part, err
	}
	if text, err = yaml.YAMLToJSON(text); err != nil {
		return part, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	decoder.UseNumber()
	return part, decoder.Decode(&part)
}
