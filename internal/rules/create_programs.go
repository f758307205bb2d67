package rules

import (
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const programsEntry = "$.medical_programs"

// programList is the parameter that lists a form's programmes, and whether a request needs them all.
type programList struct {
	parameter string
	whole     bool
}

var programListFor = map[string]programList{
	"PMD_1":      {"REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_ID_DOSTUPNI_LIKY", false},
	"INSULIN_1":  {"REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_INSULIN", true},
	"ND_1":       {"REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_ID_NETSUKROVYY_DIABET", false},
	"PSYCHIATRY": {"REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_PSYCHIATRY", true},
	"GENERAL":    {"REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_GENERAL", false},
}

// ProgramParameter names the parameter that lists the programmes of a reimbursement form.
func ProgramParameter(idForm string) string { return programListFor[idForm].parameter }

// programsExist, like the rest of rule 13, judges the programmes that were sent and not those that an amendment inherits.
func (c Creation) programsExist() error {
	return everyItem(programsEntry, c.Application.MedicalPrograms, "Reimbursement program with such id does not exist",
		func(id uuid.UUID) bool { _, exists := c.Directory.Programs[id]; return exists })
}

// everyKnownProgram skips unknown programmes, so that a dry run reports each of them once.
func everyKnownProgram(programs models.IDs, directory models.Directory, message string, holds func(models.MedicalProgram) bool) error {
	return everyItem(programsEntry, programs, message, func(id uuid.UUID) bool {
		program, exists := directory.Programs[id]
		return !exists || holds(program)
	})
}

func (c Creation) programsAreActive() error {
	return programsAreActive(c.Application.MedicalPrograms, c.Directory)
}

func programsAreActive(programs models.IDs, directory models.Directory) error {
	return everyKnownProgram(programs, directory, "Reimbursement program is not active",
		func(program models.MedicalProgram) bool { return program.IsActive })
}

func (c Creation) programsAreForMedication() error {
	return everyKnownProgram(c.Application.MedicalPrograms, c.Directory, "Program with such id is not a reimbursement program",
		func(program models.MedicalProgram) bool { return program.Type == models.ProgramMedication })
}

func (c Creation) programsAreAllowedForForm() error {
	if c.formIsKnown() != nil {
		return nil // A dry run should blame the form, and not each programme as well.
	}
	allowed := ListedPrograms(c.Request.IDForm, c.Reference).Set()
	return everyKnownProgram(c.Application.MedicalPrograms, c.Directory, "Medical program is not allowed for this action",
		func(program models.MedicalProgram) bool { return allowed[program.ID] })
}

func (c Creation) programsAreComplete() error {
	needsAll := c.Request.Type == models.Reimbursement && programListFor[c.Request.IDForm].whole && len(c.Application.MedicalPrograms) > 0
	if needsAll && len(ListedPrograms(c.Request.IDForm, c.Reference).Without(c.Application.MedicalPrograms)) > 0 {
		return refusal.Conflict("The composition of medical programs does not correspond to the allowed composition").At(programsEntry)
	}
	return nil
}

// ProgramsAreDistinct is rule 13.5.
func ProgramsAreDistinct(programs models.IDs) error {
	if len(programs.Set()) != len(programs) {
		return refusal.Conflict("The list of medical programs contains duplicates").At(programsEntry)
	}
	return nil
}
