package main

import (
	"bufio"
	"bytes"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/jackc/pgx/v5"
	"go.temporal.io/api/workflowservice/v1"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/workflows"
)

// transfer imports contracts and exports them again, at two sizes. Each step has a fresh process.
func (b *bench) transfer() {
	report := newTable("step | contracts | seconds | contracts a second | peak MB")
	for _, contracts := range []int{b.Records / 10, b.Records} {
		note := func(step string, took time.Duration, peakMB float64) {
			report.row("%s | %d | %.1f | %.0f | %.0f", step, contracts, took.Seconds(), float64(contracts)/took.Seconds(), peakMB)
		}
		tidily(func() {
			s := b.newSite()
			file := s.writeImport(withContracts(contracts))
			var peakMB float64
			took := timed(func() { peakMB = s.run("import", file).finish() })
			note("import", took, peakMB)
			s.exec("ANALYZE")
			for _, format := range []string{"csv", "xlsx"} {
				serve := s.serve()
				var export world.Reply
				took := timed(func() { export = s.read(s.Official.Token(), "/console/contracts/export."+format) })
				if lines := bytes.Count(export.Body, []byte("\n")); format == "csv" && lines != 1+contracts {
					check(fmt.Errorf("the export of %d contracts has %d lines", contracts, lines))
				}
				note("export to "+format, took, serve.peakMB())
				serve.stop()
			}
		})
	}
	report.print()
}

// writeImport seeds the providers, and writes a file of their contracts with a division each.
func (s *site) writeImport(p population) (path string) {
	// A table without indexes stands in for the real one, so the file holds what seeding would store.
	s.seed(p, seedProviders, "CREATE TEMPORARY TABLE contracts (LIKE contracts INCLUDING DEFAULTS) ON COMMIT DROP", seedContracts,
		`CREATE UNLOGGED TABLE public.to_import AS SELECT c.*, ARRAY[d.id] AS contractor_divisions FROM contracts c
		 JOIN (SELECT DISTINCT ON (legal_entity_id) id, legal_entity_id FROM divisions) d ON d.legal_entity_id = c.contractor_legal_entity_id`)
	path = filepath.Join(tempDir(), "contracts.json")
	file := must(os.Create(path))
	out := bufio.NewWriter(file)
	separator, record := `{"contracts": [`, ""
	rows, _ := s.sql.Query(s.ctx, "SELECT jsonb_strip_nulls(to_jsonb(c))::text FROM to_import c ORDER BY id")
	must(pgx.ForEachRow(rows, []any{&record}, func() error {
		_, err := fmt.Fprintln(out, separator, record)
		separator = ","
		return err
	}))
	fmt.Fprintln(out, "]}")
	check(out.Flush())
	check(file.Close())
	return path
}

// workerMemory gives every seeded request a run. Most get theirs as the reconciliation would start it.
// The last tenth get it from an action, which is slower but leaves more in the worker's memory.
func (b *bench) workerMemory() {
	s := b.newSite()
	s.seed(population{providers: b.Open}, seedProviders, seedRequests)
	s.serve()
	worker, runs := s.work(), workflows.RequestRuns{Temporal: s.temporal, TaskQueue: s.name}
	report := newTable("open requests | worker's peak MB")
	const steps = 10
	for step := 1; step <= steps; step++ {
		from, to := (step-1)*b.Open/steps, step*b.Open/steps
		share(b.Clients, to-from, func(i int) {
			request := seededID(kindRequest, from+i)
			if step < steps {
				must(runs.Start(b.ctx, request))
				return
			}
			path := fmt.Sprintf("/api/contract_requests/%s/actions/assign", request)
			s.Official.Call(http.MethodPatch, path, rules.Assignment{EmployeeID: s.Official.Employee.ID}).OK()
		})
		worker.await(func() bool { return s.loadedRuns() >= to })
		report.row("%d | %.0f", to, worker.peakMB())
	}
	report.print()
}

// loadedRuns counts the open runs that show a status, which a worker must have read for them.
func (s *site) loadedRuns() int {
	time.Sleep(250 * time.Millisecond) // counting is not free
	query := fmt.Sprintf("TaskQueue = %q AND ExecutionStatus = 'Running' AND RequestStatus IS NOT NULL", s.name)
	return int(must(s.temporal.CountWorkflow(s.ctx, &workflowservice.CountWorkflowExecutionsRequest{Query: query})).GetCount())
}

// dev starts the sandbox three times on one folder, with its demo data.
func (b *bench) dev() {
	const rest = 10 * time.Second
	dir := tempDir()
	report := newTable("dohovir dev | seconds to ready | MB after %s at rest, with PostgreSQL (PSS)", rest)
	for _, start := range []string{"first start", "second start", "third start"} {
		address := freeAddress()
		sandbox := b.start(nil, "dev", "--data", dir, "--listen", address)
		took := timed(func() { sandbox.awaitReady("http://" + address) })
		time.Sleep(rest)
		var total float64
		for _, pid := range family(sandbox.Process.Pid) {
			size, _ := megabytes(pid, "smaps_rollup", "Pss") // a vacuum worker may have ended
			total += size
		}
		report.row("%s | %.1f | %.0f", start, took.Seconds(), total)
		sandbox.stop()
	}
	report.print()
}
