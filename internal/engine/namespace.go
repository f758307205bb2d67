package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.temporal.io/api/serviceerror"
	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/sdk/client"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/durationpb"
)

const (
	// retention is how long a namespace of our making keeps the history of a closed run.
	retention = 30 * 24 * time.Hour
	// cacheLife outlasts the 2 seconds for which each of a stock server's services remembers a namespace.
	cacheLife  = 2500 * time.Millisecond
	retryEvery = 500 * time.Millisecond
)

// ErrNoNamespace says that Temporal answers, and lacks the namespace.
var ErrNoNamespace = errors.New("Temporal has no namespace")

// CheckNamespace fails unless the namespace is there and open to our credentials.
func CheckNamespace(ctx context.Context, temporal client.Client, namespace string) error {
	_, err := temporal.WorkflowService().DescribeNamespace(ctx, &workflowservice.DescribeNamespaceRequest{Namespace: namespace})
	if _, missing := errors.AsType[*serviceerror.NamespaceNotFound](err); missing {
		return fmt.Errorf("%w %q: create it, or run `dohovir migrate --create-namespace`", ErrNoNamespace, namespace)
	}
	return err
}

// EnsureNamespace makes the namespace if it is missing. It waits for a server that is still starting.
func EnsureNamespace(ctx context.Context, temporal client.Client, namespace string) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	for {
		err := CheckNamespace(ctx, temporal, namespace)
		if errors.Is(err, ErrNoNamespace) {
			err = register(ctx, temporal, namespace)
		}
		if codeOf(err) != codes.Unavailable || !pause(ctx, retryEvery) {
			return err
		}
	}
}

func register(ctx context.Context, temporal client.Client, namespace string) error {
	_, err := temporal.WorkflowService().RegisterNamespace(ctx, &workflowservice.RegisterNamespaceRequest{
		Namespace: namespace, WorkflowExecutionRetentionPeriod: durationpb.New(retention),
	})
	if err != nil && codeOf(err) != codes.AlreadyExists {
		return err
	}
	pause(ctx, cacheLife)
	return ctx.Err()
}
