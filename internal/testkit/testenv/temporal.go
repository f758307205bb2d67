package testenv

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"
	namespacepb "go.temporal.io/api/namespace/v1"
	"go.temporal.io/api/workflowservice/v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/types/known/durationpb"
)

// Temporal returns the server's address and a new namespace, so that tests
// share no task queue, workflow ID, Schedule or search attribute.
func Temporal(t testing.TB) (address, namespace string) {
	t.Helper()
	address, namespace = setting(t, TemporalVariable), uniqueName("test-")
	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, conn.Close()) })
	service := workflowservice.NewWorkflowServiceClient(conn)

	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	_, err = service.RegisterNamespace(ctx, &workflowservice.RegisterNamespaceRequest{
		Namespace:                        namespace,
		WorkflowExecutionRetentionPeriod: durationpb.New(24 * time.Hour),
	})
	require.NoError(t, err, "make a test namespace")
	t.Cleanup(func() { assert.NoError(t, retire(service, namespace), "retire the test namespace") })

	for { // until the server's cache has it
		_, err := service.CountWorkflowExecutions(ctx, &workflowservice.CountWorkflowExecutionsRequest{Namespace: namespace})
		if err == nil {
			return address, namespace
		}
		require.NoError(t, ctx.Err(), "wait for the test namespace: %v", err)
		time.Sleep(20 * time.Millisecond)
	}
}

// retire stops the server's own workers and Schedules in a namespace, at a
// small part of the cost of deleting everything in it.
func retire(service workflowservice.WorkflowServiceClient, namespace string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	_, err := service.UpdateNamespace(ctx, &workflowservice.UpdateNamespaceRequest{
		Namespace:  namespace,
		UpdateInfo: &namespacepb.UpdateNamespaceInfo{State: enums.NAMESPACE_STATE_DELETED},
	})
	return err
}
