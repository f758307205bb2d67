package api_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// routeCase is a route that takes a token: how to call it soundly, and whom it turns away in which words.
// The tests of access, of the OpenAPI document and of hostile values all run over routeCases.
type routeCase struct {
	route string
	scope models.Scope
	// gate is the route's wording for a bad token or scope.
	gate gateWording
	// stranger is what another provider gets, though it holds every scope.
	stranger outcome
	// prepare sets up the provider's records, so that the call succeeds once.
	prepare func(*world.Provider) soundCall
	// only, if set, is the one contract type that the route serves.
	only models.ContractType
	// public marks a route with a scope whose answer is the same for every provider.
	public bool
}

type outcome struct {
	status  int
	message string
}

var (
	notAllowed     = outcome{http.StatusForbidden, "User is not allowed to perform this action"}
	notYourRequest = outcome{http.StatusConflict, "Invalid contract_request id"}
	notYoursToView = outcome{http.StatusForbidden, "User is not allowed to view this contract"}
	// ownDataOnly is a success that shows nothing of the other provider.
	ownDataOnly = outcome{status: http.StatusOK}
)

var routeCases = []routeCase{
	{route: "POST /api/contract_requests", scope: "contract_request:create", gate: createWording, stranger: ownDataOnly,
		prepare: bareCall},
	{route: "POST /api/contract_requests/actions/validate", scope: "contract_request:create", gate: createWording, stranger: ownDataOnly,
		prepare: dryRunCall},
	{route: "POST /api/contract_requests/{id}", scope: "contract_request:create", gate: createWording, stranger: notYourRequest,
		prepare: requestAction(models.ActionCreate, "")},
	{route: "PUT /api/contract_requests/{id}", scope: "contract_request:create", gate: createWording, stranger: notYourRequest,
		prepare: requestAction(models.ActionCreate, "")},
	{route: "PATCH /api/contract_requests/{id}/actions/assign", scope: "contract_request:update", stranger: notAllowed,
		prepare: requestAction(models.ActionAssign, models.RequestNew)},
	{route: "PATCH /api/contract_requests/{id}", scope: "contract_request:update", stranger: notAllowed,
		prepare: requestAction(models.ActionUpdate, models.RequestInProcess)},
	{route: "PATCH /api/contract_requests/{id}/actions/approve", scope: "contract_request:update", stranger: notAllowed,
		prepare: requestAction(models.ActionApprove, models.RequestInProcess)},
	{route: "PATCH /api/contract_requests/{id}/actions/decline", scope: "contract_requests:update", stranger: notAllowed,
		prepare: requestAction(models.ActionDecline, models.RequestInProcess)},
	{route: "PATCH /api/contract_requests/{id}/actions/approve_msp", scope: "contract_request:approve",
		stranger: outcome{403, "Client is not allowed to modify contract_request"},
		prepare:  requestAction(models.ActionApproveMSP, models.RequestApproved)},
	{route: "PATCH /api/contract_requests/{id}/actions/sign_nhs", scope: "contract_request:sign", stranger: outcome{403, "Invalid client id"},
		prepare: requestAction(models.ActionSignNHS, models.RequestPendingNHSSign)},
	{route: "PATCH /api/contract_requests/{id}/actions/sign_msp", scope: "contract_request:sign", stranger: outcome{403, "Invalid client_id"},
		prepare: requestAction(models.ActionSignMSP, models.RequestNHSSigned)},
	{route: "PATCH /api/contract_requests/{id}/actions/terminate", scope: "contract_request:terminate", stranger: notAllowed,
		prepare: requestAction(models.ActionTerminate, models.RequestNew)},
	{route: "GET /api/contract_requests", scope: "contract_request:read", stranger: ownDataOnly, prepare: requestAt(models.RequestApproved)},
	{route: "GET /api/contract_requests/{id}", scope: "contract_request:read", stranger: notAllowed, prepare: requestAt(models.RequestSigned)},
	{route: "GET /api/contract_requests/{id}/history", scope: "contract_request:read", stranger: notAllowed, prepare: requestAt(models.RequestInProcess)},
	{route: "GET /api/contract_requests/{id}/printout_content", scope: "contract_request:read", stranger: notAllowed,
		prepare: requestAt(models.RequestPendingNHSSign)},
	{route: "GET /api/contract_requests/{id}/signed_content", scope: "contract_request:read",
		stranger: outcome{422, "Incorrect contractor_legal_entity_id"}, prepare: requestAt(models.RequestNHSSigned)},

	{route: "GET /api/contract_requests/actions/files_to_sign", scope: "contract_request:update", stranger: notAllowed, prepare: filesToSignCall},
	{route: sendBatchRoute, scope: "contract_request:update", stranger: notAllowed, prepare: sheetCall},
	{route: "GET /api/batches/{id}", scope: "contract_request:update", stranger: notAllowed, prepare: finishedBatch},
	{route: "GET /api/batches/{id}/rows", scope: "contract_request:update", stranger: notAllowed, prepare: finishedBatch},

	{route: "GET /api/contracts", scope: "contract:read", stranger: ownDataOnly, prepare: signedContract},
	{route: "GET /api/contracts/{id}", scope: "contract:read", stranger: notYoursToView, prepare: importedContract},
	{route: "GET /api/contracts/{id}/printout_content", scope: "contract:read", stranger: notYoursToView, prepare: importedContract},
	{route: "GET /api/contracts/{id}/pdf", scope: "contract:read", stranger: notYoursToView, prepare: signedContract},
	{route: "GET /api/contracts/{id}/history", scope: "contract:read", stranger: notYoursToView, prepare: importedContract},
	{route: "GET /api/contracts/{id}/evidence", scope: "contract:read", stranger: notYoursToView, prepare: signedContract},
	{route: "PATCH /api/contracts/{id}/actions/terminate", scope: "contract:terminate", gate: terminateWording, stranger: notAllowed, prepare: terminationCall},
	{route: "PATCH /api/contracts/{id}/actions/suspend", scope: "contract:update", stranger: notAllowed, prepare: suspensionCall(true)},
	{route: "PATCH /api/contracts/{id}/actions/resume", scope: "contract:update", stranger: notAllowed, prepare: suspensionCall(false)},
	{route: "PATCH /api/contracts/{id}/actions/update", scope: "contract:update", stranger: notAllowed, prepare: prolongationCall},
	{route: "POST /api/contracts/{id}/actions/amend", scope: "contract_request:create", stranger: notAllowed, prepare: amendmentCall},
	{route: "GET /api/contracts/{id}/employees", scope: "contract:read", stranger: notYoursToView, prepare: staffedContract, only: models.Capitation},
	{route: "PATCH /api/contracts/{id}/employees/actions/update", scope: "contract:write", stranger: outcome{403, "Invalid client id"},
		prepare: doctorUpdateCall, only: models.Capitation},

	{route: "GET /api/medical_program_provision", scope: "medical_program_provision:read", stranger: ownDataOnly,
		prepare: activeProvision, only: models.Reimbursement},
	{route: "POST /api/medical_program_provision", scope: "medical_program_provision:write",
		stranger: outcome{422, "Your legal entity has no reimbursement contract with number {number} or it is not active"},
		prepare:  provisionOrderCall, only: models.Reimbursement},
	{route: "PATCH /api/medical_program_provision/{id}/actions/deactivate", scope: "medical_program_provision:write",
		stranger: outcome{409, "Medical program provision does not belong to user’s legal entity"},
		prepare:  activeProvision, only: models.Reimbursement},

	{route: "GET /api/events", scope: "event:read", stranger: ownDataOnly, prepare: firstEvent},
	{route: "GET /api/events/{id}", scope: "event:read", stranger: outcome{404, "Event with id={id} doesn't exist"}, prepare: firstEvent},

	{route: "GET /api/dictionaries", stranger: ownDataOnly, prepare: bareCall},
	{route: "GET /api/v2/dictionaries", stranger: ownDataOnly, prepare: bareCall},
	{route: "GET /api/medical_programs", scope: "medical_program:read", stranger: ownDataOnly, prepare: bareCall, public: true},
	{route: "GET /api/medical_programs/{id}", scope: "medical_program:read", stranger: ownDataOnly, prepare: firstProgram, public: true},

	adminCase("PUT /api/admin/registry", "registry:write", registryCall),
	adminCase("GET /api/admin/contracts", "private_contracts:read", privateContractAt),
	adminCase("POST /api/admin/contracts", "private_contracts:write", newPrivateContractCall),
	adminCase("GET /api/admin/contracts/{id}", "private_contracts:read", privateContractAt),
	adminCase("PUT /api/admin/contracts/{id}", "private_contracts:write", resending(newPrivateContractCall, "contracts")),
	adminCase("DELETE /api/admin/contracts/{id}", "private_contracts:write", privateContractAt),
	adminCase("GET /api/admin/contract_divisions", "private_contracts:read", privateDivisionAt),
	adminCase("POST /api/admin/contract_divisions", "private_contracts:write", newPrivateDivisionCall),
	adminCase("GET /api/admin/contract_divisions/{id}", "private_contracts:read", privateDivisionAt),
	adminCase("PUT /api/admin/contract_divisions/{id}", "private_contracts:write", resending(newPrivateDivisionCall, "contract_divisions")),
	adminCase("DELETE /api/admin/contract_divisions/{id}", "private_contracts:write", privateDivisionAt),
	adminCase("GET /api/admin/contract_employees", "private_contracts:read", privateEmployeeAt),
	adminCase("POST /api/admin/contract_employees", "private_contracts:write", newPrivateEmployeeCall),
	adminCase("GET /api/admin/contract_employees/{id}", "private_contracts:read", privateEmployeeAt),
	adminCase("PUT /api/admin/contract_employees/{id}", "private_contracts:write", resending(newPrivateEmployeeCall, "contract_employees")),
	adminCase("DELETE /api/admin/contract_employees/{id}", "private_contracts:write", privateEmployeeAt),
}

func adminCase(route string, scope models.Scope, prepare func(*world.Provider) soundCall) routeCase {
	return routeCase{route: route, scope: scope, gate: adminWording, stranger: notAllowed, prepare: prepare}
}

func TestEveryRouteHasACase(t *testing.T) {
	var listed []string
	for _, c := range routeCases {
		listed = append(listed, c.route)
	}
	assert.ElementsMatch(t, served(), listed, "routeCases needs one row for each route")
}

// soundCall is a call that is ready to be sent, whole or damaged.
type soundCall struct {
	actor *world.Person
	// id and number fill {id} and {number} in the path and in messages.
	id     uuid.UUID
	number string
	// content is the JSON body or, if sign is set, what is signed.
	content any
	sign    func(signer *world.Person, content []byte) []byte
	// query is what the route demands after its path.
	query string
	// repeatable marks a write that can succeed again and again.
	repeatable bool

	provider     *world.Provider
	method, path string
}

// ready prepares the call for a new provider of the type, on the untyped path.
func (c routeCase) ready(w *world.World, contractType models.ContractType) soundCall {
	newProvider := w.NewClinic
	if c.only == models.Reimbursement || (c.only == "" && contractType == models.Reimbursement) {
		newProvider = w.NewPharmacy
	}
	provider := newProvider()
	call := c.prepare(provider)
	call.provider = provider
	call.method, call.path, _ = strings.Cut(call.fill(c.route), " ")
	return call
}

func (c soundCall) fill(text string) string {
	return strings.NewReplacer("{id}", c.id.String(), "{number}", c.number).Replace(text)
}

// bodyBy makes the body that the person would send for the content.
func (c soundCall) bodyBy(sender *world.Person, content any) []byte {
	w := c.provider.World
	if c.sign == nil {
		return w.JSON(content)
	}
	return w.JSON(world.Signed(c.sign(sender, w.JSON(content))))
}

func (c soundCall) body() []byte { return c.bodyBy(c.actor, c.content) }

func (c soundCall) send(token string, body []byte, headers ...string) world.Reply {
	return c.provider.World.Call(token, c.method, strings.TrimSuffix(c.path+"?"+c.query, "?"), body, headers...)
}
