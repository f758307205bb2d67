package faults

import (
	"flag"
	"net/http"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
)

// The default outlasts the 10 seconds after which a worker checks Temporal's set-up again.
var idleFor = flag.Duration("idle", 12*time.Second, "how long the idle system is watched")

// stockTemporal runs a server with Temporal's own dynamic settings and no namespace.
func stockTemporal(t *testing.T, databaseURL string) (server *process, address string) {
	frontend := claimPort(t)
	server = newProcess(t, "temporal", "ready\n", []string{}, testenv.WithServers(t), "--temporal-only", "--stock",
		"--database-url", databaseURL, "--port", strconv.Itoa(frontend.Number), "--namespace=")
	start(server)
	return server, frontend.Address()
}

func TestAnIdleSystemWritesNoHistory(t *testing.T) {
	t.Parallel()
	temporalURL := testenv.Database(t)
	_, address := stockTemporal(t, temporalURL)
	d := newDeployment(t, testenv.Database(t), address, namespace, t.TempDir(), t.TempDir())
	d.run("migrate", "--create-namespace")
	start(d.newWorker("worker"))
	// A tree names its run, and each write to a history is a node.
	temporal := storetest.Connect(t, temporalURL)
	trees := func(pattern string) int {
		return temporal.Count(`SELECT count(*) FROM temporal.history_tree WHERE encode(data, 'escape') ~ $1`, pattern)
	}
	nodes := func(pattern string) int {
		return temporal.Count(`SELECT count(*) FROM temporal.history_node
			WHERE tree_id IN (SELECT tree_id FROM temporal.history_tree WHERE encode(data, 'escape') ~ $1)`, pattern)
	}
	// The Schedules start runs named after the time, and are themselves runs whose histories then grow.
	const scheduled, schedules = `:dohovir-[a-z-]+-\d{4}-`, `:temporal-sys-`
	count := func() [2]int {
		temporal.Exec(`BEGIN ISOLATION LEVEL REPEATABLE READ`)
		defer temporal.Exec(`COMMIT`)
		return [2]int{trees("") - trees(scheduled), nodes("") - nodes(scheduled) - nodes(schedules)}
	}
	await(t, "the dispatcher is at work", func() bool { return nodes("webhook-dispatch") >= 3 })

	before, allBefore := count(), [2]int{trees(""), nodes("")}
	time.Sleep(*idleFor)
	assert.Equal(t, before, count(), "trees and nodes beyond the Schedules' own")
	t.Logf("in %s, all trees and nodes went from %v to %v; %d scheduled runs", *idleFor, allBefore, [2]int{trees(""), nodes("")}, trees(scheduled))

	// An endpoint that keeps us waiting is due in each of the dispatcher's rounds.
	slow := webhookstest.Register(t, notices.New(d.store, time.Now), nil)
	slow.AnswerWith(func(http.ResponseWriter, *http.Request, notices.Message) { time.Sleep(3 * time.Second) })
	d.newWorld(claimPort(t).Address()).NewClinic().NewContract()
	await(t, "the event is delivered", func() bool {
		return column[bool](d, `SELECT coalesce(bool_and(state = 'delivered'), false) FROM webhook_deliveries`)[0]
	})
	runs := trees("webhook-delivery")
	require.NotZero(t, runs)
	// A second run may start just as the first ends.
	assert.LessOrEqual(t, runs, 2)
}
