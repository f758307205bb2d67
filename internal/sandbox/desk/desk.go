// Package desk gives the sandbox's pages what real people bring themselves:
// a way to sign in, and a signing key.
package desk

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Desk acts for any NHS signer in the registry.
type Desk struct {
	Store *store.Store
	CA    *testca.CA
}

// People lists those whom a visitor may sign in as.
func (d Desk) People(ctx context.Context) ([]store.Official, error) {
	officials, err := d.Store.Officials(ctx, uuid.Nil)
	return slices.DeleteFunc(officials, func(official store.Official) bool { return official.SignerAccount == nil }), err
}

// Token issues a day's token with every NHS scope.
func (d Desk) Token(ctx context.Context, person store.Official) (string, error) {
	return d.issue(ctx, person, models.NHSScopes)
}

func (d Desk) issue(ctx context.Context, person store.Official, scopes []models.Scope) (string, error) {
	grant := identity.Grant{UserID: *person.SignerAccount, ClientID: person.EntityID, Scopes: scopes, TTL: 24 * time.Hour}
	return identity.IssueToken(ctx, d.Store, grant)
}

// Sign signs as the caller with a new key of the test CA and, if asked, adds their entity's stamp.
func (d Desk) Sign(caller models.Caller, content []byte, stamp bool) ([]byte, error) {
	party, entity := caller.Party, caller.Client
	subjects := []testca.Subject{{
		Surname: party.LastName, GivenNames: party.FirstName + " " + party.SecondName, DRFO: party.TaxID,
		Organization: entity.Name, EDRPOU: entity.EDRPOU,
	}}
	if stamp {
		subjects = append(subjects, testca.Subject{Stamp: true, Organization: entity.Name, EDRPOU: entity.EDRPOU})
	}
	for _, subject := range subjects {
		key, err := d.CA.Issue(subject)
		if err != nil {
			return nil, err
		}
		if content, err = key.Sign(content); err != nil {
			return nil, err
		}
	}
	return content, nil
}

// Providers is the desk for providers' owners.
type Providers struct{ Desk }

// People lists no more than a page can hold, since a sandbox may have a whole registry imported.
func (p Providers) People(ctx context.Context) ([]store.Official, error) {
	return p.Store.Owners(ctx, 100)
}

// Token issues a day's token with every provider's scope.
func (p Providers) Token(ctx context.Context, person store.Official) (string, error) {
	return p.issue(ctx, person, models.ProviderScopes)
}
