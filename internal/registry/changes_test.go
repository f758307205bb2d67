package registry_test

import (
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

// addRequest opens a request with the terms of the pharmacy's contract.
func (d database) addRequest(pharmacy registry.Document) uuid.UUID {
	id := models.NewID()
	const columns = `type, id_form, start_date, end_date, contractor_legal_entity_id, contractor_owner_id, contractor_base,
		contractor_payment_details, inserted_at, inserted_by, updated_at, updated_by`
	d.Exec(`INSERT INTO contract_requests (id, status, `+columns+`) SELECT $1, 'NHS_SIGNED', `+columns+` FROM contracts WHERE id = $2`,
		id, pharmacy.Contracts[0].ID)
	return id
}

func (d database) provisionReasons(pharmacy registry.Document) string {
	return d.text(`SELECT string_agg(deactivate_reason, ',' ORDER BY id) FROM medical_program_provisions
		WHERE legal_entity_id = $1 AND is_active = (deactivate_reason = '')`, pharmacy.LegalEntities[provider].ID)
}

// standing is a pharmacy's contract, request and provisions, and the events that changed them.
type standing struct{ contract, request, provisions, events string }

func (d database) standing(pharmacy registry.Document) standing {
	id := pharmacy.LegalEntities[provider].ID
	return standing{
		contract: d.text(`SELECT concat(status, ' ', status_reason, CASE WHEN is_suspended THEN 'suspended ' END, reason)
			FROM contracts WHERE contractor_legal_entity_id = $1`, id),
		request:    d.text(`SELECT concat(status, ' ', status_reason) FROM contract_requests WHERE contractor_legal_entity_id = $1`, id),
		provisions: d.provisionReasons(pharmacy),
		events: d.text(`SELECT coalesce(string_agg(entity_type || ' ' || event_type, ', ' ORDER BY position), '')
			FROM events WHERE contractor_id = $1 AND event_type <> 'CreationEvent' AND properties -> 'is_active' IS NULL`, id),
	}
}

var (
	untouched = standing{"VERIFIED ", "NHS_SIGNED ", ",", ""}
	closed    = standing{
		"TERMINATED AUTO_DEACTIVATION_LEGAL_ENTITY", "TERMINATED auto_deactivation_legal_entity",
		"AUTO_CONTRACT_TERMINATION,AUTO_LEGAL_ENTITY_DEACTIVATION", "Contract StatusChangeEvent, Contract_request StatusChangeEvent",
	}
)

func suspended(reason string) standing {
	return standing{"VERIFIED suspended " + reason, untouched.request, untouched.provisions, "Contract StateChangeEvent"}
}

func deactivated(reasons string) standing {
	return standing{untouched.contract, untouched.request, reasons, ""}
}

var registryChanges = []struct {
	name   string
	change func(d *registry.Document)
	want   standing
}{
	{"nothing", func(*registry.Document) {}, untouched},
	{"entity renamed", func(d *registry.Document) { d.LegalEntities[provider].Name = "Інша" }, untouched},
	{"entity reorganised", func(d *registry.Document) { d.LegalEntities[provider].Status = models.EntityReorganized }, untouched},
	{"entity suspended", func(d *registry.Document) { d.LegalEntities[provider].Status = models.EntitySuspended }, suspended("auto_suspend_legal_entity")},
	{"entity closed", func(d *registry.Document) { d.LegalEntities[provider].Status = models.EntityClosed }, closed},
	{"entity inactive", func(d *registry.Document) { d.LegalEntities[provider].IsActive = false }, closed},
	{"entity closed with all that it has", func(d *registry.Document) {
		d.LegalEntities[provider].Status, d.Employees[owner].Status, d.Divisions[1].Status = models.EntityClosed, "DISMISSED", "INACTIVE"
	}, closed},

	{"owner dismissed", func(d *registry.Document) { d.Employees[owner].Status = "DISMISSED" }, suspended("auto_owner_dismissed")},
	{"owner inactive", func(d *registry.Document) { d.Employees[owner].IsActive = false }, suspended("auto_owner_dismissed")},
	{"owner demoted", func(d *registry.Document) { d.Employees[owner].EmployeeType = models.EmployeeDoctor }, suspended("auto_owner_dismissed")},
	{"owner's post given away", func(d *registry.Document) { d.Employees[owner].PartyID = d.Parties[doctor].ID }, suspended("auto_owner_dismissed")},
	{"new owner", func(d *registry.Document) { hire(d, d.LegalEntities[provider].ID, models.EmployeePharmacyOwner) }, suspended("auto_owner_replaced")},
	{"doctor made owner", func(d *registry.Document) { d.Employees[doctor].EmployeeType = models.EmployeeOwner }, suspended("auto_owner_replaced")},
	{"owner's surname", func(d *registry.Document) { d.Parties[owner].LastName = "Інший" }, suspended("auto_owner_renamed")},
	{"owner's first name", func(d *registry.Document) { d.Parties[owner].FirstName = "Інший" }, suspended("auto_owner_renamed")},
	{"owner's second name", func(d *registry.Document) { d.Parties[owner].SecondName = "Інший" }, suspended("auto_owner_renamed")},
	{"owner's second name left out", func(d *registry.Document) { d.Parties[owner].SecondName = "" }, untouched},
	{"owner's other details", func(d *registry.Document) { d.Parties[owner].TaxID, d.Employees[owner].Position = "2", "P2" }, untouched},
	{"new administrator", func(d *registry.Document) { hire(d, d.LegalEntities[provider].ID, models.EmployeeAdmin) }, untouched},
	{"others dismissed and renamed", func(d *registry.Document) {
		d.Employees[doctor].Status, d.Employees[official].Status, d.Parties[doctor].LastName = "DISMISSED", "DISMISSED", "Інший"
	}, untouched},

	{"division closed", func(d *registry.Document) { d.Divisions[0].Status = "INACTIVE" }, deactivated("AUTO_DIVISION_DEACTIVATION,")},
	{"division's licence", func(d *registry.Document) { d.Divisions[1].DLSVerified = false }, deactivated(",AUTO_DIVISION_DLS_NOT_VERIFIED")},
	{"division renamed", func(d *registry.Document) { d.Divisions[0].Name = "Інший" }, untouched},
	{"programme closed", func(d *registry.Document) { d.MedicalPrograms[0].IsActive = false }, deactivated("AUTO_MEDICAL_PROGRAM_DEACTIVATION,")},
}

func TestRegistryChanges(t *testing.T) {
	t.Parallel()
	db, bystander := newDatabase(t), newPharmacy()
	db.load(bystander)
	db.addRequest(bystander)

	for _, test := range registryChanges {
		pharmacy := newPharmacy()
		db.load(pharmacy)
		request := db.addRequest(pharmacy)

		// The whole document again, whose contract and provisions know nothing of the change.
		test.change(&pharmacy)
		report := db.load(pharmacy)

		assert.Equal(t, test.want, db.standing(pharmacy), test.name)
		assert.Equal(t, test.want == closed, slices.Contains(report.EndedRequests, request), test.name)
	}
	assert.Equal(t, untouched, db.standing(bystander))
}

func TestOnlyARealChangeSuspends(t *testing.T) {
	t.Parallel()
	db, pharmacy := newDatabase(t), newPharmacy()
	db.load(pharmacy)
	pharmacy.LegalEntities[provider].Status, pharmacy.Employees[owner].Status = models.EntitySuspended, "DISMISSED"
	hire(&pharmacy, pharmacy.LegalEntities[provider].ID, models.EmployeeOwner)
	assert.Equal(t, 1, db.load(pharmacy).SuspendedContracts)
	db.Exec(`UPDATE contracts SET is_suspended = false`)

	pharmacy.LegalEntities[provider].Name = "Інша"
	for i := range pharmacy.Employees {
		pharmacy.Employees[i].Position = "P2"
	}
	db.load(pharmacy)

	assert.Zero(t, db.Count(`SELECT count(*) FROM contracts WHERE is_suspended`))
}

// An action that began before the import commits a contract, a request and provisions while the import waits.
func TestImportWaitsForAnActionUnderWay(t *testing.T) {
	t.Parallel()
	db := newDatabase(t)
	action := database{Session: storetest.Connect(t, db.url), t: t}

	for _, test := range registryChanges {
		if test.want == untouched {
			continue
		}
		pharmacy := newPharmacy()
		db.load(pharmacy)
		entity := pharmacy.LegalEntities[provider].ID
		// Hidden from the import until the action commits, as new rows would be.
		const show = `UPDATE contracts SET is_active = $2 WHERE contractor_legal_entity_id = $1;
			UPDATE medical_program_provisions SET is_active = $2 WHERE legal_entity_id = $1`
		db.Exec(show, entity, false)
		action.Exec(`BEGIN; SELECT FROM legal_entities WHERE id = $1 FOR NO KEY UPDATE; `+show, entity, true)
		action.addRequest(pharmacy)

		test.change(&pharmacy)
		pharmacy.Contracts, pharmacy.Provisions = nil, nil
		file, done := marshal(t, pharmacy), make(chan error, 1)
		go func() {
			_, err := db.try([]byte(file))
			done <- err
		}()
		for db.Count(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`) == 0 {
			require.Empty(t, done, "%s: the import did not wait", test.name)
			time.Sleep(10 * time.Millisecond)
		}
		action.Exec(`COMMIT`)

		require.NoError(t, <-done)
		assert.Equal(t, test.want, db.standing(pharmacy), test.name)
	}
}

func TestImportSurvivesADeadlock(t *testing.T) {
	t.Parallel()
	db, pharmacy := newDatabase(t), newPharmacy()
	db.load(pharmacy)
	request := db.addRequest(pharmacy)
	db.Exec(`CREATE SEQUENCE attempts;
		CREATE FUNCTION lose_once() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN
			IF nextval(''attempts'') = 1 THEN RAISE deadlock_detected; END IF; RETURN NULL; END';
		CREATE TRIGGER lose_once AFTER UPDATE ON legal_entities EXECUTE FUNCTION lose_once()`)

	pharmacy.LegalEntities[provider].Status = models.EntityClosed
	report := db.load(pharmacy)

	assert.Equal(t, 2, db.Count(`SELECT last_value FROM attempts`))
	report.Counts, report.Warnings = nil, nil
	assert.Equal(t, registry.Report{TerminatedContracts: 1, EndedProvisions: 2, EndedRequests: models.IDs{request}}, report)
	assert.Equal(t, closed, db.standing(pharmacy))
}
