package shape

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"
)

// FirstDifference names the first path at which two documents differ. Key
// order, the spelling of numbers and the ignored top-level keys do not count,
// and a null is the same as a missing key.
func (d Document) FirstDifference(other Document, ignored ...string) (entry string, differ bool) {
	path, differ := difference(d.root, other.root, ignored)
	return "$" + path, differ
}

func difference(a, b any, ignored []string) (path string, differ bool) {
	switch a := a.(type) {
	case map[string]any:
		b, isObject := b.(map[string]any)
		if !isObject {
			return "", true
		}
		return objectDifference(a, b, ignored)
	case []any:
		b, isArray := b.([]any)
		if !isArray {
			return "", true
		}
		return arrayDifference(a, b)
	case json.Number:
		b, isNumber := b.(json.Number)
		return "", !isNumber || (a != b && !decimal.RequireFromString(a.String()).Equal(decimal.RequireFromString(b.String())))
	default:
		return "", a != b
	}
}

func objectDifference(a, b map[string]any, ignored []string) (string, bool) {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		if slices.Contains(ignored, key) {
			continue
		}
		if path, differ := difference(a[key], b[key], nil); differ {
			return "." + shorten(key) + path, true
		}
	}
	return "", false
}

func arrayDifference(a, b []any) (string, bool) {
	common := min(len(a), len(b))
	for i := range common {
		if path, differ := difference(a[i], b[i], nil); differ {
			return ".[" + strconv.Itoa(i) + "]" + path, true
		}
	}
	return ".[" + strconv.Itoa(common) + "]", len(a) != len(b)
}
