//go:build !nosandbox

package temporal

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/server/common/authorization"
	"go.temporal.io/server/common/log"
	"go.temporal.io/server/common/membership/static"
	"go.temporal.io/server/common/metrics"
	"go.temporal.io/server/common/primitives"
	"go.temporal.io/server/temporal"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

// Included says whether this build has the server.
const Included = true

const (
	retention    = 30 * 24 * time.Hour
	pollInterval = 25 * time.Millisecond
	startTimeout = 2 * time.Minute
	stopTimeout  = 15 * time.Second
)

// Start sets up or upgrades Temporal's tables, and returns once workflows can
// be started in the namespace.
func Start(ctx context.Context, options Options) (*Server, error) {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	s := &Server{}
	if err := s.start(ctx, options); err != nil {
		return nil, errors.Join(fmt.Errorf("start Temporal: %w", err), s.Stop())
	}
	return s, nil
}

func (s *Server) start(ctx context.Context, options Options) error {
	// The server and the UI answer a busy port by ending the process.
	if err := errors.Join(port.Free(options.Port), port.Free(options.WebUIPort)); err != nil {
		return err
	}
	logger, err := s.openLog(options.LogFile)
	if err != nil {
		return err
	}
	persistence, err := prepareDatabase(ctx, options.DatabaseURL, logger)
	if err != nil {
		return err
	}
	ports, err := s.claimPorts(options.Port)
	if err != nil {
		return err
	}
	// Fixed hosts, not a gossip ring: that would spend its first seconds
	// looking for the members of the run before.
	hosts := map[primitives.ServiceName]static.Hosts{}
	for service, number := range ports {
		hosts[service] = static.SingleLocalHost(port.Address(number))
	}
	server, err := temporal.NewServer(
		temporal.WithConfig(staticConfig(persistence, ports)),
		temporal.WithDynamicConfigClient(dynamicConfig(options)),
		temporal.ForServices(temporal.DefaultServices),
		temporal.WithStaticHosts(hosts),
		temporal.WithLogger(logger),
		temporal.WithAuthorizer(authorization.NewNoopAuthorizer()),
		temporal.WithCustomMetricsHandler(metrics.NoopMetricsHandler),
	)
	if err != nil {
		return err
	}
	if err := server.Start(); err != nil {
		return err
	}
	s.stops = append(s.stops, func() error { return stopInTime(server) })

	if err := ensureNamespace(ctx, port.Address(options.Port), options.Namespace); err != nil {
		return err
	}
	if options.WebUIPort == 0 {
		return nil
	}
	return s.startWebUI(ctx, options)
}

func (s *Server) claimPorts(frontend int) (map[primitives.ServiceName]int, error) {
	ports := map[primitives.ServiceName]int{primitives.FrontendService: frontend}
	for _, service := range []primitives.ServiceName{primitives.HistoryService, primitives.MatchingService, primitives.WorkerService} {
		claimed, err := port.Claim(port.Any)
		if err != nil {
			return nil, err
		}
		s.stops = append(s.stops, func() error { claimed.Release(); return nil })
		ports[service] = claimed.Number
	}
	return ports, nil
}

// stopInTime gives up on a server that keeps retrying a database that is gone.
func stopInTime(server temporal.Server) error {
	stopped := make(chan error, 1)
	go func() { stopped <- server.Stop() }()
	select {
	case err := <-stopped:
		return err
	case <-time.After(stopTimeout):
		return fmt.Errorf("the Temporal server did not stop in %s", stopTimeout)
	}
}

func (s *Server) openLog(path string) (log.Logger, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	s.stops = append(s.stops, file.Close)
	core := zapcore.NewCore(zapcore.NewJSONEncoder(log.DefaultZapEncoderConfig), file, zapcore.WarnLevel)
	// An outage of the database repeats each message thousands of times.
	core = zapcore.NewSamplerWithOptions(core, time.Minute, 5, 0)
	return log.NewZapLogger(zap.New(core,
		zap.ErrorOutput(file),
		zap.WithFatalHook(lastWords{path}),
	)), nil
}

// lastWords keeps a fatal error in the server from ending the process silently.
type lastWords struct {
	logFile string
}

func (w lastWords) OnWrite(entry *zapcore.CheckedEntry, _ []zapcore.Field) {
	fmt.Fprintf(os.Stderr, "the Temporal server failed: %s (see %s)\n", entry.Message, w.logFile)
	os.Exit(1)
}

func ensureNamespace(ctx context.Context, address, namespace string) error {
	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	if err != nil {
		return err
	}
	defer conn.Close()
	service := workflowservice.NewWorkflowServiceClient(conn)
	if namespace == "" {
		return retry(ctx, "reach the frontend", func() error {
			_, err := service.GetSystemInfo(ctx, &workflowservice.GetSystemInfoRequest{})
			return err
		})
	}
	return retry(ctx, "make the namespace", func() error {
		_, err := service.RegisterNamespace(ctx, &workflowservice.RegisterNamespaceRequest{
			Namespace:                        namespace,
			WorkflowExecutionRetentionPeriod: durationpb.New(retention),
		})
		if err != nil && status.Code(err) != codes.AlreadyExists {
			return err
		}
		// This fails until the server's cache has the namespace.
		_, err = service.CountWorkflowExecutions(ctx, &workflowservice.CountWorkflowExecutionsRequest{Namespace: namespace})
		return err
	})
}

func retry(ctx context.Context, what string, attempt func() error) error {
	for {
		err := attempt()
		if err == nil {
			return nil
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("%s: %w: %w", what, ctx.Err(), err)
		case <-time.After(pollInterval):
		}
	}
}
