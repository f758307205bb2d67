// Package shape reads untrusted JSON. It refuses what is ambiguous or too
// large, checks the rest against the schemas in bodies/, and words each fault
// as eHealth does. The OpenAPI document is built from the same schemas.
package shape

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	strictjson "github.com/go-json-experiment/json"

	"github.com/dohovir/dohovir/internal/refusal"
)

// Limits bound one JSON document.
type Limits struct {
	Depth, Items int
}

// DefaultLimits are the limits unless an operator sets others.
var DefaultLimits = Limits{Depth: 64, Items: 10_000}

// Schema is the name of a schema in bodies/.
type Schema string

// Document is parsed JSON that no schema has judged yet.
type Document struct {
	root any
}

// Body parses the body of an HTTP call. No body is an empty object, and so
// is [], which is how PHP clients write one.
func (l Limits) Body(data []byte) (Document, error) {
	if text := trim(data); len(text) == 0 || string(text) == "[]" {
		return Document{root: map[string]any{}}, nil
	}
	return l.parse(data, refusal.BadRequest("Malformed request. Probably, you have sent corrupted JSON."))
}

// Content parses what a signed envelope holds.
func (l Limits) Content(data []byte) (Document, error) {
	return l.parse(data, refusal.Invalid("$.signed_content", "Malformed encoded content. Probably, you have encoded corrupted JSON."))
}

// DecodeBody is Body, then Decode.
func (l Limits) DecodeBody(data []byte, schema Schema, into any) error {
	document, err := l.Body(data)
	if err != nil {
		return err
	}
	return document.Decode(schema, into)
}

// DecodeContent is Content, then Decode.
func (l Limits) DecodeContent(data []byte, schema Schema, into any) error {
	document, err := l.Content(data)
	if err != nil {
		return err
	}
	return document.Decode(schema, into)
}

// Decode reports every fault of shape together, or fills the struct. Fields
// that the document leaves out keep their values, and a null clears its field.
func (d Document) Decode(schema Schema, into any) error {
	d.respell(schema)
	if err := validate(schema, d.root); err != nil {
		return err
	}
	return fill(schema, d.root, into)
}

// DecodeAround is Decode for a dry run: after faults of shape it still fills
// the struct, from the top-level fields that have none, and names the others.
func (d Document) DecodeAround(schema Schema, into any) (unread []string, err error) {
	err = d.Decode(schema, into)
	misshapen, refused := refusal.From(err)
	object, isObject := d.root.(map[string]any)
	if !refused || !isObject {
		return nil, err
	}
	sound := maps.Clone(object)
	for _, fault := range misshapen.Faults {
		unread = append(unread, Field(fault.Entry))
		delete(sound, Field(fault.Entry))
	}
	return slices.Compact(unread), refusal.First(fill(schema, sound, into), err)
}

// Field is the top-level key that an entry lies under: a for $.a.[0].b.
func Field(entry string) string {
	field, _, _ := strings.Cut(strings.TrimPrefix(entry, "$."), ".")
	return field
}

func fill(schema Schema, root, into any) error {
	checked, err := json.Marshal(root)
	if err == nil {
		// Unlike encoding/json this matches names exactly, so only what the schema saw is read.
		err = strictjson.Unmarshal(checked, into)
	}
	if err != nil {
		return fmt.Errorf("schema %s admits what %T cannot hold", schema, into)
	}
	return nil
}

// Has reports whether the top-level object has the key, even with a null.
func (d Document) Has(key string) bool {
	object, _ := d.root.(map[string]any)
	_, has := object[key]
	return has
}

// respell accepts the other spellings that clients use.
func (d Document) respell(schema Schema) {
	object, _ := d.root.(map[string]any)
	details, _ := object["contractor_payment_details"].(map[string]any)
	rename(details, "mfo", "MFO")
	rename(object, "miscellaneous", "misc")
	terms, _ := object["nhs_terms"].(map[string]any)
	rename(terms, "miscellaneous", "misc")
	if contractType, isText := object["contract_type"].(string); isText {
		object["contract_type"] = strings.ToUpper(contractType)
	}
	// Only the private API gives a contract its number. Elsewhere a number finds one, in any letter case.
	if number, isText := object["contract_number"].(string); isText && schema != "PrivateContractBody" {
		object["contract_number"] = strings.ToUpper(number)
	}
}

func rename(object map[string]any, other, proper string) {
	_, hasProper := object[proper]
	if value, hasOther := object[other]; hasOther && !hasProper {
		object[proper] = value
		delete(object, other)
	}
}
