package shape

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// FuzzParsers gives each input to the date parser and to the JSON parser with the schemas behind it.
func FuzzParsers(f *testing.F) {
	for _, seed := range []string{
		"2027-01-31", "20270131", "2027-031", "2027-W04-7", "9999-W52-5", "2028-02-29", "2027-02-30",
		"\xEF\xBB\xBF{}\x00", `[1e20,-0.5E-3,null,true,"\u00e9\ud83d\ude00"]`, `{"a":{"a":1,"a":2}}`, "{\x00}\x00", `[[[[[[[]]]]]]]`,
		`{"nhs_contract_price":12.50,"issue_city":"Київ","misc":null,"nhs_signer_id":"00000000-0000-0000-0000-00000000000A"}`,
		`{"contract_number":"","start_date":"2027W047","contractor_payment_details":{"mfo":"1"},"external_contractors":[{"divisions":[]}]}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if date, err := models.ParseDate(string(data)); err == nil {
			again, err := models.ParseDate(date.String())
			require.NoError(t, err, "a date that was accepted must be readable as it is answered")
			require.Equal(t, date, again)
		}

		document, err := Limits{Depth: 6, Items: 20}.Content(data)
		if err != nil {
			require.True(t, refusal.Final(err), "%v", err)
			return
		}
		standard := json.NewDecoder(bytes.NewReader(trim(data)))
		standard.UseNumber()
		var want any
		require.NoError(t, standard.Decode(&want), "what we accept, encoding/json accepts")
		require.Equal(t, want, document.root)
		entry, differ := document.FirstDifference(Document{root: want})
		require.False(t, differ, entry)

		for _, schema := range []Schema{"CapitationApplication", "NHSTerms"} {
			if err := document.Decode(schema, &models.Terms{}); err != nil {
				require.True(t, refusal.Final(err), "%v", err)
			}
		}
	})
}

// FuzzContentBeside holds the short cut for large signed content to the verdict of parsing both sides whole.
func FuzzContentBeside(f *testing.F) {
	const frozen = `{"a":[1,{"b":"в"}],"c":1.50,"d":null,"status":"NEW"}`
	for _, seed := range []string{frozen, `{"c":15e-1,"a":[1, {"b":"\u0432"}]}`, `{"a":[1,{"b":"в"}],"c":1.50,"\u0063":2}`, "\uFEFF" + frozen + "\x00", frozen + "{}"} {
		f.Add([]byte(seed))
	}
	model, err := MembersOf([]byte(frozen))
	require.NoError(f, err)
	whole, err := DefaultLimits.Content([]byte(frozen))
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, content []byte) {
		signed, wanted, err := DefaultLimits.ContentBeside(content, model)
		slow, slowErr := DefaultLimits.Content(content)
		require.Equal(t, slowErr == nil, err == nil, "%v against %v", err, slowErr)
		if err != nil {
			require.True(t, refusal.Final(err), "%v", err)
			return
		}
		entry, differ := signed.FirstDifference(wanted, "status")
		slowEntry, slowDiffer := slow.FirstDifference(whole, "status")
		require.Equal(t, slowDiffer, differ)
		require.True(t, !differ || entry == slowEntry, "%s against %s", entry, slowEntry)
	})
}
