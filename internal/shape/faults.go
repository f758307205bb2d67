package shape

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"

	"github.com/dohovir/dohovir/internal/refusal"
)

type params = map[string]any

// Required is the fault of a missing key, for rules that demand one only in some cases.
func Required(parent, property string) refusal.Fault {
	return fault(parent+"."+property, "required", "required property %{property} was not present", params{"property": property})
}

// NotInEnum is the fault of a value outside a list, for rules whose list is a dictionary.
func NotInEnum[T any](entry string, allowed []T) refusal.Fault {
	return fault(entry, "inclusion", "value is not allowed in enum", params{"values": allowed})
}

func fault(entry, rule, template string, values params) refusal.Fault {
	var blanks []string
	for name, value := range values {
		blanks = append(blanks, "%{"+name+"}", fmt.Sprint(value))
	}
	description := strings.NewReplacer(blanks...).Replace(template)
	return refusal.Fault{Entry: entry, Rule: rule, Description: description, Template: template, Params: values}
}

func validate(name Schema, root any) error {
	schemas, err := compiled()
	if err != nil {
		return err
	}
	schema, known := schemas[name]
	if !known {
		return fmt.Errorf("no schema is named %s", name)
	}
	err = schema.Validate(root)
	failure, failed := errors.AsType[*jsonschema.ValidationError](err)
	if !failed {
		return err
	}
	causes := leaves(failure)
	// The library walks objects in no fixed order, and the first fault gives the reply its message.
	slices.SortStableFunc(causes, func(a, b *jsonschema.ValidationError) int {
		return slices.CompareFunc(a.InstanceLocation, b.InstanceLocation, compareSteps)
	})
	var faults refusal.Faults
	for _, cause := range causes {
		entry, value := locate(root, cause.InstanceLocation)
		faults = append(faults, describe(entry, value, cause.ErrorKind)...)
	}
	return slices.CompactFunc(faults, sameFault).Err()
}

func leaves(failure *jsonschema.ValidationError) []*jsonschema.ValidationError {
	if len(failure.Causes) == 0 {
		return []*jsonschema.ValidationError{failure}
	}
	var found []*jsonschema.ValidationError
	for _, cause := range failure.Causes {
		found = append(found, leaves(cause)...)
	}
	return found
}

func compareSteps(a, b string) int {
	first, errA := strconv.Atoi(a)
	second, errB := strconv.Atoi(b)
	if errA == nil && errB == nil {
		return first - second
	}
	return strings.Compare(a, b)
}

// locate follows the steps, and writes them the way eHealth does: $.a.[0].b.
func locate(value any, steps []string) (string, any) {
	entry := "$"
	for _, step := range steps {
		switch parent := value.(type) {
		case []any:
			index, _ := strconv.Atoi(step)
			entry, value = entry+".["+step+"]", parent[index]
		case map[string]any:
			entry, value = entry+"."+step, parent[step]
		}
	}
	return entry, value
}

func describe(entry string, value any, cause jsonschema.ErrorKind) (faults []refusal.Fault) {
	one := func(rule, template string, values params) []refusal.Fault {
		return []refusal.Fault{fault(entry, rule, template, values)}
	}
	switch cause := cause.(type) {
	case *kind.Required:
		for _, property := range cause.Missing {
			faults = append(faults, Required(entry, property))
		}
		return faults
	case *kind.AdditionalProperties:
		for _, property := range slices.Sorted(slices.Values(cause.Properties)) {
			property = shorten(property)
			faults = append(faults, fault(entry+"."+property, "schema", "schema does not allow additional properties",
				params{"properties": []string{property}}))
		}
		return faults
	case *kind.Type:
		return one("cast", "type mismatch. Expected %{expected} but got %{actual}",
			params{"expected": expectedType(cause.Want), "actual": typeName(cause.Got, value)})
	case *kind.Enum:
		return []refusal.Fault{NotInEnum(entry, cause.Want)}
	case *kind.Pattern:
		if cause.Want == `\S` {
			return one("required", "can't be blank", nil)
		}
		// A leading ^$| only lets a client send "" for "absent"; the protocol's message does not show it.
		return one("format", `string does not match pattern "%{pattern}"`, params{"pattern": strings.TrimPrefix(cause.Want, "^$|")})
	case *kind.Format:
		expected := "ISO 8601 date"
		if cause.Want != formatDate {
			expected = "ISO 8601 " + cause.Want
		}
		return one("date", `expected "%{actual}" to be a valid `+expected, params{"actual": shorten(fmt.Sprint(value))})
	case *kind.MaxLength:
		return one("length", "expected value to have a maximum length of %{max} but was %{actual}", params{"max": cause.Want, "actual": cause.Got})
	case *kind.MinLength:
		return one("length", "expected value to have a minimum length of %{min} but was %{actual}", params{"min": cause.Want, "actual": cause.Got})
	case *kind.MaxItems:
		return one("length", "expected a maximum of %{max} items but got %{actual}", params{"max": cause.Want, "actual": cause.Got})
	case *kind.MinItems:
		return one("length", "expected a minimum of %{min} items but got %{actual}", params{"min": cause.Want, "actual": cause.Got})
	case *kind.Minimum:
		return bound(entry, ">=", "greater_than_or_equal_to", cause.Want)
	case *kind.ExclusiveMinimum:
		return bound(entry, ">", "greater_than", cause.Want)
	case *kind.Maximum:
		return bound(entry, "<=", "less_than_or_equal_to", cause.Want)
	case *kind.ExclusiveMaximum:
		return bound(entry, "<", "less_than", cause.Want)
	case *kind.MultipleOf:
		// Only sums have this rule.
		return one("decimals", "expected the value to have at most %{max} decimals", params{"max": 2})
	default:
		return one("invalid", "is invalid", nil)
	}
}

// bound words a numeric limit. The schemas have only whole ones.
func bound(entry, sign, name string, limit *big.Rat) []refusal.Fault {
	return []refusal.Fault{fault(entry, "number", "expected the value to be "+sign+" %{"+name+"}", params{name: limit.Num().Int64()})}
}

func typeName(name string, value any) string {
	if name == "number" && !strings.ContainsAny(fmt.Sprint(value), ".eE") {
		return "integer"
	}
	return name
}

// expectedType leaves out null, which a schema admits only as another way to omit a field.
func expectedType(admitted []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(admitted), func(name string) bool { return name == "null" }), " or ")
}

// sameFault spots a fault that two branches of a schema both report.
func sameFault(a, b refusal.Fault) bool { return a.Entry == b.Entry && a.Description == b.Description }
