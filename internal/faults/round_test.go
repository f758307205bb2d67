package faults

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/stretchr/testify/require"
)

var (
	faultCount = flag.Int("faults", 0, "how many faults to strike; 0 is each kind once")
	seed       = flag.Uint64("seed", 1, "decides the order of the faults and what the clients do")
	onlyFaults = flag.String("only", "", "strike only the faults whose name has this text")
)

// round is one run of the suite.
type round struct {
	*rig
	load   *load
	random *rand.Rand
	probe  probe
	// tallies are by fault, and tally is the current fault's.
	tallies map[string]*tally
	tally   *tally
}

type tally struct {
	count                       int
	slowest503, slowestRecovery time.Duration
}

func TestFaultsLoseNothing(t *testing.T) {
	r := &round{rig: newRig(t), random: rand.New(rand.NewPCG(*seed, loadClients)), tallies: map[string]*tally{}}
	r.load = startLoad(r.rig, 6+*faultCount/8, *seed)
	r.recover()
	r.provokeRefusals()
	for i, fault := range r.plan() {
		name := fault.name()
		if r.tallies[name] == nil {
			r.tallies[name] = &tally{}
		}
		r.tally = r.tallies[name]
		r.tally.count++
		t.Logf("%4.0f s  fault %d of seed %d: %s", time.Since(r.load.began).Seconds(), i+1, *seed, name)
		fault.strike()
		mended := time.Now()
		r.recover()
		r.tally.slowestRecovery = max(r.tally.slowestRecovery, time.Since(mended))
		require.Empty(t, r.load.retrier.summary().Wrong)
		require.False(t, t.Failed())
	}
	// The office finishes its season first, so even the shortest round has contracts to check.
	r.load.stop()

	found := r.gather()
	t.Log(r.report(found))
	require.Empty(t, found.breaches())
	t.Run("each check can fail", func(t *testing.T) { testChecksCanFail(t, found) })
	r.run("audit", "verify")
	r.searchHistories()
	r.searchLogsAndMetrics()
}

func TestFaultsThatEndAWorkerEndItsProcess(t *testing.T) {
	if *faultCount == 0 {
		t.Skip("the SDK takes two minutes to give up, so only the soak waits for it")
	}
	r := newRig(t)
	r.temporal.kill()
	r.emptyTemporalDatabase()
	r.temporal.args[slices.Index(r.temporal.args, "--namespace")+1] = "another"
	start(r.temporal)
	for _, worker := range r.workers {
		require.True(t, holdsWithin(2*patience, func() bool { return !worker.running() }), "%s lives on", worker.name)
		require.Equal(t, 1, worker.command.ProcessState.ExitCode())
		require.Contains(t, string(worker.log()), "dohovir: the worker can no longer poll Temporal")
	}
}

func (f fault) name() string { return strings.TrimSpace(f.kind + " " + f.where) }

// plan deals from shuffled decks of all the faults, so that none is left out.
func (r *round) plan() (plan []fault) {
	deck := slices.DeleteFunc(r.faults(), func(f fault) bool { return !strings.Contains(f.name(), *onlyFaults) })
	require.NotEmpty(r.t, deck)
	for len(plan) < max(*faultCount, 1) {
		r.random.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
		plan = append(plan, deck...)
	}
	if *faultCount > 0 {
		return plan[:*faultCount]
	}
	met := map[string]bool{}
	return slices.DeleteFunc(plan, func(f fault) bool {
		// These have guards of their own in the service, so a short round always has them.
		if f.name() == "stall serve to PostgreSQL" || f.name() == "stall serve to storage" {
			return false
		}
		defer func() { met[f.kind] = true }()
		return met[f.kind]
	})
}

// recover waits until an action goes through each `serve`, with no help from an operator.
// Clients that the last fault has caught may still be retrying when the next one strikes.
func (r *round) recover() {
	for _, p := range append(r.processes(), r.temporal) {
		require.True(r.t, p.running(), "%s has died", p.name)
	}
	r.probe = r.newProbe(r.load.providers[0])
	for _, address := range r.load.retrier.addresses {
		await(r.t, "actions work again", func() bool { return r.probe.send(address).Status == http.StatusUnprocessableEntity })
	}
	r.awaitProgress()
}

func (r *round) awaitProgress() {
	goal := r.load.actions.Load() + loadClients
	await(r.t, "the clients get on", func() bool { return r.load.actions.Load() >= goal })
}

func (r *round) report(found evidence) string {
	var text strings.Builder
	table, total := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0), 0
	fmt.Fprintln(table, "\nfault\tcount\tslowest probe's 503\tslowest recovery")
	for _, name := range slices.Sorted(maps.Keys(r.tallies)) {
		tally := r.tallies[name]
		total += tally.count
		fmt.Fprintf(table, "%s\t%d\t%.1f s\t%.1f s\n", name, tally.count, tally.slowest503.Seconds(), tally.slowestRecovery.Seconds())
	}
	_ = table.Flush()
	acknowledged, contracts := 0, 0
	for _, c := range found.Calls {
		if c.Done && c.Action != read && c.Action != supersede && c.Action != replace {
			acknowledged++
		}
	}
	for _, request := range found.Requests {
		contracts += len(request.Contracts)
	}
	fmt.Fprintf(&text, "%d faults. %d actions acknowledged; %d requests, %d contracts, %d events.\n",
		total, acknowledged, len(found.Requests), contracts, len(found.Events))
	fmt.Fprintf(&text, "The office: %+v.\n", r.load.office.did)
	fmt.Fprintf(&text, "%d attempts: %d broken off, %d answered 503, the slowest in %.1f s.",
		found.Heard.Attempts, found.Heard.Broken, found.Heard.Unavailable, found.Heard.Slowest503.Seconds())
	return text.String()
}
