package doctor

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// Programs looks for reimbursement forms under which every pharmacy would be refused.
func (d *Database) Programs(ctx context.Context) Finding {
	if empty, err := d.Store.RegistryIsEmpty(ctx); empty && err == nil {
		return Skipped.Says("load the registry first")
	}
	reference, err := d.Store.Reference(ctx, append(rules.Parameters(), models.DictionaryReimbursementType)...)
	if err != nil {
		return Fault.Says("%v", err)
	}
	var closed []string
	for _, form := range slices.Sorted(maps.Keys(reference.InForce(models.DictionaryReimbursementType))) {
		directory, err := d.Store.Directory(ctx, models.Mentions{Programs: rules.ListedPrograms(form, reference)})
		if err != nil {
			return Fault.Says("%v", err)
		}
		if !rules.FormCanBeAskedFor(form, reference, directory) {
			closed = append(closed, form+" ("+cmp.Or(rules.ProgramParameter(form), "no parameter serves this form")+")")
		}
	}
	if len(closed) > 0 {
		return Warning.Says("every pharmacy would be refused under %s: import the parameter with the ids of active MEDICATION programmes, "+
			"or take the form out of %s", strings.Join(closed, ", "), models.DictionaryReimbursementType)
	}
	return Good.Says("each reimbursement form allows some")
}
