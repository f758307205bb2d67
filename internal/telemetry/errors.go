package telemetry

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/dohovir/dohovir/internal/refusal"
)

const longestError = 1000

// The drivers have no types for these failures, and print the value after these words.
var quotedByDriver = regexp.MustCompile(`(?s)(unable to encode|Scan error on column index \d+, name "\w*").*`)

// SafeError is an error's text without the parts that can quote data:
// PostgreSQL's messages, refusals' texts, drivers' values and URLs' paths.
func SafeError(err error) string {
	if err == nil {
		return ""
	}
	text := quotedByDriver.ReplaceAllString(redact(err.Error(), err), "$1")
	if len(text) > longestError {
		text = text[:longestError] + "…"
	}
	return strings.ToValidUTF8(text, "")
}

// redact rewrites, in text, what err and every error inside it put there.
func redact(text string, err error) string {
	switch failure := err.(type) { //nolint:errorlint // This walks the tree itself, to reach every match.
	case *pgconn.PgError:
		safe := "PostgreSQL error " + failure.Code
		if failure.ConstraintName != "" {
			safe += " on " + failure.ConstraintName
		}
		return strings.ReplaceAll(text, failure.Error(), safe)
	case *refusal.Error:
		return strings.Replace(text, failure.Error(), fmt.Sprintf("refused with %d", failure.Status), 1)
	case *url.Error:
		return redact(strings.ReplaceAll(text, fmt.Sprintf("%q", failure.URL), origin(failure.URL)), failure.Err)
	case interface{ Unwrap() error }:
		return redact(text, failure.Unwrap())
	case interface{ Unwrap() []error }:
		for _, inner := range failure.Unwrap() {
			text = redact(text, inner)
		}
	}
	return text
}

func origin(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return "a malformed URL"
	}
	return parsed.Scheme + "://" + parsed.Host
}
