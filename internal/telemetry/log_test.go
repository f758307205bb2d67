package telemetry_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
)

const taxNumber = "1234567899"

func TestOnlyAUUIDBecomesARequestID(t *testing.T) {
	t.Parallel()
	id := uuid.NewString()
	assert.Equal(t, id, telemetry.RequestID(telemetry.WithRequestID(t.Context(), id)))
	for _, proposed := range []string{"", taxNumber, "x" + id + "y", "urn:uuid:" + id, id[:35] + "\n"} {
		inForce := telemetry.RequestID(telemetry.WithRequestID(t.Context(), proposed))
		assert.NotEqual(t, proposed, inForce)
		assert.NoError(t, uuid.Validate(inForce))
	}
}

func TestLogLinesCarryTheRequestIDAndSafeErrors(t *testing.T) {
	t.Parallel()
	var out bytes.Buffer
	ctx := telemetry.WithRequestID(t.Context(), "")
	logger := telemetry.NewLogger(&out, slog.LevelInfo).With("role", "serve")
	logger.DebugContext(ctx, "unseen")
	logger.InfoContext(ctx, "seen", "error", refusal.Conflict(taxNumber))
	assert.Regexp(t, `^\{"time":"[^"]+","level":"INFO","msg":"seen","role":"serve","error":"refused with 409","request_id":"`+
		telemetry.RequestID(ctx)+`"\}\n$`, out.String())
}

func TestSafeErrorDropsQuotedValues(t *testing.T) {
	t.Parallel()
	_, database := storetest.New(t)
	conn := storetest.Connect(t, database).Conn
	_, cast := conn.Exec(t.Context(), `SELECT $1::text::uuid`, taxNumber)
	_, encoding := conn.Exec(t.Context(), `SELECT $1::int`, struct{ TaxID string }{taxNumber})
	_, constraint := conn.Exec(t.Context(), `INSERT INTO webhook_cursor VALUES (true, 0)`)
	fetch := &url.Error{Op: "Get", URL: "https://files.example/a?signature=" + taxNumber, Err: io.EOF}

	for want, err := range map[string]error{
		"save: PostgreSQL error 22P02":               fmt.Errorf("save: %w", cast),
		"PostgreSQL error 22P02\nrefused with 422":   errors.Join(cast, refusal.Unprocessable(taxNumber)),
		"failed to encode args[0]: unable to encode": encoding,
		"fetch: Get https://files.example: EOF":      fmt.Errorf("fetch: %w", fetch),
	} {
		require.ErrorContains(t, err, taxNumber)
		assert.Equal(t, want, telemetry.SafeError(err))
	}
	assert.Equal(t, "PostgreSQL error 23505 on webhook_cursor_pkey", telemetry.SafeError(constraint))
}
