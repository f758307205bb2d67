//go:build !nosandbox

package temporal

import (
	"time"

	"go.temporal.io/server/common/cluster"
	"go.temporal.io/server/common/config"
	"go.temporal.io/server/common/dynamicconfig"
	"go.temporal.io/server/common/primitives"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

const clusterName = "active"

func staticConfig(persistence config.Persistence, ports map[primitives.ServiceName]int) *config.Config {
	services := map[string]config.Service{}
	for service, number := range ports {
		services[string(service)] = config.Service{RPC: config.RPC{GRPCPort: number, BindOnIP: port.Host}}
	}
	frontend := port.Address(ports[primitives.FrontendService])
	return &config.Config{
		Global:       config.Global{Membership: config.Membership{BroadcastAddress: port.Host}},
		Persistence:  persistence,
		Services:     services,
		PublicClient: config.PublicClient{HostPort: frontend},
		ClusterMetadata: &cluster.Config{
			FailoverVersionIncrement: 10,
			MasterClusterName:        clusterName,
			CurrentClusterName:       clusterName,
			ClusterInformation: map[string]cluster.ClusterInformation{
				clusterName: {Enabled: true, InitialFailoverVersion: 1, RPCAddress: frontend},
			},
		},
		DCRedirectionPolicy: config.DCRedirectionPolicy{Policy: "noop"},
	}
}

// dynamicConfig fits the server to one small machine. It changes no limit on
// workflows, so what works here works on a production cluster.
func dynamicConfig(options Options) dynamicconfig.StaticClient {
	if options.Stock {
		return dynamicconfig.StaticClient{dynamicconfig.EnableServerVersionCheck.Key(): false}
	}
	const taskWorkers = 32 // of each kind; the default is 512
	return dynamicconfig.StaticClient{
		// The sandbox calls nobody.
		dynamicconfig.EnableServerVersionCheck.Key(): false,

		// A new namespace or search attribute can be used at once.
		dynamicconfig.ForceSearchAttributesCacheRefreshOnRead.Key(): !options.CacheAttributes,
		dynamicconfig.NamespaceCacheRefreshInterval.Key():           time.Second,

		// One page of the Web UI alone comes near the default of 10 a second.
		dynamicconfig.FrontendMaxNamespaceVisibilityRPSPerInstance.Key(): 1000,
		// Tests make a namespace each.
		dynamicconfig.FrontendMaxNamespaceNamespaceReplicationInducingAPIsRPSPerInstance.Key(): 1000,
		dynamicconfig.FrontendNamespaceReplicationInducingAPIsRPS.Key():                        1000,

		dynamicconfig.MatchingNumTaskqueueReadPartitions.Key():  1,
		dynamicconfig.MatchingNumTaskqueueWritePartitions.Key(): 1,

		dynamicconfig.TimerProcessorSchedulerWorkerCount.Key():                  taskWorkers,
		dynamicconfig.MemoryTimerProcessorSchedulerWorkerCount.Key():            taskWorkers,
		dynamicconfig.TransferProcessorSchedulerWorkerCount.Key():               taskWorkers,
		dynamicconfig.VisibilityProcessorSchedulerWorkerCount.Key():             taskWorkers,
		dynamicconfig.ArchivalProcessorSchedulerWorkerCount.Key():               1,
		dynamicconfig.ReplicationProcessorSchedulerWorkerCount.Key():            1,
		dynamicconfig.ReplicationLowPriorityProcessorSchedulerWorkerCount.Key(): 1,

		// Housekeeping that matters only to a large, old cluster.
		dynamicconfig.TaskQueueScannerEnabled.Key(): false,
		dynamicconfig.HistoryScannerEnabled.Key():   false,
	}
}
