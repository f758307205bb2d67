package registry_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

// database is a store to import into, and a plain session to look at it with.
type database struct {
	storetest.Session
	t     testing.TB
	store *store.Store
	url   string
}

func newDatabase(t testing.TB) database {
	t.Helper()
	db, url := storetest.New(t)
	return database{Session: storetest.Connect(t, url), t: t, store: db, url: url}
}

func options() registry.Options {
	return registry.Options{MaxDepth: 64}
}

func (d database) try(file []byte) (registry.Report, error) {
	return registry.Import(d.t.Context(), d.store, bytes.NewReader(file), options())
}

func (d database) loadText(file string) registry.Report {
	d.t.Helper()
	report, err := d.try([]byte(file))
	require.NoError(d.t, err)
	return report
}

func (d database) load(document registry.Document) registry.Report {
	d.t.Helper()
	return d.loadText(marshal(d.t, document))
}

// refuse imports a faulty file, checks that it left no trace, and returns the refusal.
func (d database) refuse(file string) *refusal.Error {
	d.t.Helper()
	before := d.fingerprint()
	_, err := d.try([]byte(file))
	refused, ok := refusal.From(err)
	require.True(d.t, ok, "expected a refusal, got %v", err)
	assert.Equal(d.t, http.StatusUnprocessableEntity, refused.Status)
	assert.Equal(d.t, before, d.fingerprint())
	return refused
}

// fingerprint changes with any write to a table that an import touches, even one of the same values.
func (d database) fingerprint() (versions []string) {
	d.t.Helper()
	for _, table := range []string{
		"legal_entities", "legal_entity_merges", "divisions", "parties", "employees", "users", "medical_programs", "dictionaries",
		"parameters", "contracts", "contract_divisions", "contract_employees", "medical_program_provisions", "audit_entries", "events",
	} {
		versions = append(versions, d.text(`SELECT coalesce(string_agg(ctid::text, '' ORDER BY ctid), '') FROM `+table))
	}
	return versions
}

func (d database) text(query string, arguments ...any) (text string) {
	d.t.Helper()
	require.NoError(d.t, d.Conn.QueryRow(d.t.Context(), query, arguments...).Scan(&text))
	return text
}

func marshal(t testing.TB, value any) string {
	t.Helper()
	file, err := json.MarshalIndent(value, "", " ")
	require.NoError(t, err)
	return string(file)
}

// The places of a pharmacy's records in their lists.
const (
	provider, nhs           = 0, 1
	owner, official, doctor = 0, 1, 2
)

// newPharmacy is an invented provider with its own NHS, and a record under every key. Its first
// provision is under its contract; the second, in another division and programme, is under none.
func newPharmacy() registry.Document {
	entity := func(name string, kind models.EntityType) models.LegalEntity {
		return models.LegalEntity{
			ID: models.NewID(), Name: name, EDRPOU: "00000001", Type: kind, Status: models.EntityActive, IsActive: true,
			Addresses: []models.Address{{Settlement: "Вигадане", Street: "Зайчикова"}},
		}
	}
	d := registry.Document{
		LegalEntities: []models.LegalEntity{entity("Вигадана аптека «Їжак»", models.EntityPharmacy), entity("Вигадана служба", models.EntityNHS)},
		Dictionaries:  map[string]map[string]string{"MEDICAL_SERVICE": {"PHC_SERVICES": "Первинна допомога"}},
	}
	pharmacy, service := d.LegalEntities[provider].ID, d.LegalEntities[nhs].ID
	d.LegalEntityMerges = []models.LegalEntityMerge{{ID: models.NewID(), MergedFromID: pharmacy, MergedToID: service}}
	hire(&d, pharmacy, models.EmployeeOwner)
	hire(&d, service, "NHS")
	hire(&d, pharmacy, models.EmployeeDoctor)
	d.Users = []models.User{{ID: models.NewID(), PartyID: d.Parties[owner].ID, IsActive: true, Roles: []models.Role{{ClientID: pharmacy, Name: "OWNER"}}}}
	for range 2 {
		division := models.Division{
			ID: models.NewID(), LegalEntityID: pharmacy, Name: "Вигаданий пункт", Type: "DRUGSTORE", Status: models.DivisionActive,
			DLSVerified: true, WorkingHours: models.WorkingHours{"mon": {{"08.00", "18.00"}}},
		}
		program := models.MedicalProgram{ID: models.NewID(), Name: "Вигадана програма", Type: "MEDICATION", FundingSource: "NHS", IsActive: true}
		d.Divisions, d.MedicalPrograms = append(d.Divisions, division), append(d.MedicalPrograms, program)
		d.Provisions = append(d.Provisions, models.Provision{ID: models.NewID(), DivisionID: division.ID, MedicalProgramID: program.ID, IsActive: true})
	}
	d.Parameters = map[string]registry.Values{rules.ProgramParameter("PMD_1"): {d.MedicalPrograms[0].ID.String()}}
	d.Contracts = []registry.Contract{newContract(d, 2030)}
	d.Provisions[0].ContractNumber = d.Contracts[0].ContractNumber
	return d
}

func hire(d *registry.Document, entity uuid.UUID, post models.EmployeeType) {
	party := models.Party{ID: models.NewID(), TaxID: "0000000001", LastName: "Вигаданий", FirstName: "Хтось", SecondName: "Хтосьович"}
	d.Parties = append(d.Parties, party)
	d.Employees = append(d.Employees, models.Employee{
		ID: models.NewID(), PartyID: party.ID, LegalEntityID: entity, EmployeeType: post, Status: models.EmployeeApproved, IsActive: true,
	})
}

func newContract(d registry.Document, year int) registry.Contract {
	id := models.NewID()
	return registry.Contract{
		Contract: models.Contract{ID: id, Status: models.ContractVerified, IsActive: true, Terms: models.Terms{
			Type: models.Reimbursement, IDForm: "PMD_1", ContractNumber: fmt.Sprintf("0001-%X", id[8:]),
			StartDate: models.NewDate(year, time.January, 1), EndDate: models.NewDate(year, time.December, 31),
			MedicalPrograms:         models.IDs{d.MedicalPrograms[0].ID},
			ContractorLegalEntityID: d.LegalEntities[provider].ID, ContractorOwnerID: d.Employees[owner].ID, ContractorBase: "на підставі статуту",
			ContractorPaymentDetails: models.PaymentDetails{BankName: "Вигаданий банк", MFO: "000001", PayerAccount: "UA00"},
			NHSLegalEntityID:         new(d.LegalEntities[nhs].ID), NHSSignerID: new(d.Employees[official].ID), NHSSignerBase: "на підставі наказу",
			NHSPaymentMethod: "BACKWARD", NHSContractPrice: new(models.MustDecimal("50000.25")), IssueCity: "Київ",
		}},
		ContractorDivisions: models.IDs{d.Divisions[0].ID},
		ContractorEmployeeDivisions: []models.DoctorRow{{
			EmployeeID: d.Employees[doctor].ID, DivisionID: d.Divisions[0].ID,
			StaffUnits: models.MustDecimal("0.5"), DeclarationLimit: models.MustDecimal("1800"),
		}},
	}
}
