package telemetry

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

var latencyBuckets = []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10, 30}

var knownMethods = []string{
	http.MethodGet, http.MethodPost, http.MethodPatch, http.MethodPut, http.MethodDelete, http.MethodHead, http.MethodOptions,
}

// Metrics are one process's. A nil *Metrics records nothing.
type Metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	failures  prometheus.Counter
	refusals  *prometheus.CounterVec
	durations *prometheus.HistogramVec
	sdk       *sdkSeries
}

// NewMetrics starts with the Go runtime's and the process's own.
func NewMetrics() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	factory := promauto.With(registry)
	return &Metrics{
		registry: registry,
		requests: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "dohovir_http_requests_total", Help: "Requests answered.",
		}, []string{"method", "route", "status"}),
		// A labelled series begins at its first error, where Prometheus sees no increase. This one begins at zero.
		failures: factory.NewCounter(prometheus.CounterOpts{
			Name: "dohovir_http_server_errors_total", Help: "Requests answered with a 5xx.",
		}),
		refusals: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "dohovir_refusals_total", Help: "Requests refused with a 4xx, by the kind of reason.",
		}, []string{"route", "reason"}),
		durations: factory.NewHistogramVec(prometheus.HistogramOpts{
			Name: "dohovir_http_request_duration_seconds", Help: "Time taken to answer.", Buckets: latencyBuckets,
		}, []string{"method", "route"}),
		sdk: newSDKSeries(registry),
	}
}

// ObserveRequest counts an answer. The route must be a template, never a path that a client sent.
func (m *Metrics) ObserveRequest(method, route string, status int, took time.Duration) {
	if m == nil {
		return
	}
	method = KnownMethod(method)
	m.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(method, route).Observe(took.Seconds())
	switch status / 100 {
	case 4:
		m.refusals.WithLabelValues(route, refusalReason(status)).Inc()
	case 5:
		m.failures.Inc()
	}
}

// KnownMethod keeps a method that a client made up out of labels and logs.
func KnownMethod(method string) string {
	if slices.Contains(knownMethods, method) {
		return method
	}
	return "OTHER"
}

// refusalReason goes by the status alone, because a refusal's text can quote its request.
func refusalReason(status int) string {
	switch status {
	case http.StatusUnauthorized:
		return "unauthenticated"
	case http.StatusForbidden:
		return "forbidden"
	case http.StatusNotFound:
		return "not_found"
	case http.StatusConflict:
		return "conflict"
	case http.StatusRequestEntityTooLarge:
		return "too_large"
	case http.StatusUnprocessableEntity:
		return "invalid"
	case http.StatusTooManyRequests:
		return "rate_limited"
	default:
		return "bad_request"
	}
}
