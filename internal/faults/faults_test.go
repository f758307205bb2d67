package faults

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// fault breaks something, holds it broken until its effect has been seen, and mends it.
type fault struct {
	// kind groups the faults that differ only in where they strike.
	kind, where string
	strike      func()
}

func (r *round) faults() []fault {
	all := []fault{
		{"kill serve", "", func() { r.restart(r.either(r.serves), (*process).kill) }},
		{"kill worker", "", func() { r.restart(r.either(r.workers), (*process).kill) }},
		{"SIGTERM", "serve", func() { r.restart(r.either(r.serves), drain) }},
		{"SIGTERM", "worker", func() { r.restart(r.either(r.workers), drain) }},
		{"kill Temporal", "", func() { r.restartTemporal(func() {}) }},
		{"wipe Temporal", "", r.wipeTemporal},
		{"restart PostgreSQL", "", func() { r.restartPostgres(r.postgres.Stop) }},
		{"crash PostgreSQL", "", func() { r.restartPostgres(r.postgres.Crash) }},
		{"hold a provider's lock", "", r.holdProviderLock},
		{"take the CA down", "", r.takeAuthorityDown},
		{"deny the health call", "", r.denyHealthCall},
		{"fail storage writes", "", r.failStorageWrites},
		{"terminate runs", "", r.terminateRuns},
		{"lose the reply to COMMIT", "", r.loseCommitReplies},
		{"crash serve between commit and reply", "", func() { r.crashAfterCommit(r.clients, "downstream", r.serves) }},
		{"crash worker between commit and reply", "", func() { r.crashAfterCommit(r.worker.temporal, "upstream", r.workers) }},
	}
	// In a subtest, so that the want of a program skips this fault alone.
	r.t.Run("a standby can be made", func(t *testing.T) {
		testenv.Program(t, "pg_basebackup")
		all = append(all, fault{"fail over PostgreSQL", "", r.failOver})
	})
	for _, c := range []struct {
		from, to string
		link     *link
		// outage returns once the broken link has had its effect.
		outage func()
	}{
		{"clients", "serve", r.clients, r.linger},
		{"serve", "PostgreSQL", r.serve.database, r.nothingWorks},
		{"worker", "PostgreSQL", r.worker.database, r.onlyReadsWork},
		{"Temporal", "PostgreSQL", r.temporalDatabase, r.onlyReadsWork},
		{"serve", "Temporal", r.serve.temporal, r.onlyReadsWork},
		{"worker", "Temporal", r.worker.temporal, r.onlyReadsWork},
		{"serve", "storage", r.serve.storage, r.uploadIsTurnedAway},
		{"worker", "storage", r.worker.storage, r.onlyReadsWork},
		{"worker", "webhooks", r.webhooks, r.awaitProgress},
	} {
		during := func(spoil, wait func()) func() {
			return func() {
				spoil()
				wait()
				c.link.heal()
			}
		}
		where := c.from + " to " + c.to
		all = append(all,
			fault{"cut", where, during(c.link.cut, c.outage)},
			fault{"stall", where, during(func() { c.link.stall("downstream") }, c.outage)},
			fault{"delay", where, during(c.link.delay, r.awaitProgress)},
		)
	}
	return all
}

func (r *round) either(pair []*process) *process { return pair[r.random.IntN(len(pair))] }

func drain(p *process) {
	p.terminate()
	p.awaitCleanExit()
}

// restart waits until the other process of the pair has carried the load alone.
func (r *round) restart(p *process, stop func(*process)) {
	stop(p)
	r.awaitProgress()
	start(p)
}

func (r *round) restartTemporal(meanwhile func()) {
	r.temporal.kill()
	r.onlyReadsWork()
	meanwhile()
	start(r.temporal)
}

func (r *round) wipeTemporal() {
	r.searchHistories()
	r.restartTemporal(r.emptyTemporalDatabase)
}

func (r *round) restartPostgres(stop func() error) {
	require.NoError(r.t, stop())
	r.nothingWorks()
	require.NoError(r.t, r.postgres.Start(r.t.Context()))
	r.renewOwnConnections()
}

func (r *round) renewOwnConnections() {
	await(r.t, "the test's own connections are renewed", func() bool { return r.sql.Ping() == nil && r.store.Ping(r.t.Context()) == nil })
}

func (r *round) failStorageWrites() {
	r.failingWrites.Store(true)
	r.uploadIsTurnedAway()
	r.actionIsTurnedAway()
	r.failingWrites.Store(false)
}

func (r *round) terminateRuns() {
	await(r.t, "a run is terminated", func() (terminated bool) {
		for client := range r.load.current {
			if request := r.load.current[client].Load(); request != nil {
				err := r.operator.TerminateWorkflow(r.t.Context(), workflows.RequestWorkflowID(*request), "", "by hand")
				terminated = terminated || err == nil
			}
		}
		return terminated
	})
}

// loseCommitReplies leaves both kinds of process not knowing whether their transactions committed.
func (r *round) loseCommitReplies() {
	for _, l := range []*link{r.worker.database, r.serve.database} {
		before := lostCommits.Load()
		l.poison("lose_commit", "downstream", "{}")
		await(r.t, "replies to COMMIT are lost", func() bool { return lostCommits.Load() >= before+4 })
		l.heal()
	}
}

// crashAfterCommit holds back what the processes say, and kills them once an action's commit shows in the database.
func (r *round) crashAfterCommit(l *link, stream string, processes []*process) {
	committed := func() int {
		return column[int](r.deployment, `SELECT count(*) FROM operations WHERE outcome = 'done' AND action <> ''`)[0]
	}
	await(r.t, "an action commits unheard", func() bool {
		l.stall(stream)
		defer l.heal()
		before := committed()
		// Every client may be caught at a read instead. Mending the link sets them going for another try.
		if !holdsWithin(2*time.Second, func() bool { return committed() > before }) {
			l.heal()
			r.awaitProgress()
			return false
		}
		for _, p := range processes {
			p.kill()
		}
		return true
	})
	start(processes...)
}

func (r *round) linger() { time.Sleep(time.Second) }

// probe is a create that passes through every server and is refused only at the last step, so it changes nothing.
type probe struct {
	request *world.Request
	body    any
}

func (r *round) newProbe(provider *world.Provider) probe {
	request := provider.NewRequest()
	r.load.drafts.Add(1)
	request.Application.EndDate = request.Application.StartDate.AddDays(-1)
	return probe{request, request.Body(models.ActionCreate)}
}

func (p probe) send(address string) world.Reply {
	return p.request.Send(models.ActionCreate, p.body, onlyHeader, address)
}

func (r *round) eitherAddress() string { return r.load.retrier.addresses[r.random.IntN(len(r.serves))] }

// turnedAway demands a 503 while the fault lasts, so a call that waits for the fault to end is found out.
func (r *round) turnedAway(send func() world.Reply) {
	began := time.Now()
	reply := send()
	require.Equal(r.t, http.StatusServiceUnavailable, reply.Status, "%s", reply)
	require.NotEmpty(r.t, reply.Header.Get("Retry-After"))
	r.tally.slowest503 = max(r.tally.slowest503, time.Since(began))
}

func (r *round) actionIsTurnedAway() {
	r.turnedAway(func() world.Reply { return r.probe.send(r.eitherAddress()) })
}

func (r *round) uploadIsTurnedAway() {
	r.turnedAway(func() world.Reply {
		return r.load.world.Call("", http.MethodPut, r.probe.request.StatuteURL, world.PDF, onlyHeader, r.eitherAddress())
	})
	r.readsWork()
}

// nothingWorks outlasts the second after which the driver checks a pooled connection
// before using it, so that no dead one is left to fail a read under a later fault.
func (r *round) nothingWorks() {
	r.actionIsTurnedAway()
	r.linger()
}

func (r *round) onlyReadsWork() {
	r.actionIsTurnedAway()
	r.readsWork()
}

// readsWork allows no retry.
func (r *round) readsWork() {
	for _, address := range r.load.retrier.addresses {
		for _, path := range []string{"/api/contract_requests?page_size=5", "/api/contracts?page_size=5"} {
			reply := r.load.world.Official.Call(http.MethodGet, path, nil, onlyHeader, address)
			require.Equal(r.t, http.StatusOK, reply.Status, "%s", reply)
		}
	}
}
