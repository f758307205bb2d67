// Package cabinet is the site for a clinic or a pharmacy that has no system of its own.
package cabinet

import (
	"embed"
	"slices"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// Path is where the cabinet is mounted.
const Path = "/cabinet"

//go:embed assets locales templates
var files embed.FS

// visit is a visit to the cabinet.
type visit struct{ *web.Visit }

// New makes the cabinet.
func New(backend web.Backend) *web.Site {
	return &web.Site{
		Backend: backend, Root: Path, SessionCookie: "dohovir_cabinet", Admits: admitProviders, Files: files, Pages: routes(backend),
		Menu: []web.MenuItem{
			{Label: "nav.home", Scope: web.AnyCaller},
			{Section: "requests", Label: "nav.requests", Scope: models.ScopeRequestRead},
			{Section: "contracts", Label: "nav.contracts", Scope: models.ScopeContractRead},
		},
	}
}

func admitProviders(caller models.Caller) error {
	if caller.IsNHS() {
		return refusal.Forbidden("refusal.not_provider")
	}
	return refusal.First(rules.CallerIsAdmitted(caller), rules.ClientIsActive(caller))
}

func routes(backend web.Backend) []web.Route {
	return slices.Concat([]web.Route{
		web.Get("/{$}", web.AnyCaller, (*visit).home),

		web.Get("/apply", models.ScopeRequestCreate, (*visit).applyPage),
		web.PostWithDocuments("/apply", models.ScopeRequestCreate, (*visit).saveDraft),
		web.Get("/drafts/{id}", models.ScopeRequestCreate, (*visit).draftPage),
		web.PostWithDocuments("/drafts/{id}", models.ScopeRequestCreate, (*visit).saveDraft),
		web.Get("/drafts/{id}/documents/{document}", models.ScopeRequestCreate, (*visit).draftDocument),
		web.Get("/drafts/{id}/discard", models.ScopeRequestCreate, (*visit).discardPage),
		web.Post("/drafts/{id}/discard", models.ScopeRequestCreate, (*visit).discard),

		web.Get("/requests", models.ScopeRequestRead, (*visit).listRequests),
		web.Get("/requests/{id}", models.ScopeRequestRead, (*visit).requestPage),
		web.Get("/requests/{id}/printout", models.ScopeRequestRead, (*visit).RequestPrintout),
		web.Get("/requests/{id}/documents/{document}", models.ScopeRequestRead, (*visit).RequestDocument),
		web.Get("/requests/{id}/accept", models.ScopeRequestApprove, (*visit).acceptPage),
		web.Post("/requests/{id}/accept", models.ScopeRequestApprove, (*visit).accept),
		web.Get("/requests/{id}/terminate", models.ScopeRequestTerminate, (*visit).EndRequestPage),
		web.Post("/requests/{id}/terminate", models.ScopeRequestTerminate, (*visit).EndRequest),

		web.Get("/contracts", models.ScopeContractRead, (*visit).listContracts),
		web.Get("/contracts/{id}", models.ScopeContractRead, (*visit).contractPage),
		web.Get("/contracts/{id}/printout", models.ScopeContractRead, (*visit).ContractPrintout),
		web.Get("/contracts/{id}/pdf", models.ScopeContractRead, (*visit).ContractPDF),
		web.Get("/contracts/{id}/evidence", models.ScopeContractRead, (*visit).Evidence),
		web.Get("/contracts/{id}/documents/{document}", models.ScopeContractRead, (*visit).ContractDocument),
		web.Get(programPath+"/off", models.ScopeProvisionWrite, (*visit).turnOffPage),
		web.Post(programPath+"/off", models.ScopeProvisionWrite, (*visit).turnOff),
	}, draftSigning().Routes(backend), countersigning().Routes(backend), turningOn().Routes(backend))
}
