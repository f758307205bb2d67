package main

import (
	"io"
	"net"
	"slices"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/dohovir/dohovir/internal/sandbox/port"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// statements takes one request at a time to SIGNED, for a clinic and for two pharmacy chains.
func (b *bench) statements() {
	s := b.newSite()
	sent := s.countStatements()
	s.serve()
	s.work()

	type side struct {
		provider applicant
		counts   map[models.Action][]int64
		took     map[models.Action][]time.Duration
	}
	var sides []side
	for _, provider := range []applicant{s.newClinic(), s.newChain(b.Divisions / 10), s.newChain(b.Divisions)} {
		sides = append(sides, side{provider, map[models.Action][]int64{}, map[models.Action][]time.Duration{}})
	}
	for number := range 1 + b.Rounds {
		for _, side := range inTurn(number, sides...) {
			prepare := s.signingRound([]applicant{side.provider})
			for _, action := range world.Lifecycle {
				send := prepare(action)
				before := sent.Load()
				if took := timed(func() { send(0) }); number > 0 {
					side.counts[action], side.took[action] = append(side.counts[action], sent.Load()-before), append(side.took[action], took)
				}
			}
		}
	}

	const cells = "%s | %d | %.0f | %d | %.0f | %d | %.0f"
	report := newTable("one client | clinic: round trips | ms | %d divisions: round trips | ms | %d divisions: round trips | ms", b.Divisions/10, b.Divisions)
	var counts [3]int64
	var times [3]time.Duration
	for _, action := range world.Lifecycle {
		row := []any{action}
		for i, side := range sides {
			// The least count leaves out the webhook dispatcher's polling.
			count, took := slices.Min(side.counts[action]), median(side.took[action])
			row, counts[i], times[i] = append(row, count, ms(took)), counts[i]+count, times[i]+took
		}
		report.row(cells, row...)
	}
	report.row(cells, "in all", counts[0], ms(times[0]), counts[1], ms(times[1]), counts[2], ms(times[2]))
	report.row("against the smaller chain |  |  |  |  | %.2f | %.2f", ratio(counts[2], counts[1]), ratio(times[2], times[1]))
	report.print()
	b.conclude("round_trips_per_transition", float64(counts[0])/float64(len(world.Lifecycle)))
	b.conclude("life_of_large_vs_small", ratio(times[2], times[0]))
}

func (s *site) newChain(divisions int) applicant {
	chain := s.NewPharmacy()
	chain.Divisions = chain.NewDivisions(divisions)
	return applicant{Provider: chain}
}

// countStatements has processes started from now on reach PostgreSQL through a relay that counts their round trips.
func (s *site) countStatements() *atomic.Int64 {
	listener := must(net.Listen("tcp", port.Address(0)))
	later(func() { _ = listener.Close() })
	relayed := *s.database
	relayed.Host = listener.Addr().String()
	s.env = append(s.env, "DOHOVIR_DATABASE_URL="+relayed.String())

	sent := new(atomic.Int64)
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go relay(client, must(net.Dial("tcp", s.database.Host)), sent)
		}
	}()
	return sent
}

func relay(client, server net.Conn, sent *atomic.Int64) {
	defer client.Close()
	defer server.Close()
	go func() { _, _ = io.Copy(client, server) }()
	messages := pgproto3.NewBackend(io.TeeReader(client, server), io.Discard)
	message, err := messages.ReceiveStartupMessage()
	// Signing in is none of our business, and this type takes any bytes.
	_ = messages.SetAuthType(pgproto3.AuthTypeSASLContinue)
	for ; err == nil; message, err = messages.Receive() {
		switch message := message.(type) {
		case *pgproto3.Sync:
			sent.Add(1)
		case *pgproto3.Query:
			if message.String != "-- ping" {
				sent.Add(1)
			}
		}
	}
}
