package demo

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Actor is a demo person, with all that a script needs to act as them.
type Actor struct {
	// Role starts the names of their shell variables.
	Role                          string
	User, Client, Employee        uuid.UUID
	Surname, DRFO, Entity, EDRPOU string
	Division                      uuid.UUID
}

func newActor(role string, person *world.Person, divisions ...models.Division) Actor {
	actor := Actor{
		Role: role, User: person.User.ID, Client: person.Employer.ID, Employee: person.Employee.ID,
		Surname: person.Party.LastName, DRFO: person.Party.TaxID, Entity: person.Employer.Name, EDRPOU: person.Employer.EDRPOU,
	}
	if len(divisions) > 0 {
		actor.Division = divisions[0].ID
	}
	return actor
}

// Welcome says where everything is. With demo data, it plays the demo on the
// first start, and on every start issues fresh tokens for the demo's people.
func Welcome(ctx context.Context, out io.Writer, running Sandbox, withDemoData bool) error {
	if err := world.OfferSamples(ctx, running.Store); err != nil {
		return err
	}
	var actors []Actor
	if withDemoData {
		var err error
		if actors, err = keptActors(ctx, out, running); err != nil {
			return err
		}
	}
	database, err := url.Parse(running.Addresses.DatabaseURL)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, `
Dohovir is ready. Ctrl-C stops it; its state stays in %[1]s.

  API              %[2]s/api
  API reference    %[2]s/docs
  NHS console      %[2]s/console/
  Provider cabinet %[2]s/cabinet/
  Caught e-mail    %[2]s/sandbox/mail
  Temporal Web UI  %[3]s
  Temporal         %[4]s
  PostgreSQL       %[5]s (the password is in %[6]s)
`, running.Dir, running.BaseURL, cmp.Or(running.Addresses.WebUIURL, "none is known"), running.Addresses.TemporalAddress,
		database.Host, filepath.Join(running.Dir, "addresses.json"))
	if len(actors) == 0 {
		return nil
	}
	fmt.Fprintf(out, "\nStart here: %s/cabinet/\n  Sign in as %s or %s and make a request. A link at the top switches sides.\n",
		running.BaseURL, firstClinic, firstPharmacy)
	return offerTokens(ctx, out, running, actors)
}

// keptActors plays the demo only into an empty registry, so that it never mixes with a user's own data.
func keptActors(ctx context.Context, out io.Writer, running Sandbox) (actors []Actor, err error) {
	path := filepath.Join(running.Dir, "demo.json")
	empty, err := running.Store.RegistryIsEmpty(ctx)
	if err != nil {
		return nil, err
	}
	if !empty {
		kept, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, nil
		}
		if err == nil {
			err = json.Unmarshal(kept, &actors)
		}
		return actors, err
	}
	if actors, err = Play(ctx, out, running); err != nil {
		return nil, err
	}
	kept, err := json.Marshal(actors)
	if err != nil {
		return nil, err
	}
	return actors, os.WriteFile(path, kept, 0o600)
}

func offerTokens(ctx context.Context, out io.Writer, running Sandbox, actors []Actor) error {
	const ttl = 30 * 24 * time.Hour
	variables, tokens := "API="+running.BaseURL+"/api\n", make([]string, len(actors))
	fmt.Fprintln(out, "\nTokens for invented people, good for 30 days:")
	for i, actor := range actors {
		grant := identity.Grant{UserID: actor.User, ClientID: actor.Client, Scopes: models.ProviderScopes, TTL: ttl}
		if actor.Role == "NHS" {
			grant.Scopes = models.NHSScopes
		}
		var err error
		if tokens[i], err = identity.IssueToken(ctx, running.Store, grant); err != nil {
			return err
		}
		fmt.Fprintf(out, "  %-9s %s\n", strings.ToLower(actor.Role), tokens[i])
		variables += fmt.Sprintf(
			"%[1]s_TOKEN=%[2]s\n%[1]s_USER=%[3]s\n%[1]s_ID=%[4]s\n%[1]s_EMPLOYEE=%[5]s\n"+
				"%[1]s_NAME='%[6]s'\n%[1]s_EDRPOU=%[7]s\n%[1]s_SURNAME='%[8]s'\n%[1]s_DRFO=%[9]s\n",
			actor.Role, tokens[i], actor.User, actor.Client, actor.Employee, actor.Entity, actor.EDRPOU, actor.Surname, actor.DRFO)
		if actor.Division != uuid.Nil {
			variables += fmt.Sprintf("%s_DIVISION=%s\n", actor.Role, actor.Division)
		}
	}
	programs, err := programVariables(ctx, running.Store)
	if err != nil {
		return err
	}
	path := filepath.Join(running.Dir, "demo.env")
	fmt.Fprintf(out, "%s has these, their ids and the programmes' ids as shell variables.\n\nTry:\n  curl -H 'Authorization: Bearer %s' %s/api/contract_requests\n",
		path, tokens[0], running.BaseURL)
	return os.WriteFile(path, []byte(variables+programs), 0o600)
}

// programVariables give each reimbursement form's programmes, as a JSON list.
func programVariables(ctx context.Context, db *store.Store) (variables string, err error) {
	reference, err := db.Reference(ctx, append(rules.Parameters(), models.DictionaryReimbursementType)...)
	for _, form := range slices.Sorted(maps.Keys(reference.InForce(models.DictionaryReimbursementType))) {
		if listed := uuid.UUIDs(rules.ListedPrograms(form, reference)).Strings(); len(listed) > 0 {
			variables += fmt.Sprintf("PROGRAMS_%s='[\"%s\"]'\n", form, strings.Join(listed, `", "`))
		}
	}
	return variables, err
}
