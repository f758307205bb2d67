package core_test

import (
	"bytes"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// person keeps the caller of their last sign-in, as a call that is on its way does.
type person struct {
	*world.Person
	token  string
	caller models.Caller
	key    *testca.Key
}

func (p *person) hasStanding() bool {
	return p.Employee.Status != models.EmployeeDismissed && p.Employee.IsActive && p.User.IsActive && len(p.User.Roles) > 0
}

func (p *person) sees(contractor uuid.UUID) bool {
	return p.Employer.Type == models.EntityNHS || p.Employer.ID == contractor
}

func (p *person) call(body any) once.Call {
	return once.Call{Caller: p.caller, Body: p.Employer.World.JSON(body)}
}

func (p *person) sign(content any) []byte {
	if p.key == nil {
		p.key = p.Employer.World.Issue(p.Subject())
	}
	return p.Employer.World.Sign(p.key, content)
}

type provider struct {
	*world.Provider
	director *person
	doctors  []models.DoctorRow
}

func newEpisode(t *rapid.T, r *run) *episode {
	e := &episode{
		run: r, t: t, ctx: t.Context(), parentChanged: map[uuid.UUID]bool{}, suspendedHere: map[uuid.UUID]bool{},
		books: books{rows: map[uuid.UUID]row{}, order: map[string]models.IDs{}},
	}
	// Certificates are dated by the real clock, so each episode starts again from it.
	e.clock.Store(time.Now().Add(time.Hour).UnixMicro())
	require.NoError(t, e.SQL.QueryRow(`SELECT last_log_position()`).Scan(&e.position))
	for range 2 {
		e.officials = append(e.officials, e.signIn(&person{Person: e.NHS.NewOfficial("Службовенко")}))
	}
	for _, invented := range []*world.Provider{e.NewClinic(), e.NewPharmacy(), e.NewClinic()} {
		p := &provider{Provider: invented, director: e.signIn(&person{Person: invented.Owner})}
		if p.ContractType == models.Capitation {
			p.doctors = []models.DoctorRow{p.NewDoctorRow(), p.NewDoctorRow()}
		}
		// Only the contract of an entity that is merging can be prolonged.
		e.Load(registry.Document{LegalEntityMerges: []models.LegalEntityMerge{{ID: uuid.New(), MergedFromID: p.ID, MergedToID: e.NHS.ID, IsActive: true}}})
		e.providers = append(e.providers, p)
	}
	e.importFile("import contract", e.newFile(e.providers[0], models.Capitation))
	e.importFile("import contract", e.newFile(e.providers[1], models.Reimbursement))
	e.importFile("import contract", e.newFile(e.providers[2], models.GBCBP))
	return e
}

func (e *episode) signIn(p *person) *person {
	p.token = p.NewToken(24*time.Hour, slices.Concat(models.NHSScopes, models.ProviderScopes)...)
	var err error
	p.caller, err = e.API.Authenticator.Authenticate(e.ctx, p.token)
	require.NoError(e.t, err)
	return p
}

func (e *episode) people() []*person {
	people := slices.Clone(e.officials)
	for _, p := range e.providers {
		people = append(people, p.director)
	}
	return people
}

func (e *episode) provider(id uuid.UUID) *provider {
	return e.providers[slices.IndexFunc(e.providers, func(p *provider) bool { return p.ID == id })]
}

// orAnyone is mostly the person whose part it is.
func (e *episode) orAnyone(proper *person) *person {
	if e.oneIn(12) {
		return pick(e, e.people())
	}
	return proper
}

func (e *episode) load(name string, document registry.Document) error {
	_, err := registry.Import(e.ctx, e.Store, bytes.NewReader(e.JSON(document)), registry.Options{Now: e.now})
	e.check(step{name: name, err: err, idle: name == "import again"})
	return err
}

// disturb changes the registry, and notes how to change it back.
func (e *episode) disturb(name string, change, mend func(), document func() registry.Document) {
	change()
	require.NoError(e.t, e.load(name, document()))
	e.mends = append(e.mends, func() {
		mend()
		require.NoError(e.t, e.load("mend the registry", document()))
	})
}

func (e *episode) mendRegistry() {
	if len(e.mends) > 0 {
		mend := e.mends[0]
		e.mends = e.mends[1:]
		mend()
	}
}

func (e *episode) changePerson() {
	p := pick(e, e.people())
	if !p.hasStanding() {
		return
	}
	document := func() registry.Document {
		return registry.Document{Parties: []models.Party{p.Party}, Employees: []models.Employee{p.Employee}, Users: []models.User{p.User}}
	}
	roles, suspends := p.User.Roles, true
	switch e.below(5) {
	case 0, 1:
		e.disturb("dismiss", func() { p.Employee.Status = models.EmployeeDismissed }, func() { p.Employee.Status = models.EmployeeApproved }, document)
	case 2:
		p.Party.LastName, p.key = fmt.Sprint("Перейменованенко-", e.steps), nil
		require.NoError(e.t, e.load("rename", document()))
	case 3:
		// Losing the last role revokes the token, so they sign in again when they have it back.
		e.disturb("take the role away", func() { p.User.Roles = []models.Role{} }, func() { p.User.Roles = roles; e.signIn(p) }, document)
		suspends = false
	case 4:
		e.disturb("change the role", func() { p.User.Roles = []models.Role{{ClientID: p.Employer.ID, Name: "READER"}} }, func() {
			if p.User.Roles = roles; p.hasStanding() {
				e.signIn(p)
			}
		}, document)
		suspends = false
	}
	unsuspended := e.all(contractsTable, func(c row) bool { return c.live() && c.Owner == p.Employee.ID && !c.Suspended })
	require.False(e.t, suspends && len(unsuspended) > 0, "promise 7: an owner's leaving or renaming suspends their contracts")
}

func (e *episode) changeEntity() {
	p := pick(e, e.providers)
	document := func() registry.Document { return registry.Document{LegalEntities: []models.LegalEntity{p.LegalEntity}} }
	if p.Status != models.EntityActive || e.oneIn(2) {
		e.rename(p)
		return
	}
	status := oneOf(e, models.EntitySuspended, models.EntitySuspended, models.EntityClosed)
	e.disturb("entity "+string(status), func() { p.Status = status }, func() { p.Status = models.EntityActive }, document)
	closed := status == models.EntityClosed
	require.Empty(e.t, e.all(contractsTable, func(c row) bool { return c.Contractor == p.ID && c.live() && (closed || !c.Suspended) }), "promise 7")
	require.Empty(e.t, e.all(requestsTable, func(r row) bool { return r.Contractor == p.ID && r.open() && closed }), "promise 7")
}

func (e *episode) rename(p *provider) {
	p.Name = fmt.Sprint("Вигаданий заклад із новою назвою ", e.steps)
	require.NoError(e.t, e.load("rename the entity", registry.Document{LegalEntities: []models.LegalEntity{p.LegalEntity}}))
}

func (e *episode) changeDivision() {
	division := &pick(e, e.providers).Divisions[e.below(2)]
	document := func() registry.Document { return registry.Document{Divisions: []models.Division{*division}} }
	if e.oneIn(2) {
		e.disturb("close a division", func() { division.Status = "INACTIVE" }, func() { division.Status = models.DivisionActive }, document)
	} else {
		e.disturb("lose the DLS status", func() { division.DLSVerified = false }, func() { division.DLSVerified = true }, document)
	}
}

// read is the half of promise 4 that is about reading. It goes through the routes, which judge standing.
func (e *episode) read() {
	p, table := pick(e, e.people()), oneOf(e, contractsTable, requestsTable)
	record := pick(e, e.all(table, func(r row) bool { return r.Type != "GB_CBP" }))
	if record.ID == uuid.Nil {
		return
	}
	reply := e.Call(p.token, http.MethodGet, "/api/"+table+"/"+record.ID.String()+oneOf(e, "", "/history"), nil)
	require.Less(e.t, reply.Status, 500, "%s", reply)
	if reply.Succeeded() {
		require.True(e.t, p.hasStanding() && p.sees(record.Contractor), "promise 4: %s", reply)
		for _, other := range e.providers {
			require.False(e.t, !p.sees(other.ID) && bytes.Contains(reply.Body, []byte(other.ID.String())), "promise 4: another's past is in %s", reply)
		}
	}
	e.check(step{name: fmt.Sprint("read ", reply.Status), idle: true})
}

func (e *episode) passTime() {
	const day = 24 * time.Hour
	e.clock.Add(oneOf(e, time.Hour, day, day, 3*day, 11*day, 25*day).Microseconds())
	e.check(step{name: "pass time", idle: true})
}
