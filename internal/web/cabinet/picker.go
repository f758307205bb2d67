package cabinet

import (
	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// picker is a list of boxes to tick, which may be thousands long.
type picker struct {
	web.Field
	Boxes []box
	// Gone counts what was ticked and is no longer offered.
	Gone int
}

type box struct {
	dossiers.Choice
	Value  string
	Ticked bool
}

// IsLong holds for a list that needs a search and its own scroll bar.
func (p picker) IsLong() bool { return len(p.Boxes) > 8 }

func ownID(choice dossiers.Choice) string { return choice.ID.String() }

func newPicker(form *web.Form, name string, choices []dossiers.Choice, valueOf func(dossiers.Choice) string) picker {
	ticked := map[string]bool{}
	for _, value := range form.Values[name] {
		ticked[value] = true
	}
	p := picker{Field: form.Field(name)}
	for _, choice := range choices {
		value := valueOf(choice)
		p.Boxes = append(p.Boxes, box{choice, value, ticked[value]})
		delete(ticked, value)
	}
	p.Gone = len(ticked)
	return p
}

func valuesOf(choices []dossiers.Choice, valueOf func(dossiers.Choice) string) (values []string) {
	for _, choice := range choices {
		values = append(values, valueOf(choice))
	}
	return values
}

// parseIDs reads what is no id as uuid.Nil, which names nothing and so is refused by the rules.
func parseIDs(texts []string) (ids models.IDs) {
	for _, text := range texts {
		id, _ := models.ParseID(text)
		ids = append(ids, id)
	}
	return ids
}
