package telemetry

import (
	"context"
	"log/slog"
	"time"

	commonpb "go.temporal.io/api/common/v1"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/converter"
	"go.temporal.io/sdk/interceptor"
	"go.temporal.io/sdk/log"
	"go.temporal.io/sdk/workflow"
)

const requestIDHeader = "request-id"

// Instrument makes a Temporal client, and the workers built on it, report to
// the default logger and the metrics, and carry the request id into activities.
func Instrument(options *client.Options, metrics *Metrics) {
	options.Logger = log.NewStructuredLogger(slog.Default())
	options.MetricsHandler = metrics.Temporal()
	options.ContextPropagators = append(options.ContextPropagators, requestIDPropagator{})
	options.Interceptors = append(options.Interceptors, &activityLogger{})
}

// requestIDPropagator puts the id in Temporal's headers. Each Update has its
// own, so an activity is tied to the request that caused it, not to the run's first.
type requestIDPropagator struct{}

func (requestIDPropagator) Inject(ctx context.Context, headers workflow.HeaderWriter) error {
	return writeRequestID(headers, RequestID(ctx))
}

func (requestIDPropagator) InjectFromWorkflow(ctx workflow.Context, headers workflow.HeaderWriter) error {
	id, _ := ctx.Value(requestIDKey{}).(string)
	return writeRequestID(headers, id)
}

func (requestIDPropagator) Extract(ctx context.Context, headers workflow.HeaderReader) (context.Context, error) {
	if id := readRequestID(headers.Get(requestIDHeader)); id != "" {
		ctx = WithRequestID(ctx, id)
	}
	return ctx, nil
}

func (requestIDPropagator) ExtractToWorkflow(ctx workflow.Context, headers workflow.HeaderReader) (workflow.Context, error) {
	return workflow.WithValue(ctx, requestIDKey{}, readRequestID(headers.Get(requestIDHeader))), nil
}

func writeRequestID(headers workflow.HeaderWriter, id string) error {
	if id == "" {
		return nil
	}
	payload, err := converter.GetDefaultDataConverter().ToPayload(id)
	if err == nil {
		headers.Set(requestIDHeader, payload)
	}
	return err
}

// readRequestID takes an unreadable header for none: a label for logs must never fail an action.
func readRequestID(payload *commonpb.Payload, present bool) (id string) {
	if !present || converter.GetDefaultDataConverter().FromPayload(payload, &id) != nil {
		return ""
	}
	return id
}

// activityLogger writes a line for each activity attempt: a warning if it failed, else at debug level.
type activityLogger struct{ interceptor.InterceptorBase }

func (*activityLogger) InterceptActivity(_ context.Context, next interceptor.ActivityInboundInterceptor) interceptor.ActivityInboundInterceptor {
	return &loggedActivity{interceptor.ActivityInboundInterceptorBase{Next: next}}
}

type loggedActivity struct {
	interceptor.ActivityInboundInterceptorBase
}

func (a *loggedActivity) ExecuteActivity(ctx context.Context, input *interceptor.ExecuteActivityInput) (any, error) {
	started := time.Now()
	result, err := a.Next.ExecuteActivity(ctx, input)
	level, outcome := slog.LevelDebug, slog.Attr{}
	if err != nil {
		level, outcome = slog.LevelWarn, slog.Any("error", err)
	}
	if slog.Default().Enabled(ctx, level) {
		info := activity.GetInfo(ctx)
		slog.LogAttrs(ctx, level, "activity", slog.String("activity", info.ActivityType.Name),
			slog.String("workflow_id", info.WorkflowExecution.ID), slog.Int("attempt", int(info.Attempt)),
			slog.Int64("duration_ms", time.Since(started).Milliseconds()), outcome)
	}
	return result, err
}
