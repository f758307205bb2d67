package rules

import (
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// Parameters names every parameter that the rules read.
func Parameters() (names []string) {
	for _, form := range slices.Sorted(maps.Keys(programListFor)) {
		names = append(names, ProgramParameter(form))
	}
	return names
}

// ListedPrograms are the programmes that a reimbursement form's parameter lists.
func ListedPrograms(idForm string, reference models.Reference) (listed models.IDs) {
	for _, text := range reference.Parameters[ProgramParameter(idForm)] {
		if id, ok := models.ParseID(text); ok {
			listed = append(listed, id)
		}
	}
	return listed
}

// FormCanBeAskedFor reports whether any choice of programmes would pass rule 13 under the reimbursement form.
func FormCanBeAskedFor(idForm string, reference models.Reference, directory models.Directory) bool {
	listed := ListedPrograms(idForm, reference)
	sound := slices.DeleteFunc(slices.Clone(listed), func(id uuid.UUID) bool { return !MayListProgram(directory.Programs[id]) })
	return len(sound) > 0 && (len(sound) == len(listed) || !programListFor[idForm].whole)
}
