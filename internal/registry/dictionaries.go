package registry

import (
	"cmp"
	"encoding/json"
	"maps"
	"reflect"
	"slices"

	"github.com/dohovir/dohovir/models"
)

// listedDictionary is a dictionary as eHealth lists it.
type listedDictionary struct {
	Name        string       `json:"name"`
	Description string       `json:"description"`
	Labels      []string     `json:"labels"`
	IsActive    *bool        `json:"is_active"`
	Values      listedValues `json:"values"`
}

// listedValues are a map in eHealth's first form, and a list in its second.
type listedValues struct {
	words map[string]string
	tree  []listedValue
}

func (v *listedValues) UnmarshalJSON(text []byte) error {
	if text[0] == '{' {
		return json.Unmarshal(text, &v.words)
	}
	return json.Unmarshal(text, &v.tree)
}

type listedValue struct {
	Code        string        `json:"code"`
	Description string        `json:"description"`
	IsActive    *bool         `json:"is_active"`
	Children    []listedValue `json:"child_values"`
}

var listedDictionaryForm = formOf(reflect.TypeFor[listedDictionary]())

// listedValuesForm is made by hand, because it contains itself.
func listedValuesForm() *form {
	name, words := &form{clean: cleanShortText}, &form{clean: cleanText}
	code, value := field{name, "code", 1 << 0}, &form{}
	value.required, value.fields = []field{code}, map[string]field{
		"code":         code,
		"description":  {words, "description", 1 << 1},
		"is_active":    {&form{clean: cleanFlag}, "is_active", 1 << 2},
		"child_values": {&form{items: value}, "child_values", 1 << 3},
	}
	return &form{items: value, entries: words}
}

// stagedDictionary has the columns of a dictionary's row.
type stagedDictionary struct {
	Name        string                   `json:"name"`
	Description string                   `json:"description"`
	Labels      []string                 `json:"labels,omitempty"`
	IsActive    *bool                    `json:"is_active,omitempty"`
	Entries     map[string]string        `json:"entries"`
	Retired     []string                 `json:"retired,omitempty"`
	Tree        []models.DictionaryValue `json:"tree,omitempty"`
}

// listedDictionary cleans one dictionary at the end of the batch, and then puts its row there instead.
func (r *reader) listedDictionary(index int) error {
	r.at.index = index
	r.beginRecord(index)
	start := len(r.batch)
	if err := r.item(listedDictionaryForm); err != nil {
		return err
	}
	var listed listedDictionary
	if err := json.Unmarshal(r.batch[start:], &listed); err != nil {
		return err
	}
	row, err := json.Marshal(listed.staged())
	if err != nil {
		return err
	}
	r.batch, r.at.index = append(r.batch[:start], row[1:len(row)-1]...), -1
	return r.endRecord()
}

func (d listedDictionary) staged() stagedDictionary {
	row := stagedDictionary{Name: d.Name, Description: d.Description, Labels: d.Labels, IsActive: d.IsActive, Entries: map[string]string{}}
	maps.Copy(row.Entries, d.Values.words)
	// A code may stand at several places in a tree. It is in force if it is so at any of them.
	inForce := map[string]bool{}
	var walk func([]listedValue) []models.DictionaryValue
	walk = func(listed []listedValue) (values []models.DictionaryValue) {
		for _, value := range listed {
			active := *cmp.Or(value.IsActive, new(true))
			if !inForce[value.Code] {
				row.Entries[value.Code], inForce[value.Code] = value.Description, active
			}
			values = append(values, models.DictionaryValue{Code: value.Code, Description: value.Description, IsActive: active, Children: walk(value.Children)})
		}
		return values
	}
	row.Tree = walk(d.Values.tree)
	maps.DeleteFunc(inForce, func(_ string, active bool) bool { return active })
	row.Retired = slices.Sorted(maps.Keys(inForce))
	return row
}
