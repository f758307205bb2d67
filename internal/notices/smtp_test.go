package notices_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/sandbox/mailbox"
	"github.com/dohovir/dohovir/internal/testkit/mailtest"
)

func TestReachingAMailServer(t *testing.T) {
	t.Parallel()
	check := func(options notices.SMTPOptions, edit func(*notices.SMTPOptions)) error {
		edit(&options)
		server, err := notices.NewSMTP(options)
		require.NoError(t, err)
		return server.Check(t.Context())
	}
	for _, scheme := range []string{"smtp", "smtps"} {
		good := mailtest.Start(t, scheme).Options
		assert.NoError(t, check(good, func(*notices.SMTPOptions) {}), scheme)
		assert.ErrorContains(t, check(good, func(o *notices.SMTPOptions) { o.Password = "wrong" }), "answered 535 to DOHOVIR_SMTP_USER", scheme)
		assert.ErrorContains(t, check(good, func(o *notices.SMTPOptions) { o.Roots = nil }), "TLS certificate not accepted", scheme)
	}

	address, stop, err := new(mailbox.Box).Listen()
	require.NoError(t, err)
	defer stop()
	plain := notices.SMTPOptions{URL: "smtp+plain://" + address, From: "a@example.com"}
	assert.NoError(t, check(plain, func(*notices.SMTPOptions) {}))
	assert.ErrorContains(t, check(plain, func(o *notices.SMTPOptions) { o.URL = strings.Replace(o.URL, "+plain", "", 1) }), "offers no STARTTLS")
}

func TestUnsafeMailSettingsAreRefused(t *testing.T) {
	t.Parallel()
	const from = "a@example.com"
	for cause, options := range map[string]notices.SMTPOptions{
		"DOHOVIR_SMTP_URL must be smtp://":   {URL: "localhost:587", From: from},
		"smtps://HOST:PORT":                  {URL: "smtp://user:hunter2/@localhost", From: from},
		"DOHOVIR_SMTP_FROM must be":          {URL: "smtp://localhost"},
		"must be set together":               {URL: "smtp://localhost", From: from, Password: "hunter2"},
		"PASSWORD would travel in the clear": {URL: "smtp+plain://user:hunter2@localhost", From: from},
	} {
		_, err := notices.NewSMTP(options)
		require.ErrorContains(t, err, cause)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}
