package faults

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// release1 holds what commit ae73331 stored: see its README.
const release1 = "testdata/v1/"

func saved(t *testing.T, name string) []byte {
	data, err := os.ReadFile(release1 + name)
	require.NoError(t, err)
	if strings.HasSuffix(name, ".gz") {
		unzipped, err := gzip.NewReader(bytes.NewReader(data))
		require.NoError(t, err)
		data, err = io.ReadAll(unzipped)
		require.NoError(t, err)
	}
	return data
}

func savedJSON[T any](t *testing.T, name string) (value T) {
	require.NoError(t, json.Unmarshal(saved(t, name), &value))
	return value
}

// upgraded is release 1's data under today's binary.
type upgraded struct {
	*deployment
	*world.World
	named map[string]uuid.UUID
	nhs   string
}

func TestWhatRelease1StoredGoesOn(t *testing.T) {
	url, media, ca := testenv.Database(t), t.TempDir(), t.TempDir()
	execute(t, url, saved(t, "database.sql.gz"))
	require.NoError(t, errors.Join(os.CopyFS(media, os.DirFS(release1+"media")), os.CopyFS(ca, os.DirFS(release1+"ca"))))
	d, address := onSharedServers(t, url, media, ca), claimPort(t).Address()
	d.env = append(d.env, "DOHOVIR_ALLOW_NO_REVOCATION_SOURCE=true", "DOHOVIR_RETENTION=87600h",
		"DOHOVIR_CAPITATION_WAIT_DAYS=3650", "DOHOVIR_REIMBURSEMENT_WAIT_DAYS=3650")
	d.run("migrate")
	start(d.newServe("serve", address), d.newWorker("worker"))
	u := upgraded{deployment: d, World: world.Join(t.Context(), d.system(address)), named: savedJSON[map[string]uuid.UUID](t, "names.json")}
	u.nhs, _ = u.person(u.named["official"], models.NHSScopes)

	u.readsBackAsItWas(t)
	u.wrongRowsAreMended(t)
	u.lastImportUndoesNothing(t)
	u.openRequestsFinish(t)
	assert.Contains(t, d.run("verify", release1+"bundle.zip"), "Valid and trusted.")
	assert.Contains(t, d.run("audit", "verify", "--digest", strings.TrimSpace(string(saved(t, "digest")))), "with what you kept")
}

// person gives an employee a token and a new key.
func (u upgraded) person(employee uuid.UUID, scopes []models.Scope) (token string, key *testca.Key) {
	grant, subject := identity.Grant{Scopes: scopes, TTL: time.Hour}, testca.Subject{}
	require.NoError(u.t, u.sql.QueryRow(`SELECT u.id, l.id, l.edrpou, p.tax_id, p.last_name FROM employees e JOIN parties p ON p.id = e.party_id
		JOIN users u ON u.party_id = p.id JOIN legal_entities l ON l.id = e.legal_entity_id WHERE e.id = $1`, employee).
		Scan(&grant.UserID, &grant.ClientID, &subject.EDRPOU, &subject.DRFO, &subject.Surname))
	token, err := identity.IssueToken(u.t.Context(), u.store, grant)
	require.NoError(u.t, err)
	return token, u.Issue(subject)
}

func (u upgraded) get(path string) world.Reply { return u.Call(u.nhs, http.MethodGet, path, nil).OK() }

func (u upgraded) contract(name string) views.Contract {
	return world.Data[views.Contract](u.get("/api/contracts/" + u.named[name].String()))
}

func (u upgraded) readsBackAsItWas(t *testing.T) {
	mended := models.IDs{u.named["provision_of_expired"], u.named["provision_of_renumbered"]}.Set()
	for path, before := range savedJSON[map[string]any](t, "replies.json.gz") {
		reply := u.get(path)
		now := world.Data[any](reply)
		if items, isList := before.([]any); isList {
			// A mend adds to a history, and changes two provisions.
			for _, item := range items {
				if id, _ := models.ParseID(fmt.Sprint(item.(map[string]any)["id"])); !mended[id] {
					assert.Contains(t, now, item, path)
				}
			}
			continue
		}
		for field, value := range before.(map[string]any) {
			assert.Equal(t, value, now.(map[string]any)[field], "%s %s", path, field)
		}
		for _, document := range reply.Envelope().Urgent.Documents {
			u.Call("", http.MethodGet, document.URL, nil).OK()
		}
	}
	repeat := u.Call(u.nhs, http.MethodPatch, "/api/contracts/"+u.named["suspended_here"].String()+"/actions/suspend",
		[]byte(`{"reason":"Перевірка"}`), "X-Idempotency-Key", "suspend-once")
	assert.True(t, world.Data[views.Contract](repeat).IsSuspended, "an old key still gets its first answer")
}

func (u upgraded) wrongRowsAreMended(t *testing.T) {
	mends := column[string](u.deployment, `SELECT record_type FROM audit_entries
		WHERE position > (SELECT max(position) FROM audit_digests) AND changed_by = $1 ORDER BY 1`, models.SystemUser)
	assert.Equal(t, []string{"contract_employees", "medical_program_provisions", "medical_program_provisions"}, mends)
	for name, active := range map[string]bool{
		"provision_of_expired": false, "provision_of_renumbered": false, "provision_in_other_case": true, "provision_without_licence": true,
	} {
		assert.Equal(t, []bool{active}, column[bool](u.deployment, `SELECT is_active FROM medical_program_provisions WHERE id = $1`, u.named[name]), name)
	}
	assert.Equal(t, []bool{true}, column[bool](u.deployment, `SELECT end_date = start_date FROM contract_employees
		WHERE contract_id = $1 AND end_date IS NOT NULL`, u.named["signed_contract"]))
}

func (u upgraded) lastImportUndoesNothing(t *testing.T) {
	file := savedJSON[registry.Document](t, "last-import.json.gz")
	for key, count := range u.Load(file).Counts {
		assert.Zero(t, count.Changed+count.Added, key)
	}
	for i := range file.Contracts {
		file.Contracts[i].IsSuspended = false
		if file.Contracts[i].ID == u.named["imported_twice"] {
			file.Contracts[i].IssueCity = "Київ"
		}
	}
	assert.NotContains(t, strings.Join(u.Load(file).Warnings, "\n"), "overwrote")
	assert.Equal(t, "Київ", u.contract("imported_twice").IssueCity, "a file goes back on an earlier file")
	assert.False(t, u.contract("suspended_by_file").IsSuspended)
	assert.True(t, u.contract("suspended_here").IsSuspended)
	assert.Len(t, u.contract("doctor_removed").Doctors, 1)
	assert.Equal(t, "2207-12-31", u.contract("prolonged").EndDate.String())
}

func (u upgraded) openRequestsFinish(t *testing.T) {
	signedEarlier := savedJSON[map[string]json.RawMessage](t, "signed.json.gz")
	open := column[uuid.UUID](u.deployment, `SELECT id FROM contract_requests WHERE status NOT IN ('SIGNED', 'DECLINED', 'TERMINATED')`)
	require.Len(t, open, 8)
	for _, id := range open {
		r := u.resume(id)
		for _, action := range world.Lifecycle {
			if body, found := signedEarlier[id.String()+" "+string(action)]; found {
				r.Send(action, body).OK()
				r.Status = action.Transition().To
			}
		}
		if id == u.named["request_stale_amendment"] {
			assert.Equal(t, http.StatusConflict, r.Do(models.ActionSignMSP).Status)
			r.Do(models.ActionTerminate).OK()
			continue
		}
		if id == u.named["request_half_kopeck"] {
			r.Send(models.ActionApprove, world.Signed(u.Official.Sign(r.Approval()))).OK()
			r.Status = models.RequestApproved
		}
		contract := r.Reach(models.RequestSigned).Details().ContractID
		bundle := filepath.Join(t.TempDir(), "bundle.zip")
		require.NoError(t, os.WriteFile(bundle, u.get("/api/contracts/"+contract.String()+"/evidence").Body, 0o600))
		assert.Contains(t, u.run("verify", bundle), "Valid and trusted.")
	}
}

// resume gives a stored request the people who take it on.
func (u upgraded) resume(id uuid.UUID) *world.Request {
	details := world.Data[views.Request](u.get("/api/contract_requests/" + id.String()))
	actor := func(employee uuid.UUID, scopes []models.Scope) *world.Person {
		token, key := u.person(employee, scopes)
		return &world.Person{
			Employee: models.Employee{ID: employee}, Employer: &world.Organisation{World: u.World},
			Token: func() string { return token }, Key: func() *testca.Key { return key },
		}
	}
	u.Official = actor(u.named["official"], models.NHSScopes)
	u.Stamp = u.Issue(testca.Subject{Stamp: true, EDRPOU: column[string](u.deployment, `SELECT edrpou FROM legal_entities WHERE type = 'NHS'`)[0]})
	entity := models.LegalEntity{ID: details.Contractor.ID, Name: details.Contractor.Name, EDRPOU: details.Contractor.EDRPOU}
	return &world.Request{ID: id, Path: "/api/contract_requests/" + id.String(), Status: details.Status, Provider: &world.Provider{
		Organisation: &world.Organisation{LegalEntity: entity, World: u.World}, ContractType: details.Type,
		Owner: actor(details.ContractorOwnerID, models.ProviderScopes),
	}}
}
