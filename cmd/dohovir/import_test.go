package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/storetest"
)

func TestImportLoadsTheManualsExample(t *testing.T) {
	_, url := storetest.New(t)
	manual, err := os.ReadFile("../../docs/import.md")
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "registry.json")
	require.NoError(t, os.WriteFile(file, regexp.MustCompile("(?s)```json(.*?)```").FindSubmatch(manual)[1], 0o600))

	out, err := printed(t, "import", "--database-url", url, file)

	require.NoError(t, err)
	assert.Equal(t, `KEY             READ  ADDED  CHANGED
dictionaries    1     1      0
divisions       1     1      0
legal_entities  1     1      0
`, out)
}

func TestImportSucceedsWhileTemporalIsAway(t *testing.T) {
	t.Parallel()
	_, url := storetest.New(t)
	db := storetest.Connect(t, url)
	entity := db.AddContractor()
	db.AddRequest(entity)
	notTemporal := httptest.NewServer(http.NotFoundHandler())
	defer notTemporal.Close()
	var command importCommand
	command.Target.Production = servers{
		Database: databaseSettings{DatabaseURL: url},
		Temporal: temporalSettings{TemporalAddress: notTemporal.Listener.Addr().String(), TemporalNamespace: "dohovir", TemporalTaskQueue: "dohovir"},
	}
	document := fmt.Sprintf(`{"legal_entities": [{"id": %q, "name": "Вигадана", "edrpou": "1", "type": "MSP", "status": "CLOSED"}]}`, entity)

	var out, warnings strings.Builder
	require.NoError(t, command.load(t.Context(), strings.NewReader(document), &out, &warnings))

	assert.Contains(t, out.String(), "Requests terminated: 1.")
	assert.Equal(t, "warning: Temporal did not answer: the requests have ended, and reconciliation will close their workflows\n", warnings.String())
	assert.Equal(t, 1, db.Count(`SELECT count(*) FROM contract_requests WHERE status = 'TERMINATED'`))
}
