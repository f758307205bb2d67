package api_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"
)

// awkwardText means something in SQL, LIKE, HTML, templates, format strings and spreadsheets.
const awkwardText = `=1+1 %_\'); -- ?@x $1 <script>{{.}}%s%{x} 😀`

func quoted(text string) string {
	encoded, _ := json.Marshal(text)
	return string(encoded)
}

// omitted stands for leaving the field out.
const omitted = ""

// wrongAnywhere is JSON, or nearly, to put in a field of any kind.
var wrongAnywhere = []string{
	`"a\u0000b"`, "\"\xff\xfe\"", `"\ud800"`, `"\udc00x"`, `1e999999999`, strings.Repeat("9", 400), `-1`, `0.5`, `true`, `"text"`, `""`,
	`[]`, `[null]`, `[[]]`, `{}`, `{"":null}`, `{"a\u0000":1}`, `{"a":1,"a":2}`, `NaN`,
	quoted(strings.Repeat("я", 40_000)), strings.Repeat("[", 1000) + strings.Repeat("]", 1000),
}

// nearlyRight gives values that have a field's own type, and so get past its schema more often.
func nearlyRight(sound any) []string {
	values := []string{`null`, omitted}
	switch sound := sound.(type) {
	case json.Number:
		return append(values, `0`, `-0.0`, `1e20`, `1e-20`, `9223372036854775808`, strings.Repeat("9", 36)+"e20", "0."+strings.Repeat("0", 37)+"1", `"1"`)
	case []any:
		doubled, _ := json.Marshal(slices.Concat(sound, sound))
		return append(values, `[]`, string(doubled))
	case string:
		for _, text := range textsLike(sound) {
			values = append(values, quoted(text))
		}
	}
	return values
}

var (
	hostileDates = []string{"0000-01-01", "0001-01-01", "9999-12-31", "9999-W52-7", "2027-02-30", "-2027-01-01", "10000-01-01"}
	hostileTimes = []string{
		"0000-01-01T00:00:00+23:59", "0001-01-01T00:00:00Z", "9999-12-31T23:59:59.999999999-23:59", "2027-06-30T23:59:60Z", "2027-01-01t00:00:00z",
	}
	looksLikeDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)
)

func textsLike(sound string) []string {
	switch {
	case uuid.Validate(sound) == nil:
		return []string{uuid.Nil.String(), uuid.Max.String(), strings.ToUpper(sound), "{" + sound + "}"}
	case looksLikeDate.MatchString(sound) && strings.Contains(sound, "T"):
		return hostileTimes
	case looksLikeDate.MatchString(sound):
		return hostileDates
	default:
		// Random text does not compress, so it overflows an index entry that a repeated letter would fit.
		var long strings.Builder
		for long.Len() < 2900 {
			long.WriteString(uuid.NewString())
		}
		return []string{awkwardText, " ", "\t\r\n\x1b\u202e\uffff", long.String()}
	}
}

// hostileTexts go in filters and paths, once escaped.
var hostileTexts = slices.Concat(hostileDates, hostileTimes, matchingNothing, []string{
	"\x00", "a\xff", "\xed\xa0\x80", " ", "-1", "0", "1.5", "2147483648", "9223372036854775807", strings.Repeat("9", 30), "null", "true", "/", "../..",
	strings.Repeat("я", 3000),
})

// matchingNothing would match every record if they were patterns, or were taken for no filter.
var matchingNothing = []string{"%", "_%", `\`, "' OR '1'='1", uuid.Nil.String()}

// place is the way to one value in a JSON document: keys, and 0 for the first item of a list.
type place []any

func (p place) String() string { return strings.ReplaceAll(fmt.Sprint([]any(p)), " ", ".") }

func parseTree(text []byte) (tree any) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if decoder.Decode(&tree) != nil {
		return nil
	}
	return tree
}

// visit calls found for the tree itself and for every value in it.
func visit(at place, tree any, found func(place, any)) {
	found(at, tree)
	switch tree := tree.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(tree)) {
			visit(append(slices.Clip(at), key), tree[key], found)
		}
	case []any:
		if len(tree) > 0 {
			visit(append(slices.Clip(at), 0), tree[0], found)
		}
	}
}

// spliced puts text, which need not be valid JSON, at a place in the document.
func spliced(document []byte, at place, text string) []byte {
	const marker = "the place of the damage"
	if len(at) == 0 {
		// The test CA will not sign nothing at all.
		return []byte(cmp.Or(text, " "))
	}
	tree := parseTree(document)
	parent := tree
	for _, step := range at[:len(at)-1] {
		if list, isList := parent.([]any); isList {
			parent = list[0]
		} else {
			parent = parent.(map[string]any)[step.(string)]
		}
	}
	switch key, isKey := at[len(at)-1].(string); {
	case !isKey:
		parent.([]any)[0] = marker
	case text == omitted:
		delete(parent.(map[string]any), key)
	default:
		parent.(map[string]any)[key] = marker
	}
	marked, _ := json.Marshal(tree)
	return bytes.Replace(marked, []byte(quoted(marker)), []byte(text), 1)
}
