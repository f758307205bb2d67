package main

import (
	"context"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

const bareUpdate = "act"

// bareWorkflow is the least that a request's workflow could be. It takes as
// many Updates as a lifecycle has, and each runs three activities.
func bareWorkflow(ctx workflow.Context, local bool) error {
	var do *bareActivities
	done := 0
	err := workflow.SetUpdateHandler(ctx, bareUpdate, func(ctx workflow.Context) error {
		execute := workflow.ExecuteLocalActivity
		if local {
			ctx = workflow.WithLocalActivityOptions(ctx, workflow.LocalActivityOptions{StartToCloseTimeout: time.Minute})
		} else {
			ctx, execute = workflow.WithStartToCloseTimeout(ctx, time.Minute), workflow.ExecuteActivity
		}
		for _, activity := range []func(context.Context) error{do.Nothing, do.Nothing, do.InsertRow} {
			if err := execute(ctx, activity).Get(ctx, nil); err != nil {
				return err
			}
		}
		done++
		return nil
	})
	if err != nil {
		return err
	}
	return workflow.Await(ctx, func() bool { return done == len(world.Lifecycle) && workflow.AllHandlersFinished(ctx) })
}

type bareActivities struct{ sql *pgxpool.Pool }

func (*bareActivities) Nothing(context.Context) error { return nil }

func (a *bareActivities) InsertRow(ctx context.Context) error {
	_, err := a.sql.Exec(ctx, "INSERT INTO bare_rows DEFAULT VALUES")
	return err
}

// startBareWorker runs the bare workflow in this process.
func (s *site) startBareWorker() {
	s.exec("CREATE TABLE bare_rows (id bigserial PRIMARY KEY)")
	polling := worker.New(s.temporal, s.bareQueue(), worker.Options{})
	polling.RegisterWorkflow(bareWorkflow)
	polling.RegisterActivity(&bareActivities{s.sql})
	check(polling.Start())
	later(polling.Stop)
}

func (s *site) bareQueue() string { return s.name + "-bare" }

// bareRound sends each Update as the API does, with Update-With-Start.
func (s *site) bareRound(local bool) round {
	prefix := uuid.NewString()
	send := func(i int) {
		options := client.StartWorkflowOptions{
			ID: prefix + "-" + strconv.Itoa(i), TaskQueue: s.bareQueue(), WorkflowIDConflictPolicy: enums.WORKFLOW_ID_CONFLICT_POLICY_USE_EXISTING,
		}
		update := must(s.temporal.UpdateWithStartWorkflow(s.ctx, client.UpdateWithStartWorkflowOptions{
			StartWorkflowOperation: s.temporal.NewWithStartWorkflowOperation(options, bareWorkflow, local),
			UpdateOptions:          client.UpdateWorkflowOptions{UpdateName: bareUpdate, WaitForStage: client.WorkflowUpdateStageCompleted},
		}))
		check(update.Get(s.ctx, nil))
	}
	return func(models.Action) func(int) { return send }
}
