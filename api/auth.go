package api

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// gate is how a route turns callers away. eHealth's pages word it in several ways, and clients match on the words.
type gate struct {
	badToken string
	// expiredToken defaults to badToken.
	expiredToken string
	// missingScope, if set, is a 401 in place of the usual 403.
	missingScope string
	// scopeFollowsAction leaves the scope to the handler. The route names the usual one.
	scopeFollowsAction bool
	// beforeScope and afterScope, if set, are further demands on the caller.
	beforeScope, afterScope func(models.Caller) error
}

var (
	usualGate     = gate{badToken: "Invalid access token", expiredToken: "Token is expired"}
	createGate    = gate{badToken: "Invalid access token", missingScope: "Invalid scopes"}
	declineGate   = gate{badToken: "Invalid access token", expiredToken: "Token is expired", beforeScope: rules.IsNHSSigner}
	terminateGate = gate{badToken: "Access denied", missingScope: "Invalid scopes"}
	adminGate     = gate{badToken: "Unauthorized", afterScope: rules.IsNHS}
)

func (a *API) authorize(c *gin.Context, route Route) (models.Caller, error) {
	if err := a.APIKeys.Check(c.GetHeader("Api-Key")); err != nil {
		return models.Caller{}, err
	}
	gate := route.gate
	caller, err := a.Authenticator.Identify(c.Request.Context(), c.Request.Header)
	switch {
	case errors.Is(err, identity.ErrExpiredToken):
		return caller, refusal.Unauthorized(cmp.Or(gate.expiredToken, gate.badToken))
	case errors.Is(err, identity.ErrInvalidToken):
		return caller, refusal.Unauthorized(gate.badToken)
	case errors.Is(err, identity.ErrIssuerUnavailable):
		return caller, fmt.Errorf("%w: %w", refusal.ErrUnavailable, err)
	case err != nil:
		return caller, err
	}
	if wait := a.Limiter.Admit(caller.Client.ID, time.Now()); wait > 0 {
		c.Header("Retry-After", strconv.Itoa(wait))
		return caller, refusal.New(http.StatusTooManyRequests, "This client has passed its rate limit. Try again after Retry-After seconds")
	}
	return caller, gate.admit(caller, route.Scope)
}

func (g gate) admit(caller models.Caller, scope models.Scope) error {
	if err := rules.CallerIsAdmitted(caller); err != nil {
		return err
	}
	if g.beforeScope != nil {
		if err := g.beforeScope(caller); err != nil {
			return err
		}
	}
	if err := rules.HasScope(caller, scope); err != nil && scope != "" && !g.scopeFollowsAction {
		if g.missingScope != "" {
			return refusal.Unauthorized(g.missingScope)
		}
		return err
	}
	if g.afterScope != nil {
		return g.afterScope(caller)
	}
	return nil
}
