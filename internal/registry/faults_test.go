package registry_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/models"
)

const someID = "0199aaaa-0000-7000-8000-000000000001"

func TestFaultyTextNamesItsPlace(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	// The id comes after the fault, and must be found all the same.
	record := func(key, fields string) string { return fmt.Sprintf("{%q: [\n{%s, \"id\": %q}]}", key, fields, someID) }
	at := func(path string) string { return path + " (id " + someID + ", line 2): " }
	const notNumber, notDay = " is not a number like 1234.56, from 0 to below 10^15", " is not a day written as 2027-01-31 or 31.01.2027"

	for file, message := range map[string]string{
		"":                                       "the document: is empty",
		"\ufeff \r\n":                            "the document: is empty",
		"[]":                                     "the document (line 1): must be a JSON object with keys such as legal_entities",
		"{}\n{}":                                 "the document (line 2): malformed JSON: more text follows the closing brace",
		"{\"users\": [],\n\"users\": []}":        `the document (line 2): the key "users" is repeated`,
		"{\"users\":\n[{":                        "users[0] (line 2): malformed JSON: the document is cut short",
		"{\"users\": []\n\n\"parties\": []\n\n}": `the document (line 3): malformed JSON: invalid character '"' after object value (expecting ',' or '}')`,
		`{"users": {}}`:                          "users (line 1): must be a list",
		`{"users": [null]}`:                      "users[0] (line 1): must be an object",
		`{"users": [{"id": 7}]}`:                 `users[0].id (line 1): "7" is not a UUID`,
		`{"users": [{}]}`:                        "users[0].id (line 1): is required",
		`{"dictionaries": {"A": null}}`:          "dictionaries.A (line 1): must not be empty",
		`{"dictionaries": {"A": {"B": 1}}}`:      "dictionaries.A.B (line 1): must be text in quotes",
		`{"dictionaries": {"A": {}, "A ": {}}}`:  "dictionaries[1].name (id A): is also the name of dictionaries[0]",
		`{"parameters": {"A": [{}]}}`:            "parameters.A[0] (line 1): must be a single value, not a list or an object",
		`{"parameters": {"\u0000": "a"}}`:        "parameters (line 1): holds a NUL character",
		`{"x": ` + strings.Repeat("[", 100):      "x (line 1): is nested deeper than the limit of 64",

		record("parties", `"tax_id": " "`):                      at("parties[0].tax_id") + "is required",
		record("parties", `"tax_id": 123`):                      at("parties[0].tax_id") + "must be text in quotes",
		record("parties", `"last_name": "a\u0000"`):             at("parties[0].last_name") + "holds a NUL character",
		record("parties", `"tax_id": "1", "TAX_ID": "2"`):       at("parties[0]") + `the key "TAX_ID" is repeated`,
		record("users", `"is_active": "так"`):                   at("users[0].is_active") + `"так" is neither true nor false`,
		record("users", `"roles": [{"name": "OWNER"}]`):         at("users[0].roles[0].client_id") + "is required",
		record("divisions", `"status": "ACTIV"`):                at("divisions[0].status") + `"ACTIV" is not one of [ACTIVE INACTIVE]`,
		record("medical_programs", `"type": "MEDICATION."`):     at("medical_programs[0].type") + `"MEDICATION." is not a code of Latin letters, digits and underscores`,
		record("contracts", `"nhs_contract_price": 1e99999999`): at("contracts[0].nhs_contract_price") + `"1e99999999"` + notNumber,
		record("contracts", `"nhs_contract_price": 1e15`):       at("contracts[0].nhs_contract_price") + `"1e15"` + notNumber,
		record("contracts", `"nhs_contract_price": -1`):         at("contracts[0].nhs_contract_price") + `"-1"` + notNumber,
		record("contracts", `"nhs_contract_price": "1,234"`):    at("contracts[0].nhs_contract_price") + `"1,234"` + notNumber,
		record("contracts", `"end_date": "2027-02-30"`):         at("contracts[0].end_date") + `"2027-02-30"` + notDay,
		record("contracts", `"end_date": "01/02/2027"`):         at("contracts[0].end_date") + `"01/02/2027"` + notDay,
		record("contracts", `"end_date": "01.02.0000"`):         at("contracts[0].end_date") + `"01.02.0000"` + notDay,
		record("contracts", `"inserted_at": "0000-01-01"`):      at("contracts[0].inserted_at") + `"0000-01-01" is not a time written as 2027-01-31T09:30:00Z`,

		record("contracts", `"contract_number": "`+strings.Repeat("я", 256)+`"`): at("contracts[0].contract_number") + "is longer than 255 characters",
	} {
		assert.Equal(t, message, db.refuse(file).Message, file)
	}
	assert.Equal(t, "$.users.[0].roles.[0].client_id", db.refuse(record("users", `"roles": [{}]`)).Faults[0].Entry)
}

func TestLineOfFaultFarIntoTheFile(t *testing.T) {
	t.Parallel()
	file := "{" + strings.Repeat("\r\n", 100_000) + `"users": oops` + strings.Repeat("\n", 100_000)
	assert.Contains(t, newDatabase(t).refuse(file).Message, "(line 100001): malformed JSON")
}

func TestRecordsThatDoNotFitAreRefused(t *testing.T) {
	t.Parallel()
	db, missing := newDatabase(t), models.NewID()
	second := func(d *registry.Document, year int) *registry.Contract {
		d.Contracts = append(d.Contracts, newContract(*d, year))
		return &d.Contracts[1]
	}
	for _, test := range []struct {
		entry, problem string
		spoil          func(d *registry.Document)
	}{
		{"parties.[3].id", "is also the id of parties[0]", func(d *registry.Document) { d.Parties = append(d.Parties, d.Parties[0]) }},
		{"legal_entity_merges.[0].merged_to_id", "legal_entities", func(d *registry.Document) { d.LegalEntityMerges[0].MergedToID = missing }},
		{"divisions.[1].legal_entity_id", missing.String(), func(d *registry.Document) { d.Divisions[1].LegalEntityID = missing }},
		{"employees.[2].party_id", "is not among the parties", func(d *registry.Document) { d.Employees[2].PartyID = missing }},
		{"users.[0].party_id", "parties", func(d *registry.Document) { d.Users[0].PartyID = missing }},
		{"medical_program_provisions.[1].division_id", "divisions", func(d *registry.Document) { d.Provisions[1].DivisionID = missing }},
		{"contracts.[0].nhs_signer_id", "employees", func(d *registry.Document) { d.Contracts[0].NHSSignerID = &missing }},
		{"contracts.[0].parent_contract_id", "contracts", func(d *registry.Document) { d.Contracts[0].ParentContractID = &missing }},
		{"contracts.[0].parent_contract_id", "itself", func(d *registry.Document) { d.Contracts[0].ParentContractID = &d.Contracts[0].ID }},
		{"contracts.[0].medical_programs", "medical_programs", func(d *registry.Document) { d.Contracts[0].MedicalPrograms[0] = missing }},
		{"contracts.[0].contractor_divisions", "divisions", func(d *registry.Document) { d.Contracts[0].ContractorDivisions[0] = missing }},
		{"contracts.[0].contractor_employee_divisions", "employees", func(d *registry.Document) {
			d.Contracts[0].ContractorEmployeeDivisions[0].EmployeeID = missing
		}},
		{"contracts.[0].contractor_employee_divisions", "twice in one division", func(d *registry.Document) {
			rows := &d.Contracts[0].ContractorEmployeeDivisions
			*rows = append(*rows, (*rows)[0])
		}},
		{"contracts.[0].external_contractors", "legal_entities", func(d *registry.Document) {
			d.Contracts[0].ExternalContractors = []models.ExternalContractor{{LegalEntityID: missing}}
		}},
		{"contracts.[0].end_date", "is before start_date", func(d *registry.Document) { d.Contracts[0].EndDate = d.Contracts[0].StartDate.AddDays(-1) }},
		{"contracts.[1].start_date", "overlaps", func(d *registry.Document) { second(d, 2031).StartDate = d.Contracts[0].EndDate }},
		{"contracts.[1].contract_number", "live contract", func(d *registry.Document) { second(d, 2031).ContractNumber = d.Contracts[0].ContractNumber }},
		{"contracts.[1].contract_request_id", "also that of", func(d *registry.Document) {
			second(d, 2031).ContractRequestID = &missing
			d.Contracts[0].ContractRequestID = &missing
		}},
	} {
		document := newPharmacy()
		test.spoil(&document)
		refused := db.refuse(marshal(t, document))
		assert.Equal(t, "$."+test.entry, refused.Faults[0].Entry)
		assert.Regexp(t, `^\w+\[\d\]\.\w+ \(id [-\w]{36}\): `, refused.Message)
		assert.Contains(t, refused.Message, test.problem)
	}
}

func TestMaxItems(t *testing.T) {
	t.Parallel()
	db, file, limited := newDatabase(t), marshal(t, newPharmacy()), options()

	limited.MaxItems = 2
	_, err := registry.Import(t.Context(), db.store, strings.NewReader(file), limited)
	require.ErrorContains(t, err, "has more items than the limit of 2")

	limited.MaxItems = 3
	_, err = registry.Import(t.Context(), db.store, strings.NewReader(file), limited)
	require.NoError(t, err)
}

func TestBrokenSourceIsNotBlamedOnTheDocument(t *testing.T) {
	t.Parallel()
	db, file, broken := newDatabase(t), marshal(t, newPharmacy()), errors.New("the disk is gone")
	for _, length := range []int{0, 20, len(file) / 2, len(file)} {
		_, err := registry.Import(t.Context(), db.store, io.MultiReader(strings.NewReader(file[:length]), iotest.ErrReader(broken)), options())
		require.ErrorIs(t, err, broken)
		assert.False(t, refusal.Final(err))
	}
	assert.Zero(t, db.Count(`SELECT count(*) FROM legal_entities`))
}
