package api

import (
	"net/http"

	"github.com/dohovir/dohovir/models"
)

const (
	requestsPath   = "/api/contract_requests"
	contractsPath  = "/api/contracts"
	provisionsPath = "/api/medical_program_provision"
)

// Route is one operation that takes a token. Its Path has no {type} segment: see normalise.
type Route struct {
	Method, Path string
	// Scope is empty if any valid token will do.
	Scope  models.Scope
	gate   gate
	handle func(*API, *call) (reply, error)
}

// Routes is the whole API, apart from the signed links and the health checks.
var Routes = []Route{
	{http.MethodPost, requestsPath, models.ScopeRequestCreate, createGate, (*API).initialize},
	{http.MethodPost, requestsPath + "/actions/validate", models.ScopeRequestCreate, createGate, (*API).validate},
	{http.MethodPost, requestsPath + "/:id", models.ScopeRequestCreate, createGate, act(models.ActionCreate)},
	{http.MethodPut, requestsPath + "/:id", models.ScopeRequestCreate, createGate, act(models.ActionCreate)},
	{http.MethodPatch, requestsPath + "/:id", models.ScopeRequestUpdate, usualGate, act(models.ActionUpdate)},
	{http.MethodPatch, requestsPath + "/:id/actions/assign", models.ScopeRequestUpdate, usualGate, act(models.ActionAssign)},
	{http.MethodPatch, requestsPath + "/:id/actions/approve", models.ScopeRequestUpdate, usualGate, act(models.ActionApprove)},
	{http.MethodPatch, requestsPath + "/:id/actions/decline", "contract_requests:update", declineGate, act(models.ActionDecline)},
	{http.MethodPatch, requestsPath + "/:id/actions/approve_msp", models.ScopeRequestApprove, usualGate, act(models.ActionApproveMSP)},
	{http.MethodPatch, requestsPath + "/:id/actions/sign_nhs", models.ScopeRequestSign, usualGate, act(models.ActionSignNHS)},
	{http.MethodPatch, requestsPath + "/:id/actions/sign_msp", models.ScopeRequestSign, usualGate, act(models.ActionSignMSP)},
	{http.MethodPatch, requestsPath + "/:id/actions/terminate", models.ScopeRequestTerminate, usualGate, act(models.ActionTerminate)},
	{http.MethodGet, requestsPath, models.ScopeRequestRead, usualGate, (*API).listRequests},
	{http.MethodGet, requestsPath + "/:id", models.ScopeRequestRead, usualGate, (*API).getRequest},
	{http.MethodGet, requestsPath + "/:id/printout_content", models.ScopeRequestRead, usualGate, (*API).getRequestPrintout},
	{http.MethodGet, requestsPath + "/:id/signed_content", models.ScopeRequestRead, usualGate, (*API).getNHSSignedFile},
	{http.MethodGet, requestsPath + "/:id/history", models.ScopeRequestRead, usualGate, (*API).getRequestHistory},

	{http.MethodGet, requestsPath + "/actions/files_to_sign", models.ScopeRequestUpdate, batchGate, (*API).getFilesToSign},
	{http.MethodPost, batchesPath, models.ScopeRequestUpdate, batchGate, (*API).sendBatch},
	{http.MethodGet, batchesPath + "/:id", models.ScopeRequestUpdate, batchGate, (*API).getBatch},
	{http.MethodGet, batchesPath + "/:id/rows", models.ScopeRequestUpdate, batchGate, (*API).listBatchRows},

	{http.MethodGet, contractsPath, models.ScopeContractRead, usualGate, (*API).listContracts},
	{http.MethodGet, contractsPath + "/:id", models.ScopeContractRead, usualGate, (*API).getContract},
	{http.MethodGet, contractsPath + "/:id/printout_content", models.ScopeContractRead, usualGate, (*API).getContractPrintout},
	{http.MethodGet, contractsPath + "/:id/pdf", models.ScopeContractRead, usualGate, (*API).getContractPDF},
	{http.MethodPatch, contractsPath + "/:id/actions/terminate", models.ScopeContractTerminate, terminateGate, (*API).terminateContract},
	{http.MethodPatch, contractsPath + "/:id/actions/suspend", models.ScopeContractUpdate, usualGate, (*API).suspendContract},
	{http.MethodPatch, contractsPath + "/:id/actions/resume", models.ScopeContractUpdate, usualGate, (*API).resumeContract},
	{http.MethodPatch, contractsPath + "/:id/actions/update", models.ScopeContractUpdate, usualGate, (*API).prolongContract},
	{http.MethodPost, contractsPath + "/:id/actions/amend", models.ScopeRequestCreate, usualGate, act(models.ActionAmend)},
	{http.MethodGet, contractsPath + "/:id/employees", models.ScopeContractRead, usualGate, (*API).listContractDoctors},
	{http.MethodPatch, contractsPath + "/:id/employees/actions/update", models.ScopeContractWrite, usualGate, (*API).updateContractDoctor},
	{http.MethodGet, contractsPath + "/:id/history", models.ScopeContractRead, usualGate, (*API).getContractHistory},
	{http.MethodGet, contractsPath + "/:id/evidence", models.ScopeContractRead, usualGate, (*API).getEvidence},

	{http.MethodGet, provisionsPath, models.ScopeProvisionRead, usualGate, (*API).listProvisions},
	{http.MethodPost, provisionsPath, models.ScopeProvisionWrite, usualGate, (*API).createProvisions},
	{http.MethodPatch, provisionsPath + "/:id/actions/deactivate", models.ScopeProvisionWrite, usualGate, (*API).deactivateProvision},

	{http.MethodGet, "/api/admin/contracts", models.ScopePrivateRead, adminGate, (*API).listPrivateContracts},
	{http.MethodPost, "/api/admin/contracts", models.ScopePrivateWrite, adminGate, (*API).createPrivateContract},
	{http.MethodGet, "/api/admin/contracts/:id", models.ScopePrivateRead, adminGate, (*API).getPrivateContract},
	{http.MethodPut, "/api/admin/contracts/:id", models.ScopePrivateWrite, adminGate, (*API).updatePrivateContract},
	{http.MethodDelete, "/api/admin/contracts/:id", models.ScopePrivateWrite, adminGate, (*API).deletePrivateContract},
	{http.MethodGet, "/api/admin/contract_divisions", models.ScopePrivateRead, adminGate, (*API).listPrivateDivisions},
	{http.MethodPost, "/api/admin/contract_divisions", models.ScopePrivateWrite, adminGate, (*API).addPrivateDivision},
	{http.MethodGet, "/api/admin/contract_divisions/:id", models.ScopePrivateRead, adminGate, (*API).getPrivateDivision},
	{http.MethodPut, "/api/admin/contract_divisions/:id", models.ScopePrivateWrite, adminGate, (*API).updatePrivateDivision},
	{http.MethodDelete, "/api/admin/contract_divisions/:id", models.ScopePrivateWrite, adminGate, (*API).deletePrivateDivision},
	{http.MethodGet, "/api/admin/contract_employees", models.ScopePrivateRead, adminGate, (*API).listPrivateEmployees},
	{http.MethodPost, "/api/admin/contract_employees", models.ScopePrivateWrite, adminGate, (*API).addPrivateEmployee},
	{http.MethodGet, "/api/admin/contract_employees/:id", models.ScopePrivateRead, adminGate, (*API).getPrivateEmployee},
	{http.MethodPut, "/api/admin/contract_employees/:id", models.ScopePrivateWrite, adminGate, (*API).updatePrivateEmployee},
	{http.MethodDelete, "/api/admin/contract_employees/:id", models.ScopePrivateWrite, adminGate, (*API).deletePrivateEmployee},

	{http.MethodGet, "/api/events", models.ScopeEventRead, usualGate, (*API).listEvents},
	{http.MethodGet, "/api/events/:id", models.ScopeEventRead, usualGate, (*API).getEvent},

	{http.MethodPut, "/api/admin/registry", models.ScopeRegistryWrite, adminGate, (*API).importRegistry},
	{http.MethodGet, "/api/dictionaries", "", usualGate, (*API).listDictionaries},
	{http.MethodGet, "/api/v2/dictionaries", "", usualGate, (*API).listDictionaryTrees},
	{http.MethodGet, "/api/medical_programs", models.ScopeProgramRead, usualGate, (*API).listPrograms},
	{http.MethodGet, "/api/medical_programs/:id", models.ScopeProgramRead, usualGate, (*API).getProgram},
}
