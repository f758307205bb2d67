package faults

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// TestARestoredBackupGoesOn follows docs/operations.md, with a Temporal that has moved on since the backup.
func TestARestoredBackupGoesOn(t *testing.T) {
	t.Parallel()
	url, media, ca := administeredDatabase(t), t.TempDir(), t.TempDir()
	temporal, namespace := testenv.Temporal(t)
	d, address := newDeployment(t, url, temporal, namespace, media, ca), claimPort(t).Address()
	d.run("migrate")
	before := []*process{d.newServe("serve", address), d.newWorker("worker")}
	start(before...)
	w := d.newWorld(address)
	request := w.NewClinic().NewRequest().Reach(models.RequestNHSSigned)

	dump, copied := filepath.Join(t.TempDir(), "dohovir.dump"), t.TempDir()
	postgresTool(t, "pg_dump", "--format=custom", "--file="+dump, url)
	require.NoError(t, os.CopyFS(copied, os.DirFS(media)))

	request.Do(models.ActionSignMSP).OK()
	later := w.NewClinic().NewRequest().Reach(models.RequestNew)
	for _, p := range before {
		drain(p)
	}

	restoredURL := administeredDatabase(t)
	postgresTool(t, "pg_restore", "--single-transaction", "--no-owner", "--no-comments", "--dbname="+restoredURL, dump)
	restored := newDeployment(t, restoredURL, temporal, namespace, copied, ca)
	restored.run("migrate")
	restored.run("audit", "verify")
	start(restored.newServe("restored-serve", address), restored.newWorker("restored-worker"))
	assert.Contains(t, restored.run("reconcile"), "Runs started: 1. Runs signalled: 1.")

	assert.Equal(t, http.StatusNotFound, w.Official.Call(http.MethodGet, later.Path, nil).Status)
	assert.Equal(t, models.RequestNHSSigned, request.Details().Status)
	request.Do(models.ActionSignMSP).OK()
	restored.run("audit", "verify")
}

// administeredDatabase is as a managed service gives it: its owner is no superuser, and did not make the extensions.
func administeredDatabase(t *testing.T) string {
	administrator := testenv.Database(t)
	owned, owner, password := parseURL(t, administrator), "owner_"+strings.ToLower(rand.Text()), rand.Text()
	execute(t, administrator, fmt.Appendf(nil, `CREATE ROLE %[1]s LOGIN PASSWORD '%[2]s'; ALTER DATABASE %[3]s OWNER TO %[1]s;
		CREATE EXTENSION btree_gist; CREATE EXTENSION pg_trgm`, owner, password, owned.Path[1:]))
	owned.User = url.UserPassword(owner, password)
	return owned.String()
}
