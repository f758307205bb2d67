package rules

import (
	"fmt"
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// ImportedContract is one version of a contract: its columns by name, and its lists.
type ImportedContract struct {
	Fields models.Fields
	// In a file, a nil list is one that was left out.
	Divisions []uuid.UUID
	Doctors   []models.DoctorRow
}

func (c ImportedContract) is(field, value string) bool { return string(c.Fields[field]) == value }

// Reimport is a stored contract that a file gives differently.
type Reimport struct {
	Stored, File ImportedContract
	// Last is what the files said before. It is zero if none has named the contract.
	Last ImportedContract
	// SuspendedByFile says that the present suspension came from a file, and from nothing here.
	SuspendedByFile bool
}

// Merged is what becomes of it.
type Merged struct {
	// ImportedContract has the fields that keep their stored value, and the lists as they should be.
	ImportedContract
	// Changes is false if nothing is left to write.
	Changes bool
	// Revives and Lifts say that the file asked for what no file may do.
	Revives, Lifts bool
	// Kept and Overwritten name the changes made here that stay, and those that the file's own change replaces.
	Kept, Overwritten []string
}

// Merge lets a value through only if the file has changed it since the last import.
func (r Reimport) Merge() (m Merged) {
	if (r.Stored.is("status", `"TERMINATED"`) && r.File.is("status", `"VERIFIED"`)) || (r.Stored.is("is_active", "false") && r.File.is("is_active", "true")) {
		return Merged{Revives: true}
	}
	m.Fields = models.Fields{}
	suspendedHere := r.Stored.is("is_suspended", "true") && !r.SuspendedByFile
	for _, field := range slices.Sorted(maps.Keys(r.File.Fields)) {
		stored, file, last := r.Stored.Fields[field], r.File.Fields[field], r.Last.Fields[field]
		switch {
		case models.SameJSON(file, stored):
		case suspendedHere && field == "is_suspended":
			m.Fields[field], m.Lifts = stored, true
		case suspendedHere && field == "reason" && r.File.is("status", `"VERIFIED"`):
			m.Fields[field] = stored
		case !m.takes(field, models.SameJSON(file, last), models.SameJSON(stored, last)):
			m.Fields[field] = stored
		}
	}
	m.Divisions = mergeList(&m, r.Stored.Divisions, r.File.Divisions, r.Last.Divisions,
		func(id uuid.UUID) string { return "division " + id.String() }, func(a, b uuid.UUID) bool { return a == b })
	m.Doctors = mergeList(&m, r.Stored.Doctors, r.File.Doctors, r.Last.Doctors,
		func(row models.DoctorRow) string {
			return fmt.Sprintf("doctor %s in division %s", row.EmployeeID, row.DivisionID)
		}, models.DoctorRow.Equal)
	// As in an amendment, doctors go with their division, unless the file itself still lists them.
	dropped := models.IDs(r.Stored.Divisions).Without(m.Divisions).Set()
	m.Doctors = slices.DeleteFunc(m.Doctors, func(row models.DoctorRow) bool {
		return dropped[row.DivisionID] && !slices.ContainsFunc(r.File.Doctors, row.Equal)
	})
	return m
}

// takes settles one value on which the file and the stored contract differ.
func (m *Merged) takes(name string, fileAsLast, storedAsLast bool) bool {
	if fileAsLast {
		m.Kept = append(m.Kept, name)
		return false
	}
	if !storedAsLast {
		m.Overwritten = append(m.Overwritten, name)
	}
	m.Changes = true
	return true
}

// mergeList settles each item by itself, so that a file's change to one doctor does not undo a change here to another.
func mergeList[T any](m *Merged, stored, file, last []T, nameOf func(T) string, equal func(T, T) bool) []T {
	merged := []T{}
	if file == nil {
		return append(merged, stored...)
	}
	byName := func(items []T) map[string]*T {
		named := make(map[string]*T, len(items))
		for i, item := range items {
			named[nameOf(item)] = &items[i]
		}
		return named
	}
	inStored, inFile, inLast := byName(stored), byName(file), byName(last)
	for _, name := range slices.Sorted(maps.Keys(byName(slices.Concat(stored, file)))) {
		item := inStored[name]
		if !sameOptional(item, inFile[name], equal) && m.takes(name, sameOptional(inFile[name], inLast[name], equal), sameOptional(item, inLast[name], equal)) {
			item = inFile[name]
		}
		if item != nil {
			merged = append(merged, *item)
		}
	}
	return merged
}
