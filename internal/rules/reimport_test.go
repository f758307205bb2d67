package rules_test

import (
	"encoding/json"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func withField(name, value string) rules.ImportedContract {
	return rules.ImportedContract{Fields: models.Fields{name: json.RawMessage(value)}}
}

func TestImportingAFieldAgain(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, field, last, stored, file string
		suspendedByFile                 bool
		want                            rules.Merged
	}{
		{name: "nobody changed it", field: "misc", last: "1", stored: "1", file: "1"},
		{name: "changed here", field: "misc", last: "1", stored: "2", file: "1", want: rules.Merged{Kept: []string{"misc"}}},
		{name: "changed in the file", field: "misc", last: "1", stored: "1", file: "3", want: rules.Merged{Changes: true}},
		{name: "changed in both", field: "misc", last: "1", stored: "2", file: "3", want: rules.Merged{Changes: true, Overwritten: []string{"misc"}}},
		{name: "changed alike in both", field: "misc", last: "1", stored: "2", file: "2"},
		{name: "suspended here", field: "is_suspended", last: "true", stored: "true", file: "false", want: rules.Merged{Lifts: true}},
		{name: "suspended by a file", field: "is_suspended", last: "true", stored: "true", file: "false", suspendedByFile: true, want: rules.Merged{Changes: true}},
		{name: "terminated", field: "status", last: `"TERMINATED"`, stored: `"TERMINATED"`, file: `"VERIFIED"`, want: rules.Merged{Revives: true}},
		{name: "deleted", field: "is_active", last: "true", stored: "false", file: "true", want: rules.Merged{Revives: true}},
	} {
		merged := rules.Reimport{
			Last: withField(c.field, c.last), Stored: withField(c.field, c.stored), File: withField(c.field, c.file), SuspendedByFile: c.suspendedByFile,
		}.Merge()
		_, keepsStored := merged.Fields[c.field]
		assert.Equal(t, c.want.Lifts || c.want.Kept != nil, keepsStored, c.name)
		merged.ImportedContract = rules.ImportedContract{}
		assert.Equal(t, c.want, merged, c.name)
	}
}

func TestImportingDoctorsAgain(t *testing.T) {
	t.Parallel()
	type rows = []models.DoctorRow
	first, lowered, second := doctorRow("900"), doctorRow("100"), doctorRow("900")
	second.EmployeeID = uuid.New()
	for _, c := range []struct {
		name                     string
		last, stored, file, want rows
	}{
		{"removed here", rows{first}, rows{}, rows{first}, rows{}},
		{"removed here, and the file adds another", rows{first}, rows{}, rows{first, second}, rows{second}},
		{"added here", rows{}, rows{first}, rows{}, rows{first}},
		{"lowered here", rows{first}, rows{lowered}, rows{first}, rows{lowered}},
		{"lowered in the file", rows{first}, rows{first}, rows{lowered}, rows{lowered}},
		{"removed in the file", rows{first}, rows{lowered}, rows{}, rows{}},
		{"left out of the file", rows{first}, rows{lowered}, nil, rows{lowered}},
	} {
		merged := rules.Reimport{
			Last: rules.ImportedContract{Doctors: c.last}, Stored: rules.ImportedContract{Doctors: c.stored}, File: rules.ImportedContract{Doctors: c.file},
		}.Merge()
		assert.Equal(t, c.want, merged.Doctors, c.name)
	}
}

func TestWhatARegistryChangeDoesToAContract(t *testing.T) {
	t.Parallel()
	clinic, owner := director().Client, director().Posts[0]
	entity := func(change func(*models.LegalEntity)) func(*rules.RegistryChanges) {
		now := clinic
		change(&now)
		return func(c *rules.RegistryChanges) { c.Entity(&clinic, now) }
	}
	post := func(old *models.Employee, now models.Employee) func(*rules.RegistryChanges) {
		return func(c *rules.RegistryChanges) { c.Employee(old, now) }
	}
	party := func(now models.Party) func(*rules.RegistryChanges) {
		return func(c *rules.RegistryChanges) { c.Party(&owner.Party, now) }
	}
	for _, c := range []struct {
		name string
		note func(*rules.RegistryChanges)
		want string
	}{
		{"closed", entity(func(e *models.LegalEntity) { e.Status = models.EntityClosed }), models.ReasonEntityDeactivated},
		{"inactive", entity(func(e *models.LegalEntity) { e.IsActive = false }), models.ReasonEntityDeactivated},
		{"suspended", entity(func(e *models.LegalEntity) { e.Status = models.EntitySuspended }), models.ReasonEntitySuspended},
		{"renamed", entity(func(e *models.LegalEntity) { e.Name = "Інший" }), ""},
		{"owner dismissed", post(&owner, dismissed(owner)), models.ReasonOwnerDismissed},
		{"owner demoted", post(&owner, heldPost(ownerID, clinicID, models.EmployeeDoctor)), models.ReasonOwnerDismissed},
		{"owner replaced", post(nil, heldPost(uuid.New(), clinicID, models.EmployeeOwner)), models.ReasonOwnerReplaced},
		{"a new owner elsewhere", post(nil, heldPost(uuid.New(), otherID, models.EmployeeOwner)), ""},
		{"owner renamed", party(models.Party{ID: ownerID, LastName: "Інша"}), models.ReasonOwnerRenamed},
		{"owner's tax number mended", party(models.Party{ID: ownerID, LastName: owner.Party.LastName, TaxID: "1"}), ""},
	} {
		var changes rules.RegistryChanges
		c.note(&changes)
		assert.Equal(t, c.want, changes.ContractFate()(clinicID, owner), c.name)
	}
}
