package engine

import (
	"context"
	"fmt"
	"strings"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/operatorservice/v1"
	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"
	"google.golang.org/grpc/codes"
)

// Keywords are a namespace's search attributes of the keyword type.
type Keywords struct {
	Temporal  client.Client
	Namespace string
	Keys      []temporal.SearchAttributeKeyKeyword
}

// Missing names those that a list query cannot use. That needs no operator
// service, which Temporal Cloud lacks, and sees through the server's caches.
func (k Keywords) Missing(ctx context.Context) (names []string, err error) {
	if usable, err := k.usable(ctx, k.Keys...); usable || err != nil {
		return nil, err
	}
	for _, key := range k.Keys {
		usable, err := k.usable(ctx, key)
		if err != nil {
			return nil, err
		}
		if !usable {
			names = append(names, key.GetName())
		}
	}
	return names, nil
}

func (k Keywords) usable(ctx context.Context, keys ...temporal.SearchAttributeKeyKeyword) (bool, error) {
	query := "WorkflowId = 'none'"
	for _, key := range keys {
		query += " AND " + key.GetName() + " = 'none'"
	}
	_, err := k.Temporal.ListWorkflow(ctx, &workflowservice.ListWorkflowExecutionsRequest{Namespace: k.Namespace, Query: query, PageSize: 1})
	if codeOf(err) == codes.InvalidArgument {
		return false, nil
	}
	return err == nil, err
}

// Ensure adds those that are missing, and returns once they can be used.
func (k Keywords) Ensure(ctx context.Context) error {
	var added, lagged bool
	for {
		missing, err := k.Missing(ctx)
		if err != nil {
			return err
		}
		if len(missing) == 0 {
			break
		}
		names := strings.Join(missing, ", ")
		if !added {
			switch err := k.add(ctx, missing); codeOf(err) {
			case codes.OK:
				added = true
				continue
			case codes.AlreadyExists, codes.Unavailable: // how a race with another process is lost
			default:
				return fmt.Errorf("the namespace %q lacks %s: add each as a Keyword, since Temporal would not let us (%w)", k.Namespace, names, err)
			}
		}
		if lagged = true; !pause(ctx, retryEvery) {
			return fmt.Errorf("the namespace %q still cannot use %s as a Keyword: %w", k.Namespace, names, ctx.Err())
		}
	}
	if lagged {
		// The frontend's cache was behind, so that of the service which checks a run's attributes may still be.
		pause(ctx, cacheLife)
	}
	return nil
}

func (k Keywords) add(ctx context.Context, names []string) error {
	types := map[string]enums.IndexedValueType{}
	for _, name := range names {
		types[name] = enums.INDEXED_VALUE_TYPE_KEYWORD
	}
	_, err := k.Temporal.OperatorService().AddSearchAttributes(ctx, &operatorservice.AddSearchAttributesRequest{Namespace: k.Namespace, SearchAttributes: types})
	return err
}
