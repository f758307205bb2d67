package openapi

import (
	"maps"
	"strings"
)

// typesUnder lists the contract types that may follow each resource in a path.
var typesUnder = map[string][]string{
	"/api/contract_requests": {"capitation", "reimbursement"},
	"/api/contracts":         {"capitation", "reimbursement", "gb_cbp"},
}

// spelling is one way to write an operation's path.
type spelling struct {
	path string
	// suffix keeps operation ids apart.
	suffix string
	// types are the values of {type}, if the path has it.
	types []string
}

func (o operation) spellings() []spelling {
	spellings := []spelling{{path: o.URL()}}
	for resource, types := range typesUnder {
		if rest, under := strings.CutPrefix(o.URL(), resource+"/"); under {
			return append(spellings, spelling{resource + "/{type}/" + rest, "ByType", types})
		}
		if o.URL() != resource {
			continue
		}
		// OpenAPI cannot tell /{type} from /{id}, so here the types are spelt out.
		for _, name := range types {
			spellings = append(spellings, spelling{path: resource + "/" + name, suffix: strings.ToUpper(name[:1]) + name[1:]})
		}
	}
	return spellings
}

type parameter struct {
	Name        string `json:"name"`
	In          string `json:"in"`
	Required    bool   `json:"required,omitempty"`
	Description string `json:"description,omitempty"`
	Schema      object `json:"schema"`
}

func (s *source) parameters(o operation) (parameters []parameter) {
	add := func(in string, group fields) {
		for _, field := range group.parsed() {
			parameters = append(parameters, parameter{field.name, in, field.required, field.about, field.schema})
		}
	}
	inPath := fields{}
	if strings.Contains(o.URL(), "{id}") {
		inPath["id"] = "uuid"
	}
	maps.Copy(inPath, o.Path)
	add("path", inPath)
	for _, group := range o.Filters {
		add("query", s.filters[group])
	}
	if o.writes() {
		add("header", fields{
			"X-Idempotency-Key?": "string Up to 255 bytes. A repeat of the call gets the first answer and changes nothing.",
			"If-Match?":          "string The ETag of the record that the call changes, as it was read.",
		})
	}
	return parameters
}
