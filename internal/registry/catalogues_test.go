package registry_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

func TestDictionariesAsEHealthListsThem(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	const file = `{"dictionaries": [
		{"Values": [{"code": " A ", "description": "Давнє", "is_active": "FALSE", "child_values": null},
			{"code": "B", "child_values": [{"code": "A", "description": "Чинне"}, {"code": "C", "description": "Зайве", "is_active": false}]}], "name": "TREE"},
		{"name": "MAP", "values": {"A": "Слово"}, "labels": ["SYSTEM"]}, {"name": "EMPTY", "values": []}]}`
	read := func() models.Reference {
		reference, err := db.store.Reference(t.Context(), "TREE", "MAP", "EMPTY")
		require.NoError(t, err)
		return reference
	}

	assert.Equal(t, 3, db.loadText(file).Counts["dictionaries"].Added)
	assert.Equal(t, map[string]map[string]string{"TREE": {"A": "Чинне", "B": "", "C": "Зайве"}, "MAP": {"A": "Слово"}, "EMPTY": {}}, read().Dictionaries)
	assert.Equal(t, map[string]string{"A": "Чинне", "B": ""}, read().InForce("TREE"))
	assert.Zero(t, db.loadText(file).Counts["dictionaries"].Changed)

	db.loadText(`{"dictionaries": {"TREE": {"C": "Знову"}}}`)
	assert.Equal(t, map[string]string{"C": "Знову"}, read().InForce("TREE"), "the plain form replaces all of it")
	assert.Zero(t, db.Count(`SELECT count(tree) FROM dictionaries`))

	deep := strings.Repeat(`[{"code": "A", "child_values": `, 40) + "[]" + strings.Repeat("}]", 40)
	for list, want := range map[string]string{
		`[{"name": "A"}]`:                "dictionaries[0].values (line 1): is required",
		`[null]`:                         "dictionaries[0] (line 1): must not be empty",
		`[{"name": "A", "values": "B"}]`: "dictionaries[0].values (line 1): must be an object",
		`[{"name": "A", "values": [{"code": "B", "child_values": [{"code": 1}]}]}]`: "dictionaries[0].values[0].child_values[0].code (line 1): must be text in quotes",
		`[{"name": "A", "values": []}, {"name": "A", "values": {}}]`:                "dictionaries[1].name (id A): is also the name of dictionaries[0]",
		`[{"name": "A", "values": ` + deep + `}]`:                                   "is nested deeper than the limit of 64",
	} {
		assert.Contains(t, db.refuse(`{"dictionaries": `+list+`}`).Message, want)
	}
}

func TestProgramSettingsAreKeptAsGiven(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	file := func(settings string) string {
		return `{"medical_programs": [{"id": "2fee6333-ec2d-4f72-9e2d-5375c7016e2e", "name": "Вигадана"` + settings + `}]}`
	}
	stored := func(settings string) string {
		db.loadText(file(settings))
		return db.text(`SELECT coalesce(medical_program_settings::text, 'none') FROM medical_programs`)
	}
	const kept = `{"a": [-1.5, "1", {"b": true}]}`
	assert.Equal(t, kept, stored(`, "medical_program_settings": {"a": [null, -1.5, "", "1", {"b": true}], "unset": null}`))
	assert.Equal(t, kept, stored(""))
	assert.Equal(t, "none", stored(`, "medical_program_settings": null`))
	assert.Equal(t, "{}", stored(`, "medical_program_settings": []`), "as PHP writes an empty object")
	assert.Contains(t, db.refuse(file(`, "medical_program_settings": {"a": 1e999999}`)).Message, "is too long a number")
	assert.Contains(t, db.refuse(file(`, "medical_program_settings": {"a": "\u0000"}`)).Message, "holds a NUL character")
	assert.Contains(t, db.refuse(file(`, "medical_program_settings": ["a"]`)).Message, "must be an object")
}

func TestAParameterThatNothingReadsIsNamed(t *testing.T) {
	t.Parallel()
	const misspelt = "REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_ID_INSULIN"
	warnings := newDatabase(t).loadText(`{"parameters": {"` + misspelt + `": [], "REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_GENERAL": []}}`).Warnings
	require.Len(t, warnings, 1)
	assert.Regexp(t, `^nothing reads the parameters "`+misspelt+`"\. Those in use are .*_IDS_INSULIN`, warnings[0])
}
