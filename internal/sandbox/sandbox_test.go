//go:build !nosandbox

package sandbox

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/operatorservice/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"
)

const (
	ownerVariable = "DOHOVIR_TEST_SANDBOX_OWNER"
	queue         = "tally"
	patience      = 2 * time.Minute
)

var colour = temporal.NewSearchAttributeKeyKeyword("Colour")

// TestMain doubles as a process that owns a sandbox, for a test to kill. It
// stops when its input ends.
func TestMain(m *testing.M) {
	dir := os.Getenv(ownerVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	servers, err := Start(context.Background(), dir, WithPostgresDownloadURL(os.Getenv("DOHOVIR_POSTGRES_DOWNLOAD_URL")))
	if err == nil {
		fmt.Println("ready")
		_, _ = io.Copy(io.Discard, os.Stdin)
		err = servers.Stop()
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

type owner struct {
	Addresses
	process *exec.Cmd
	input   io.Closer
}

func startOwner(t *testing.T, dir string) owner {
	t.Helper()
	if testing.Short() {
		t.Skip("starts servers")
	}
	process := exec.Command(os.Args[0])
	process.Env = append(os.Environ(), ownerVariable+"="+dir)
	process.Stderr = os.Stderr
	input, err := process.StdinPipe()
	require.NoError(t, err)
	output, err := process.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, process.Start())
	t.Cleanup(func() { _, _ = input.Close(), process.Wait() })

	line, _ := bufio.NewReader(output).ReadString('\n')
	require.Equal(t, "ready\n", line)
	addresses, err := Find(dir)
	require.NoError(t, err)
	return owner{Addresses: addresses, process: process, input: input}
}

func (o owner) kill(t *testing.T) {
	t.Helper()
	require.NoError(t, o.process.Process.Kill())
	require.Error(t, o.process.Wait())
}

func (o owner) execute(t *testing.T, statement string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), o.DatabaseURL)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), statement)
	require.NoError(t, err)
}

// work runs a worker for the length of use.
func (o owner) work(t *testing.T, use func(context.Context, client.Client)) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	temporalClient, err := client.DialContext(ctx, client.Options{
		HostPort: o.TemporalAddress, Namespace: o.TemporalNamespace, Logger: slog.New(slog.DiscardHandler),
	})
	require.NoError(t, err)
	defer temporalClient.Close()
	tallies := worker.New(temporalClient, queue, worker.Options{})
	tallies.RegisterWorkflow(tally)
	require.NoError(t, tallies.Start())
	defer tallies.Stop()
	use(ctx, temporalClient)
}

// tally counts its updates for ever.
func tally(ctx workflow.Context) error {
	count := 0
	err := workflow.SetUpdateHandler(ctx, "add", func(ctx workflow.Context) (int, error) {
		count++
		return count, workflow.UpsertTypedSearchAttributes(ctx, colour.ValueSet("blue"))
	})
	if err != nil {
		return err
	}
	return workflow.Await(ctx, func() bool { return false })
}

func addColour(ctx context.Context, t *testing.T, c client.Client) {
	t.Helper()
	_, err := c.OperatorService().AddSearchAttributes(ctx, &operatorservice.AddSearchAttributesRequest{
		Namespace:        namespace,
		SearchAttributes: map[string]enums.IndexedValueType{colour.GetName(): enums.INDEXED_VALUE_TYPE_KEYWORD},
	})
	require.NoError(t, err)
}

func addToTally(ctx context.Context, t *testing.T, c client.Client) (count int) {
	t.Helper()
	update, err := c.UpdateWithStartWorkflow(ctx, client.UpdateWithStartWorkflowOptions{
		StartWorkflowOperation: c.NewWithStartWorkflowOperation(client.StartWorkflowOptions{
			ID: "tally", TaskQueue: queue, WorkflowIDConflictPolicy: enums.WORKFLOW_ID_CONFLICT_POLICY_USE_EXISTING,
			TypedSearchAttributes: temporal.NewSearchAttributes(colour.ValueSet("red")),
		}, tally),
		UpdateOptions: client.UpdateWorkflowOptions{UpdateName: "add", WaitForStage: client.WorkflowUpdateStageCompleted},
	})
	require.NoError(t, err)
	require.NoError(t, update.Get(ctx, &count))
	return count
}

func awaitWorkflow(ctx context.Context, t *testing.T, c client.Client, query string) {
	t.Helper()
	require.EventuallyWithT(t, func(t *assert.CollectT) {
		found, err := c.CountWorkflow(ctx, &workflowservice.CountWorkflowExecutionsRequest{Query: query})
		require.NoError(t, err)
		assert.Positive(t, found.GetCount())
	}, patience, 50*time.Millisecond, query)
}

func fetch(t *testing.T, url string) string {
	t.Helper()
	answer, err := http.Get(url)
	require.NoError(t, err)
	defer answer.Body.Close()
	body, err := io.ReadAll(answer.Body)
	require.NoError(t, err)
	require.Equal(t, http.StatusOK, answer.StatusCode, url)
	return string(body)
}

func TestSandboxOutlivesItsOwners(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "data")

	first := startOwner(t, dir)
	first.execute(t, "CREATE TABLE kept ()")
	first.work(t, func(ctx context.Context, c client.Client) {
		addColour(ctx, t, c)
		assert.Equal(t, 1, addToTally(ctx, t, c), "a search attribute works as soon as it is added")
		awaitWorkflow(ctx, t, c, "Colour = 'blue'")
		_, err := c.ScheduleClient().Create(ctx, client.ScheduleOptions{
			ID: "once", TriggerImmediately: true, Action: &client.ScheduleWorkflowAction{Workflow: tally, TaskQueue: queue},
		})
		require.NoError(t, err)
		awaitWorkflow(ctx, t, c, "TemporalScheduledById = 'once'")
	})
	assert.Contains(t, strings.ToLower(fetch(t, first.WebUIURL)), "<html")
	assert.Contains(t, fetch(t, first.WebUIURL+"/api/v1/namespaces/dohovir/workflows"), "tally")

	_, err := Start(t.Context(), dir)
	require.EqualError(t, err, "a sandbox is already running in "+dir+": stop it, or give this one another folder with --data")
	_, err = Find(dir)
	require.NoError(t, err, "the refused start leaves the running one alone")

	first.kill(t)
	_, err = Find(dir)
	require.ErrorContains(t, err, "no sandbox is running in "+dir)

	second := startOwner(t, dir)
	second.execute(t, "SELECT FROM kept")
	second.work(t, func(ctx context.Context, c client.Client) { assert.Equal(t, 2, addToTally(ctx, t, c)) })
	second.execute(t, "DROP DATABASE temporal WITH (FORCE)")
	second.kill(t)

	third := startOwner(t, dir)
	third.execute(t, "SELECT FROM kept")
	third.work(t, func(ctx context.Context, c client.Client) {
		_, err := c.DescribeWorkflowExecution(ctx, "tally", "")
		require.ErrorAs(t, err, new(*serviceerror.NotFound))
		addColour(ctx, t, c)
		assert.Equal(t, 1, addToTally(ctx, t, c))
	})

	require.NoError(t, third.input.Close())
	require.NoError(t, third.process.Wait())
	_, err = pgx.Connect(t.Context(), third.DatabaseURL)
	assert.Error(t, err, "PostgreSQL stops with the sandbox")
}

// This one starts at the same moment as the one above, and wants the same ports.
func TestSandboxesRunSideBySide(t *testing.T) {
	t.Parallel()
	other := startOwner(t, t.TempDir())
	other.execute(t, "CREATE TABLE kept ()")
	assert.NotContains(t, fetch(t, other.WebUIURL+"/api/v1/namespaces/dohovir/workflows"), "tally")
}

func TestFindWithoutASandbox(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "never-used")
	_, err := Find(dir)
	require.EqualError(t, err, "no sandbox is running in "+dir+": start one with `dohovir dev --data "+dir+"`")
	assert.NoDirExists(t, dir)
}

func TestFindIgnoresTheAddressesOfAKilledSandbox(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, publish(dir, Addresses{TemporalAddress: "stale"}))
	lock, err := lockFolder(dir)
	require.NoError(t, err)
	defer lock.Close()
	_, err = Find(dir)
	assert.ErrorContains(t, err, "is starting or stopping")
}
