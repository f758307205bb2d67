package main

import (
	"os"
	"time"

	"github.com/jackc/pgx/v5"
)

// The accounts to which CPU time is put down.
const (
	cpuClients   = "this program"
	cpuServe     = "serve"
	cpuWorker    = "worker"
	cpuOurSQL    = "PostgreSQL: ours"
	cpuTemporal  = "Temporal"
	cpuOthersSQL = "PostgreSQL: Temporal's, WAL, vacuum"
)

var cpuAccounts = []string{cpuClients, cpuServe, cpuWorker, cpuOurSQL, cpuTemporal, cpuOthersSQL}

// cpuMeter knows the account of every process that takes part.
type cpuMeter struct {
	site     *site
	accounts map[int]string
	last     map[int]time.Duration
}

func (s *site) newCPUMeter(serve, worker *process) *cpuMeter {
	return &cpuMeter{site: s, last: map[int]time.Duration{}, accounts: map[int]string{
		// Temporal runs inside withservers, which started this program.
		os.Getppid(): cpuTemporal, os.Getpid(): cpuClients, serve.Process.Pid: cpuServe, worker.Process.Pid: cpuWorker,
	}}
}

// settle waits, for up to two seconds, until what a turn left to do in the
// background is done. It returns the CPU time used since it last returned.
func (m *cpuMeter) settle() map[string]time.Duration {
	var pid int
	var account string
	rows, _ := m.site.sql.Query(m.site.ctx, `SELECT pid,
		CASE WHEN datname = current_database() AND backend_type = 'client backend' THEN $1 ELSE $2 END FROM pg_stat_activity`, cpuOurSQL, cpuOthersSQL)
	must(pgx.ForEachRow(rows, []any{&pid, &account}, func() error {
		m.accounts[pid] = account
		return nil
	}))

	const glance = 50 * time.Millisecond
	used := map[string]time.Duration{}
	m.read(used)
	for range 2 * time.Second / glance {
		if time.Sleep(glance); m.read(used) < glance/5 {
			break
		}
	}
	return used
}

// read adds what each account has used since the last reading, and returns the sum.
func (m *cpuMeter) read(used map[string]time.Duration) (sum time.Duration) {
	for pid, account := range m.accounts {
		now := cpuTime(pid)
		more := max(0, now-m.last[pid])
		m.last[pid], used[account], sum = now, used[account]+more, sum+more
	}
	return sum
}
