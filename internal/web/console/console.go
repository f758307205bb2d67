// Package console is the site in which NHS staff do their work.
package console

import (
	"embed"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// Path is where the console is mounted.
const Path = "/console"

//go:embed assets locales templates
var files embed.FS

// visit is a visit to the console.
type visit struct{ *web.Visit }

// New makes the console.
func New(backend web.Backend) *web.Site {
	return &web.Site{
		Backend: backend, Root: Path, SessionCookie: "dohovir_session", Admits: admitStaff, Files: files, Pages: routes(backend),
		Menu: []web.MenuItem{
			{Label: "nav.home", Scope: web.AnyCaller},
			{Section: "requests", Label: "nav.requests", Scope: models.ScopeRequestRead},
			{Section: "contracts", Label: "nav.contracts", Scope: models.ScopeContractRead},
			{Section: "batches", Label: "nav.batches", Scope: models.ScopeRequestRead},
		},
	}
}

func admitStaff(caller models.Caller) error {
	if !caller.IsNHS() {
		return refusal.Forbidden("refusal.not_staff")
	}
	return refusal.First(rules.CallerIsAdmitted(caller), rules.IsNHS(caller))
}

var signedActions = []web.SignedAction{
	{Name: "approve", Action: models.ActionApprove, Scope: models.ScopeRequestUpdate},
	{Name: "decline", Action: models.ActionDecline, Scope: models.ScopeRequestUpdate},
	{Name: "sign", Action: models.ActionSignNHS, Scope: models.ScopeRequestSign},
}

func routes(backend web.Backend) []web.Route {
	routes := []web.Route{
		web.Get("/{$}", web.AnyCaller, (*visit).home),

		web.Get("/requests", models.ScopeRequestRead, (*visit).listRequests),
		web.Get("/requests/export.csv", models.ScopeRequestRead, exportRequests(csvFormat)),
		web.Get("/requests/export.xlsx", models.ScopeRequestRead, exportRequests(xlsxFormat)),
		web.Post("/requests/assign", models.ScopeRequestUpdate, (*visit).assignMany),
		web.Get("/requests/{id}", models.ScopeRequestRead, (*visit).requestPage),
		web.Get("/requests/{id}/printout", models.ScopeRequestRead, (*visit).RequestPrintout),
		web.Get("/requests/{id}/documents/{document}", models.ScopeRequestRead, (*visit).RequestDocument),
		web.Post("/requests/{id}/assign", models.ScopeRequestUpdate, (*visit).assign),
		web.Get("/requests/{id}/terms", models.ScopeRequestUpdate, (*visit).termsPage),
		web.Post("/requests/{id}/terms", models.ScopeRequestUpdate, (*visit).saveTerms),
		web.Get("/requests/{id}/terminate", models.ScopeRequestTerminate, (*visit).EndRequestPage),
		web.Post("/requests/{id}/terminate", models.ScopeRequestTerminate, (*visit).EndRequest),

		web.Get("/contracts", models.ScopeContractRead, (*visit).listContracts),
		web.Get("/contracts/export.csv", models.ScopeContractRead, exportContracts(csvFormat)),
		web.Get("/contracts/export.xlsx", models.ScopeContractRead, exportContracts(xlsxFormat)),
		web.Get("/contracts/{id}", models.ScopeContractRead, (*visit).contractPage),
		web.Get("/contracts/{id}/printout", models.ScopeContractRead, (*visit).ContractPrintout),
		web.Get("/contracts/{id}/pdf", models.ScopeContractRead, (*visit).ContractPDF),
		web.Get("/contracts/{id}/evidence", models.ScopeContractRead, (*visit).Evidence),
		web.Get("/contracts/{id}/documents/{document}", models.ScopeContractRead, (*visit).ContractDocument),
	}
	for _, action := range signedActions {
		routes = append(routes, action.Signing().Routes(backend)...)
	}
	routes = append(routes, amending.Routes(backend)...)
	for _, action := range contractActions {
		path := "/contracts/{id}/" + action.Name
		routes = append(routes, web.Get(path, action.scope, action.page), web.Post(path, action.scope, action.confirm))
	}
	return append(routes, batchRoutes(backend)...)
}
