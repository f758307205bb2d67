package deploy_test

import (
	"net/http"
	"net/http/httptest"
	"os/exec"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

const ruleTests = "testdata/alerts_test.yml"

// distinct lists what a pattern's first group finds in a file, sorted.
func distinct(t *testing.T, path, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(read(t, path), -1) {
		found = append(found, match[1])
	}
	require.NotEmpty(t, found)
	slices.Sort(found)
	return slices.Compact(found)
}

func TestEveryDocumentedAlertFires(t *testing.T) {
	t.Parallel()
	output, err := exec.Command(testenv.Program(t, "promtool"), "test", "rules", ruleTests).CombinedOutput()
	require.NoError(t, err, "%s", output)

	var file struct {
		Tests []struct {
			Cases []struct {
				Alert  string     `yaml:"alertname"`
				Firing []struct{} `yaml:"exp_alerts"`
			} `yaml:"alert_rule_test"`
		}
	}
	require.NoError(t, yaml.Unmarshal([]byte(read(t, ruleTests)), &file))
	var fired []string
	for _, test := range file.Tests {
		for _, expected := range test.Cases {
			if len(expected.Firing) > 0 {
				fired = append(fired, expected.Alert)
			}
		}
	}
	alerts := distinct(t, "alerts.yml", `- alert: (\w+)`)
	assert.Subset(t, fired, alerts)
	assert.Equal(t, alerts, distinct(t, "../docs/monitoring.md", "`(Dohovir[A-Z]\\w+)`"))
}

// The rule tests invent their series, so this holds them to what a process really exports.
func TestTheAlertsReadMetricsThatExist(t *testing.T) {
	t.Parallel()
	db, _ := storetest.New(t)
	require.NoError(t, db.RecordJobSuccess(t.Context(), "expiry", time.Now()))
	metrics := telemetry.NewMetrics()
	require.NoError(t, metrics.WatchDatabase(t.Context(), db))
	metrics.WatchMail(db)
	metrics.Temporal().Counter("temporal_workflow_task_execution_failed").Inc(1)
	scrape := func() string {
		recorder := httptest.NewRecorder()
		metrics.Handler(nil).ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, "/metrics", nil))
		return recorder.Body.String()
	}
	for _, name := range distinct(t, "alerts.yml", `\b((?:dohovir|temporal|process)_\w+)`) {
		assert.Contains(t, scrape(), "\n# TYPE "+name+" ")
	}

	metrics.ObserveRequest(http.MethodGet, "/api/contracts", http.StatusNotFound, 0)
	assert.Contains(t, scrape(), "\ndohovir_http_server_errors_total 0\n")
	metrics.ObserveRequest(http.MethodGet, "/api/events", http.StatusServiceUnavailable, 0)
	assert.Contains(t, scrape(), "\ndohovir_http_server_errors_total 1\n")
}
