package faults

import (
	"bytes"
	"flag"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

const (
	savedDatabase = "testdata/earlier/database.sql"
	savedMedia    = "testdata/earlier/media"
)

var saveSchema = flag.Int64("save-schema", 0, "write testdata/earlier anew, at this migration")

func TestAnEarlierDatabaseIsMigratedAndItsRequestFinished(t *testing.T) {
	url, media := testenv.Database(t), t.TempDir()
	dump, err := os.ReadFile(savedDatabase)
	require.NoError(t, err)
	execute(t, url, dump)
	require.NoError(t, os.CopyFS(media, os.DirFS(savedMedia)))
	d, address := onSharedServers(t, url, media, t.TempDir()), claimPort(t).Address()

	refusal, err := d.command("worker").CombinedOutput()
	require.Error(t, err)
	require.Contains(t, string(refusal), "run `dohovir migrate`")
	d.run("migrate")
	start(d.newServe("serve", address), d.newWorker("worker"))
	assert.Contains(t, d.run("reconcile"), "Runs started: 1.")

	var id, user, provider uuid.UUID
	var owner testca.Subject
	require.NoError(t, d.sql.QueryRow(`SELECT r.id, u.id, l.id, l.edrpou, p.tax_id, p.last_name FROM contract_requests r
		JOIN legal_entities l ON l.id = r.contractor_legal_entity_id JOIN users u ON u.id = r.inserted_by JOIN parties p ON p.id = u.party_id
		WHERE r.status = 'NHS_SIGNED'`).Scan(&id, &user, &provider, &owner.EDRPOU, &owner.DRFO, &owner.Surname))
	token := strings.TrimSpace(d.run("token", "issue", "--user", user.String(), "--client", provider.String(),
		"--scope", "contract_request:read contract_request:sign"))
	w, path := world.Join(t.Context(), d.system(address)), "/api/contract_requests/"+id.String()

	signedByNHS := world.Data[struct{ Content []byte }](w.Call(token, http.MethodGet, path+"/signed_content", nil)).Content
	reply := w.Call(token, http.MethodPatch, path+"/actions/sign_msp", world.Signed(w.Sign(w.Issue(owner), signedByNHS)))
	assert.Equal(t, models.ContractVerified, world.Data[views.Contract](reply).Status)
	documents := reply.Envelope().Urgent.Documents
	assert.Len(t, documents, 5)
	for _, document := range documents {
		w.Call("", http.MethodGet, document.URL, nil).OK()
	}
	d.run("audit", "verify")
}

// TestSaveAnEarlierDatabase makes the files for the test above: see testdata/earlier/README.md.
func TestSaveAnEarlierDatabase(t *testing.T) {
	if *saveSchema == 0 {
		t.Skip("runs only with -save-schema")
	}
	url, media := testenv.Database(t), t.TempDir()
	d, address := onSharedServers(t, url, media, t.TempDir()), claimPort(t).Address()
	d.run("migrate")
	start(d.newServe("serve", address), d.newWorker("worker"))
	request := d.newWorld(address).NewClinic().NewRequest().Reach(models.RequestNew)
	// The rules allow no period so far ahead, and a nearer one would expire and take the test with it.
	execute(t, url, []byte(`UPDATE contract_requests SET start_date = '2099-01-01', end_date = '2099-12-31'`))
	request.Reach(models.RequestNHSSigned)
	require.False(t, t.Failed())

	earlierURL := testenv.Database(t)
	storetest.MigrateTo(t, earlierURL, *saveSchema)
	execute(t, earlierURL, append([]byte("SET session_replication_role = replica;\n"), plainDump(t, url,
		"--data-only", "--on-conflict-do-nothing", "--exclude-table=goose_db_version*", "--exclude-table=*tokens", "--exclude-table=operations")...))

	require.NoError(t, os.RemoveAll(savedMedia))
	require.NoError(t, os.CopyFS(savedMedia, os.DirFS(media)))
	require.NoError(t, os.WriteFile(savedDatabase, plainDump(t, earlierURL), 0o644))
}

func postgresTool(t *testing.T, name string, args ...string) []byte {
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), testenv.Program(t, name), args...)
	command.Stderr = &complaints
	output, err := command.Output()
	require.NoError(t, err, "%s", &complaints)
	return output
}

// plainDump is SQL alone, without pg_dump's comments and its commands for psql.
func plainDump(t *testing.T, url string, options ...string) []byte {
	dump := postgresTool(t, "pg_dump", append(options, "--column-inserts", "--no-owner", "--no-privileges", url)...)
	return regexp.MustCompile(`(?m)^(--.*|\\(un)?restrict .*)?\n`).ReplaceAll(dump, nil)
}

// execute has a connection to itself, since a dump changes its session's settings.
func execute(t *testing.T, url string, script []byte) {
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), string(script))
	require.NoError(t, err)
}
