package main

import (
	"encoding/pem"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/doctor"
	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/cloudtest"
	"github.com/dohovir/dohovir/internal/testkit/identitytest"
	"github.com/dohovir/dohovir/internal/testkit/mailtest"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/worker"
	"github.com/dohovir/dohovir/workflows"
)

func TestDoctor(t *testing.T) {
	s, provider := apitest.Start(t), identitytest.Start(t)
	address := os.Getenv(testenv.TemporalVariable)
	ca, err := testca.OpenNamed(t.TempDir(), "Кваліфікований надавач")
	require.NoError(t, err)
	soundSettings(t)
	set := func(t *testing.T, settings ...string) {
		for _, setting := range settings {
			name, value, _ := strings.Cut(setting, "=")
			t.Setenv("DOHOVIR_"+name, value)
		}
	}
	media := os.Getenv("DOHOVIR_MEDIA")
	set(t, "DATABASE_URL="+s.DatabaseURL, "TEMPORAL_ADDRESS="+address, "TEMPORAL_NAMESPACE="+s.Namespace, "TEMPORAL_TASK_QUEUE="+s.Workflows.TaskQueue,
		"TRUST="+ca.TrustDir(), "ALLOW_SANDBOX_CA=false", "WEBHOOK_KEY=9be7235c4f1d9c0b7a52e8836d10c4fa",
		"OIDC_ISSUER="+provider.Options().Issuer, "OIDC_AUDIENCE=contracts")
	_, err = printed(t, "migrate")
	require.NoError(t, err)

	// finds demands exactly these lines beside the good and the skipped ones.
	finds := func(t *testing.T, patterns ...string) string {
		t.Helper()
		output, err := printed(t, "doctor")
		bad := regexp.MustCompile(`(?m)^(FAULT|warning) .*$`).FindAllString(output, -1)
		require.Len(t, bad, len(patterns), output)
		for i, pattern := range patterns {
			assert.Regexp(t, pattern, bad[i])
		}
		assert.Equal(t, strings.Contains(output, "FAULT"), err != nil, "it exits with an error only on a fault")
		return output
	}

	t.Run("a form that allows no programme", func(t *testing.T) {
		list := func(form string, ids ...string) {
			s.Load(registry.Document{Parameters: map[string]registry.Values{rules.ProgramParameter(form): ids}})
		}
		insulins, general := uuid.UUIDs(s.Programs["INSULIN_1"]).Strings(), uuid.UUIDs(s.Programs["GENERAL"]).Strings()
		defer list("INSULIN_1", insulins...)
		defer list("ND_1", s.Programs["ND_1"][0].String())
		list("ND_1")
		// An unknown programme closes a form that needs its whole list, and no other.
		list("INSULIN_1", insulins[0], uuid.NewString())
		list("GENERAL", general[0], uuid.NewString())
		finds(t, `^warning +programmes +every pharmacy would be refused under INSULIN_1 \(\w+_INSULIN\), ND_1 \(\w+_DIABET\): import`)
	})

	t.Run("a sound system, which it leaves as it was", func(t *testing.T) {
		position := s.Count(t, `SELECT last_log_position()`)
		assert.NotContains(t, finds(t), "skipped")
		assert.Equal(t, position, s.Count(t, `SELECT last_log_position()`))
		left, err := os.ReadDir(media)
		require.NoError(t, err)
		assert.Empty(t, left)
	})
	t.Run("on Temporal Cloud", func(t *testing.T) {
		set(t, "TEMPORAL_ADDRESS="+cloudtest.Start(t, address).Address)
		finds(t)
	})
	t.Run("a missing search attribute", func(t *testing.T) {
		_, namespace := testenv.Temporal(t)
		require.NoError(t, engine.Keywords{Temporal: s.Temporal, Namespace: namespace, Keys: workflows.SearchAttributes[1:]}.Ensure(t.Context()))
		set(t, "TEMPORAL_NAMESPACE="+namespace)
		finds(t, `^FAULT +search attributes +the namespace lacks RequestStatus: run`, `^FAULT +Schedules .* is missing`, `^FAULT +workers`)
	})
	t.Run("no worker", func(t *testing.T) {
		require.NoError(t, worker.SetUp(t.Context(), s.Temporal, s.Namespace, "idle"))
		set(t, "TEMPORAL_TASK_QUEUE=idle")
		finds(t, `^FAULT +workers +no worker polls the task queue "idle": start`)
	})
	t.Run("a paused Schedule", func(t *testing.T) {
		expiry := s.Temporal.ScheduleClient().GetHandle(t.Context(), s.Workflows.TaskQueue+"-expiry")
		require.NoError(t, expiry.Pause(t.Context(), client.SchedulePauseOptions{}))
		finds(t, `^warning +Schedules +paused: \S+-expiry\.`)
		require.NoError(t, expiry.Unpause(t.Context(), client.ScheduleUnpauseOptions{}))
	})
	t.Run("a provider that is down", func(t *testing.T) {
		provider.SetDown(true)
		defer provider.SetDown(false)
		finds(t, `^FAULT +OIDC .*DOHOVIR_OIDC_ISSUER`)
	})
	t.Run("a mail server", func(t *testing.T) {
		server, roots := mailtest.Start(t, "smtp"), filepath.Join(t.TempDir(), "roots.pem")
		require.NoError(t, os.WriteFile(roots, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate.Raw}), 0o600))
		set(t, "SMTP_URL="+server.Options.URL, "SMTP_FROM="+server.Options.From, "SMTP_CA="+roots, "SMTP_USER="+mailtest.User, "SMTP_PASSWORD="+mailtest.Password)
		assert.Regexp(t, `good +SMTP +the server answers`, finds(t))
		assert.Empty(t, server.Messages())
		set(t, "SMTP_PASSWORD=wrong")
		finds(t, `^FAULT +SMTP .*answered 535 to DOHOVIR_SMTP_USER and DOHOVIR_SMTP_PASSWORD`)
	})
	t.Run("a clock that is wrong", func(t *testing.T) {
		database := doctor.Database{Store: s.Service.Store}
		for shift, want := range map[time.Duration]doctor.Level{-time.Hour: doctor.Fault, time.Hour: doctor.Fault, 40 * time.Second: doctor.Warning} {
			assert.Equal(t, want, database.Clock(func() time.Time { return time.Now().Add(shift) })(t.Context()).Level, shift)
		}
	})

	sandboxCA, err := testca.Open(t.TempDir())
	require.NoError(t, err)
	// Root can write anywhere, except over a folder.
	unwritable, absent := t.TempDir(), filepath.Join(t.TempDir(), "unmounted")
	require.NoError(t, os.MkdirAll(filepath.Join(unwritable, ".write-check", "taken"), 0o700))
	_, unused := storetest.New(t)
	for name, c := range map[string]struct{ setting, line string }{
		"a read-only database": {"DATABASE_URL=" + s.DatabaseURL + "&default_transaction_read_only=on", `^FAULT +writes +the database is read-only: turn`},
		"no database":          {"DATABASE_URL=", `^FAULT +database +DOHOVIR_DATABASE_URL is not set`},
		"no schema":            {"DATABASE_URL=" + testenv.Database(t), "^FAULT +schema .*run `dohovir migrate`"},
		"no registry":          {"DATABASE_URL=" + unused, "^warning +registry .*`dohovir import`"},
		"no webhook key":       {"WEBHOOK_KEY=", `^warning +webhook secrets .*set DOHOVIR_WEBHOOK_KEY`},
		"no namespace":         {"TEMPORAL_NAMESPACE=another", `^FAULT +Temporal .*--create-namespace`},
		"unwritable media":     {"MEDIA=" + unwritable, `^FAULT +media +it cannot be written`},
		"absent media":         {"MEDIA=" + absent, `^FAULT +media +there is no folder`},
		"an empty trust list":  {"TRUST=" + t.TempDir(), "^FAULT +trust list +the trust list holds no CA.*`dohovir trust update`"},
		"a test CA":            {"TRUST=" + ca.TrustDir() + "," + sandboxCA.TrustDir(), `^FAULT +trust list +it holds the test CA "Dohovir sandbox`},
		"a weak secret":        {"LINK_SECRET=short", `^FAULT +settings +DOHOVIR_LINK_SECRET`},
	} {
		t.Run(name, func(t *testing.T) {
			set(t, c.setting)
			finds(t, c.line)
		})
	}
	assert.NoDirExists(t, absent)
}
