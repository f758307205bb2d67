package registry_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

func only(contracts ...registry.Contract) registry.Document {
	return registry.Document{Contracts: contracts}
}

func TestContractsComeInAsTheyAre(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	overdue, otherForm, ended, first, second := newContract(document, 2020), newContract(document, 2030),
		newContract(document, 2030), newContract(document, 2030), newContract(document, 2030)
	overdue.InsertedAt = time.Date(2019, time.December, 20, 9, 30, 0, 0, time.UTC)
	otherForm.IDForm = "ND_1"
	ended.Status, ended.ContractNumber = models.ContractTerminated, document.Contracts[0].ContractNumber
	first.Type, second.Type = models.GBCBP, models.GBCBP
	document.Contracts = append(document.Contracts, overdue, otherForm, ended, first, second)
	document.LegalEntities[provider].Status = models.EntitySuspended

	db.load(document)

	assert.Equal(t, 5, db.Count(`SELECT count(*) FROM contracts WHERE status = 'VERIFIED' AND NOT is_suspended`))
	assert.Equal(t, overdue.ID.String(), db.text(`SELECT id::text FROM contracts WHERE inserted_at = $1`, overdue.InsertedAt))
}

func TestClashWithStoredContractNamesBoth(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	db.load(document)
	stored := document.Contracts[0]

	earlier, later, sameNumber := newContract(document, 2029), newContract(document, 2031), newContract(document, 2032)
	earlier.EndDate, later.StartDate, sameNumber.ContractNumber = stored.StartDate, stored.EndDate, stored.ContractNumber
	for _, clashing := range []registry.Contract{earlier, later, sameNumber} {
		assert.Regexp(t, `^contracts\[0\].* \(id `+clashing.ID.String()+`\).* live contract `+stored.ID.String(),
			db.refuse(marshal(t, only(clashing))).Message)
	}
}

func TestOneContractMakesRoomForAnother(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	document.Contracts = append(document.Contracts, newContract(document, 2031))
	db.load(document)
	first, second := document.Contracts[0], document.Contracts[1]

	first.EndDate, second.StartDate = first.EndDate.AddDays(30), second.StartDate.AddDays(30)
	assert.Equal(t, 2, db.load(only(first, second)).Counts["contracts"].Changed)

	// No order of writing lets two contracts trade places.
	swapped := only(first, second)
	swapped.Contracts[0].ContractNumber, swapped.Contracts[1].ContractNumber = second.ContractNumber, first.ContractNumber
	assert.Contains(t, db.refuse(marshal(t, swapped)).Message, "import that other one first")

	amendment := first
	amendment.ID, amendment.ParentContractID, first.Status = models.NewID(), &first.ID, models.ContractTerminated
	assert.Zero(t, db.load(only(amendment, first)).EndedProvisions, "the number lives on")

	amendment.Status = models.ContractTerminated
	assert.Equal(t, 1, db.load(only(amendment)).EndedProvisions)
	assert.Equal(t, "AUTO_CONTRACT_TERMINATION,", db.provisionReasons(document))
}

func TestReimportUpdatesDivisionsAndDoctors(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	db.load(document)
	contract := document.Contracts[0]
	reimport := func() string {
		db.load(only(contract))
		return db.text(`SELECT concat(
			(SELECT string_agg(is_active::text, ' ' ORDER BY inserted_at) FROM contract_divisions), '; ',
			(SELECT string_agg(concat(staff_units, ':', end_date IS NULL), ' ' ORDER BY inserted_at) FROM contract_employees))`)
	}

	contract.ContractorDivisions = models.IDs{document.Divisions[1].ID, document.Divisions[0].ID, document.Divisions[1].ID}
	assert.Equal(t, "true true; 0.5:t", reimport())

	contract.ContractorEmployeeDivisions[0].StaffUnits = models.MustDecimal("1")
	assert.Equal(t, "true true; 0.5:f 1:t", reimport())

	contract.ContractorDivisions = models.IDs{document.Divisions[1].ID}
	assert.Equal(t, "false true; 0.5:f 1:t", reimport())
	assert.Equal(t, 1, db.Count(`SELECT count(*) FROM audit_entries WHERE record_id = $1`, contract.ID), "the contract's own row is as it was")

	contract.ContractorDivisions, contract.ContractorEmployeeDivisions, contract.Misc = nil, nil, "інше"
	assert.Equal(t, "false true; 0.5:f 1:t", reimport(), "lists that are left out")

	contract.ContractorDivisions, contract.ContractorEmployeeDivisions = models.IDs{}, []models.DoctorRow{}
	assert.Equal(t, "false false; 0.5:f 1:f", reimport())
}

func TestOldFileUndoesNothing(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	document.Contracts = append(document.Contracts, newContract(document, 2031), newContract(document, 2032))
	db.load(document)
	effects := contracts.Effects{Tx: db.store, Change: models.NewChange(models.SystemUser, time.Now())}
	require.NoError(t, effects.Terminate(t.Context(), models.IDs{document.Contracts[0].ID}, models.ReasonExpired, nil))
	db.Exec(`UPDATE contracts SET is_active = false WHERE id = $1`, document.Contracts[1].ID)
	document.Parties[owner].LastName = "Інший"
	db.load(registry.Document{Parties: document.Parties})
	before := db.fingerprint()

	report := db.load(document)

	assert.Equal(t, before, db.fingerprint())
	assert.Equal(t, []string{
		"contracts: 2 left terminated or deleted, which an import does not undo (the first is " + document.Contracts[0].ID.String() + ")",
		"contracts: 1 left suspended, which an import does not undo (the first is " + document.Contracts[2].ID.String() + ")",
		"medical_program_provisions: 1 left inactive, which an import does not undo (the first is " + document.Provisions[0].ID.String() + ")",
	}, report.Warnings)
}

func TestFileLiftsItsOwnSuspension(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	for _, suspended := range []bool{true, false} {
		document.Contracts[0].IsSuspended = suspended
		db.load(document)
		assert.Equal(t, 1, db.Count(`SELECT count(*) FROM contracts WHERE is_suspended = $1`, suspended))
	}
}

func TestWhatWasSignedHereIsNotRewritten(t *testing.T) {
	t.Parallel()
	db, document := newDatabase(t), newPharmacy()
	db.load(document)
	contract, request := document.Contracts[0], db.addRequest(document)

	contract.ContractRequestID = &request
	assert.Contains(t, db.refuse(marshal(t, only(contract))).Message, "names a request made here")

	db.Exec(`UPDATE contracts SET contract_request_id = $1; UPDATE contract_requests SET status = 'SIGNED', contract_id = $2`, request, contract.ID)
	assert.Equal(t, store.ImportCount{Read: 1}, db.load(only(contract)).Counts["contracts"])

	dearer, moved := contract, contract
	dearer.ContractRequestID, dearer.NHSContractPrice = nil, new(models.MustDecimal("1"))
	moved.ContractorDivisions = models.IDs{document.Divisions[1].ID}
	for _, changed := range []registry.Contract{dearer, moved} {
		assert.Contains(t, db.refuse(marshal(t, only(changed))).Message, "differs from the contract that was signed here")
	}

	db.Exec(`INSERT INTO documents (id, record_id, type, sha256, md5, size, inserted_at, inserted_by) VALUES ($1, $1, '', '', '', 0, now(), $1);
		UPDATE medical_program_provisions SET document_id = $1`, request)
	document.Provisions[0].ContractNumber = "0001-AAAA-AAAA"
	assert.Contains(t, db.refuse(marshal(t, document)).Message, "differs from the provision that was signed here")
}
