package cabinet_test

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/desk"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/cabinet"
	"github.com/dohovir/dohovir/models"
)

func TestEveryPageIsClosedToOthers(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const secret = "Таємн"
	pharmacy := s.NewPharmacy(named(secret + "а аптека"))
	pharmacy.Divisions = pharmacy.NewDivisions(2, func(d *models.Division) { d.Name = secret + "ий підрозділ" })
	reach := func(form string, status models.RequestStatus) *world.Request {
		request := pharmacy.NewRequest()
		request.Application.IDForm, request.Application.MedicalPrograms, request.Application.ContractorBase = form, s.Programs[form], secret
		return request.Reach(status)
	}
	approved, toSign, signed := reach("ND_1", models.RequestApproved), reach("INSULIN_1", models.RequestNHSSigned), reach("PMD_1", models.RequestSigned)
	program := signed.Contract.MedicalPrograms[0]
	provision := pharmacy.NewProvision(signed.Contract.ContractNumber, program, pharmacy.Divisions[0].ID)

	owner := s.signedIn(t, pharmacy.Owner)
	draft := open(t, owner, newGeneral).completed().with("contractor_base", secret).then("?stay").action
	request, contract := requestPath(approved.ID), contractPath(signed.Contract.ID)
	sign, on, off := requestPath(toSign.ID)+"/sign", programPath(signed.Contract.ID, program, "on"), programPath(signed.Contract.ID, program, "off")
	documentOf := func(path string) string { return owner.Open(path).Find(`href="([^"]*/documents/[^"]*)`)[0] }

	// Each route has its addresses for the pharmacy's records. Those in ownPages show every reader their own.
	ownPages := []string{"/cabinet/", "/cabinet/apply", "/cabinet/requests", "/cabinet/contracts", newGeneral}
	table := map[string][]string{
		"GET /{$}": {"/cabinet/"}, "GET /requests": {"/cabinet/requests"}, "GET /contracts": {"/cabinet/contracts"},
		"GET /apply":  {"/cabinet/apply", newGeneral, "/cabinet/apply?again=" + approved.ID.String(), "/cabinet/apply?amend=" + signed.Contract.ID.String()},
		"POST /apply": {"/cabinet/apply"},

		"GET /drafts/{id}": {draft}, "POST /drafts/{id}": {draft}, "GET /drafts/{id}/documents/{document}": {draft + "/documents/statute"},
		"GET /drafts/{id}/discard": {draft + "/discard"}, "POST /drafts/{id}/discard": {draft + "/discard"},
		"GET /drafts/{id}/sign": {draft + "/sign"}, "POST /drafts/{id}/sign": {draft + "/sign"},
		"POST /drafts/{id}/sign/file": {draft + "/sign/file"}, "POST /drafts/{id}/sign/test-key": {draft + "/sign/test-key"},

		"GET /requests/{id}": {request}, "GET /requests/{id}/printout": {request + "/printout"}, "GET /requests/{id}/documents/{document}": {documentOf(request)},
		"GET /requests/{id}/accept": {request + "/accept"}, "POST /requests/{id}/accept": {request + "/accept"},
		"GET /requests/{id}/terminate": {request + "/terminate"}, "POST /requests/{id}/terminate": {request + "/terminate"},
		"GET /requests/{id}/sign": {sign}, "POST /requests/{id}/sign": {sign},
		"POST /requests/{id}/sign/file": {sign + "/file"}, "POST /requests/{id}/sign/test-key": {sign + "/test-key"},

		"GET /contracts/{id}": {contract}, "GET /contracts/{id}/printout": {contract + "/printout"}, "GET /contracts/{id}/pdf": {contract + "/pdf"},
		"GET /contracts/{id}/evidence": {contract + "/evidence"}, "GET /contracts/{id}/documents/{document}": {documentOf(contract)},
		"GET /contracts/{id}/programs/{program}/on": {on}, "POST /contracts/{id}/programs/{program}/on": {on},
		"POST /contracts/{id}/programs/{program}/on/file": {on + "/file"}, "POST /contracts/{id}/programs/{program}/on/test-key": {on + "/test-key"},
		"GET /contracts/{id}/programs/{program}/off": {off}, "POST /contracts/{id}/programs/{program}/off": {off},
	}
	var routes []string
	for _, route := range cabinet.New(web.Backend{Authenticator: s.API.Authenticator, Sandbox: desk.Providers{}}).Routes() {
		if route.Scope != web.AnyVisitor {
			routes = append(routes, route.Method+" "+route.Path)
		} else {
			assert.Regexp(t, `^/(assets|language|sign-in|sign-out)\b`, route.Path, "open to anyone")
		}
	}
	require.ElementsMatch(t, routes, slices.Collect(maps.Keys(table)), "the table has a row for every page")

	// A form that is sound in itself, and names the pharmacy's records wherever it can.
	withForm := func(person *world.Person) *form {
		return open(t, s.signedIn(t, person), newGeneral).with(
			"source", strings.TrimPrefix(contract, "/cabinet/"), "reuse", "statute", "contract_number", signed.Contract.ContractNumber,
			"contractor_owner_id", pharmacy.Owner.Employee.ID.String(), "contractor_divisions", pharmacy.Divisions[0].ID.String(), "divisions", provision.ID.String())
	}
	leaver := pharmacy.NewPerson(models.EmployeeAdmin)
	stranger, dismissed := withForm(s.NewPharmacy().Owner), withForm(leaver)
	leaver.Change(func(p *world.Person) { p.Employee.Status = models.EmployeeDismissed })
	as := func(token string) *form {
		return &form{t: t, reader: webtest.NewReader(t, s.URL).WithCookie(cabinet.Path, sessionCookie, token)}
	}
	visitor, official, unscoped := as(""), as(s.Official.Token()), as(pharmacy.Owner.NewToken(time.Hour, models.ScopeEventRead))
	const changes = `SELECT count(*) FROM audit_entries`
	before := s.Count(t, changes)

	for route, paths := range table {
		for _, path := range paths {
			try := func(f *form) webtest.Page {
				if f.action = path; strings.HasPrefix(route, "POST") {
					return f.send("")
				}
				return f.reader.Get(path)
			}
			if strings.HasPrefix(route, "GET") {
				owner.Open(path)
			}
			assert.True(t, strings.HasPrefix(try(visitor).At, "/cabinet/sign-in?"), "a visitor at %s", route)
			for who, f := range map[string]*form{"another provider": stranger, "a dismissed employee": dismissed, "the NHS": official, "no scope": unscoped} {
				got := try(f)
				if f == unscoped && path == "/cabinet/" {
					assert.NotContains(t, got.Body, `class="rows"`)
					continue
				}
				assert.NotContains(t, got.Body, secret, "%s at %s", who, route)
				if f != stranger || !slices.Contains(ownPages, path) {
					assert.Equal(t, http.StatusForbidden, got.Status, "%s at %s", who, route)
				} else {
					assert.NotRegexp(t, approved.ID.String()+"|"+signed.Contract.ID.String()+`"|`+draft+`|name="drop"`,
						strings.ReplaceAll(got.Body, `value="`+stranger.Get("source"), ""), "%s at %s", who, route)
				}
			}
		}
	}
	assert.Equal(t, before, s.Count(t, changes))
	assert.Equal(t, secret, open(t, owner, draft).Get("contractor_base"))
}

func TestAContractThatHasMovedComesWithoutItsPast(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	former, heir := s.NewPharmacy(named("Колишня аптека")), s.NewPharmacy()
	former.Owner.Change(func(p *world.Person) { p.Party.LastName = "Колишній" })
	moved := former.NewContract()
	moved.ContractorDivisions = heir.DivisionIDs()
	moved.ContractorLegalEntityID, moved.ContractorOwnerID, moved.ContractorPaymentDetails = heir.ID, heir.Owner.Employee.ID, models.PaymentDetails{PayerAccount: "UA" + strings.Repeat("7", 27)}
	s.Load(registry.Document{Contracts: []registry.Contract{moved}})

	r, path := s.signedIn(t, heir.Owner), contractPath(moved.ID)
	for _, page := range []string{path, path + "/printout", "/cabinet/apply?amend=" + moved.ID.String(), "/cabinet/apply?type=REIMBURSEMENT&id_form=PMD_1"} {
		assert.NotRegexp(t, "Колишн|/documents/|"+world.Payment.PayerAccount+"|"+former.Divisions[0].Name+`\b|`+former.Divisions[0].ID.String(), r.Open(page).Body, page)
	}
	assert.NotContains(t, r.Open(path).Body, path+"/evidence")
	assert.Equal(t, http.StatusForbidden, r.Get(path+"/evidence").Status)
	assert.Equal(t, http.StatusForbidden, s.signedIn(t, former.Owner).Get(path).Status)
}
