// Package rules holds the protocol's checks as pure functions, each with its
// exact status and message beside it. A file covers one action and lists its
// rules in the order of the eHealth page that defines it; a number in a
// comment is the rule's number on that page.
package rules

import (
	"fmt"
	"maps"
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
)

// item is the entry of one item in a list, such as $.medical_programs.[0].
func item(list string, index int) string { return fmt.Sprintf("%s.[%d]", list, index) }

// everyItem lists each item that breaks a rule.
func everyItem[T any](list string, items []T, message string, holds func(T) bool) error {
	var faults refusal.Faults
	for i, value := range items {
		if !holds(value) {
			faults.Add(item(list, i), message)
		}
	}
	return faults.Err()
}

func inDictionary(entry, code string, dictionary map[string]string) error {
	if _, known := dictionary[code]; !known {
		return refusal.Faults{shape.NotInEnum(entry, slices.Sorted(maps.Keys(dictionary)))}.Err()
	}
	return nil
}
