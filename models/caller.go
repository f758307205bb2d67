package models

import (
	"slices"
	"strings"

	"github.com/google/uuid"
)

// Scope is a permission that a token carries.
type Scope string

// Every scope that a route demands.
const (
	ScopeRequestCreate     Scope = "contract_request:create"
	ScopeRequestRead       Scope = "contract_request:read"
	ScopeRequestUpdate     Scope = "contract_request:update"
	ScopeRequestApprove    Scope = "contract_request:approve"
	ScopeRequestSign       Scope = "contract_request:sign"
	ScopeRequestTerminate  Scope = "contract_request:terminate"
	ScopeContractRead      Scope = "contract:read"
	ScopeContractWrite     Scope = "contract:write"
	ScopeContractUpdate    Scope = "contract:update"
	ScopeContractTerminate Scope = "contract:terminate"
	ScopePrivateRead       Scope = "private_contracts:read"
	ScopePrivateWrite      Scope = "private_contracts:write"
	ScopeProvisionRead     Scope = "medical_program_provision:read"
	ScopeProvisionWrite    Scope = "medical_program_provision:write"
	ScopeProgramRead       Scope = "medical_program:read"
	ScopeEventRead         Scope = "event:read"
	ScopeRegistryWrite     Scope = "registry:write"
)

// ProviderScopes are all that a clinic or a pharmacy has a use for.
var ProviderScopes = []Scope{
	ScopeRequestCreate, ScopeRequestRead, ScopeRequestApprove, ScopeRequestSign, ScopeRequestTerminate,
	ScopeContractRead, ScopeContractWrite, ScopeContractTerminate, ScopeProvisionRead, ScopeProvisionWrite, ScopeProgramRead, ScopeEventRead,
}

// NHSScopes are all that the NHS has a use for.
var NHSScopes = []Scope{
	ScopeRequestCreate, ScopeRequestRead, ScopeRequestUpdate, ScopeRequestSign, ScopeRequestTerminate,
	ScopeContractRead, ScopeContractUpdate, ScopeContractTerminate,
	ScopePrivateRead, ScopePrivateWrite, ScopeProvisionRead, ScopeProgramRead, ScopeEventRead, ScopeRegistryWrite,
}

// canonical folds eHealth's two spellings, contract_request:x and contract_requests:x, into one.
func (s Scope) canonical() string {
	return strings.Replace(string(s), "contract_requests:", "contract_request:", 1)
}

// Caller is an authenticated user who acts for one client.
type Caller struct {
	User   User        `json:"user"`
	Party  Party       `json:"party"`
	Client LegalEntity `json:"client"`
	Scopes []Scope     `json:"scopes"`
	// Posts are the party's, at any entity and held or not.
	Posts []Employee `json:"posts,omitempty"`
	// TokenID is set for a built-in token.
	TokenID uuid.UUID `json:"token_id,omitzero"`
}

// IsNHS reports whether the caller acts for the NHS.
func (c Caller) IsNHS() bool { return c.Client.Type == EntityNHS }

// HasScope accepts either spelling of a request scope.
func (c Caller) HasScope(scope Scope) bool {
	return slices.ContainsFunc(c.Scopes, func(held Scope) bool { return held.canonical() == scope.canonical() })
}

// HasRole looks only at the roles held for the caller's client.
func (c Caller) HasRole(name string) bool {
	return slices.Contains(c.User.Roles, Role{ClientID: c.Client.ID, Name: name})
}
