package registry_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

func TestImportStoresEveryKey(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	report := db.load(document)

	added := func(count int) store.ImportCount { return store.ImportCount{Read: count, Added: count} }
	assert.Equal(t, map[string]store.ImportCount{
		"legal_entities": added(2), "legal_entity_merges": added(1), "divisions": added(2), "parties": added(3), "employees": added(3),
		"users": added(1), "medical_programs": added(2), "dictionaries": added(1), "parameters": added(1), "contracts": added(1),
		"medical_program_provisions": added(2),
	}, report.Counts)
	assert.Empty(t, report.Warnings)

	contract := document.Contracts[0]
	directory, err := db.store.Directory(t.Context(), contract.Mentions(contract.ContractorDivisions, nil))
	require.NoError(t, err)
	employee := document.Employees[owner]
	employee.Party = document.Parties[owner]
	assert.Equal(t, employee, directory.Employees[employee.ID])
	assert.Equal(t, document.LegalEntities[provider], directory.Entities[contract.ContractorLegalEntityID])
	assert.Equal(t, document.Divisions[0], directory.Divisions[document.Divisions[0].ID])
	assert.Equal(t, document.MedicalPrograms[0], directory.Programs[document.MedicalPrograms[0].ID])

	var stored models.Contract
	require.NoError(t, json.Unmarshal([]byte(db.text(`SELECT to_json(c)::text FROM contracts c`)), &stored))
	assert.Equal(t, models.SystemUser, stored.InsertedBy)
	stored.Authorship = models.Authorship{}
	assert.Equal(t, contract.Contract, stored)
	assert.Equal(t, 2, db.Count(`SELECT count(*) FROM medical_program_provisions WHERE legal_entity_id = $1`, contract.ContractorLegalEntityID))
	assert.Equal(t, "0.5 1800 2029-12-31 22:00:00",
		db.text(`SELECT concat_ws(' ', staff_units, declaration_limit, start_date AT TIME ZONE 'UTC') FROM contract_employees`))
}

func TestUnchangedRecordsWriteNothing(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	db.load(document)
	before := db.fingerprint()

	report := db.load(document)

	assert.Equal(t, before, db.fingerprint())
	for key, count := range report.Counts {
		assert.Equal(t, store.ImportCount{Read: count.Read}, count, key)
	}
}

func TestAbsentFieldsKeepTheirValuesAndNullClears(t *testing.T) {
	t.Parallel()
	db, id := newDatabase(t), models.NewID()
	entity := func(fields string) string {
		db.loadText(fmt.Sprintf(`{"legal_entities": [{"id": "%s", "name": "Вигадана", "edrpou": "00000001", "type": "MSP"%s}]}`, id, fields))
		return db.text(`SELECT concat_ws(' ', status, is_active, nhs_verified, is_blocked, addresses) FROM legal_entities`)
	}
	assert.Equal(t, "ACTIVE t f f", entity(""))
	const changed = `SUSPENDED f t t [{"zip": "00001"}]`
	assert.Equal(t, changed, entity(`, "status": "SUSPENDED", "is_active": false, "nhs_verified": true, "is_blocked": true, "addresses": [{"zip": "00001"}]`))
	assert.Equal(t, changed, entity(""))
	assert.Equal(t, "SUSPENDED f t t", entity(`, "status": "", "is_active": null, "is_blocked": null, "addresses": null`))
}

func TestNamedDictionariesAndParametersAreReplaced(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	db.loadText(`{"parameters": {"ONE": "2FEE6333-EC2D-4F72-9E2D-5375C7016E2E", "MANY": ["a", "b"], "KEPT": 10}}`)
	db.loadText(`{"dictionaries": {"CONTRACT_TYPE": {"NEW_FORM": "Нова"}}, "parameters": {"MANY": ["c"], "NONE": null}}`)

	reference, err := db.store.Reference(t.Context(), "KEPT", "MANY", "NONE", "ONE", "CONTRACT_TYPE", "CONTRACT_PAYMENT_METHOD")
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"ONE": {"2fee6333-ec2d-4f72-9e2d-5375c7016e2e"}, "MANY": {"c"}, "KEPT": {"10"}, "NONE": {}}, reference.Parameters)
	assert.Equal(t, map[string]string{"NEW_FORM": "Нова"}, reference.Dictionaries[models.DictionaryContractType])
	assert.Contains(t, reference.Dictionaries, models.DictionaryPaymentMethod)
}

func TestUnknownFieldsGiveOneWarning(t *testing.T) {
	t.Parallel()
	file := marshal(t, newPharmacy())
	file = strings.ReplaceAll(file, `"tax_id"`, `"birth": {"place": [1, {}]}, "tax_id"`)
	file = strings.Replace(file, `{`, `{"exported_at": "today",`, 1)

	assert.Equal(t, []string{`unknown fields were ignored: "exported_at", "parties.birth"`}, newDatabase(t).loadText(file).Warnings)
}

// The document is several batches long, both to read and to write, and a parent comes long after its child.
func TestLargeImportReportsProgress(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	const contracts = 5100
	for len(document.Contracts) < contracts {
		ended := newContract(document, 2020)
		ended.Status, ended.ContractorEmployeeDivisions = models.ContractTerminated, nil
		document.Contracts = append(document.Contracts, ended)
	}
	document.Contracts[0].ParentContractID = &document.Contracts[contracts-1].ID

	var read []int
	watched := options()
	watched.Progress = func(records int) { read = append(read, records) }
	written := map[string][]int{}
	watched.Writing = func(step string, done, _ int) { written[step] = append(written[step], done) }
	report, err := registry.Import(t.Context(), db.store, strings.NewReader(marshal(t, document)), watched)

	require.NoError(t, err)
	assert.Equal(t, contracts, db.Count(`SELECT count(*) FROM contracts c JOIN contract_divisions d ON d.contract_id = c.id`))
	assert.Equal(t, []int{0, 5000, contracts}, written["Adding contracts"])
	assert.IsIncreasing(t, read)
	assert.Greater(t, len(read), len(report.Counts))
	assert.Equal(t, contracts+18, read[len(read)-1])
}

func TestEmailAddresses(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	db.load(document)
	stored := func(email string) (string, []string) {
		document.LegalEntities[provider].Email, document.Parties[owner].Email = email, email
		document.Employees[owner].Email, document.Users[0].Email = email, email
		report := db.load(document)
		assert.Zero(t, report.SuspendedContracts)
		return db.text(`SELECT concat_ws(' ', (SELECT max(email) FROM legal_entities), (SELECT max(email) FROM parties),
			(SELECT max(email) FROM employees), (SELECT max(email) FROM users))`), report.Warnings
	}
	for _, bad := range []string{"немає", "a@example.com, b@example.com", "a@example.com\r\nBcc: b@example.com", `"a b"@example.com`} {
		for _, good := range []string{"a@example.com", "\u00a0a@example.com ", "Вигадана Особа <a@example.com>", "mailto:a@example.com"} {
			addresses, warnings := stored(good)
			assert.Equal(t, slices.Repeat([]string{"a@example.com"}, 4), strings.Fields(addresses), good)
			assert.Empty(t, warnings)
		}
		addresses, warnings := stored(bad)
		assert.Empty(t, strings.Fields(addresses), bad)
		assert.Equal(t, []string{fmt.Sprintf("an email that is not one e-mail address was stored as none, in 4 records (the first is legal_entities[%d])", provider)}, warnings)
	}
}
