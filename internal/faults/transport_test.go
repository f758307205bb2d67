package faults

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

const (
	keyHeader = "X-Idempotency-Key"
	// onlyHeader asks for a single attempt, at the `serve` whose address it gives.
	onlyHeader = "X-Test-Only"
	// hung is when an attempt that has had no answer counts as a fault of the service.
	hung = time.Minute
)

// retrier is a well-behaved client: it gives each call a key, and after a 503 or
// a broken connection sends it again, to the other `serve`. It notes all that it is told.
type retrier struct {
	addresses []string
	transport *http.Transport
	turn      atomic.Int64

	mu    sync.Mutex
	heard heard
}

// heard sums up the attempts.
type heard struct {
	Attempts, Broken, Unavailable int
	Slowest503                    time.Duration
	// Wrong are answers that no outage excuses.
	Wrong []string
}

func (r *retrier) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	if only := request.Header.Get(onlyHeader); only != "" {
		return r.attempt(request, only)
	}
	if request.Header.Get(keyHeader) == "" {
		request.Header.Set(keyHeader, rand.Text())
	}
	for turn := r.turn.Add(1); ; turn++ {
		response, err := r.attempt(request, r.addresses[int(turn)%len(r.addresses)])
		if err == nil && response.StatusCode < http.StatusInternalServerError {
			return response, nil
		}
		if err == nil {
			_ = response.Body.Close()
		}
		select {
		case <-request.Context().Done():
			return nil, request.Context().Err()
		case <-time.After(200 * time.Millisecond): // sooner than Retry-After asks, to press harder
		}
	}
}

func (r *retrier) attempt(request *http.Request, address string) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(request.Context(), hung)
	defer cancel()
	request = request.Clone(ctx)
	request.URL.Host = address
	if request.GetBody != nil {
		request.Body, _ = request.GetBody()
	}
	began := time.Now()
	response, err := r.transport.RoundTrip(request)
	if err == nil {
		var body []byte
		body, err = io.ReadAll(response.Body)
		_ = response.Body.Close()
		response.Body = io.NopCloser(bytes.NewReader(body))
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.heard.note(request.Method+" "+request.URL.Path, response, err, time.Since(began))
	if err != nil {
		return nil, err
	}
	return response, nil
}

func (h *heard) note(call string, response *http.Response, err error, took time.Duration) {
	h.Attempts++
	switch {
	case errors.Is(err, context.DeadlineExceeded) && took >= hung:
		h.Wrong = append(h.Wrong, call+" hung")
	case err != nil:
		h.Broken++
	case response.StatusCode == http.StatusServiceUnavailable && response.Header.Get("Retry-After") != "":
		h.Unavailable++
		h.Slowest503 = max(h.Slowest503, took)
	case response.StatusCode >= http.StatusInternalServerError:
		h.Wrong = append(h.Wrong, fmt.Sprintf("%s answered %d, request_id %s", call, response.StatusCode, response.Header.Get("X-Request-Id")))
	}
}

func (r *retrier) summary() heard {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.heard
}
