package kep

import (
	"fmt"
	"log/slog"
	"net/url"
	"strings"
)

// UnavailableError is [ErrRevocationUnavailable] with its causes. It names
// nobody but a CA, so it may be logged. It is not for clients, since a reason
// may describe our own network.
type UnavailableError struct {
	// Certificate is a role, such as "the signer's certificate".
	Certificate string
	// Issuer is the CA that should have answered.
	Issuer   string
	Failures []SourceFailure
}

// SourceFailure is why one address gave no answer that could be used.
type SourceFailure struct {
	// Kind is "OCSP" or "CRL".
	Kind    string `json:"kind"`
	Address string `json:"address"`
	Reason  string `json:"reason"`
}

func (e *UnavailableError) Error() string {
	causes := make([]string, len(e.Failures))
	for i, failure := range e.Failures {
		causes[i] = fmt.Sprintf("%s %q: %s", failure.Kind, failure.Address, failure.Reason)
	}
	return fmt.Sprintf("%v: for %s from %q, %s", ErrRevocationUnavailable, e.Certificate, e.Issuer, strings.Join(causes, "; "))
}

func (e *UnavailableError) Unwrap() error { return ErrRevocationUnavailable }

// LogValue gives the causes as fields.
func (e *UnavailableError) LogValue() slog.Value {
	return slog.GroupValue(slog.String("certificate", e.Certificate), slog.String("issuer", e.Issuer), slog.Any("sources", e.Failures))
}

// plainAddress drops a password, and a query, which might name one certificate.
func plainAddress(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return "(malformed)"
	}
	return (&url.URL{Scheme: parsed.Scheme, Host: parsed.Host, Path: parsed.Path}).String()
}
