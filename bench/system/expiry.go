package main

import (
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// plainExpiry is one statement, and so one transaction. The triggers write its audit entries and events.
const plainExpiry = `
	WITH ended AS (
		UPDATE contracts SET status = 'TERMINATED', status_reason = @expired, updated_at = now(), updated_by = @system
		WHERE status = 'VERIFIED' AND is_active AND end_date < @today
		RETURNING contract_number, contractor_legal_entity_id
	)
	UPDATE medical_program_provisions p SET is_active = false, deactivate_reason = @with_contract, updated_at = now(), updated_by = @system
	FROM ended WHERE p.is_active AND p.contract_number = ended.contract_number AND p.legal_entity_id = ended.contractor_legal_entity_id`

func (b *bench) expiry() {
	report := newTable("side | contracts | seconds | worker's peak MB")
	workflow := func(contracts int) (took time.Duration) {
		b.withOverdue(contracts, func(s *site) {
			worker := s.work()
			took = timed(func() { s.run("expire").finish() })
			report.row("dohovir expire | %d | %.1f | %.0f", contracts, took.Seconds(), worker.peakMB())
		})
		return took
	}
	plain := func(contracts int) (took time.Duration) {
		b.withOverdue(contracts, func(s *site) {
			args := pgx.NamedArgs{
				"today": world.Today(), "system": models.SystemUser, "expired": models.ReasonExpired, "with_contract": models.DeactivatedWithContract,
			}
			// Compiling is off for Dohovir's statements too.
			conn := must(pgx.Connect(s.ctx, s.database.String()+"&jit=off"))
			defer conn.Close(s.ctx)
			took = timed(func() { must(conn.Exec(s.ctx, plainExpiry, args)) })
			report.row("plain SQL | %d | %.1f | ", contracts, took.Seconds())
		})
		return took
	}
	workflow(b.Overdue / 10)
	ours, theirs := workflow(b.Overdue), plain(b.Overdue)
	theirs += plain(b.Overdue)
	ours += workflow(b.Overdue)
	report.print()
	b.conclude("expiry_vs_sql", ratio(ours, theirs))
}

// withOverdue gives expire a database of its own, and checks that it made every write.
func (b *bench) withOverdue(contracts int, expire func(*site)) {
	tidily(func() {
		s, overdue := b.newSite(), withContracts(contracts)
		overdue.overdue = true
		s.seed(overdue, seedProviders, seedContracts, seedProvisions)
		expire(s)
		for rows, each := range map[string]int{
			"contracts WHERE status = 'TERMINATED'": 1, "medical_program_provisions WHERE NOT is_active": 2, "audit_entries": 3, "events": 1,
		} {
			if found := s.count("SELECT count(*) FROM " + rows); found != each*contracts {
				check(fmt.Errorf("expiring %d contracts left %d %s", contracts, found, rows))
			}
		}
	})
}
