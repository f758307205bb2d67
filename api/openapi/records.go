package openapi

import (
	"maps"
	"slices"
	"strings"
)

const schemaPrefix = "#/components/schemas/"

// record is an object in a reply. Its schema is closed, and no field of it may be null.
type record struct {
	About string
	// Extends names records whose fields are copied in, since closed schemas cannot be joined with allOf.
	Extends []string
	Fields  fields
	// Part marks a record that exists only to be extended.
	Part bool
}

// fields are written `name: type Description.`, with a ? after the name of an optional one.
// A type is a JSON type, a string format, any, a schema's name or words|to|choose|from.
// With [] after it, it is a list of that type, and with {} a map.
type fields map[string]string

type field struct {
	name, about string
	required    bool
	schema      object
}

func (f fields) parsed() (list []field) {
	for _, key := range slices.Sorted(maps.Keys(f)) {
		name, optional := strings.CutSuffix(key, "?")
		kind, about, _ := strings.Cut(f[key], " ")
		list = append(list, field{name: name, about: about, required: !optional, schema: schemaOf(kind)})
	}
	return list
}

func schemaOf(kind string) object {
	if item, isList := strings.CutSuffix(kind, "[]"); isList {
		return object{"type": "array", "items": schemaOf(item)}
	}
	if value, isMap := strings.CutSuffix(kind, "{}"); isMap {
		return object{"type": "object", "additionalProperties": schemaOf(value)}
	}
	if strings.Contains(kind, "|") {
		return object{"type": "string", "enum": strings.Split(kind, "|")}
	}
	switch kind {
	case "string", "boolean", "integer", "number", "object":
		return object{"type": kind}
	case "uuid", "date", "date-time", "uri", "byte":
		return object{"type": "string", "format": kind}
	case "any":
		return object{"not": object{"type": "null"}}
	default:
		return ref(kind)
	}
}

func ref(name string) object { return object{"$ref": schemaPrefix + name} }

func (r record) allFields(records map[string]record) fields {
	all := fields{}
	for _, name := range r.Extends {
		maps.Copy(all, records[name].allFields(records))
	}
	maps.Copy(all, r.Fields)
	return all
}

func (r record) schema(records map[string]record) object {
	properties, required := object{}, []string{}
	for _, field := range r.allFields(records).parsed() {
		properties[field.name] = described(field.schema, field.about)
		if field.required {
			required = append(required, field.name)
		}
	}
	return described(object{"type": "object", "additionalProperties": false, "required": required, "properties": properties}, r.About)
}

func described(thing object, about string) object {
	if about != "" {
		thing["description"] = strings.TrimSpace(about)
	}
	return thing
}
