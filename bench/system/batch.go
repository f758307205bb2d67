package main

import (
	"fmt"
	"net/http"
	"time"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// seedTerms puts the seeded requests in review, with all that approval needs. It gives their
// ids another kind, since a run that an earlier site has left open would stand in their way.
const seedTerms = `UPDATE contract_requests SET id = overlay(id::text PLACING '%08x' FROM 1)::uuid,
	status = 'IN_PROCESS', assignee_id = @official::uuid, nhs_legal_entity_id = @nhs::uuid,
	nhs_signer_id = @official, nhs_signer_base = 'на підставі наказу', nhs_payment_method = 'BACKWARD', issue_city = 'Київ'`

// batch approves as many requests in a batch as by single calls, and then ten times as many.
func (b *bench) batch() {
	report := newTable("approvals | sent as | seconds | a second | serve's peak MB | worker's peak MB")
	var small, large float64
	tidily(func() { small = b.batchAgainstCalls(report) })
	tidily(func() {
		s := b.newApprovals(kindRequest+2, 10*b.Rows)
		files := s.signed(0, 10*b.Rows)
		serve, worker := s.restart()
		took := s.sendBatch(files)
		large = serve.peakMB() + worker.peakMB()
		report.row("%d | a batch | %.1f | %.0f | %.0f | %.0f", len(files), took.Seconds(), float64(len(files))/took.Seconds(), serve.peakMB(), worker.peakMB())
	})
	report.print()
	b.conclude("batch_memory_at_10x", large/small)
}

func (b *bench) batchAgainstCalls(report table) (peakMB float64) {
	// The calls come half before the batch and half after it, so that a growing database costs both sides alike.
	rows, half, warmUp := b.Rows, b.Rows/2, b.Clients
	s := b.newApprovals(kindRequest+1, 2*rows+warmUp+half)
	call := func(from, to int) time.Duration {
		files := s.signed(from, to)
		return timed(func() {
			share(b.Clients, len(files), func(i int) {
				s.Official.Call(http.MethodPatch, "/api/contract_requests/"+files[i].Name+"/actions/approve", world.Signed(files[i].Data)).OK()
			})
		})
	}
	s.restart()
	call(2*rows, 2*rows+warmUp)
	calls := call(0, half)
	files := s.signed(rows, 2*rows)
	serve, worker := s.restart()
	batch := s.sendBatch(files)
	report.row("%d | a batch | %.1f | %.0f | %.0f | %.0f", rows, batch.Seconds(), float64(rows)/batch.Seconds(), serve.peakMB(), worker.peakMB())
	peakMB = serve.peakMB() + worker.peakMB()
	s.restart()
	calls += call(half, rows)
	report.row("%d | %d clients' calls | %.1f | %.0f |  | ", rows, b.Clients, calls.Seconds(), float64(rows)/calls.Seconds())
	b.conclude("batch_vs_calls", ratio(calls, batch))

	s.timeABystander(s.signed(2*rows+warmUp, 2*rows+warmUp+half))
	return peakMB
}

// approvals is a site with requests that wait for approval, each with its run as in production.
type approvals struct {
	*site
	kind             int
	serving, working *process
}

func (b *bench) newApprovals(kind, count int) *approvals {
	s := &approvals{site: b.newSite(), kind: kind}
	s.seed(population{providers: count}, seedProviders, seedRequests, fmt.Sprintf(seedTerms, kind))
	s.restart()
	runs := workflows.RequestRuns{Temporal: s.temporal, TaskQueue: s.name}
	share(b.Clients, count, func(i int) { must(runs.Start(b.ctx, seededID(kind, i))) })
	s.working.await(func() bool { return s.loadedRuns() >= count })
	return s
}

// restart gives each side processes that have nothing cached and no earlier peak.
func (s *approvals) restart() (serve, worker *process) {
	if s.serving != nil {
		s.serving.stop()
		s.working.stop()
	}
	s.serving, s.working = s.serve(), s.work()
	return s.serving, s.working
}

// signed are the approvals of a range of the seeded requests, named by their ids.
func (s *approvals) signed(from, to int) []testca.ZipEntry {
	files := make([]testca.ZipEntry, to-from)
	share(2, len(files), func(i int) {
		id := seededID(s.kind, from+i).String()
		files[i] = testca.ZipEntry{Name: id, Data: s.Official.Sign(s.Official.FilesToSign(models.BatchApprove, "id="+id)[0].Data)}
	})
	return files
}

// sendBatch is timed from the upload's first byte until the batch is seen to be finished.
func (s *approvals) sendBatch(files []testca.ZipEntry) time.Duration {
	packed := s.Zip(files...)
	return timed(func() {
		id := world.Data[world.Batch](s.Official.SendBatch(models.BatchApprove, packed)).ID
		// Asking how far it is counts its rows, which a person's page does every two seconds.
		for polls := 1; s.count(`SELECT count(*) FROM batches WHERE status = 'RUNNING'`) > 0; polls++ {
			if time.Sleep(100 * time.Millisecond); polls%20 == 0 {
				s.Official.Batch(id)
			}
		}
		if batch := s.Official.Batch(id); batch.Done != len(files) {
			check(fmt.Errorf("a batch of %d ended with %+v", len(files), batch))
		}
	})
}

// timeABystander has another provider create requests one after another, while nothing else runs and during a batch.
func (s *approvals) timeABystander(files []testca.ZipEntry) {
	const atLeast = 20
	clinic := s.newClinic()
	create := func() time.Duration {
		request := clinic.NewRequest(func(a *rules.Application) { a.Doctors = clinic.doctors })
		body := s.JSON(request.Body(models.ActionCreate))
		time.Sleep(100 * time.Millisecond)
		return timed(func() { request.Send(models.ActionCreate, body).OK() })
	}
	var idle, meanwhile []time.Duration
	for range atLeast {
		idle = append(idle, create())
	}
	id := world.Data[world.Batch](s.Official.SendBatch(models.BatchApprove, s.Zip(files...))).ID
	for len(meanwhile) == 0 || s.Official.Batch(id).Status == models.BatchRunning {
		meanwhile = append(meanwhile, create())
	}
	for range atLeast {
		idle = append(idle, create())
	}
	latencies := newTable("another provider's create | calls | p50 ms | p95 ms")
	latencies.row("idle | %d | %.0f | %.0f", len(idle), ms(median(idle)), ms(percentile(idle, 95)))
	latencies.row("during a batch | %d | %.0f | %.0f", len(meanwhile), ms(median(meanwhile)), ms(percentile(meanwhile, 95)))
	latencies.print()
	s.conclude("action_during_batch_vs_idle", ratio(median(meanwhile), median(idle)))
}
