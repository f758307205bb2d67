package identity

import (
	"context"
	"crypto/subtle"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// The gateway's proof that a call came through it, and what it learnt from the call's token.
const (
	headerGatewaySecret = "X-Gateway-Secret"
	headerUser          = "X-Consumer-Id"
	headerScopes        = "X-Consumer-Scope"
	headerMetadata      = "X-Consumer-Metadata"
)

// consumerMetadata is what we read of the token's details.
type consumerMetadata struct {
	ClientID uuid.UUID `json:"client_id"`
	// BrokerScope is what the medical system that holds the token may do, whatever its user may.
	BrokerScope *string `json:"broker_scope"`
}

func (a *Authenticator) cameThroughGateway(header http.Header) bool {
	given := hashOf(header.Get(headerGatewaySecret))
	return slices.ContainsFunc(a.gatewaySecrets, func(secret []byte) bool { return subtle.ConstantTimeCompare(given, secret) == 1 })
}

func (a *Authenticator) callerOfGateway(ctx context.Context, header http.Header) (models.Caller, error) {
	for _, name := range []string{headerUser, headerScopes, headerMetadata} {
		// A gateway that adds its header, and does not replace, leaves the client's own beside it.
		if len(header.Values(name)) > 1 {
			return models.Caller{}, misfit(fmt.Sprintf("the header %s is repeated", name))
		}
	}
	user, valid := models.ParseID(header.Get(headerUser))
	if !valid {
		return models.Caller{}, misfit(fmt.Sprintf("the header %s is missing or not a UUID", headerUser))
	}
	var metadata consumerMetadata
	if json.Unmarshal([]byte(header.Get(headerMetadata)), &metadata) != nil || metadata.ClientID == uuid.Nil {
		return models.Caller{}, misfit(fmt.Sprintf("the header %s is not JSON with a UUID as client_id and, if any, text as broker_scope", headerMetadata))
	}
	caller, err := a.registered(ctx, user, metadata.ClientID, fmt.Sprintf("the headers %s and %s", headerUser, headerMetadata))
	if err != nil {
		return models.Caller{}, err
	}
	caller.Scopes = ParseScopes(header.Get(headerScopes))
	if metadata.BrokerScope != nil {
		broker := models.Caller{Scopes: ParseScopes(*metadata.BrokerScope)}
		caller.Scopes = slices.DeleteFunc(caller.Scopes, func(scope models.Scope) bool { return !broker.HasScope(scope) })
	}
	return caller, nil
}
