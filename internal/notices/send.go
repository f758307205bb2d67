package notices

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/dohovir/dohovir/models"
)

const (
	// AttemptTimeout bounds one attempt, from connecting to the last byte read.
	AttemptTimeout = 10 * time.Second
	// longestAnswer bounds an answer's headers, and how much of its body is read to keep the connection.
	longestAnswer = 64 << 10
)

// Message is a webhook's body.
type Message struct {
	// Type is such as contract_request.status_changed.
	Type      string       `json:"type"`
	Timestamp time.Time    `json:"timestamp"`
	Data      models.Event `json:"data"`
}

var happenings = map[models.EventType]string{
	models.EventCreation:     "created",
	models.EventStatusChange: "status_changed",
	models.EventStateChange:  "state_changed",
	models.EventReminder:     "ending_soon",
}

// These statuses speak of the endpoint as a whole. Any other but 410 is its verdict on one event.
var downStatuses = []int{http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout}

// answer is how one attempt went.
type answer struct {
	result            string
	taken, down, gone bool
	retryAfter        time.Duration
}

func newClient() *http.Client {
	return &http.Client{
		Timeout: AttemptTimeout,
		// The operator approved one address, and a redirect would let its owner choose another.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			Proxy:                  http.ProxyFromEnvironment,
			MaxResponseHeaderBytes: longestAnswer,
			DisableCompression:     true,
			MaxIdleConns:           256,
			IdleConnTimeout:        30 * time.Second,
		},
	}
}

func (s *Service) send(ctx context.Context, endpoint models.WebhookEndpoint, event models.Event) answer {
	var err error
	if endpoint.Secret, _, err = s.Keys.open(endpoint); err != nil {
		return answer{result: err.Error(), down: true}
	}
	request, err := signedRequest(ctx, endpoint, event)
	if err != nil {
		return answer{result: "the stored URL or secret is damaged", down: true}
	}
	response, err := s.client.Do(request)
	if err != nil {
		return answer{result: describe(err, "HTTP"), down: true}
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, longestAnswer)

	seconds, _ := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 31)
	return answer{
		result:     fmt.Sprintf("HTTP %d", response.StatusCode),
		taken:      response.StatusCode/100 == 2,
		down:       slices.Contains(downStatuses, response.StatusCode),
		gone:       response.StatusCode == http.StatusGone,
		retryAfter: time.Duration(seconds) * time.Second,
	}
}

func signedRequest(ctx context.Context, endpoint models.WebhookEndpoint, event models.Event) (*http.Request, error) {
	kind := strings.ToLower(string(event.EntityType)) + "." + happenings[event.EventType]
	body, err := json.Marshal(Message{Type: kind, Timestamp: event.EventTime, Data: event})
	if err != nil {
		return nil, err
	}
	signer, err := standardwebhooks.NewWebhook(endpoint.Secret)
	if err != nil {
		return nil, err
	}
	// The receiver compares this with its own clock, so it is always the real time.
	sent := time.Now()
	signature, err := signer.Sign(event.ID.String(), sent, body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint.URL, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Dohovir")
	request.Header.Set(standardwebhooks.HeaderWebhookID, event.ID.String())
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(sent.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	return request, nil
}

// describe names a failure in fixed words, because the error's own may quote the URL or whatever the endpoint sent.
func describe(err error, protocol string) string {
	var name *net.DNSError
	var certificate *tls.CertificateVerificationError
	var network net.Error
	switch {
	case errors.As(err, &name):
		return "host not found"
	case errors.As(err, &certificate):
		return "TLS certificate not accepted"
	case errors.Is(err, syscall.ECONNREFUSED):
		return "connection refused"
	case errors.As(err, &network) && network.Timeout():
		return "timed out"
	default:
		return "no valid " + protocol + " answer"
	}
}
