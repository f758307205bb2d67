package telemetry_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
)

func get(handler http.Handler, path string) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	handler.ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, path, nil))
	return recorder
}

func scrape(metrics *telemetry.Metrics) string {
	return get(metrics.Handler(nil), "/metrics").Body.String()
}

func TestRequestsAreCountedUnderBoundedLabels(t *testing.T) {
	t.Parallel()
	metrics := telemetry.NewMetrics()
	metrics.ObserveRequest(http.MethodGet, "/api/contracts", http.StatusOK, time.Millisecond)
	metrics.ObserveRequest(taxNumber, "/api/contracts", http.StatusForbidden, time.Millisecond)
	page := scrape(metrics)
	assert.Contains(t, page, `dohovir_http_requests_total{method="GET",route="/api/contracts",status="200"} 1`)
	assert.Contains(t, page, `dohovir_http_requests_total{method="OTHER",route="/api/contracts",status="403"} 1`)
	assert.Contains(t, page, `dohovir_refusals_total{reason="forbidden",route="/api/contracts"} 1`)
}

func TestMetricsReadFromTheDatabase(t *testing.T) {
	t.Parallel()
	db, url := storetest.New(t)
	sql := storetest.Connect(t, url)
	clinic := sql.AddContractor()
	sql.AddRequest(clinic)
	metrics := telemetry.NewMetrics()
	require.NoError(t, metrics.WatchDatabase(t.Context(), db))
	assert.Contains(t, scrape(metrics), "dohovir_webhook_oldest_undelivered_seconds 0\n")

	metrics.WatchMail(db)
	require.NoError(t, db.StartMailCursor(t.Context(), time.Time{}))
	assert.Contains(t, scrape(metrics), "dohovir_mail_oldest_unsent_seconds 0\n")

	service := notices.New(db, time.Now)
	webhookstest.Register(t, service, nil)
	sql.Exec(`UPDATE contract_requests SET status = 'IN_PROCESS', updated_at = now() - interval '5000 seconds'`)
	sql.AddContracts(clinic, 2)
	require.NoError(t, db.RecordJobSuccess(t.Context(), "expiry", time.Unix(1000, 0)))
	assert.Regexp(t, `dohovir_webhook_oldest_undelivered_seconds 5\d{3}\b`, scrape(metrics), "it ages with no worker running")
	assert.Regexp(t, `dohovir_mail_oldest_unsent_seconds 5\d{3}\b`, scrape(metrics))

	_, err := service.Dispatch(t.Context())
	require.NoError(t, err)
	page := scrape(metrics)
	for _, line := range []string{
		`dohovir_transitions_total{entity="contract",status="VERIFIED"} 2`,
		`dohovir_transitions_total{entity="contract_request",status="IN_PROCESS"} 1`,
		`dohovir_webhook_undelivered{state="pending"} 3`,
		`dohovir_last_success_timestamp_seconds{task="expiry"} 1000`,
		`dohovir_database_up 1`,
	} {
		assert.Contains(t, page, line+"\n")
	}
	assert.NotContains(t, page, `status="NEW"`)

	require.NoError(t, db.Close())
	assert.Contains(t, scrape(metrics), "dohovir_database_up 0\n")
}

func TestAProcessThatIsNotReadyIsStillAlive(t *testing.T) {
	t.Parallel()
	var trouble error
	handler := telemetry.NewMetrics().Handler(func(context.Context) error { return trouble })
	assert.Equal(t, http.StatusOK, get(handler, "/readyz").Code)
	trouble = io.EOF
	assert.Equal(t, http.StatusServiceUnavailable, get(handler, "/readyz").Code)
	assert.Equal(t, http.StatusOK, get(handler, "/healthz").Code)
}

func BenchmarkObserveRequest(b *testing.B) {
	metrics := telemetry.NewMetrics()
	for b.Loop() {
		metrics.ObserveRequest(http.MethodGet, "/api/contracts", http.StatusOK, time.Millisecond)
	}
}
