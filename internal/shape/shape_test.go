package shape_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
)

func refused(t *testing.T, err error) *refusal.Error {
	t.Helper()
	found, ok := refusal.From(err)
	require.True(t, ok, "not a refusal: %v", err)
	return found
}

func TestParserRefusesWhatIsAmbiguousOrTooLarge(t *testing.T) {
	const (
		malformed = "Malformed encoded content. Probably, you have encoded corrupted JSON."
		encoding  = "The JSON is not encoded in UTF-8"
		number    = "The number is over the limit of 40 characters or has an exponent beyond 20"
	)
	for _, c := range []struct{ name, text, entry, message string }{
		{"nothing", "", "$.signed_content", malformed},
		{"cut short", `{"a":[1,`, "$.signed_content", malformed},
		{"two documents", `{} {}`, "$.signed_content", malformed},
		{"trailing comma", `{"a":1,}`, "$.signed_content", malformed},
		{"half a surrogate pair", `"\ud83d"`, "$.signed_content", malformed},
		{"Windows-1251", "\"\xca\xe8\xbf\xe2\"", "$", encoding},
		{"UTF-16", "{\x00}\x00", "$", encoding},
		{"UTF-16 with a BOM", "\xfe\xff\x00{\x00}", "$", encoding},
		{"repeated key", `{"a":[{"b":1,"\u0062":1}]}`, "$.a.[0].b", `The key "b" is repeated`},
		{"NUL", `{"a":"x\u0000"}`, "$.a", "Text may not contain the NUL character"},
		{"too deep", `[[[[]]]]`, "$.[0].[0].[0]", "The JSON is nested deeper than the limit of 3 levels"},
		{"too many items", `{"a":[1,2,3]}`, "$.a", "The array has more items than the limit of 2"},
		{"too many keys", `{"a":1,"b":1,"c":1}`, "$", "The object has more keys than the limit of 2"},
		{"huge exponent", `{"a":1e999999999}`, "$.a", number},
		{"long number", strings.Repeat("9", 41), "$", number},
		{"number that is long once written out", strings.Repeat("9", 21) + "e20", "$", number},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := shape.Limits{Depth: 3, Items: 2}.Content([]byte(c.text))
			assert.Equal(t, refusal.Invalid(c.entry, c.message), refused(t, err))
		})
	}
}

func TestParserTakesWhatToolsWrite(t *testing.T) {
	limits := shape.Limits{Depth: 3, Items: 2}
	for _, text := range []string{"\uFEFF{}", "{}\r\n\x00\x00", " {} ", `[[[1,2]]]`, strings.Repeat("9", 20) + "e20"} {
		_, err := limits.Content([]byte(text))
		assert.NoError(t, err, "%q", text)
	}
	for _, empty := range []string{"", "[]", "{}"} {
		assert.NoError(t, limits.DecodeBody([]byte(empty), "Withdrawal", &struct{}{}), "%q", empty)
	}
}

func TestFaultsAreWordedAsEHealthDoes(t *testing.T) {
	for _, c := range []struct {
		schema                                 shape.Schema
		text, entry, rule, description, params string
	}{
		{"Assignment", `{}`, "$.employee_id", "required", "required property employee_id was not present", `{"property":"employee_id"}`},
		{"ID", `5`, "$", "cast", "type mismatch. Expected string but got integer", `{"expected":"string","actual":"integer"}`},
		{"OptionalID", `5.5`, "$", "cast", "type mismatch. Expected string but got number", `{"expected":"string","actual":"number"}`},
		{
			"SignedBody", `{"signed_content":"","signed_content_encoding":"hex"}`,
			"$.signed_content_encoding", "inclusion", "value is not allowed in enum", `{"values":["base64"]}`,
		},
		{
			"PaymentDetails", `{"bank_name":"b","payer_account":"1","MFO":"1"}`,
			"$.MFO", "format", `string does not match pattern "^[0-9]{6}$"`, `{"pattern":"^[0-9]{6}$"}`,
		},
		{
			"ShortText", `"` + strings.Repeat("ї", 256) + `"`,
			"$", "length", "expected value to have a maximum length of 255 but was 256", `{"max":255,"actual":256}`,
		},
		{"ShortText", `" \t"`, "$", "required", "can't be blank", `null`},
		{"NHSTerms", `{"price":1}`, "$.price", "schema", "schema does not allow additional properties", `{"properties":["price"]}`},
		{"Date", `"2027-02-30"`, "$", "date", `expected "2027-02-30" to be a valid ISO 8601 date`, `{"actual":"2027-02-30"}`},
	} {
		t.Run(c.description, func(t *testing.T) {
			faults := refused(t, shape.DefaultLimits.DecodeContent([]byte(c.text), c.schema, new(any))).Faults
			require.Len(t, faults, 1)
			assert.Equal(t, []string{c.entry, c.rule, c.description}, []string{faults[0].Entry, faults[0].Rule, faults[0].Description})
			params, err := json.Marshal(faults[0].Params)
			require.NoError(t, err)
			assert.JSONEq(t, c.params, string(params))
		})
	}
}

func TestFaultsComeInTheOrderOfTheRows(t *testing.T) {
	text := `[null,null,7` + strings.Repeat(`,"00000000-0000-0000-0000-000000000000"`, 7) + `,"x"]`
	var entries []string
	for _, fault := range refused(t, shape.DefaultLimits.DecodeContent([]byte(text), "IDs", new(any))).Faults {
		entries = append(entries, fault.Entry)
	}
	assert.Equal(t, []string{"$.[0]", "$.[1]", "$.[2]", "$.[10]"}, entries)
}

func TestFirstDifference(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{`{"a":1,"b":2}`, `{"b":2,"a":1}`, ""},
		{`{"a":1.50}`, `{"a":15e-1}`, ""},
		{`{"a":{"b":null}}`, `{"a":{}}`, ""},
		{`{"a":"\u003c"}`, `{"a":"<"}`, ""},
		{`{"status":1}`, `{"status":2}`, ""},
		{`{"a":{"status":1}}`, `{"a":{"status":2}}`, "$.a.status"},
		{`{"a":9007199254740993}`, `{"a":9007199254740992}`, "$.a"},
		{`{"a":1}`, `{"a":"1"}`, "$.a"},
		{`{"a":false}`, `{}`, "$.a"},
		{`{"a":[]}`, `{"a":{}}`, "$.a"},
		{`{"a":[{"b":1},{"b":2}]}`, `{"a":[{"b":1},{"b":3}]}`, "$.a.[1].b"},
		{`{"a":[1]}`, `{"a":[1,null]}`, "$.a.[1]"},
		{`{}`, `[]`, "$"},
	} {
		for _, pair := range [][2]string{{c.a, c.b}, {c.b, c.a}} {
			first, err := shape.DefaultLimits.Content([]byte(pair[0]))
			require.NoError(t, err)
			second, err := shape.DefaultLimits.Content([]byte(pair[1]))
			require.NoError(t, err)
			entry, differ := first.FirstDifference(second, "status")
			if assert.Equal(t, c.want != "", differ, pair) && differ {
				assert.Equal(t, c.want, entry, pair)
			}
		}
	}
}

func TestLeavingOutEqualMembersHidesNoDifference(t *testing.T) {
	t.Parallel()
	model, err := shape.MembersOf([]byte(`{"a":[1,{"b":2}],"c":"<"}`))
	require.NoError(t, err)
	for content, want := range map[string]string{
		`{"a":[1,{"b":2}],"c":"<"}`:               "",
		`{"c":"\u003c", "a":[1.0, {"b":2}]}`:      "",
		`{"a":[1,{"b":3}],"c":"<"}`:               "$.a.[1].b",
		`{"a":[1,{"b":2}]}`:                       "$.c",
		`{"a":[1,{"b":2}],"c":"<","d":0}`:         "$.d",
		`null`:                                    "$",
		`{"a":[1,{"b":2}],"c":"<","c":"<"}`:       `The key "c" is repeated`,
		`{"a":[1,{"b":2}],"c":"<"} {"a":"other"}`: "Malformed encoded content. Probably, you have encoded corrupted JSON.",
	} {
		signed, wanted, err := shape.DefaultLimits.ContentBeside([]byte(content), model)
		if err != nil {
			assert.EqualError(t, err, want, content)
		} else if entry, differ := signed.FirstDifference(wanted); differ || want != "" {
			assert.Equal(t, []any{want, true}, []any{entry, differ}, content)
		}
	}
}
