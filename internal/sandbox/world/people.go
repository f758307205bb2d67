package world

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/models"
)

var address = []models.Address{{
	Type: "RESIDENCE", Country: "UA", Area: "Вигадана", Settlement: "Прикладове", SettlementType: "CITY",
	StreetType: "STREET", Street: "Тестова", Building: "1", Zip: "00000",
}}

// Organisation is a legal entity in the registry.
type Organisation struct {
	models.LegalEntity
	World *World
}

// NewOrganisation adds an active, verified entity, after any edits.
func (w *World) NewOrganisation(kind models.EntityType, edits ...func(*models.LegalEntity)) *Organisation {
	serial := w.serial.Add(1)
	organisation := &Organisation{World: w, LegalEntity: models.LegalEntity{
		ID: uuid.New(), Name: fmt.Sprintf("Вигаданий заклад %d", serial), EDRPOU: fmt.Sprint(90_000_000 + serial),
		Type: kind, Status: models.EntityActive, IsActive: true, NHSVerified: true, Addresses: address,
	}}
	organisation.Change(edits...)
	return organisation
}

// Change edits the entity in the registry.
func (o *Organisation) Change(edits ...func(*models.LegalEntity)) {
	for _, edit := range edits {
		edit(&o.LegalEntity)
	}
	o.World.Load(registry.Document{LegalEntities: []models.LegalEntity{o.LegalEntity}})
}

// Person is an employee with an account, a token and a signing key.
type Person struct {
	Party    models.Party
	Employee models.Employee
	User     models.User
	Employer *Organisation
	// Token has every scope of the employer's side. Key is certified for the person's names when first used.
	Token func() string
	Key   func() *testca.Key
}

// NewPerson adds an active employee whose role is named after the post, after any edits.
func (o *Organisation) NewPerson(post models.EmployeeType, edits ...func(*Person)) *Person {
	w, party, serial := o.World, uuid.New(), o.World.serial.Add(1)
	person := &Person{
		Employer: o,
		Party: models.Party{
			ID: party, TaxID: fmt.Sprint(9_000_000_000 + serial), LastName: "Прикладенко", FirstName: "Тест", SecondName: "Тестович",
		},
		Employee: models.Employee{
			ID: uuid.New(), PartyID: party, LegalEntityID: o.ID, EmployeeType: post, Status: models.EmployeeApproved, IsActive: true,
		},
		User: models.User{ID: uuid.New(), PartyID: party, IsActive: true, Roles: []models.Role{{ClientID: o.ID, Name: string(post)}}},
	}
	person.User.Email = fmt.Sprintf("%s%d@dohovir.example", strings.ToLower(string(post)), serial)
	if post == models.EmployeeDoctor {
		person.Employee.Speciality = &models.Speciality{Speciality: "THERAPIST", SpecialityOfficio: true}
	}
	scopes := models.ProviderScopes
	if o.Type == models.EntityNHS {
		scopes = models.NHSScopes
	}
	person.Token = sync.OnceValue(func() string { return person.NewToken(24*time.Hour, scopes...) })
	person.Key = sync.OnceValue(func() *testca.Key { return w.Issue(person.Subject()) })
	person.Change(edits...)
	return person
}

// NewOfficial adds a person with the NHS's signer role.
func (o *Organisation) NewOfficial(surname string) *Person {
	return o.NewPerson("NHS", func(p *Person) { p.Party.LastName, p.User.Roles[0].Name = surname, models.RoleNHSSigner })
}

// Change edits the person's party, post or account in the registry.
func (p *Person) Change(edits ...func(*Person)) {
	for _, edit := range edits {
		edit(p)
	}
	p.Employer.World.Load(registry.Document{Parties: []models.Party{p.Party}, Employees: []models.Employee{p.Employee}, Users: []models.User{p.User}})
}

// Subject is what a true certificate says of the person.
func (p *Person) Subject() testca.Subject {
	return testca.Subject{
		Surname: p.Party.LastName, GivenNames: p.Party.FirstName + " " + p.Party.SecondName, DRFO: p.Party.TaxID,
		Organization: p.Employer.Name, EDRPOU: p.Employer.EDRPOU,
	}
}

// NewToken issues a token with just these scopes.
func (p *Person) NewToken(ttl time.Duration, scopes ...models.Scope) string {
	w := p.Employer.World
	token, err := identity.IssueToken(w.ctx, w.Store, identity.Grant{UserID: p.User.ID, ClientID: p.Employer.ID, Scopes: scopes, TTL: ttl})
	w.check("issue a token", err)
	return token
}

// Sign makes an envelope with the person's key.
func (p *Person) Sign(content any) []byte { return p.Employer.World.Sign(p.Key(), content) }

// Call is World.Call with the person's token.
func (p *Person) Call(method, path string, body any, headers ...string) Reply {
	return p.Employer.World.Call(p.Token(), method, path, body, headers...)
}
