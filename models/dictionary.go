package models

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// LabelSample marks a dictionary that clients are offered and are not held to, as the sandbox's are.
const LabelSample = "SAMPLE"

// Dictionary maps codes to the words that people read.
type Dictionary struct {
	Name    string            `json:"name" gorm:"primaryKey"`
	Entries map[string]string `json:"values" gorm:"serializer:json"`
	// Retired are the codes among Entries that are no longer in force.
	Retired []string `json:"-" gorm:"serializer:json"`
	// Tree is the same values in their order and nesting, or nil if they came as a plain map.
	Tree        []DictionaryValue `json:"-" gorm:"serializer:json"`
	Description string            `json:"-"`
	Labels      []string          `json:"labels" gorm:"serializer:json"`
	IsActive    bool              `json:"is_active"`
}

// DictionaryValue is one code, with those that come under it.
type DictionaryValue struct {
	Code        string            `json:"code"`
	Description string            `json:"description"`
	IsActive    bool              `json:"is_active"`
	Children    []DictionaryValue `json:"child_values,omitempty"`
}

// Values are the tree or, failing that, the entries in the order of their codes.
func (d Dictionary) Values() []DictionaryValue {
	if d.Tree != nil {
		return d.Tree
	}
	var values []DictionaryValue
	for _, code := range slices.Sorted(maps.Keys(d.Entries)) {
		values = append(values, DictionaryValue{Code: code, Description: d.Entries[code], IsActive: true})
	}
	return values
}

// ValueFilter narrows a dictionary's values. A zero field does not narrow them.
type ValueFilter struct {
	// Code is whole and Words are any part of the description, both in any letter case.
	Code, Words string
	Active      *bool
}

// Narrow keeps the values that match, each with what comes under it. Those under one that does not match take its place.
func (f ValueFilter) Narrow(values []DictionaryValue) (kept []DictionaryValue) {
	for _, value := range values {
		matches := strings.EqualFold(cmp.Or(f.Code, value.Code), value.Code) && (f.Active == nil || *f.Active == value.IsActive) &&
			strings.Contains(strings.ToLower(value.Description), strings.ToLower(f.Words))
		if !matches {
			kept = append(kept, f.Narrow(value.Children)...)
			continue
		}
		value.Children = ValueFilter{Active: f.Active}.Narrow(value.Children)
		kept = append(kept, value)
	}
	return kept
}
