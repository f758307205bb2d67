package web

import (
	"context"
	"net/http"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/models"
)

// versionField is the hidden field that a form sends as If-Match. In a list it ends with each record's id.
const versionField = "version"

func (v *Visit) SeenVersion() models.Version { return models.Version(v.Typed(versionField)) }

// Stale reports whether the form was refused because its record has changed.
func (f *Form) Stale() bool { return f.Status == http.StatusPreconditionFailed }

type historyReader func(context.Context, models.Caller, models.Ref, models.Version, models.Page) (dossiers.History, error)

// Bind ties a form to the version of the record that its page shows. A stale one also learns what has
// changed. One that was refused for another cause keeps its version, or it would hide a change made meanwhile.
func (v *Visit) Bind(form *Form, shown Record, read historyReader) error {
	if form.Stale() {
		since, err := read(v.Ctx, v.Caller, models.Ref{ID: v.ID}, form.Version, models.Page{Size: SectionRows})
		if err == nil {
			err = v.AddHistory(&shown, since)
		}
		if err != nil {
			return err
		}
		form.Changes = shown.History.Items
	}
	if form.Stale() || form.Version == "" {
		form.Version = shown.Version
	}
	return nil
}

// alreadyDone sends a person who has gone back to the form of their own last action to its record.
type alreadyDone struct{ path string }

func (alreadyDone) Error() string { return "the action has been taken" }
