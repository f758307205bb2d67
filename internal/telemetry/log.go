// Package telemetry is how operators watch Dohovir: JSON logs, the request id
// that ties them together, Prometheus metrics and health checks. None of it
// may hold personal data, or text that a client chose.
package telemetry

import (
	"context"
	"io"
	"log/slog"

	"github.com/google/uuid"
)

type requestIDKey struct{}

// WithRequestID names the request that ctx serves. A client may propose the id,
// and it ends up in logs and workflow history, so anything but a UUID is
// replaced by a new one: read the id in force with RequestID.
func WithRequestID(ctx context.Context, id string) context.Context {
	const canonicalLength = 36
	if len(id) != canonicalLength || uuid.Validate(id) != nil {
		id = uuid.NewString()
	}
	return context.WithValue(ctx, requestIDKey{}, id)
}

// RequestID is empty outside a request.
func RequestID(ctx context.Context) string {
	id, _ := ctx.Value(requestIDKey{}).(string)
	return id
}

// NewLogger writes JSON lines. It adds the context's request id, and passes every error through SafeError.
func NewLogger(w io.Writer, level slog.Level) *slog.Logger {
	return slog.New(requestHandler{slog.NewJSONHandler(w, &slog.HandlerOptions{Level: level, ReplaceAttr: safeAttr})})
}

func safeAttr(_ []string, attr slog.Attr) slog.Attr {
	if attr.Value.Kind() != slog.KindAny {
		return attr
	}
	if err, ok := attr.Value.Any().(error); ok {
		return slog.String(attr.Key, SafeError(err))
	}
	return attr
}

type requestHandler struct{ slog.Handler }

func (h requestHandler) Handle(ctx context.Context, record slog.Record) error {
	if id := RequestID(ctx); id != "" {
		record.AddAttrs(slog.String("request_id", id))
	}
	return h.Handler.Handle(ctx, record)
}

func (h requestHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return requestHandler{h.Handler.WithAttrs(attrs)}
}

func (h requestHandler) WithGroup(name string) slog.Handler {
	return requestHandler{h.Handler.WithGroup(name)}
}
