package registry

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
)

// FuzzDocument demands a refusal, or records that PostgreSQL can take as JSON. How the bytes arrive must not matter.
func FuzzDocument(f *testing.F) {
	example, err := os.ReadFile("../../deploy/example/registry.json")
	require.NoError(f, err)
	f.Add(example)
	for _, seed := range []string{
		`{"dictionaries":{"A":{"b":"в"}},"parameters":{"P":["x",1],"Q":"y"},"other":[[{}]]}`,
		`{"dictionaries":[{"name":"A","is_active":true,"labels":["L"],"values":[{"code":"b","description":"в","is_active":false}]},{"name":"B","values":{"c":"d"}}]}`,
		`{"contracts":[{"start_date":"31 Jan 2027","end_date":"31.01.2028","nhs_contract_price":"1e3","is_active":"TRUE","inserted_at":"2027-01-31T10:00:00Z",
			"contractor_employee_divisions":[{"staff_units":0.5}],"external_contractors":[{"contract":{"issued_at":"2027/01/31"},"divisions":[]}]}]}`,
		`{"divisions":[{"id":"00000000-0000-4000-8000-00000000000B","legal_entity_id":"00000000-0000-4000-8000-00000000000a","name":" \u00a0й",
			"email":"a@b.example","working_hours":{"mon":[["08.00","18.00"]]},"phones":[{"number":"1"}]}]}`,
		`{"medical_programs":[{"id":"00000000-0000-4000-8000-00000000000b","name":"` + "\xcb\xb3\xea\xe8" + `","medical_program_settings":{"a":[1,"b"]}}]}`,
		"\xff\xfe{\x00}\x00",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		var staged [2]bytes.Buffer
		into := func(all *bytes.Buffer) stageFunc {
			return func(_ string, records []byte) error {
				var rows []map[string]json.RawMessage
				require.NoError(t, json.Unmarshal(records, &rows), "%s", records)
				require.NotContains(t, string(bytes.ReplaceAll(records, []byte(`\\`), nil)), `\u0000`, "PostgreSQL's JSON has no NUL")
				_, err := all.Write(records)
				return err
			}
		}
		limits := Options{MaxItems: 50, MaxDepth: 10}
		_, err := readDocument(bytes.NewReader(file), into(&staged[0]), limits)
		require.True(t, err == nil || refusal.Final(err), "%v", err)
		_, again := readDocument(iotest.OneByteReader(bytes.NewReader(file)), into(&staged[1]), limits)
		require.Equal(t, err == nil, again == nil)
		require.Equal(t, staged[0].String(), staged[1].String())
	})
}
