package rules

import (
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

var (
	// ErrNotAllowed is the protocol's answer to a caller who has no part in a record or action.
	ErrNotAllowed = refusal.Forbidden("User is not allowed to perform this action")

	errClientNotActive = refusal.Forbidden("Client is not active")
)

// CallerIsAdmitted holds on every route and page, and again in the transaction that writes.
func CallerIsAdmitted(caller models.Caller) error {
	switch {
	case !caller.User.IsActive:
		return refusal.Forbidden("user is not active")
	case caller.Client.IsBlocked:
		return refusal.Forbidden("Client is blocked")
	case !hasStanding(caller):
		return ErrNotAllowed
	}
	return nil
}

// hasStanding fails for someone who has left the client, or never belonged there.
// A user with no post anywhere is a system's account, and is judged by its token.
func hasStanding(caller models.Caller) bool {
	postedHere := false
	for _, post := range caller.Posts {
		if post.LegalEntityID != caller.Client.ID {
			continue
		}
		if post.IsActive && post.Status != models.EmployeeDismissed {
			return true
		}
		postedHere = true
	}
	return !postedHere && (len(caller.Posts) == 0 || hasRoleAt(caller.User, caller.Client.ID))
}

func hasRoleAt(user models.User, client uuid.UUID) bool {
	return slices.ContainsFunc(user.Roles, func(role models.Role) bool { return role.ClientID == client })
}

// HasScope names the scope as it is given, since routes differ in their spelling.
func HasScope(caller models.Caller, scope models.Scope) error {
	if !caller.HasScope(scope) {
		return refusal.Forbidden("Your scope does not allow to access this resource. Missing allowances: " + string(scope))
	}
	return nil
}

// ClientIsActive admits a suspended or reorganised provider, which still has records to look after.
func ClientIsActive(caller models.Caller) error {
	client := caller.Client
	if client.Closed() || (caller.IsNHS() && !client.Active()) {
		return errClientNotActive
	}
	return nil
}

// IsNHS admits any user of an active NHS client.
func IsNHS(caller models.Caller) error {
	if !caller.IsNHS() {
		return ErrNotAllowed
	}
	return ClientIsActive(caller)
}

// IsNHSSigner admits those who work on requests for the NHS.
func IsNHSSigner(caller models.Caller) error {
	if err := ClientIsActive(caller); err != nil {
		return err
	}
	if !caller.IsNHS() || !caller.HasRole(models.RoleNHSSigner) {
		return ErrNotAllowed
	}
	return nil
}

// VisibleContractor is the one contractor whose records the caller may list, or uuid.Nil for all.
func VisibleContractor(caller models.Caller) uuid.UUID {
	if caller.IsNHS() {
		return uuid.Nil
	}
	return caller.Client.ID
}

// Sees reports whether the caller may read the contractor's records.
func Sees(caller models.Caller, contractor uuid.UUID) bool {
	return caller.IsNHS() || caller.Client.ID == contractor
}

// RequestNotFound also answers for a request of another type than the path's.
func RequestNotFound(id fmt.Stringer) error {
	return refusal.NotFound(fmt.Sprintf("Contract request with id=%s doesn't exist", id))
}

// ContractNotFound also answers for a deleted contract, or one of another type than the path's.
func ContractNotFound(id fmt.Stringer) error {
	return refusal.NotFound(fmt.Sprintf("Contract with id=%s doesn't exist", id))
}

// MayReadRequest takes a nil request for one that was not found.
func MayReadRequest(caller models.Caller, id uuid.UUID, request *models.ContractRequest) error {
	if err := ClientIsActive(caller); err != nil {
		return err
	}
	if request == nil {
		return RequestNotFound(id)
	}
	if !Sees(caller, request.ContractorLegalEntityID) {
		return ErrNotAllowed
	}
	return nil
}

// ErrNoPrintoutYet answers for a request whose text has not been frozen.
var ErrNoPrintoutYet = refusal.Conflict("Incorrect status of contract_request to generate printout form")

// MayReadNHSSignedFile holds while that file waits for the provider's signature.
func MayReadNHSSignedFile(caller models.Caller, request *models.ContractRequest) error {
	if err := ClientIsActive(caller); err != nil {
		return err
	}
	switch {
	case request == nil:
		return refusal.NotFound("Contract Request with this ID doesn't exist")
	case !Sees(caller, request.ContractorLegalEntityID):
		return refusal.Unprocessable("Incorrect contractor_legal_entity_id")
	case request.Status != models.RequestNHSSigned:
		return refusal.Unprocessable("The contract hasn't been signed yet")
	}
	return nil
}

// MayReadContract takes a nil contract for one that was not found.
func MayReadContract(caller models.Caller, id uuid.UUID, contract *models.Contract) error {
	if err := ClientIsActive(caller); err != nil {
		return err
	}
	if contract == nil {
		return ContractNotFound(id)
	}
	if !Sees(caller, contract.ContractorLegalEntityID) {
		return refusal.Forbidden("User is not allowed to view this contract")
	}
	return nil
}

// MayReadEvidence takes the entry from which the caller may read the contract's past. A bundle holds all of it.
func MayReadEvidence(past models.AuditEntry) error {
	if past.Position > 0 {
		return refusal.Forbidden("The evidence of a contract that has changed hands is available to the NHS only")
	}
	return nil
}
