package worker

import (
	"context"
	"runtime"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/workflows"
)

// batchRowsAtOnce keeps the processors busy. More would only lengthen the queue that other people's actions join.
func batchRowsAtOnce() int64 { return int64(min(16, 2*runtime.GOMAXPROCS(0))) }

func clientOf(temporal client.Client, taskQueue string, service *core.Service) *workflows.Client {
	return &workflows.Client{Service: service, Temporal: temporal, TaskQueue: taskQueue, Timeout: 30 * time.Second}
}

// KeepBatchesRunning gives a run to each batch that Temporal has lost or never heard of, until ctx ends.
func KeepBatchesRunning(ctx context.Context, temporal client.Client, taskQueue string, service *core.Service, every time.Duration) {
	clientOf(temporal, taskQueue, service).KeepBatchesRunning(ctx, every)
}
