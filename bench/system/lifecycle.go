package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// round is a set of requests on their way to SIGNED. Given the next action, it
// does the clients' own preparation and returns what sends it to one request.
type round func(models.Action) (send func(i int))

// contender is one side of the lifecycle comparison.
type contender struct {
	name     string
	size     int
	newRound func() round

	current   round
	rates     []float64
	spent     time.Duration
	latencies map[models.Action][]time.Duration
	cpu       map[string]time.Duration
}

func (b *bench) lifecycle() {
	s := b.newSite()
	serve, worker := s.serve(), s.work()
	s.startBareWorker()
	clinics := make([]applicant, b.Requests)
	share(2, len(clinics), func(i int) { clinics[i] = s.newClinic() })

	ours := &contender{name: "Dohovir", size: b.Requests, newRound: func() round { return s.signingRound(clinics) }}
	floor := &contender{name: "floor", size: b.Requests, newRound: func() round { return s.bareRound(true) }}
	// It is several times slower, so a turn of the same length takes fewer.
	plain := &contender{name: "plain", size: (b.Requests + 2) / 3, newRound: func() round { return s.bareRound(false) }}
	meter := s.newCPUMeter(serve, worker)
	for number := range 1 + b.Rounds {
		b.race(meter, number, ours, floor, plain)
	}

	b.reportLifecycle(ours, floor, plain)
	fmt.Printf("Peak memory: serve %.0f MB, worker %.0f MB\n\n", serve.peakMB(), worker.peakMB())
	for _, other := range []*contender{floor, plain} {
		b.conclude("lifecycle_vs_"+other.name, median(ours.against(other)))
	}
}

// race runs one round, in which the sides take turns at each action. Round 0 is the warm-up.
func (b *bench) race(meter *cpuMeter, number int, sides ...*contender) {
	for _, side := range sides {
		if number <= 1 {
			side.rates, side.latencies, side.cpu = nil, map[models.Action][]time.Duration{}, map[string]time.Duration{}
		}
		side.current, side.spent = side.newRound(), 0
	}
	for step, action := range world.Lifecycle {
		for _, side := range inTurn(number+step, sides...) {
			send := side.current(action)
			meter.settle()
			side.spent += timed(func() { side.latencies[action] = append(side.latencies[action], share(b.Clients, side.size, send)...) })
			for account, used := range meter.settle() {
				side.cpu[account] += used
			}
		}
	}
	for _, side := range sides {
		side.rates = append(side.rates, float64(side.size*len(world.Lifecycle))/side.spent.Seconds())
	}
}

// against is the ratio of the two sides' rates in each round.
func (c *contender) against(other *contender) (ratios []float64) {
	for i, rate := range c.rates {
		ratios = append(ratios, rate/other.rates[i])
	}
	return ratios
}

func (b *bench) reportLifecycle(ours, floor, plain *contender) {
	rates := newTable("%d clients, %d rounds | transitions a second | lowest to highest | Dohovir against it", b.Clients, b.Rounds)
	for _, side := range []*contender{ours, floor, plain} {
		rates.row("%s | %.0f | %.0f to %.0f | %.2f", side.name, median(side.rates), slices.Min(side.rates), slices.Max(side.rates), ours.against(side))
	}
	rates.print()

	latencies := newTable("ms | p50 | p99 | floor p50 | floor p99")
	for _, action := range world.Lifecycle {
		own, bare := ours.latencies[action], floor.latencies[action]
		latencies.row("%s | %.0f | %.0f | %.0f | %.0f", action, ms(median(own)), ms(percentile(own, 99)), ms(median(bare)), ms(percentile(bare, 99)))
	}
	latencies.print()

	each := func(side *contender, accounts ...string) (sum float64) {
		for _, account := range accounts {
			sum += ms(side.cpu[account]) / float64(b.Rounds*side.size*len(world.Lifecycle))
		}
		return sum
	}
	cpu := newTable("CPU ms a transition | Dohovir | floor | plain")
	for _, account := range cpuAccounts {
		cpu.row("%s | %.2f | %.2f | %.2f", account, each(ours, account), each(floor, account), each(plain, account))
	}
	cpu.row("in all | %.2f | %.2f | %.2f", each(ours, cpuAccounts...), each(floor, cpuAccounts...), each(plain, cpuAccounts...))
	cpu.print()
}

// applicant is a provider, and what it puts in each of its requests.
type applicant struct {
	*world.Provider
	doctors []models.DoctorRow
}

func (s *site) newClinic() applicant {
	clinic := s.NewClinic()
	return applicant{clinic, []models.DoctorRow{clinic.NewDoctorRow()}}
}

// signingRound takes one request of each provider through the API.
func (s *site) signingRound(providers []applicant) round {
	// The last round's contracts would overlap the new ones.
	s.exec("UPDATE contracts SET status = 'TERMINATED' WHERE status = 'VERIFIED'")
	requests := make([]*world.Request, len(providers))
	share(s.Clients, len(requests), func(i int) {
		requests[i] = providers[i].NewRequest(func(a *rules.Application) { a.Doctors = providers[i].doctors })
	})
	return func(action models.Action) func(int) {
		bodies := make([][]byte, len(requests))
		share(s.Clients, len(requests), func(i int) { bodies[i] = s.JSON(requests[i].Body(action)) })
		return func(i int) { requests[i].Send(action, bodies[i]).OK() }
	}
}
