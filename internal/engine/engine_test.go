package engine_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/engine"
	"github.com/dohovir/dohovir/internal/sandbox/port"
	"github.com/dohovir/dohovir/internal/testkit/cloudtest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/worker"
	"github.com/dohovir/dohovir/workflows"
)

func connect(t *testing.T, options client.Options) client.Client {
	temporal, err := client.NewLazyClient(options)
	require.NoError(t, err)
	t.Cleanup(temporal.Close)
	return temporal
}

func TestOnlySilenceMeansAway(t *testing.T) {
	address, _ := testenv.Temporal(t)
	cloud := cloudtest.Start(t, address)
	assert.NoError(t, engine.Ping(t.Context(), connect(t, client.Options{HostPort: address})))
	assert.NoError(t, engine.Ping(t.Context(), connect(t, client.Options{HostPort: cloud.Address})))
	assert.EqualValues(t, 1, cloud.DeniedHealthCalls.Load())

	closed, err := port.Claim(port.Any)
	require.NoError(t, err)
	defer closed.Release()
	soon, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	assert.Error(t, engine.Ping(soon, connect(t, client.Options{HostPort: closed.Address()})))
}

func TestOnCloudSetUpNamesTheMissingAttributes(t *testing.T) {
	address, namespace := testenv.Temporal(t)
	cloud := connect(t, client.Options{HostPort: cloudtest.Start(t, address).Address, Namespace: namespace})
	operator := engine.Keywords{Temporal: connect(t, client.Options{HostPort: address}), Namespace: namespace}

	operator.Keys = workflows.SearchAttributes[:2]
	require.NoError(t, operator.Ensure(t.Context()))
	assert.ErrorContains(t, worker.SetUp(t.Context(), cloud, namespace, "queue"), "lacks ContractorId, ContractNumber: add each as a Keyword")
	operator.Keys = workflows.SearchAttributes
	require.NoError(t, operator.Ensure(t.Context()))
	assert.NoError(t, worker.SetUp(t.Context(), cloud, namespace, "queue"))

	assert.ErrorContains(t, worker.SetUp(t.Context(), cloud, "another", "queue"), "run `dohovir migrate --create-namespace`")
}
