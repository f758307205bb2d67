package telemetry

import (
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.temporal.io/sdk/client"
)

// sdkLabels are the SDK's tags that are kept. Each has few values, and Prometheus needs the set fixed.
var sdkLabels = [...]string{
	"workflow_type", "activity_type", "task_queue", "worker_type", "poller_type", "operation", "status_code", "failure_reason", "cause",
}

// Temporal receives the SDK's own metrics.
func (m *Metrics) Temporal() client.MetricsHandler {
	if m == nil {
		return client.MetricsNopHandler
	}
	return &sdkHandler{series: m.sdk}
}

type sdkSeries struct {
	counters family[*prometheus.CounterVec]
	gauges   family[*prometheus.GaugeVec]
	timers   family[*prometheus.HistogramVec]
}

func newSDKSeries(registry *prometheus.Registry) *sdkSeries {
	const help = "From the Temporal SDK."
	return &sdkSeries{
		counters: family[*prometheus.CounterVec]{registry: registry, create: func(name string) *prometheus.CounterVec {
			return prometheus.NewCounterVec(prometheus.CounterOpts{Name: name + "_total", Help: help}, sdkLabels[:])
		}},
		gauges: family[*prometheus.GaugeVec]{registry: registry, create: func(name string) *prometheus.GaugeVec {
			return prometheus.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, sdkLabels[:])
		}},
		timers: family[*prometheus.HistogramVec]{registry: registry, create: func(name string) *prometheus.HistogramVec {
			return prometheus.NewHistogramVec(prometheus.HistogramOpts{Name: name + "_seconds", Help: help, Buckets: latencyBuckets}, sdkLabels[:])
		}},
	}
}

// family registers a metric when the SDK first names it.
type family[Vec prometheus.Collector] struct {
	registry *prometheus.Registry
	create   func(name string) Vec
	byName   sync.Map
}

func (f *family[Vec]) named(name string) Vec {
	found, known := f.byName.Load(name)
	if !known {
		if found, known = f.byName.LoadOrStore(name, f.create(name)); !known {
			// A name that Prometheus refuses costs that one metric, and must not stop a worker.
			_ = f.registry.Register(found.(Vec))
		}
	}
	return found.(Vec)
}

type sdkHandler struct {
	series *sdkSeries
	values [len(sdkLabels)]string
}

func (h *sdkHandler) WithTags(tags map[string]string) client.MetricsHandler {
	tagged := *h
	for i, label := range sdkLabels {
		if value, set := tags[label]; set {
			tagged.values[i] = value
		}
	}
	return &tagged
}

func (h *sdkHandler) Counter(name string) client.MetricsCounter {
	return sdkCounter{h.series.counters.named(name).WithLabelValues(h.values[:]...)}
}

func (h *sdkHandler) Gauge(name string) client.MetricsGauge {
	return sdkGauge{h.series.gauges.named(name).WithLabelValues(h.values[:]...)}
}

func (h *sdkHandler) Timer(name string) client.MetricsTimer {
	return sdkTimer{h.series.timers.named(name).WithLabelValues(h.values[:]...)}
}

type (
	sdkCounter struct{ counter prometheus.Counter }
	sdkGauge   struct{ gauge prometheus.Gauge }
	sdkTimer   struct{ histogram prometheus.Observer }
)

func (c sdkCounter) Inc(by int64)            { c.counter.Add(float64(by)) }
func (g sdkGauge) Update(value float64)      { g.gauge.Set(value) }
func (t sdkTimer) Record(took time.Duration) { t.histogram.Observe(took.Seconds()) }
