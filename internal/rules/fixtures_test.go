package rules_test

import (
	"fmt"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

var (
	clinicID, otherID, nhsID      = uuid.New(), uuid.New(), uuid.New()
	ownerID, officialID, doctorID = uuid.New(), uuid.New(), uuid.New()
	divisionID, programID         = uuid.New(), uuid.New()

	today = models.NewDate(2030, 6, 15)
)

const notAllowed = "403 User is not allowed to perform this action"

// verdict is a refusal's status and message, or empty for none.
func verdict(err error) string {
	if refused, found := refusal.From(err); found {
		return fmt.Sprint(refused.Status, " ", refused.Error())
	}
	return messageOf(err)
}

func activeEntity(id uuid.UUID, kind models.EntityType) models.LegalEntity {
	return models.LegalEntity{ID: id, Name: "Заклад", EDRPOU: "00000001", Type: kind, Status: models.EntityActive, IsActive: true, NHSVerified: true}
}

// heldPost is held by a party with the post's own id.
func heldPost(id, entity uuid.UUID, kind models.EmployeeType) models.Employee {
	return models.Employee{
		ID: id, PartyID: id, Party: models.Party{ID: id, LastName: "Прикладенко"}, LegalEntityID: entity,
		EmployeeType: kind, Status: models.EmployeeApproved, IsActive: true,
	}
}

func dismissed(post models.Employee) models.Employee {
	post.Status = models.EmployeeDismissed
	return post
}

func director() models.Caller {
	return models.Caller{
		User: models.User{IsActive: true, Roles: []models.Role{{ClientID: clinicID, Name: "OWNER"}}}, Party: models.Party{ID: ownerID},
		Client: activeEntity(clinicID, models.EntityPrimaryCare), Posts: []models.Employee{heldPost(ownerID, clinicID, models.EmployeeOwner)},
	}
}

func official() models.Caller {
	return models.Caller{
		User: models.User{IsActive: true, Roles: []models.Role{{ClientID: nhsID, Name: models.RoleNHSSigner}}}, Party: models.Party{ID: officialID},
		Client: activeEntity(nhsID, models.EntityNHS), Posts: []models.Employee{heldPost(officialID, nhsID, "NHS")},
	}
}

func soundDirectory() models.Directory {
	doctor := heldPost(doctorID, clinicID, models.EmployeeDoctor)
	doctor.Speciality = &models.Speciality{Speciality: "PEDIATRICIAN"}
	return models.Directory{
		Entities: map[uuid.UUID]models.LegalEntity{clinicID: director().Client, nhsID: official().Client},
		Employees: map[uuid.UUID]models.Employee{
			ownerID: director().Posts[0], officialID: official().Posts[0], doctorID: doctor,
		},
		Divisions: map[uuid.UUID]models.Division{divisionID: {ID: divisionID, LegalEntityID: clinicID, Type: "CLINIC", Status: models.DivisionActive}},
		Programs: map[uuid.UUID]models.MedicalProgram{
			programID: {ID: programID, Type: models.ProgramMedication, FundingSource: models.FundingNHS, IsActive: true},
		},
	}
}

func soundTerms() models.Terms {
	return models.Terms{
		Type: models.Capitation, StartDate: today.AddDays(-100), EndDate: today.AddDays(100),
		ContractorLegalEntityID: clinicID, ContractorOwnerID: ownerID, NHSLegalEntityID: &nhsID, NHSSignerID: &officialID,
		NHSSignerBase: "наказ", NHSPaymentMethod: "BACKWARD", NHSContractPrice: new(models.MustDecimal("100")), IssueCity: "Київ",
	}
}

func liveContract() models.Contract {
	return models.Contract{Status: models.ContractVerified, IsActive: true, Terms: soundTerms()}
}

func soundProgress() rules.Progress {
	return rules.Progress{
		Request: models.ContractRequest{Terms: soundTerms(), ContractorDivisions: models.IDs{divisionID}}, Directory: soundDirectory(), Today: today,
	}
}

func doctorRow(limit string) models.DoctorRow {
	return models.DoctorRow{EmployeeID: doctorID, DivisionID: divisionID, StaffUnits: models.MustDecimal("1"), DeclarationLimit: models.MustDecimal(limit)}
}

// edit changes one record of a directory.
func edit[T any](records map[uuid.UUID]T, id uuid.UUID, change func(*T)) {
	record := records[id]
	change(&record)
	records[id] = record
}
