package api

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/dohovir/dohovir/internal/telemetry"
)

// logCall logs the route's template and never the path, query or body, which may be personal or secret.
func (a *API) logCall(c *gin.Context) {
	ctx, began := c.Request.Context(), time.Now()
	c.Header("X-Request-Id", telemetry.RequestID(ctx))
	c.Header("X-Content-Type-Options", "nosniff")
	c.Header("Cache-Control", "no-store")
	c.Next()

	a.Metrics.ObserveRequest(c.Request.Method, cmp.Or(c.FullPath(), "unknown"), c.Writer.Status(), time.Since(began))
	level, fields := slog.LevelInfo, []slog.Attr{
		slog.String("method", telemetry.KnownMethod(c.Request.Method)), slog.String("route", c.FullPath()),
		slog.Int("status", c.Writer.Status()), slog.Int64("ms", time.Since(began).Milliseconds()),
	}
	if failure := c.Errors.Last(); failure != nil {
		level, fields = slog.LevelError, append(fields, slog.String("error", telemetry.SafeError(failure.Err)))
	} else if c.FullPath() == "/healthz" || c.FullPath() == "/readyz" {
		level = slog.LevelDebug
	}
	slog.LogAttrs(ctx, level, "call", fields...)
}

// recoverPanic stands in for gin's own, which logs the request's headers.
func (a *API) recoverPanic(c *gin.Context) {
	defer func() {
		cause := recover()
		if err, _ := cause.(error); errors.Is(err, http.ErrAbortHandler) {
			panic(cause)
		}
		if cause != nil {
			slog.ErrorContext(c.Request.Context(), "panic", "stack", string(debug.Stack()))
			a.fail(c, fmt.Errorf("panic: %v", cause))
		}
	}()
	c.Next()
}
