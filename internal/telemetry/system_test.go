package telemetry_test

import (
	"encoding/json"
	"log/slog"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// This test replaces the default logger, so it is not parallel.
func TestARunningSystemCanBeWatched(t *testing.T) {
	file, err := os.Create(t.TempDir() + "/log")
	require.NoError(t, err)
	defer file.Close()
	s := apitest.Start(t)
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(telemetry.NewLogger(file, slog.LevelDebug))
	require.NoError(t, s.API.Metrics.WatchDatabase(t.Context(), s.Service.Store))

	request := s.NewClinic().NewRequest()
	created := request.Do(models.ActionCreate).OK()
	assigned := request.Send(models.ActionAssign, request.Body(models.ActionAssign), "X-Request-Id", taxNumber, "X-Idempotency-Key", taxNumber).OK()
	s.Official.Call(taxNumber, "/api/contracts/"+taxNumber, nil)
	s.Official.Call(http.MethodGet, "/"+taxNumber, nil)
	_, err = s.Workflows.ExpireNow(t.Context())
	require.NoError(t, err)

	logs, err := os.ReadFile(file.Name())
	require.NoError(t, err)
	activities := map[string][]string{}
	for line := range strings.Lines(string(logs)) {
		var entry struct {
			Activity  string
			RequestID string `json:"request_id"`
		}
		if json.Unmarshal([]byte(line), &entry) == nil && entry.Activity != "" {
			activities[entry.RequestID] = append(activities[entry.RequestID], entry.Activity)
		}
	}
	assert.Subset(t, activities[created.Header.Get("X-Request-Id")], []string{"CheckSignature", "UploadToMedia", "WriteToDatabase"})
	assert.Contains(t, activities[assigned.Header.Get("X-Request-Id")], "WriteToDatabase", "each Update carries its own id")
	assert.NotContains(t, string(logs), taxNumber)

	page := scrape(s.API.Metrics)
	assert.Contains(t, page, `dohovir_http_requests_total{method="PATCH",route="/api/contract_requests/:id/actions/assign",status="200"} 1`)
	assert.Contains(t, page, `dohovir_refusals_total{reason="not_found",route="unknown"} 1`)
	assert.Contains(t, page, `dohovir_transitions_total{entity="contract_request",status="IN_PROCESS"} 1`)
	assert.Contains(t, page, `dohovir_last_success_timestamp_seconds{task="expiry"}`)
	assert.Regexp(t, `temporal_local_activity_execution_latency_seconds_count\{activity_type="WriteToDatabase".*\} [1-9]`, page)
	assert.NotContains(t, page, taxNumber)
	assert.NotContains(t, page, request.ID.String())
}
