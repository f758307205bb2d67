package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/terminal"
	"github.com/dohovir/dohovir/models"
)

type tokenCommand struct {
	Target target `embed:""`

	Issue  tokenIssueCommand  `cmd:"" help:"Make a token, and print it."`
	List   tokenListCommand   `cmd:"" help:"List tokens, without their text."`
	Revoke tokenRevokeCommand `cmd:"" help:"End one token, or all of a user's or a client's."`
}

type tokenIssueCommand struct {
	User   uuid.UUID     `env:"-" required:"" placeholder:"ID" help:"The user, from the registry."`
	Client uuid.UUID     `env:"-" required:"" placeholder:"ID" help:"The legal entity that the user acts for."`
	Scope  string        `env:"-" required:"" placeholder:"\"A B\"" help:"Scopes, separated by spaces."`
	TTL    time.Duration `env:"-" default:"1h" help:"How long the token works."`
}

func (c *tokenIssueCommand) Run(ctx context.Context, parent *tokenCommand) error {
	grant := identity.Grant{UserID: c.User, ClientID: c.Client, Scopes: identity.ParseScopes(c.Scope), TTL: c.TTL}
	return parent.Target.withStore(ctx, func(db *store.Store) error {
		token, err := identity.IssueToken(ctx, db, grant)
		if err != nil {
			return err
		}
		// Only for a person: a script may be reading both streams.
		if terminal.Is(os.Stderr) {
			warnOfUnknownScopes(grant.Scopes)
		}
		fmt.Println(token)
		return nil
	})
}

func warnOfUnknownScopes(scopes []models.Scope) {
	everything := models.Caller{Scopes: slices.Concat(models.ProviderScopes, models.NHSScopes)}
	for _, scope := range scopes {
		if !everything.HasScope(scope) {
			fmt.Fprintf(os.Stderr, "dohovir: no route asks for the scope %q\n", scope)
		}
	}
}

// tokenHolder picks tokens by whose they are.
type tokenHolder struct {
	User   uuid.UUID `env:"-" placeholder:"ID" help:"This user's tokens."`
	Client uuid.UUID `env:"-" placeholder:"ID" help:"This legal entity's tokens."`
}

type tokenListCommand struct {
	Holder tokenHolder `embed:""`
	All    bool        `env:"-" help:"Include expired and revoked tokens."`
}

func (c *tokenListCommand) Run(ctx context.Context, parent *tokenCommand) error {
	now, filter := time.Now(), models.TokenFilter{UserID: c.Holder.User, ClientID: c.Holder.Client}
	if !c.All {
		filter.UsableAt = now
	}
	return parent.Target.withStore(ctx, func(db *store.Store) error {
		tokens, err := db.Tokens(ctx, filter)
		if err != nil {
			return err
		}
		return terminal.Table(os.Stdout, "ID\tUSER\tCLIENT\tSTATE\tEXPIRES\tSCOPES", tokens, func(token models.Token) []any {
			state := "usable"
			if token.RevokedAt != nil {
				state = "revoked"
			} else if !now.Before(token.ExpiresAt) {
				state = "expired"
			}
			return []any{token.ID, token.UserID, token.ClientID, state, terminal.Time(&token.ExpiresAt), strings.Trim(fmt.Sprint(token.Scopes), "[]")}
		})
	})
}

type tokenRevokeCommand struct {
	ID     uuid.UUID   `arg:"" optional:"" help:"A token's id, from token list."`
	Holder tokenHolder `embed:""`
}

func (c *tokenRevokeCommand) Run(ctx context.Context, parent *tokenCommand) error {
	filter := models.TokenFilter{ID: c.ID, UserID: c.Holder.User, ClientID: c.Holder.Client}
	if filter == (models.TokenFilter{}) {
		return errors.New("say what to revoke: a token's id, --user or --client")
	}
	return parent.Target.withStore(ctx, func(db *store.Store) error {
		revoked, err := db.RevokeTokens(ctx, filter, time.Now())
		if err != nil {
			return err
		}
		if revoked == 0 {
			return errors.New("no token matches, or it is revoked already")
		}
		fmt.Printf("Tokens revoked: %d.\n", revoked)
		return nil
	})
}
