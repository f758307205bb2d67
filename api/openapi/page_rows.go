package openapi

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// schema is as much of JSON Schema as the page shows.
type schema struct {
	Ref                                string `json:"$ref"`
	AdditionalProperties               json.RawMessage
	Description, Format, Pattern       string
	Type                               any
	Enum                               []any
	Required                           []string
	Properties                         map[string]*schema
	Else, Items                        *schema
	MaxLength, MinItems, MaxItems      json.Number
	Minimum, ExclusiveMinimum, Maximum json.Number
}

type schemaSet map[string]*schema

// rows lists an object's fields, and after each the fields of a nameless object inside it.
func (set schemaSet) rows(depth int, parent *schema) (rows []row) {
	for _, name := range slices.Sorted(maps.Keys(parent.Properties)) {
		field := parent.Properties[name]
		shown := set.row(field)
		shown.Name, shown.Depth, shown.Required = name, depth, slices.Contains(parent.Required, name)
		shown.Conditional = parent.Else != nil && slices.Contains(parent.Else.Required, name)
		rows = append(append(rows, shown), set.rows(depth+1, field)...)
		if field.Items != nil {
			rows = append(rows, set.rows(depth+1, field.Items)...)
		}
	}
	return rows
}

func (set schemaSet) row(field *schema) (shown row) {
	var values schema
	name := strings.TrimPrefix(field.Ref, schemaPrefix)
	switch target := set[name]; {
	case target != nil && target.Properties != nil:
		shown = row{Type: name, Object: name}
	case target != nil:
		shown = set.row(target)
	case field.Items != nil:
		shown = set.row(field.Items)
		shown.Type += "[]"
	case json.Unmarshal(field.AdditionalProperties, &values) == nil:
		shown = set.row(&values)
		shown.Type = "map of " + shown.Type
	default:
		shown.Type = field.typeName()
	}
	if field.Description != "" {
		shown.About = field.Description
	}
	shown.Limits = append(shown.Limits, field.limits()...)
	return shown
}

const uuidPatternStart = "^[0-9a-fA-F]{8}-"

func (s *schema) typeName() string {
	switch {
	case s.Format != "":
		return s.Format
	case strings.HasPrefix(s.Pattern, uuidPatternStart):
		return "uuid"
	case s.Type == nil:
		return "any"
	}
	if choices, several := s.Type.([]any); several {
		return fmt.Sprint(choices[0])
	}
	return fmt.Sprint(s.Type)
}

func (s *schema) limits() (limits []string) {
	for _, word := range s.Enum {
		limits = append(limits, fmt.Sprint(word))
	}
	if s.Pattern == `\S` {
		limits = append(limits, "not blank")
	} else if s.Pattern != "" && s.typeName() != "uuid" {
		limits = append(limits, s.Pattern)
	}
	for _, bound := range [][2]json.Number{
		{"length ≤ ", s.MaxLength}, {"items ≥ ", s.MinItems}, {"items ≤ ", s.MaxItems}, {"≥ ", s.Minimum}, {"> ", s.ExclusiveMinimum}, {"≤ ", s.Maximum},
	} {
		if bound[1] != "" {
			limits = append(limits, string(bound[0]+bound[1]))
		}
	}
	if choices, _ := s.Type.([]any); slices.Contains(choices, "null") {
		limits = append(limits, "may be null")
	}
	return limits
}
